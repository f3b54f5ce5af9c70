//! The playground's page, and the answers that it needs. `commands/playground` serves them.

pub mod answers;
#[cfg(feature = "commands")]
pub mod assets;
