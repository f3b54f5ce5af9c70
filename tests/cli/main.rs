//! The tests that need only Node. They are one binary, since each binary links swc again.

mod support;
mod terminal;

/// The fuzzer's programs serve the properties of the formatter and of rename too.
#[allow(dead_code, unused_imports)]
#[path = "../../src/tools/generate/mod.rs"]
mod generate;

mod build;
mod commands;
mod differential;
mod embedding;
mod encodings;
mod explaining;
mod extras;
mod formatting;
mod golden;
#[cfg(unix)]
mod grading;
mod hosts;
mod language_server;
mod layers;
mod limits;
#[cfg(unix)]
mod linking;
mod links;
mod messages;
mod modules;
mod optimizing;
mod playground;
#[cfg(unix)]
mod processes;
mod readers;
mod repl;
mod robustness;
mod source_maps;
#[cfg(target_os = "linux")]
mod watch;
