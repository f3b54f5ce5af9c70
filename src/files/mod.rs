//! Finds, reads and replaces the user's files.

pub mod input;
pub mod paths;
pub mod replace;
pub mod search;
pub mod urls;
