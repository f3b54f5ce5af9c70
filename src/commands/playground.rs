use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;

use crate::files::input::{Reading, egg_only};
use crate::files::paths::is_stdio;
use crate::playground::Site;
use crate::terminal::{self, Messages};
use crate::terminal::{Result, Stop};

/// The browser keeps the program by address, so it helps to have the same one each time.
const USUAL_PORT: u16 = 8339;

/// Serve a page that shows Egg beside the JavaScript it becomes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eggc playground\n  eggc playground primes.egg --port 9000")]
pub struct Playground {
    /// The program to start with. It is never written to
    file: Option<PathBuf>,
    /// The port on 127.0.0.1, or 0 for any [default: 8339 if that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    #[command(flatten)]
    reading: Reading,
}

impl Playground {
    pub fn run(self) -> Result {
        if self.file.as_deref().is_some_and(is_stdio) {
            return Err(Stop::refusal("the playground needs a file, not standard input"));
        }
        let source = self.reading.file_or_code(self.file.as_deref(), None)?;
        egg_only("the playground", &source)?;
        source.text().map_err(|error| Messages::HUMAN.fault(error, &source))?;

        let cannot_listen = |cause| {
            Stop::refusal(format!("cannot listen on that port: {cause}; try another --port"))
        };
        let port = match self.port {
            Some(port) => free_port(port),
            None => free_port(USUAL_PORT).or_else(|_| free_port(0)),
        };
        let port = port.map_err(cannot_listen)?;
        let site = Site { port, file: self.file, reading: self.reading };
        let server = oxhttp::Server::new(move |request| site.answer(request))
            .bind((Ipv4Addr::LOCALHOST, port))
            .with_global_timeout(Duration::from_secs(3600))
            .spawn()
            .map_err(cannot_listen)?;
        terminal::print(&format!(
            "The playground is at http://127.0.0.1:{port}/ until you press Ctrl-C.\n"
        ))?;
        server.join().map_err(|cause| Stop::refusal(format!("the server stopped: {cause}")))
    }
}

/// The server cannot tell which port it was given for 0, so this finds out beforehand.
fn free_port(wanted: u16) -> std::io::Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, wanted))?.local_addr()?.port())
}
