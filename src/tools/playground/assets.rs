//! The playground's files, all of them inside the binary.
//!
//! The page's own files are served from `/`, and the runtime from `/runtime/`. A browser drops each
//! `..` that would lead above `/`, so the page's `../../../runtime/json.js` is found as it is written.

use std::borrow::Cow;

use crate::runtime;

macro_rules! page {
    ($($name:literal,)*) => { &[$(($name, include_str!(concat!("page/", $name))),)*] };
}

const PAGE: &[runtime::File] = page![
    "card.js",
    "compiler.js",
    "dom.js",
    "drops.js",
    "editor.js",
    "failures.js",
    "grading.js",
    "indentation.js",
    "links.js",
    "main.js",
    "notice.js",
    "problems.js",
    "programs.js",
    "reader-files.js",
    "runs.js",
    "sharing.js",
    "shelf.js",
    "stopping.js",
    "storage.js",
    "style.css",
    "tabs.js",
    "theme.js",
    "tokens.js",
    "translation.js",
    "tree.js",
];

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
        return look_up(runtime::files(), name).map(Cow::from);
    }
    let name = OLD_FOLDERS.iter().chain(&["/"]).find_map(|folder| path.strip_prefix(folder))?;
    if name.is_empty() {
        return Some(include_str!("page/index.html").into());
    }
    if let Some(new_name) = look_up(&OLD_NAMES, name) {
        return Some(format!("export * from \"/runtime/{new_name}\";\n").into());
    }
    look_up(PAGE, name).map(Cow::from)
}

fn look_up<'a>(
    table: impl IntoIterator<Item = &'a (&'static str, &'static str)>,
    name: &str,
) -> Option<&'static str> {
    table.into_iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
}
