//! What is built on the compiler, and still does no input or output.

// The formatter, and what an editor asks about a program.
pub mod editor;

// Compares two runs of a program, and explains an error.
pub mod runs;

// The report card for a reader's own Egg.
pub mod grading;

// Random programs for `eggc fuzz`.
#[cfg(feature = "commands")]
pub mod generate;

// The playground's page, and the answers that it needs.
pub mod playground;
