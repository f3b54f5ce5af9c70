//! `--watch`. Events only say when to look; what to build is decided by comparing contents.
//!
//! It watches folders rather than files, since many editors save by renaming a new file into place.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use notify::{RecursiveMode, Watcher};

use super::Build;
use super::plan::Job;
use crate::cli::input::{absolute, read_bytes, real};
use crate::cli::terminal::count;
use crate::cli::{Result, Stop};

/// One save is often several events. A build waits for this much quiet, but not for ever.
const QUIET: Duration = Duration::from_millis(40);
const LONGEST_WAIT: Duration = Duration::from_millis(500);

/// How often to look for a watched folder that has gone.
const RETRY: Duration = Duration::from_millis(500);

impl Build {
    pub(super) fn watch(&self) -> Result {
        let (sender, changes) = mpsc::channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                _ = sender.send(());
            }
        });
        let mut watcher =
            watcher.map_err(|cause| Stop::refusal(format!("cannot watch for changes: {cause}")))?;

        // A mistake in the command ends it. Later trouble may pass, and is only reported.
        self.subscribe(&mut watcher)?;
        for path in self.paths.iter().chain(&self.imports.paths) {
            path.metadata().map_err(|cause| Stop::cannot("read", path, cause))?;
        }
        self.plan(self.reading.find(&self.paths)?)?;

        let mut fingerprints = HashMap::new();
        loop {
            let is_subscribed = self.subscribe(&mut watcher).is_ok();
            _ = self.build_changed(&mut fingerprints).map_err(Stop::report);
            _ = changes.recv_timeout(if is_subscribed { Duration::MAX } else { RETRY });
            let start = Instant::now();
            while start.elapsed() < LONGEST_WAIT && changes.recv_timeout(QUIET).is_ok() {}
        }
    }

    fn subscribe(&self, watcher: &mut impl Watcher) -> Result {
        let (folders, files): (Vec<_>, Vec<_>) =
            self.paths.iter().chain(&self.imports.paths).partition(|path| path.is_dir());
        let parents = files
            .iter()
            .flat_map(|file| [absolute(file), real(file)])
            .map(|file| file.with_file_name(""));
        // Where a folder is watched both ways, the later one holds.
        let shallow = parents.map(|folder| (folder, RecursiveMode::NonRecursive));
        for (folder, mode) in
            shallow.chain(folders.iter().map(|folder| (real(folder), RecursiveMode::Recursive)))
        {
            watcher.watch(&folder, mode).map_err(|cause| Stop::cannot("watch", &folder, cause))?;
        }
        Ok(())
    }

    fn build_changed(&self, fingerprints: &mut HashMap<PathBuf, u64>) -> Result {
        let jobs = self.plan(self.reading.find(&self.paths)?)?;
        let mut imports = DefaultHasher::new();
        self.imports.paths.iter().for_each(|path| read_bytes(path).ok().hash(&mut imports));

        let previous = std::mem::take(fingerprints);
        let has_changed = |job: &Job| {
            let file = job.input.clone().unwrap_or_default();
            let mut hasher = imports.clone();
            read_bytes(&file).ok().hash(&mut hasher);
            let has_changed = previous.get(&file) != Some(&hasher.finish());
            fingerprints.insert(file, hasher.finish());
            has_changed
        };
        let changed: Vec<Job> = jobs.into_iter().filter(has_changed).collect();
        if !changed.is_empty() {
            match self.build_all(&changed).map_err(Stop::report) {
                Ok(()) => self.status(&format!(
                    "Built {}. Watching for changes.",
                    count(changed.len(), "file")
                )),
                Err(_) => self.status("The build failed. Watching for changes."),
            }
        }
        Ok(())
    }
}
