use std::path::{Path, PathBuf};

use crate::Language;
use crate::system::files::paths;
use crate::tools::editor::format::{DEFAULT_WIDTH, difference, format_file};

use crate::system::files::input::{Reading, egg_only, read_bytes};
use crate::system::files::paths::is_stdio;
use crate::system::files::replace;
use crate::system::files::search::Search;
use crate::system::terminal::{self, Messages};
use crate::system::terminal::{Result, Stop};

/// Lay programs out in the usual style
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc fmt primes.egg
  eggc fmt src --check
  eggc fmt - --width 60 < primes.egg")]
pub struct Fmt {
    /// Files and folders to rewrite, or - to filter standard input
    #[arg(required = true, value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,
    /// Change nothing; show a diff, and fail if there is one
    #[arg(long)]
    check: bool,
    /// How long a line may be
    #[arg(long, value_name = "N", default_value_t = DEFAULT_WIDTH as u32, value_parser = clap::value_parser!(u32).range(1..))]
    width: u32,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    messages: Messages,
}

impl Fmt {
    pub fn run(self) -> Result {
        let search = Search::some(&self.paths, Some(Language::Egg))?;
        let result = Stop::worst(search.paths().into_iter().map(|path| self.format(path)));
        search.conclude(result)
    }

    fn format(&self, path: &Path) -> Result {
        let old = read_bytes(path)?;
        let source = &self.reading.decode(path, &old);
        egg_only("fmt", source)?;
        let new = format_file(source, &old, self.reading.encoding.as_deref(), self.width as usize);
        let new = new.map_err(|error| self.messages.fault(error, source))?;
        match (self.check, new.bytes == old) {
            (false, _) if is_stdio(path) => terminal::print(&new.bytes),
            (_, true) => Ok(()),
            (false, false) => replace::replace_all(&[(path, new.bytes)]),
            // The finding decides the exit status, whether or not anyone reads it all.
            (true, false) => {
                Stop::worst([terminal::print(&difference(source, &new.text)), Err(Stop::Fault)])
            }
        }
    }
}
