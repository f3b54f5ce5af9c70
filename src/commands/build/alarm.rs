//! Says when `--watch` should look again: soon after an event, and now and then in any case.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::files::paths::Identity;
use crate::files::replace::DRAFT_PREFIX;

/// One save is often several events. A look waits for this much quiet, but not for ever.
const QUIET: Duration = Duration::from_millis(40);
const LONGEST_BURST: Duration = Duration::from_millis(500);

/// Looks without an event are this far apart, or further if they would take more than this share
/// of the time.
const HEARTBEAT: Duration = Duration::from_millis(500);
const IDLE_SHARE: u32 = 50;

pub struct Alarm {
    /// The system may have none to give.
    watcher: Option<RecommendedWatcher>,
    /// Folders rather than files, since many editors save by renaming a new file into place.
    folders: HashMap<PathBuf, Identity>,
    events: Receiver<()>,
    _keeps_open: Sender<()>,
    rang: Instant,
    last_look: Duration,
}

impl Alarm {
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
        let (watcher, folders) = (watcher.ok(), HashMap::new());
        Self {
            watcher,
            folders,
            events,
            _keeps_open: sender,
            rang: Instant::now(),
            last_look: Duration::ZERO,
        }
    }

    /// Listens to just these folders, and to none inside them.
    pub fn listen_to(&mut self, wanted: HashSet<PathBuf>) {
        let Some(watcher) = &mut self.watcher else { return };
        self.folders.retain(|folder, identity| {
            let is_kept = wanted.contains(folder) && Identity::of(folder) == *identity;
            if !is_kept {
                _ = watcher.unwatch(folder);
            }
            is_kept
        });
        for folder in wanted {
            if !self.folders.contains_key(&folder)
                && watcher.watch(&folder, RecursiveMode::NonRecursive).is_ok()
            {
                self.folders.insert(folder.clone(), Identity::of(&folder));
            }
        }
    }

    pub fn wait(&mut self) {
        // A look that built something took longer than the next one will.
        let this_look = self.rang.elapsed();
        let idle_look = this_look.min(std::mem::replace(&mut self.last_look, this_look));
        if self.events.recv_timeout(HEARTBEAT.max(idle_look * IDLE_SHARE)).is_ok() {
            let start = Instant::now();
            while start.elapsed() < LONGEST_BURST && self.events.recv_timeout(QUIET).is_ok() {}
        }
        self.rang = Instant::now();
    }
}
