//! The tests that need only Node, on any system. They are one binary, since each binary links swc again.

#[path = "../support/mod.rs"]
mod support;

/// The fuzzer's programs serve the properties of the formatter and of rename too.
#[allow(dead_code, unused_imports)]
#[path = "../../src/tools/generate/mod.rs"]
mod generate;

mod benchmarks;
mod build;
mod commands;
mod compiled_modules;
mod differential;
mod embedded_javascript;
mod encodings;
mod explaining;
mod extras;
mod formatting;
mod import_lines;
mod import_option;
mod language_server;
mod language_server_files;
mod layers;
mod limits;
mod messages;
mod optimizing;
mod playground;
mod readers;
mod repl;
mod robustness;
mod source_maps;
mod testing;
