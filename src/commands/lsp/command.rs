use super::Server;
use crate::system;
use crate::system::terminal::{self, Result, Stop};

/// Serve an editor, by the Language Server Protocol over standard input and output
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eggc lsp    An editor runs this; docs/editors.md has the set-up"
)]
pub struct Lsp {
    /// Does nothing, but some editors pass it
    #[arg(long)]
    stdio: bool,
    /// The same. The server ends when its input does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<String>,
}

impl Lsp {
    pub fn run(self) -> Result {
        let mut server = Server::default();
        loop {
            while let Some(output) = server.step() {
                terminal::print(&output)?;
                if let Some(status) = server.exit {
                    return Err(Stop::Exit(status));
                }
            }
            let bytes = system::read_input().map_err(Stop::unreadable_input)?;
            if bytes.is_empty() {
                return Ok(());
            }
            server.feed(&bytes);
        }
    }
}
