//! The tests that need only Node. They are one binary, since each binary links swc again.

mod support;

mod build;
mod commands;
mod differential;
mod encodings;
mod golden;
mod hosts;
mod layers;
mod limits;
#[cfg(unix)]
mod links;
mod messages;
mod modules;
mod playground;
#[cfg(unix)]
mod processes;
mod repl;
mod robustness;
mod source_maps;
#[cfg(target_os = "linux")]
mod watch;
