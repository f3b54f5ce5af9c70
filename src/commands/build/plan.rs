//! Decides which file goes where, and refuses a plan that would lose anything.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::Format;

use super::{Build, MapPlace};
use crate::Language;
use crate::system::files::paths::{Identity, absolute, is_file, is_folder, is_stdio, real, shown};
use crate::system::files::replace::is_stream;
use crate::system::files::search::Found;
use crate::system::terminal::{Result, Stop};

#[derive(Clone)]
pub struct Job {
    /// `None` for code on the command line.
    pub input: Option<PathBuf>,
    /// `None` for standard output.
    pub output: Option<PathBuf>,
    pub map: Option<PathBuf>,
}

impl Job {
    pub fn source_file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| !is_stdio(path))
    }

    /// Where the code will be when it runs. Node goes by the file behind a link, and a stream is
    /// taken to be a file in the current folder.
    pub fn place(&self) -> PathBuf {
        self.output.as_deref().filter(|path| !is_stream(path)).map_or("-".into(), real)
    }

    /// The files that the job writes.
    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.output.iter().chain(&self.map).filter(|path| !is_stream(path))
    }
}

impl Build {
    pub(super) fn check_usage(&self) -> Result {
        let has_output =
            self.out_dir.is_some() || self.output.as_deref().is_some_and(|out| !is_stdio(out));
        let reads_stdin = self.paths.iter().any(|path| is_stdio(path));
        let writes_files = has_output && !self.output.as_deref().is_some_and(is_stream);
        let problem = if self.out_dir.is_none()
            && (self.paths.len() > 1 || self.paths.iter().any(|path| is_folder(path)))
        {
            "to build a folder or several files, say where they go with --out-dir DIR"
        } else if reads_stdin && (self.out_dir.is_some() || self.watch) {
            "--out-dir and --watch need files, not standard input"
        } else if self.watch && !has_output {
            "--watch needs somewhere to write: add -o OUT or --out-dir DIR"
        } else if self.output.as_deref().is_some_and(names_folder) {
            "-o names a file; to write into a folder, use --out-dir DIR"
        } else if self.source_map == Some(MapPlace::File) && !writes_files {
            "--source-map writes a file beside the output: add -o OUT, or use --source-map=inline"
        } else {
            return Ok(());
        };
        Err(Stop::refusal(problem))
    }

    pub(super) fn plan(&self, files: &[Found]) -> Result<Vec<Job>> {
        let jobs = match &self.out_dir {
            None => {
                vec![self.job(
                    files.first().map(|file| file.path.clone()),
                    self.output.clone().filter(|out| !is_stdio(out)),
                )]
            }
            Some(folder) => {
                let base = common_folder(&self.paths);
                let extension = match self.format() {
                    Format::Esm => "mjs",
                    Format::Html => "html",
                    _ => "js",
                };
                let job = |Found { path, place }: &Found| {
                    let relative =
                        place.strip_prefix(&base).ok().or(place.file_name().map(Path::new));
                    let output = folder.join(relative.unwrap_or(place)).with_extension(extension);
                    self.job(Some(path.clone()), Some(output))
                };
                files.iter().map(job).collect()
            }
        };
        self.check_outputs(&jobs)?;
        Ok(jobs)
    }

    fn job(&self, input: Option<PathBuf>, output: Option<PathBuf>) -> Job {
        let map = output.as_ref().filter(|_| self.source_map == Some(MapPlace::File));
        Job { map: map.map(|output| output.with_added_extension("map")), input, output }
    }

    fn check_outputs(&self, jobs: &[Job]) -> Result {
        let inputs = jobs.iter().flat_map(|job| &job.input).chain(&self.imports.paths);
        let inputs: HashSet<Identity> = inputs.map(|path| Identity::of(path)).collect();

        let mut writers: HashMap<Identity, &Job> = HashMap::new();
        for job in jobs {
            for output in job.output.iter().chain(&job.map) {
                let real = real(output);
                let target = Identity::of(&real);
                if is_file(&real)
                    && (inputs.contains(&target) || Language::of_file(&real).is_some())
                {
                    return Err(Stop::cannot(
                        "write",
                        output,
                        "that would overwrite a source file",
                    ));
                }
                if let Some(rival) = writers.insert(target, job).filter(|_| !is_stream(output)) {
                    let name = |job: &Job| job.input.as_deref().map_or("-e".into(), shown);
                    return Err(Stop::cannot(
                        "write",
                        output,
                        format!("both {} and {} would go there", name(rival), name(job)),
                    ));
                }
            }
        }
        Ok(())
    }
}

/// Refuses jobs that would overwrite one of these files, which programs import.
pub fn check_imports<'a>(jobs: &[Job], imported: impl Iterator<Item = &'a PathBuf>) -> Result {
    let imported: HashSet<&PathBuf> = imported.collect();
    let imported: HashSet<Identity> =
        imported.into_iter().filter(|path| is_file(path)).map(|path| Identity::of(path)).collect();
    match jobs.iter().flat_map(Job::outputs).find(|output| imported.contains(&Identity::of(output)))
    {
        Some(output) => Err(Stop::cannot("write", output, "that would overwrite a source file")),
        None => Ok(()),
    }
}

/// `Path` overlooks a final `/` or `/.`, which to a shell says that a folder is meant.
fn names_folder(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let last = text.rsplit(std::path::is_separator).next();
    matches!(last, Some("" | "." | "..")) || (!is_stdio(path) && is_folder(path))
}

/// The deepest folder that holds all the paths. A folder counts as holding itself.
fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folders = paths
        .iter()
        .map(|path| if is_folder(path) { real(path) } else { absolute(path).with_file_name("") });
    let shared = |a: PathBuf, b: PathBuf| {
        a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    folders.reduce(shared).unwrap_or_default()
}
