//! Decides which file goes where, and refuses a plan that would lose anything.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use eggc::Format;

use super::{Build, MapPlace};
use crate::cli::input::{absolute, is_stdio, language_of, real};
use crate::cli::{Result, Stop};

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
}

impl Build {
    pub(super) fn check_usage(&self) -> Result {
        let writes_files =
            self.out_dir.is_some() || self.output.as_deref().is_some_and(|out| !is_stdio(out));
        let reads_stdin = self.paths.iter().any(|path| is_stdio(path));
        let problem = if self.out_dir.is_none()
            && (self.paths.len() > 1 || self.paths.iter().any(|path| path.is_dir()))
        {
            "to build a folder or several files, say where they go with --out-dir DIR"
        } else if reads_stdin && (self.out_dir.is_some() || self.watch) {
            "--out-dir and --watch need files, not standard input"
        } else if self.watch && !writes_files {
            "--watch needs somewhere to write: add -o OUT or --out-dir DIR"
        } else if self.source_map == Some(MapPlace::File) && !writes_files {
            "--source-map writes a file beside the output: add -o OUT, or use --source-map=inline"
        } else if !self.imports.paths.is_empty() && self.format() != Format::Esm {
            "only a module can import: add --format esm, or write to a file that ends in .mjs"
        } else {
            return Ok(());
        };
        Err(Stop::refusal(problem))
    }

    pub(super) fn plan(&self, files: Vec<PathBuf>) -> Result<Vec<Job>> {
        let jobs = match &self.out_dir {
            None => {
                vec![self.job(
                    files.into_iter().next(),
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
                let job = |file: PathBuf| {
                    let path = absolute(&file);
                    let relative =
                        path.strip_prefix(&base).ok().or(path.file_name().map(Path::new));
                    let output = folder.join(relative.unwrap_or(&path)).with_extension(extension);
                    self.job(Some(file), Some(output))
                };
                files.into_iter().map(job).collect()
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
        let inputs = jobs
            .iter()
            .filter_map(Job::source_file)
            .chain(self.imports.paths.iter().map(PathBuf::as_path));
        let inputs: HashSet<PathBuf> = inputs.map(real).collect();

        let mut writers: HashMap<PathBuf, &Job> = HashMap::new();
        for job in jobs {
            for output in job.output.iter().chain(&job.map) {
                let target = real(output);
                if inputs.contains(&target) || (language_of(&target).is_some() && target.exists()) {
                    return Err(Stop::cannot(
                        "write",
                        output,
                        "that would overwrite a source file",
                    ));
                }
                if let Some(rival) = writers.insert(target, job) {
                    let name = |job: &Job| {
                        job.input.as_deref().unwrap_or("-e".as_ref()).display().to_string()
                    };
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

/// The deepest folder that holds all the paths. A folder counts as holding itself.
fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folders = paths.iter().map(|path| match path.canonicalize() {
        Ok(folder) if folder.is_dir() => folder,
        _ => absolute(path).with_file_name(""),
    });
    let shared = |a: PathBuf, b: PathBuf| {
        a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    folders.reduce(shared).unwrap_or_default()
}
