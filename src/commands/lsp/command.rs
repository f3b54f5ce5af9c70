use std::collections::HashMap;
use std::time::Duration;

use super::{HostText, Server};
use crate::commands::import_option::Place;
use crate::system;
use crate::system::files::input::Reading;
use crate::system::files::paths::is_file;
use crate::system::launcher::NodePath;
use crate::system::terminal::{self, Result, Stop};

/// Looking for a package starts Node, which is too slow for every keystroke.
const PAUSE_BETWEEN_SEARCHES: Duration = Duration::from_secs(3);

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
        let (mut server, mut hosts) = (Server::default(), Hosts::default());
        loop {
            while let Some(output) = server.step(hosts.texts(&server)) {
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

/// Where each of the server's `imports` was last found, and when.
#[derive(Default)]
struct Hosts(HashMap<String, (Result<Place>, Duration)>);

impl Hosts {
    fn texts(&mut self, server: &Server) -> Vec<HostText> {
        let root = server.root.as_deref().and_then(system::path_of_url).unwrap_or_default();
        let read = |name: &String| {
            let find =
                || (Place::find(&system::path(name), &root, &NodePath::default()), system::now());
            let entry = self.0.entry(name.clone()).or_insert_with(find);
            let mut text = text_of(&entry.0, server);
            let is_due = system::now() > entry.1 + PAUSE_BETWEEN_SEARCHES;
            if text.is_err() && (is_due || is_file(&root.join(system::path(name)))) {
                *entry = find();
                text = text_of(&entry.0, server);
            }
            text.unwrap_or_else(|stop| HostText::Unreadable(stop.message()))
        };
        server.imports.iter().map(read).collect()
    }
}

fn text_of(place: &Result<Place>, server: &Server) -> Result<HostText> {
    Ok(match place.as_ref().map_err(Stop::clone)? {
        place if place.is_extras() => HostText::Extras,
        Place { file: None, names, .. } => HostText::Names(names.clone()),
        // Reading a pipe or a device would never end.
        Place { file: Some(file), .. } if !is_file(file) => {
            HostText::Unreadable("there is no such file to read".into())
        }
        place => {
            let text = place.source(&Reading::default())?.shown_text().into();
            let is_this_file =
                |uri: &&str| system::path_of_url(uri).is_some_and(|path| place.is_file(&path));
            HostText::Source {
                text,
                open_as: server.open_documents().find(is_this_file).map(String::from),
            }
        }
    })
}
