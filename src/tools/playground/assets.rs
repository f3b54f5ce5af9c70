//! The playground's files, all of them inside the binary.

use crate::tools::reference;

/// The files refer to each other by their places in the source tree, so they are served under
/// those.
pub fn file(path: &str) -> Option<&'static str> {
    macro_rules! page {
        ($name:expr, $($file:literal),*) => {
            match $name {
                $($file => Some(include_str!(concat!("page/", $file))),)*
                _ => None,
            }
        };
    }
    match path {
        "/" => Some(include_str!("page/index.html")),
        "/js/print/inspect.js" => Some(eggc::tooling::INSPECT),
        _ if let Some(name) = path.strip_prefix("/tools/reference/") => {
            reference::FILES.iter().find(|file| file.0 == name).map(|file| file.1)
        }
        _ => page!(
            path.strip_prefix("/tools/playground/page/")?,
            "style.css",
            "main.js",
            "editor.js",
            "tokens.js",
            "links.js",
            "problems.js",
            "tree.js",
            "runs.js",
            "worker.js",
            "dom.js"
        ),
    }
}

macro_rules! examples {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../fixtures/examples/", $name, ".egg")))),*]
    };
}

pub const EXAMPLES: [(&str, &str); 7] =
    examples!("triangle", "scopes", "hanoi", "primes", "sort", "mandelbrot", "calculator");
