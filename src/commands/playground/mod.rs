mod server;

use std::path::PathBuf;

use crate::system;
use crate::system::files::input::{Reading, egg_only};
use crate::system::files::paths;
use crate::system::files::paths::is_stdio;
use crate::system::terminal::{self, Messages};
use crate::system::terminal::{Result, Stop};
use server::Site;

/// The browser keeps the program by address, so it helps to have the same one each time.
const USUAL_PORT: u16 = 8339;

/// Serve a page that shows Egg beside the JavaScript it becomes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eggc playground\n  eggc playground primes.egg --port 9000")]
pub struct Playground {
    /// The program to start with. It is never written to
    #[arg(value_parser = paths::argument())]
    file: Option<PathBuf>,
    /// The port on 127.0.0.1, or 0 for any [default: 8339 if that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    #[command(flatten)]
    reading: Reading,
}

impl Playground {
    pub async fn run(self) -> Result {
        if self.file.as_deref().is_some_and(is_stdio) {
            return Err(Stop::refusal("the playground needs a file, not standard input"));
        }
        let source = self.reading.file_or_code(self.file.as_deref(), None)?;
        egg_only("the playground", &source)?;
        source.text().map_err(|error| Messages::HUMAN.fault(error, &source))?;

        let site = Site { file: self.file, reading: self.reading };
        let announce = |port| {
            _ = terminal::print(&format!(
                "The playground is at http://127.0.0.1:{port}/ until you press Ctrl-C.\n"
            ));
        };
        let serve = |port| {
            let site = site.clone();
            system::serve(port, announce, move |request| site.answer(request))
        };
        let result = match serve(self.port.unwrap_or(USUAL_PORT)).await {
            Err(_) if self.port.is_none() => serve(0).await,
            result => result,
        };
        result.map_err(|cause| {
            Stop::refusal(format!(
                "cannot listen on that port of 127.0.0.1: {}; try another --port",
                Stop::reason(cause)
            ))
        })
    }
}
