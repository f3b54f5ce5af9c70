//! All input and output. The functions here are at about the level of system calls.
//!
//! There are two systems, with the same functions. `native` uses the standard library and crates.
//! `node` is WebAssembly, and passes each call to JavaScript.
//!
//! What waits for another process or a person is `async`, since Node cannot block meanwhile. The
//! native system simply blocks, and gives each task a thread.

#[cfg(feature = "cli")]
pub mod native;
#[cfg(not(feature = "cli"))]
mod node;
pub mod parallel;
mod types;

// Built on those functions, and so the same on both systems.
pub mod files;
pub mod launcher;
pub mod terminal;

#[cfg(feature = "cli")]
use native as current;
#[cfg(not(feature = "cli"))]
use node as current;

pub use current::files::{
    Draft, Scratch, absolute, append, canonicalize, check_writable, create, create_folders, list,
    metadata, overwrite, read, read_link, rename, write_descriptor,
};
pub use current::http::serve;
pub use current::paths::{path, path_of_url, spelling, url_of};
pub use current::peer::Peer;
pub use current::processes::{
    capture, foreground, forward_interrupts, ignored_signals, output, own_node, run_in_place,
};
pub use current::terminal::{LineEditor, columns, is_terminal, read_input, write};
pub use current::watcher::Watcher;
pub use current::{arguments, cores, home, is_windows, now, random, sleep, together, variable};
pub use types::*;

#[cfg(not(feature = "cli"))]
pub use node::drive;
