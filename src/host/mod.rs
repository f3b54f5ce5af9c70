//! The system around the commands.

pub mod native;
pub mod parallel;
