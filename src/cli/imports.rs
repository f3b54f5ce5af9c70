//! The `--import` option.

use std::path::PathBuf;

use eggc::{HostModule, Source};

use super::Result;
use super::input::{egg_only, read_bytes};
use super::terminal::Messages;
use super::urls::file_url;

#[derive(Clone, Default, clap::Args)]
pub struct Imports {
    /// Add the named exports of a JavaScript module to the top scope; may be repeated
    #[arg(id = "import", long, value_name = "MODULE")]
    pub paths: Vec<PathBuf>,
}

impl Imports {
    /// Parses the modules. Each one's specifier is its absolute `file:` URL.
    pub fn load(&self, messages: Messages) -> Result<Vec<HostModule>> {
        let load = |path: &PathBuf| {
            let source = Source::decode(path.to_string_lossy(), &read_bytes(path)?, Some("utf-8"));
            HostModule::parse(file_url(path), &source)
                .map_err(|error| messages.fault(error, &source))
        };
        self.paths.iter().map(load).collect()
    }

    pub fn urls(&self) -> Vec<String> {
        self.paths.iter().map(|path| file_url(path)).collect()
    }

    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }
}
