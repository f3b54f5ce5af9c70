//! The `--import` option.

use std::path::{Path, PathBuf};

use crate::compiler::imports::Graph;
use crate::compiler::source::Source;
use crate::system::files::input::egg_only;
use crate::system::files::paths::{self, shown};
use crate::system::terminal::{Result, Stop};

#[derive(Clone, Default, clap::Args)]
pub struct ImportOption {
    /// Give every file the names of eggc/extras, of a JavaScript file or package, or copies of those of
    /// an .egg file; may be repeated. A file can also say `#import "MODULE"` itself
    #[arg(id = "import", long, value_name = "MODULE", value_parser = paths::argument())]
    pub paths: Vec<PathBuf>,
}

impl ImportOption {
    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }

    /// Refuses a lone program that an option leads to. Among several programs that is no mistake, and it
    /// gets the options before that one.
    pub fn check_lone(&self, graph: &Graph, program: Option<&Path>) -> Result {
        match program {
            Some(program) if graph.options.len() < self.paths.len() => Err(Stop::refusal(format!(
                "{} cannot import itself; name only the other files after --import",
                shown(program)
            ))),
            _ => Ok(()),
        }
    }
}
