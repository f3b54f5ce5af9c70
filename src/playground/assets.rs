//! The playground's files, all of them inside the binary.

use crate::{grading, reference};

/// Where earlier releases served them. A page that is still open may ask there.
const OLD_FOLDERS: [&str; 3] = ["/cli/playground/page/", "/cli/node/reference/", "/emit/"];

/// They are served side by side, as the static playground has them.
pub fn file(path: &str) -> Option<&'static str> {
    macro_rules! page {
        ($($file:literal),*) => { [$(($file, include_str!(concat!("page/", $file)))),*] };
    }
    let page = page!(
        "compiler.js",
        "dom.js",
        "editor.js",
        "grader.js",
        "grading.js",
        "links.js",
        "main.js",
        "problems.js",
        "reader-files.js",
        "runs.js",
        "sharing.js",
        "storage.js",
        "style.css",
        "tabs.js",
        "tokens.js",
        "tree.js",
        "worker.js"
    );
    let others = [("", include_str!("page/index.html")), ("inspect.js", crate::js::print::INSPECT)];
    let name = OLD_FOLDERS.iter().chain(&["/"]).find_map(|folder| path.strip_prefix(folder))?;
    let mut files = page.into_iter().chain(others).chain(reference::FILES).chain(grading::SCRIPTS);
    files.find(|&(known, _)| known == name).map(|(_, text)| text)
}
