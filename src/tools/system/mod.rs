//! Files, processes and the terminal.

pub mod capture;
pub mod cleanup;
pub mod files;
pub mod input;
#[cfg(target_os = "linux")]
mod memory;
pub mod parallel;
pub mod paths;
pub mod search;
mod stop;
pub mod terminal;
pub mod urls;

pub use stop::{Result, Stop};
