//! Wraps a script in a web page that shows what it prints.

use crate::runtime;

const TEMPLATE: &str = include_str!("page.html");

/// The line on which the script starts. Browsers count an inline script's lines for its source map
/// from the `<script>` tag, not from the top of the page.
pub const FIRST_LINE: u32 = 1;

/// The printer has already escaped whatever could end a `<script>` early.
pub fn around(script: &str, source_name: &str) -> String {
    let (before, after) = TEMPLATE.split_once("{{program}}\n").expect("the template has a slot");
    let file_name = source_name.rsplit(['/', '\\']).next().unwrap_or(source_name);
    // The title goes in last, so that nothing in it can pass for a slot.
    let before = before.replace("{{console}}", &console_script()).replacen(
        "{{title}}",
        &escaped(file_name),
        1,
    );
    before + script + after
}

/// Two modules of the runtime as one classic script, since a page from disk can import nothing.
fn console_script() -> String {
    let inspect = runtime::INSPECT.replace("\nexport ", "\n");
    let page: Vec<&str> =
        runtime::PAGE.lines().filter(|line| !line.starts_with("import ")).collect();
    inspect + &page.join("\n")
}

fn escaped(text: &str) -> String {
    crate::source::diagnostic::harmless(text).replace('&', "&amp;").replace('<', "&lt;")
}
