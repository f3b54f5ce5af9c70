//! The tests that need Linux, and tools such as bash, tmux and Python. `cargo test` leaves them out, and
//! `scripts/test` runs them.
#![cfg(target_os = "linux")]

#[path = "../support/mod.rs"]
mod support;

/// For its random numbers.
#[allow(dead_code, unused_imports)]
#[path = "../../src/tools/generate/mod.rs"]
mod generate;

mod graded_commands;
mod memory;
mod processes;
mod same_as_node;
mod symbolic_links;
mod terminal;
mod watch;
mod wrong_compilers;
