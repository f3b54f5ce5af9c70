//! The JavaScript that runs beside a program. This file only puts it into the binary.
//!
//! There are three ways to run a program:
//!
//! | Start at | It runs | For |
//! | --- | --- | --- |
//! | `node/once.js` | one program, in a process of its own | `run`, and `diff` where a program reaches the host |
//! | `node/resident.js` | one request after another | `diff`, `fuzz`, `grade` and `repl` |
//! | `browser/worker.js` | in a Web Worker | the playground |
//!
//! The files at the top are the rules that all three share. `reference/` has the interpreters that
//! eggc is measured against, and `grading/` loads a reader's own.

/// A file's path from this folder, and its text.
pub type File = (&'static str, &'static str);

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!($path)),)*] };
}

/// All that `node/once.js` needs for a compiled program that nobody observes.
pub const FOR_COMPILED_RUN: &[File] = files![
    "ending.js",
    "failure.js",
    "json.js",
    "node/host-modules.js",
    "node/once.js",
    "node/run.js",
    "node/stdout.js",
    "node/version.js",
];

const OTHERS: &[File] = files![
    "browser/inspect.js",
    "browser/reader.js",
    "browser/run.js",
    "browser/worker.js",
    "grading/errors.js",
    "grading/examiner.js",
    "grading/loading.js",
    "grading/node-loader.js",
    "grading/printing.js",
    "grading/remarks.js",
    "grading/subject.js",
    "grading/trees.js",
    "grading/ways.js",
    "node/debugging.js",
    "node/resident.js",
    "node/services/observe.js",
    "node/services/reader.js",
    "node/services/repl.js",
    "observation.js",
    "portable.js",
    "recording.js",
    "reference/egg.js",
    "reference/extras.js",
    "reference/imports.js",
    "reference/seqalt.js",
];

/// Every module that another may import.
pub fn files() -> impl Iterator<Item = &'static File> {
    FOR_COMPILED_RUN.iter().chain(OTHERS)
}

/// Node gets this one as text on its command line.
pub const FIND_PACKAGE: &str = include_str!("node/find-package.js");

/// These go into the page that `--format html` makes.
pub const FOR_PAGE: [&str; 4] = [
    include_str!("ending.js"),
    include_str!("browser/inspect.js"),
    include_str!("browser/stack.js"),
    include_str!("browser/page.js"),
];
