//! The tests that need only Node. They are one binary, since each binary links swc again.

mod support;

mod build;
mod commands;
mod differential;
mod encodings;
mod golden;
mod limits;
mod messages;
mod modules;
mod playground;
mod processes;
mod repl;
mod robustness;
mod source_maps;
