//! The playground: a page, the answers that it needs, and a server that gives them.

pub mod answers;
#[cfg(feature = "commands")]
mod assets;
#[cfg(feature = "commands")]
pub mod server;
