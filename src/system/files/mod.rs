//! Finds, reads and replaces the user's files.

pub mod input;
pub mod paths;
pub mod patterns;
pub mod replace;
pub mod scratch;
pub mod search;
pub mod urls;
