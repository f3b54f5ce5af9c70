//! `--watch`: once things settle, the outputs are what a fresh build would leave.
//!
//! Each *look* plans the build afresh, and runs the jobs whose inputs or outputs are not as they
//! were left. Events only bring the next look forward, so nothing depends on their arriving.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::alarm::Alarm;
use super::plan::{self, Job};
use super::{Build, Outcome};
use crate::commands::loading::{Loader, Packages};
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
    /// The fingerprint of what `--import` names, if one of those files is at fault.
    broken_options: Option<u64>,
    /// Trouble that has been reported, and is not again while it lasts.
    problems: Vec<Stop>,
}

struct Built {
    /// The files that it imports, or has tried to.
    imported: Vec<PathBuf>,
    /// A fingerprint of those and of the program.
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
            Loader::new(&self.reading, &Packages::default())
                .with_options(&self.imports, self.messages)?;
        }

        let (mut alarm, mut memory) = (Alarm::new(), Memory::default());
        loop {
            let mut search = Search::new(&self.paths, self.reading.language);
            let files = search.files.iter().map(|file| &file.path).chain(&self.imports.paths);
            let files = files.chain(memory.jobs.values().flat_map(|built| &built.imported));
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
        let fingerprints = Fingerprints::default();
        let options = fingerprints.of_all(&self.imports.paths);
        if memory.broken_options == Some(options) {
            return Ok(false);
        }
        let inputs_of = |job: &Job, imported: &[PathBuf]| {
            hash((options, fingerprints.of_all(job.input.iter().chain(imported)), job.place()))
        };
        let is_stale = |job: &&Job| match memory.jobs.get(&job.output) {
            Some(built) => !built.is_current(job, inputs_of(job, &built.imported)),
            None => true,
        };
        let stale: Vec<Job> = jobs.iter().filter(is_stale).cloned().collect();
        if stale.is_empty() {
            return Ok(false);
        }

        // Each file has its fingerprint taken before it is read, so that no later change is missed.
        fingerprints.of_all(stale.iter().flat_map(|job| &job.input));
        let packages = Packages::default();
        let take_fingerprint = |file: &Path| _ = fingerprints.of(file);
        let mut loader = Loader::new(&self.reading, &packages);
        loader.before_reading = &take_fingerprint;
        let loader = loader.with_options(&self.imports, self.messages);
        memory.broken_options = (loader.as_ref().err() == Some(&Stop::Fault)).then_some(options);
        let loader = &loader?;
        let programs = self.read_all(&stale, loader).await;
        let rebuilt: HashSet<_> = stale.iter().map(|job| &job.output).collect();
        let of_others = memory.jobs.iter().filter(|(output, _)| !rebuilt.contains(output));
        let imported = programs.iter().flatten().flat_map(|program| &program.gathered.files);
        plan::check_imports(
            &jobs,
            imported.chain(of_others.flat_map(|(_, built)| &built.imported)),
        )?;

        let mut news = Vec::new();
        let outcomes = self.build_all(&stale, &programs, loader).await;
        for ((job, program), outcome) in stale.iter().zip(programs).zip(outcomes) {
            let imported = program.map(|program| program.gathered.files).unwrap_or_default();
            let inputs = inputs_of(job, &imported);
            let built = Built {
                imported,
                inputs,
                written: outcome.written.clone(),
                result: outcome.result.clone(),
            };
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

/// That of each file, as it was when one look first came to it.
#[derive(Default)]
struct Fingerprints(Mutex<HashMap<PathBuf, u64>>);

impl Fingerprints {
    /// The time gives away a change that was undone while the build read the file, and the contents
    /// one that came within the same tick of the clock.
    fn of(&self, file: &Path) -> u64 {
        let take = || {
            let time = system::metadata(file).ok().map(|file| file.modified);
            hash((file, real(file), time, is_file(file).then(|| read_bytes(file).ok())))
        };
        *self.0.lock().expect("no thread panics").entry(file.into()).or_insert_with(take)
    }

    fn of_all<'a>(&self, files: impl IntoIterator<Item = &'a PathBuf>) -> u64 {
        hash(files.into_iter().map(|file| self.of(file)).collect::<Vec<_>>())
    }
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
