//! The playground: a page, and the server that compiles for it.

mod assets;
mod server;

pub use server::Site;
