//! Changes in folders.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::system::DRAFT_PREFIX;

pub struct Watcher {
    /// The system may have none to give.
    watcher: Option<RecommendedWatcher>,
    events: Receiver<()>,
    _keeps_open: Sender<()>,
}

impl Watcher {
    pub fn new() -> Self {
        let (sender, events) = mpsc::channel();
        let ring = sender.clone();
        let is_draft = |path: &PathBuf| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DRAFT_PREFIX))
        };
        // Looking and building cause events too, and those must not cause another look.
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| !event.kind.is_access() && !event.paths.iter().any(is_draft))
            {
                _ = ring.send(());
            }
        });
        Self { watcher: watcher.ok(), events, _keeps_open: sender }
    }

    /// Listens to a folder, but to none inside it. Returns whether that worked.
    pub fn watch(&mut self, folder: &Path) -> bool {
        self.watcher
            .as_mut()
            .is_some_and(|it| it.watch(folder, RecursiveMode::NonRecursive).is_ok())
    }

    pub fn unwatch(&mut self, folder: &Path) {
        _ = self.watcher.as_mut().map(|it| it.unwatch(folder));
    }

    /// Whether anything has changed since the last call, or does within `limit`.
    pub async fn changes(&mut self, limit: Duration) -> bool {
        self.events.recv_timeout(limit).is_ok()
    }
}
