use std::path::PathBuf;

use crate::files::input::read_bytes;
use crate::files::paths::is_file;
use crate::host;
use crate::lsp::Server;
use crate::terminal::{self, Result, Stop};

/// Serve an editor, by the Language Server Protocol over standard input and output
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eggc lsp    An editor runs this; docs/editors.md has the set-up"
)]
pub struct Lsp {
    /// Does nothing, but some editors pass it
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Result {
        let mut server = Server::default();
        loop {
            while let Some(output) = server.step(host_texts(&server)) {
                terminal::print(&output)?;
                if let Some(status) = server.exit {
                    return Err(Stop::Exit(status));
                }
            }
            let bytes = host::read_input()
                .map_err(|cause| Stop::cannot("read", "standard input".as_ref(), cause))?;
            if bytes.is_empty() {
                return Ok(());
            }
            server.feed(&bytes);
        }
    }
}

fn host_texts(server: &Server) -> Vec<Option<String>> {
    let root = server.root.as_deref().and_then(host::path_of_url);
    let read = |path: PathBuf| {
        is_file(&path).then(|| Some(String::from_utf8_lossy(&read_bytes(&path).ok()?).into()))?
    };
    server
        .imports
        .iter()
        .map(|path| read(root.clone().unwrap_or(".".into()).join(host::path(path))))
        .collect()
}
