//! `--watch`: once things settle, the outputs are what a fresh build would leave.
//!
//! Each *look* plans the build afresh, and runs the jobs whose inputs or outputs are not as they
//! were left. Events only bring the next look forward, so nothing depends on their arriving.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::alarm::Alarm;
use super::plan::Job;
use super::{Build, Outcome};
use crate::system;
use crate::system::files::input::read_bytes;
use crate::system::files::paths::{is_file, real, stops};
use crate::system::files::search::{Found, Search};
use crate::system::terminal::count;
use crate::system::terminal::{Result, Stop};

/// What the last look left behind.
#[derive(Default)]
struct Memory {
    /// By each job's output.
    jobs: HashMap<Option<PathBuf>, Built>,
    /// The files that imported packages came down to.
    package_files: Vec<PathBuf>,
    /// The host modules' fingerprint, if one of them is at fault.
    broken_hosts: Option<u64>,
    /// Trouble that has been reported, and is not again while it lasts.
    problems: Vec<Stop>,
}

struct Built {
    inputs: u64,
    written: Vec<u64>,
    result: Result,
}

impl Built {
    fn is_current(&self, job: &Job, inputs: u64) -> bool {
        let on_disk = job
            .outputs()
            .map(|path| system::read(path, usize::MAX).ok().map(|bytes| hash(&bytes[..])));
        self.inputs == inputs
            && match self.result {
                Ok(()) => on_disk.zip(&self.written).all(|(found, &left)| found == Some(left)),
                Err(Stop::Fault) => true,
                // A file that could not be read or written may be by now.
                Err(_) => false,
            }
    }
}

impl Build {
    pub(super) async fn watch(&self) -> Result {
        // A mistake in the command ends it. Later trouble may pass, and is only reported.
        for path in &self.paths {
            system::metadata(path).map_err(|cause| Stop::cannot("read", path, cause))?;
        }
        self.plan(&Search::new(&self.paths, self.reading.language).files)?;
        if self.imports.paths.iter().any(|path| !is_file(path)) {
            self.hosts()?;
        }

        let (mut alarm, mut memory) = (Alarm::new(), Memory::default());
        loop {
            let mut search = Search::new(&self.paths, self.reading.language);
            let files = search.files.iter().map(|file| &file.path).chain(&self.imports.paths);
            let holders =
                files.flat_map(|file| stops(file)).filter_map(|stop| Some(stop.parent()?.into()));
            alarm.listen_to(holders.chain(search.folders.iter().cloned()).collect());

            let result = self.look(&search.files, &mut memory).await;
            let has_built = result == Ok(true);
            search.problems.extend(result.err());
            for problem in search.problems.iter().filter(|it| !memory.problems.contains(it)) {
                problem.clone().report();
            }
            memory.problems = search.problems;
            alarm.wait(has_built).await;
        }
    }

    /// Returns whether it has built anything.
    async fn look(&self, files: &[Found], memory: &mut Memory) -> Result<bool> {
        let jobs = self.plan(files)?;
        let host_files = self.imports.paths.iter().chain(&memory.package_files);
        let hosts_now = hash(host_files.map(|file| fingerprint(file)).collect::<Vec<_>>());
        if memory.broken_hosts == Some(hosts_now) {
            return Ok(false);
        }
        let inputs_of =
            |job: &Job| hash((hosts_now, job.input.as_deref().map(fingerprint), job.place()));
        let (stale, inputs): (Vec<Job>, Vec<u64>) = (jobs.into_iter())
            .map(|job| (inputs_of(&job), job))
            .filter(|(inputs, job)| {
                memory.jobs.get(&job.output).is_none_or(|it| !it.is_current(job, *inputs))
            })
            .map(|(inputs, job)| (job, inputs))
            .unzip();
        if stale.is_empty() {
            return Ok(false);
        }

        let hosts = self.hosts();
        memory.broken_hosts = (hosts.as_ref().err() == Some(&Stop::Fault)).then_some(hosts_now);
        let hosts = hosts?;
        let packages = hosts
            .iter()
            .zip(&self.imports.paths)
            .filter(|(host, path)| host.place.file.as_ref() != Some(path));
        memory.package_files = packages.filter_map(|(host, _)| host.place.file.clone()).collect();

        let mut news = Vec::new();
        for ((job, inputs), outcome) in
            stale.iter().zip(inputs).zip(self.build_all(&stale, &hosts).await)
        {
            let built =
                Built { inputs, written: outcome.written.clone(), result: outcome.result.clone() };
            let last = memory.jobs.insert(job.output.clone(), built);
            let fails_as_before = last.is_some_and(|last| {
                last.inputs == inputs && last.result.is_err() && last.result == outcome.result
            });
            news.extend((!fails_as_before).then_some(outcome));
        }
        let built = count(news.len(), "file");
        let has_news = !news.is_empty();
        if has_news {
            match Outcome::tell_all(news) {
                Ok(()) => self.status(&format!("Built {built}. Watching for changes.")),
                Err(_) => self.status("The build failed. Watching for changes."),
            }
        }
        Ok(has_news)
    }
}

/// The time gives away a change that was undone while the build read the file, and the contents
/// one that came within the same tick of the clock.
fn fingerprint(file: &Path) -> u64 {
    let time = system::metadata(file).ok().map(|file| file.modified);
    hash((file, real(file), time, read_bytes(file).ok()))
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
