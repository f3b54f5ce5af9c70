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

#[cfg(feature = "commands")]
use include_dir::{Dir, File, include_dir};

#[cfg(feature = "commands")]
static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/runtime");

/// Every module that another may import. Its path starts from this folder.
#[cfg(feature = "commands")]
pub fn files() -> Vec<&'static File<'static>> {
    let (mut files, mut folders) = (Vec::new(), vec![&FOLDER]);
    while let Some(folder) = folders.pop() {
        files.extend(
            folder.files().filter(|file| file.path().extension().is_some_and(|it| it == "js")),
        );
        folders.extend(folder.dirs());
    }
    files
}

/// Enough for `node/once.js` to run a compiled program that nobody observes.
#[cfg(feature = "commands")]
pub fn for_compiled_run() -> Vec<&'static File<'static>> {
    let is_needed = |file: &&File| file.path().parent().is_some_and(|it| it == "" || it == "node");
    files().into_iter().filter(is_needed).collect()
}

/// Node gets this one as text on its command line.
pub const FIND_PACKAGE: &str = include_str!("node/find-package.js");

/// The modules for the page that `--format html` makes.
pub fn for_page(shows_objects: bool) -> [&'static str; 4] {
    [
        if shows_objects {
            include_str!("browser/inspect.js")
        } else {
            include_str!("browser/primitives.js")
        },
        include_str!("ending.js"),
        include_str!("browser/stack.js"),
        include_str!("browser/page.js"),
    ]
}
