mod alarm;
mod plan;
mod watch;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::tooling::commands::{format_of, link_map, parse_format};
use crate::{Format, Options, Source};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::files::input::Reading;
use crate::files::replace;
use crate::files::search::Search;
use crate::files::urls::relative_url;
use crate::host::parallel;
use crate::runner::NodePath;
use crate::runner::imports::{Host, Imports};
use crate::terminal::{self, MessageFormat, Messages, count};
use crate::terminal::{Result, Stop};
use plan::Job;

/// Compile programs to JavaScript
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc build primes.egg                            Print a script
  eggc build primes.egg -o primes.mjs --source-map Write a module and its source map
  eggc build primes.egg -o primes.html             Write a web page
  eggc build src --out-dir dist --minify --watch   Keep a folder built")]
pub struct Build {
    /// A program, or - for standard input; with --out-dir, any files and folders
    #[arg(required_unless_present = "code", value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Take the program from the command line
    #[arg(short = 'e', conflicts_with_all = ["paths", "out_dir", "watch"], allow_hyphen_values = true)]
    code: Option<OsString>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Write one file for each program into this folder, keeping their layout
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out_dir: Option<PathBuf>,

    /// What to make [default: esm if OUT ends in .mjs, html for .html, else script]
    #[arg(long, value_parser = PossibleValuesParser::new(["script", "esm", "html"]).try_map(|name| parse_format(&name)))]
    format: Option<Format>,

    /// Print compactly, with short local names
    #[arg(long)]
    minify: bool,

    /// Put speed before looks: copy and inline functions, and keep arrays in variables
    #[arg(short = 'O', long)]
    optimize: bool,

    /// Carry the program's comments over
    #[arg(long)]
    comments: bool,

    /// Write a source map beside the output, or with =inline into it
    #[arg(long, value_enum, value_name = "WHERE", num_args = 0..=1, require_equals = true, default_missing_value = "file")]
    source_map: Option<MapPlace>,

    /// Fail, and write nothing, for a program with warnings
    #[arg(long)]
    deny_warnings: bool,

    /// Build again whenever a program or an imported module changes
    #[arg(long)]
    watch: bool,

    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    messages: Messages,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MapPlace {
    File,
    Inline,
}

/// How a job went.
struct Outcome {
    messages: String,
    /// A hash of each file that it wrote, in the order of [`Job::outputs`].
    written: Vec<u64>,
    result: Result,
}

impl Outcome {
    fn tell(self) -> Result {
        terminal::tell(&self.messages);
        self.result
    }
}

impl Build {
    pub fn run(self) -> Result {
        self.check_usage()?;
        if self.watch {
            return self.watch();
        }
        let search = Search::some(&self.paths, self.reading.language)?;
        let (jobs, hosts) = (self.plan(&search.files)?, self.hosts()?);
        let outcomes = self.build_all(&jobs, &hosts);
        let failed = outcomes.iter().filter(|outcome| outcome.result.is_err()).count();
        let result = Stop::worst(outcomes.into_iter().map(Outcome::tell));
        if failed > 0 && jobs.len() > 1 {
            self.status(&format!("{failed} of {} failed to build.", count(jobs.len(), "file")));
        }
        search.conclude(result)
    }

    fn hosts(&self) -> Result<Vec<Host>> {
        self.imports.load(self.messages, &NodePath::from_environment())
    }

    fn format(&self) -> Format {
        let by_name = || self.output.as_deref().map(|path| format_of(&path.to_string_lossy()));
        self.format.or_else(by_name).unwrap_or_default()
    }

    fn build_all(&self, jobs: &[Job], hosts: &[Host]) -> Vec<Outcome> {
        let build = |(): &mut (), job: &Job| {
            let mut outcome =
                Outcome { messages: String::new(), written: Vec::new(), result: Ok(()) };
            outcome.result = self.build(job, hosts, &mut outcome);
            outcome
        };
        parallel::map(jobs, || (), build)
    }

    fn build(&self, job: &Job, hosts: &[Host], outcome: &mut Outcome) -> Result {
        let source = self.reading.file_or_code(job.input.as_deref(), self.code.as_deref())?;
        let place = &job.place();
        let output =
            crate::compile(&source, &self.options(&source, hosts, place)?).map_err(|error| {
                outcome.messages = self.messages.format(&[error], &source);
                Stop::Fault
            })?;
        outcome.messages = self.messages.format(&output.warnings, &source);
        if self.deny_warnings && !output.warnings.is_empty() {
            return Err(Stop::Fault);
        }

        let mut code = output.code;
        let mut files = Vec::new();
        if let Some(map) = output.source_map {
            let json = map.to_json(&job.source_file().map_or(source.name().into(), |file| {
                relative_url(job.map.as_ref().unwrap_or(place), file)
            }));
            let url = job.map.as_deref().map(|path| relative_url(place, path));
            link_map(&mut code, self.format(), &json, url);
            files.extend(job.map.as_deref().map(|path| (path, json)));
        }
        let Some(path) = &job.output else { return terminal::print(&code) };
        files.push((path, code));
        if self.watch {
            outcome.written =
                files.iter().rev().map(|(_, text)| watch::hash(text.as_bytes())).collect();
        }
        replace::replace_all(&files)
    }

    fn options(&self, source: &Source, hosts: &[Host], place: &Path) -> Result<Options> {
        self.wishes().check_language(source).map_err(Stop::Refusal)?;
        let mut options = Options::default();
        options.format = self.format();
        options.minify = self.minify;
        options.optimize = self.optimize;
        options.comments = self.comments;
        options.source_map = self.source_map.is_some();
        options.imports = hosts.iter().map(|host| host.imported_from(place)).collect();
        Ok(options)
    }

    /// A line for people, which would only be in the way of a tool that reads JSON.
    fn status(&self, line: &str) {
        if self.messages.message_format == MessageFormat::Human {
            terminal::note(line);
        }
    }
}
