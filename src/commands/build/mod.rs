mod alarm;
mod plan;
mod watch;

use std::ffi::OsString;
use std::path::PathBuf;

use crate::compiler::js::Format;
use crate::compiler::js::print::link_map;
use crate::compiler::source::Source;
use crate::compiler::{self, Options, Purpose};
use crate::system::files::paths;
use crate::system::files::patterns;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::commands::loading::{Gathered, ImportOption, Loader, Packages, Place};
use crate::system::files::input::Reading;
use crate::system::files::replace;
use crate::system::files::search::Search;
use crate::system::files::urls::relative_url;
use crate::system::parallel;
use crate::system::terminal::{self, Message, MessageFormat, Messages, Untold, count};
use crate::system::terminal::{Result, Stop};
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
    #[arg(required_unless_present = "code", value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,

    /// Take the program from the command line
    #[arg(short = 'e', conflicts_with_all = ["paths", "out_dir", "watch"], allow_hyphen_values = true)]
    code: Option<OsString>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT", value_parser = paths::argument())]
    output: Option<PathBuf>,

    /// Write one file for each program into this folder, keeping their layout
    #[arg(long, value_name = "DIR", conflicts_with = "output", value_parser = paths::argument())]
    out_dir: Option<PathBuf>,

    /// What to make [default: esm if OUT ends in .mjs, html for .html, else script]
    #[arg(long, value_parser = PossibleValuesParser::new(["script", "esm", "html"]).try_map(|name| Format::named(&name)))]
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

    /// Add comments that say why the JavaScript is as it is
    #[arg(long)]
    explain: bool,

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
    imports: ImportOption,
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

/// A job's source, and all that it imports.
struct Program {
    source: Source,
    gathered: Gathered,
}

/// How a job went.
struct Outcome {
    messages: Vec<Message>,
    /// A hash of each file that it wrote, in the order of [`Job::outputs`].
    written: Vec<u64>,
    result: Result,
}

impl Outcome {
    fn tell_all(outcomes: Vec<Self>) -> Result {
        let mut untold = Untold::new(outcomes.iter().flat_map(|outcome| &outcome.messages));
        Stop::worst(outcomes.into_iter().map(|outcome| {
            terminal::tell(&untold.take(&outcome.messages));
            outcome.result
        }))
    }
}

impl Build {
    pub async fn run(mut self) -> Result {
        self.paths = patterns::expand(&self.paths);
        self.check_usage()?;
        if self.watch {
            return self.watch().await;
        }
        let search = Search::some(&self.paths, self.reading.language)?;
        let (jobs, packages) = (self.plan(&search.files)?, Packages::default());
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, self.messages)?;
        let programs = self.read_all(&jobs, &loader).await;
        plan::check_imports(
            &jobs,
            programs.iter().flatten().flat_map(|program| &program.gathered.files),
        )?;
        let outcomes = self.build_all(&jobs, &programs, &loader).await;
        let failed = outcomes.iter().filter(|outcome| outcome.result.is_err()).count();
        let result = Outcome::tell_all(outcomes);
        if failed > 0 && jobs.len() > 1 {
            self.status(&format!("{failed} of {} failed to build.", count(jobs.len(), "file")));
        }
        search.conclude(result)
    }

    fn format(&self) -> Format {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        self.format.unwrap_or(match extension.map(str::to_ascii_lowercase).as_deref() {
            Some("mjs") => Format::Esm,
            Some("html" | "htm") => Format::Html,
            _ => Format::Script,
        })
    }

    /// All are read before any is written, since one's output might be what another imports.
    async fn read_all(&self, jobs: &[Job], loader: &Loader<'_>) -> Vec<Result<Program>> {
        let read = async |(): &mut (), job: &Job| {
            let source = self.reading.file_or_code(job.input.as_deref(), self.code.as_deref())?;
            self.imports.check_language(&source)?;
            let output = job.place();
            let gathered = loader
                .gather(&source, job.source_file(), &|place: &Place| place.specifier(&output));
            if let Ok(graph) = &gathered.graph {
                self.imports.check_lone(
                    graph,
                    job.source_file().filter(|_| {
                        self.paths.len() == 1 && job.input.as_ref() == self.paths.first()
                    }),
                )?;
            }
            Ok(Program { source, gathered })
        };
        parallel::map(jobs, || (), read).await
    }

    async fn build_all(
        &self,
        jobs: &[Job],
        programs: &[Result<Program>],
        loader: &Loader<'_>,
    ) -> Vec<Outcome> {
        let build = async |(): &mut (), &(job, program): &(&Job, &Result<Program>)| {
            let mut outcome = Outcome { messages: Vec::new(), written: Vec::new(), result: Ok(()) };
            outcome.result = match program {
                Ok(program) => self.build(job, program, loader, &mut outcome),
                Err(stop) => Err(stop.clone()),
            };
            outcome
        };
        parallel::map(&jobs.iter().zip(programs).collect::<Vec<_>>(), || (), build).await
    }

    fn build(
        &self,
        job: &Job,
        program: &Program,
        loader: &Loader,
        outcome: &mut Outcome,
    ) -> Result {
        let (Program { source, gathered }, place) = (program, &job.place());
        let options = self.options(source)?;
        let compile = || {
            let graph = gathered.graph.as_ref().map_err(|error| vec![error.clone()])?;
            if !graph.problems.is_empty() {
                return Err(graph.problems.iter().map(|problem| problem.error.clone()).collect());
            }
            let output =
                compiler::compile(Purpose::Use, graph, &options).map_err(|error| vec![error])?;
            match gathered.deadlock(loader, graph, &output.awaited_imports, place) {
                Some(error) => Err(vec![error]),
                None => Ok(output),
            }
        };
        let output = compile().map_err(|errors| {
            outcome.messages = self.messages.format_each(&errors, source);
            Stop::Fault
        })?;
        outcome.messages = self.messages.format_each(&output.warnings, source);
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

    fn options(&self, source: &Source) -> Result<Options> {
        let options = Options {
            format: self.format(),
            minify: self.minify,
            optimize: self.optimize,
            comments: self.comments,
            explain: self.explain,
            source_map: self.source_map.is_some(),
            ..Options::default()
        };
        options.check_for(source).map_err(Stop::Refusal)?;
        Ok(options)
    }

    /// A line for people, which would only be in the way of a tool that reads JSON.
    fn status(&self, line: &str) {
        if self.messages.message_format == MessageFormat::Human {
            terminal::note(line);
        }
    }
}
