//! Says when `--watch` should look again: soon after an event, and now and then in any case.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::time::Duration;

use crate::system::files::paths::Identity;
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
    /// How long the last look took that found nothing to build.
    idle_look: Duration,
}

impl Alarm {
    pub fn new() -> Self {
        Self {
            watcher: Watcher::new(),
            folders: HashMap::new(),
            rang: system::now(),
            idle_look: Duration::ZERO,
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

    /// How long to wait for an event after a look that took `time`.
    fn pause_after(&mut self, time: Duration, has_built: bool) -> Duration {
        if !has_built {
            self.idle_look = time;
        }
        HEARTBEAT.max(self.idle_look * IDLE_SHARE)
    }

    pub async fn wait(&mut self, has_built: bool) {
        let pause = self.pause_after(system::now() - self.rang, has_built);
        if self.watcher.changes(pause).await {
            let start = system::now();
            while system::now() - start < LONGEST_BURST && self.watcher.changes(QUIET).await {}
        }
        self.rang = system::now();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_slow_look_that_builds_nothing_makes_the_pause_longer() {
        let (mut alarm, second) = (Alarm::new(), Duration::from_secs(1));
        assert_eq!(alarm.pause_after(second, true), HEARTBEAT);
        assert_eq!(alarm.pause_after(second, true), HEARTBEAT);
        assert_eq!(alarm.pause_after(second, false), second * IDLE_SHARE);
    }
}
