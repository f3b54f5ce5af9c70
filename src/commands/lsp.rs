use std::io::BufRead;
use std::path::PathBuf;

use crate::tooling::Server;

use crate::files::input::read_bytes;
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
        let (mut server, mut input) = (Server::default(), std::io::stdin().lock());
        loop {
            while let Some(output) = server.step(host_texts(&server)) {
                terminal::print(&output)?;
                if let Some(status) = server.exit {
                    return Err(Stop::Exit(status));
                }
            }
            let bytes = input
                .fill_buf()
                .map_err(|cause| Stop::cannot("read", "standard input".as_ref(), cause))?;
            let length = bytes.len();
            if length == 0 {
                return Ok(());
            }
            server.feed(bytes);
            input.consume(length);
        }
    }
}

fn host_texts(server: &Server) -> Vec<Option<String>> {
    let root =
        server.root.as_deref().and_then(|uri| url::Url::parse(uri).ok()?.to_file_path().ok());
    let read = |path: PathBuf| {
        path.is_file().then(|| Some(String::from_utf8_lossy(&read_bytes(&path).ok()?).into()))?
    };
    server.imports.iter().map(|path| read(root.clone().unwrap_or(".".into()).join(path))).collect()
}
