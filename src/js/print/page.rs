//! Wraps a script in a web page that shows what it prints.

const TEMPLATE: &str = include_str!("page.html");

/// Formats values as Node does. It is a module; the page takes it without the word `export`.
pub const INSPECT: &str = include_str!("inspect.js");

/// The line on which the script starts. Browsers count an inline script's lines for its source map
/// from the `<script>` tag, not from the top of the page.
pub const FIRST_LINE: u32 = 1;

/// The printer has already escaped whatever could end a `<script>` early.
pub fn around(script: &str, source_name: &str) -> String {
    let (before, after) = TEMPLATE.split_once("{{program}}\n").expect("the template has a slot");
    let console = include_str!("page.js").lines().filter(|line| !line.starts_with("import "));
    let console = INSPECT.replace("\nexport ", "\n") + &console.collect::<Vec<_>>().join("\n");
    let file_name = source_name.rsplit(['/', '\\']).next().unwrap_or(source_name);
    // The title goes in last, so that nothing in it can pass for a slot.
    let before =
        before.replace("{{console}}", &console).replacen("{{title}}", &escaped(file_name), 1);
    before + script + after
}

fn escaped(text: &str) -> String {
    crate::source::diagnostic::harmless(text).replace('&', "&amp;").replace('<', "&lt;")
}
