//! Says when `--watch` should look again: soon after an event, and now and then in any case.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::time::Duration;

use crate::files::paths::Identity;
use crate::system::{self, Watcher};

/// One save is often several events. A look waits for this much quiet, but not for ever.
const QUIET: Duration = Duration::from_millis(40);
const LONGEST_BURST: Duration = Duration::from_millis(500);

/// Looks without an event are this far apart, or further if they would take more than this share
/// of the time.
const HEARTBEAT: Duration = Duration::from_millis(500);
const IDLE_SHARE: u32 = 50;

pub struct Alarm {
    watcher: Watcher,
    /// Folders rather than files, since many editors save by renaming a new file into place.
    folders: HashMap<PathBuf, Identity>,
    rang: Duration,
    last_look: Duration,
}

impl Alarm {
    pub fn new() -> Self {
        Self {
            watcher: Watcher::new(),
            folders: HashMap::new(),
            rang: system::now(),
            last_look: Duration::ZERO,
        }
    }

    /// Listens to just these folders, and to none inside them.
    pub fn listen_to(&mut self, wanted: HashSet<PathBuf>) {
        self.folders.retain(|folder, identity| {
            let is_kept = wanted.contains(folder) && Identity::of(folder) == *identity;
            if !is_kept {
                self.watcher.unwatch(folder);
            }
            is_kept
        });
        for folder in wanted {
            if !self.folders.contains_key(&folder) && self.watcher.watch(&folder) {
                self.folders.insert(folder.clone(), Identity::of(&folder));
            }
        }
    }

    pub async fn wait(&mut self) {
        // A look that built something took longer than the next one will.
        let this_look = system::now() - self.rang;
        let idle_look = this_look.min(std::mem::replace(&mut self.last_look, this_look));
        if self.watcher.changes(HEARTBEAT.max(idle_look * IDLE_SHARE)).await {
            let start = system::now();
            while system::now() - start < LONGEST_BURST && self.watcher.changes(QUIET).await {}
        }
        self.rang = system::now();
    }
}
