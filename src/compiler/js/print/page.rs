//! Wraps a script in a web page that shows what it prints, and where it fails.

use serde_json::json;

use super::SourceMap;
use crate::compiler::source::diagnostic::harmless;
use crate::runtime;

const TEMPLATE: &str = include_str!("page.html");

/// The line on which the script starts. Browsers count an inline script's lines for its source map
/// from the `<script>` tag, not from the top of the page.
pub const FIRST_LINE: u32 = 1;

/// The printer has already escaped whatever could end a `<script>` early.
pub fn around(script: &str, map: &SourceMap) -> String {
    let files = map.sources().files();
    let names: Vec<&str> = files.iter().map(|file| file.source.file_name()).collect();
    let places =
        json!({ "files": names, "lines": map.to_table() }).to_string().replace('<', "\\x3c");
    let title = escaped(names[names.len() - 1]);
    let console = console_script();

    // The template is cut up first, so that nothing that goes in can pass for a slot.
    let mut page = String::new();
    for (index, part) in TEMPLATE.split("%%").enumerate() {
        page += match part {
            _ if index % 2 == 0 => part,
            "title" => &title,
            "console" => &console,
            "places" => &places,
            _ => script,
        };
    }
    page
}

/// Some modules of the runtime as one classic script, since a page from disk can import nothing.
fn console_script() -> String {
    let lines = runtime::FOR_PAGE.iter().flat_map(|text| text.lines());
    let lines = lines.filter(|line| !line.starts_with("import "));
    lines.map(|line| line.trim_start_matches("export ")).collect::<Vec<_>>().join("\n")
}

fn escaped(text: &str) -> String {
    harmless(text).replace('&', "&amp;").replace('<', "&lt;")
}
