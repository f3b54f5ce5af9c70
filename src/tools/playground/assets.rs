//! The playground's files, all of them inside the binary.
//!
//! The page's own files are served from `/`, and the runtime from `/runtime/`. A browser drops each
//! `..` that would lead above `/`, so the page's `../../../runtime/json.js` is found as it is written.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};

use crate::runtime;

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/tools/playground/page");

/// Where earlier releases served their files. A page that is still open may ask there.
const OLD_FOLDERS: [&str; 3] = ["/cli/playground/page/", "/cli/node/reference/", "/emit/"];

/// The names that they had for files of the runtime.
const OLD_NAMES: [(&str, &str); 11] = [
    ("egg.js", "reference/egg.js"),
    ("grader.js", "browser/worker.js"),
    ("inspect.js", "browser/inspect.js"),
    ("messages.js", "ending.js"),
    ("recorder.js", "grading/examiner.js"),
    ("seqalt.js", "reference/seqalt.js"),
    ("statements.js", "grading/loading.js"),
    ("subject.js", "grading/subject.js"),
    ("trees.js", "grading/trees.js"),
    ("units.js", "grading/loading.js"),
    ("worker.js", "browser/worker.js"),
];

pub fn file(path: &str) -> Option<Cow<'static, str>> {
    if let Some(name) = path.strip_prefix("/runtime/") {
        let file = runtime::files().into_iter().find(|file| file.path() == name)?;
        return file.contents_utf8().map(Cow::from);
    }
    let name = OLD_FOLDERS.iter().chain(&["/"]).find_map(|folder| path.strip_prefix(folder))?;
    if let Some((_, new_name)) = OLD_NAMES.iter().find(|(old_name, _)| *old_name == name) {
        return Some(format!("export * from \"/runtime/{new_name}\";\n").into());
    }
    let file = PAGE.get_file(if name.is_empty() { "index.html" } else { name })?;
    file.contents_utf8().map(Cow::from)
}
