//! Wraps a script in a web page that shows what it prints, and where it fails.

mod script;

use serde_json::{Map, Value, json};

use crate::compiler::imports::Graph;
use crate::compiler::js::print::{Output, SourceMap};
use crate::compiler::source::diagnostic::harmless;
use crate::compiler::source::{Locator, hints};

const TEMPLATE: &str = include_str!("page.html");

/// The printer has already escaped whatever could end a `<script>` early.
pub fn around(output: &Output, map: &SourceMap, graph: &Graph) -> String {
    let names: Vec<String> = graph.files.iter().map(|&id| graph.short_name(id)).collect();
    let hosts = output.embedded_lines.iter().map(|(name, lines)| (name, lines.start, lines.len()));
    let places = json!({
        "files": names,
        "hosts": hosts.collect::<Vec<_>>(),
        "lines": map.to_table(),
        "hints": hints_by_place(output, map),
        "keys": keys_by_place(output, map),
        "overflow": hints::OVERFLOW,
    });
    let places = places.to_string().replace('<', "\\x3c");
    let title = escaped(&names[names.len() - 1]);
    let console = script::for_page(output.shows_objects);

    // The template is cut up first, so that nothing that goes in can pass for a slot.
    let mut page = String::new();
    for (index, part) in TEMPLATE.split("%%").enumerate() {
        page += match part {
            _ if index % 2 == 0 => part,
            "title" => &title,
            "console" => &console,
            "places" => &places,
            _ => &output.code,
        };
    }
    page
}

/// The help of each warning, for an error at that place.
fn hints_by_place(output: &Output, map: &SourceMap) -> Map<String, Value> {
    let files = map.sources().files();
    let mut hints = Map::new();
    for warning in &output.warnings {
        let details = &warning.0;
        let (Some(label), Some(help)) = (details.labels.first(), &details.help) else { continue };
        let name = details.file.as_ref().map(|file| file.name());
        let file = files
            .iter()
            .position(|file| Some(file.source.name()) == name)
            .unwrap_or(files.len() - 1);
        let mut locator = Locator::new(files[file].source.shown_text());
        hints.entry(place(file, &mut locator, label.span.start)).or_insert(help.as_str().into());
    }
    hints
}

/// The index that the author wrote, at each place where the code reads a field.
fn keys_by_place(output: &Output, map: &SourceMap) -> Map<String, Value> {
    let sources = map.sources();
    let mut locators: Vec<_> =
        sources.files().iter().map(|file| Locator::new(file.source.shown_text())).collect();
    let mut reads = output.field_reads.clone();
    reads.sort_unstable();
    let mut keys = Map::new();
    for (offset, index) in reads {
        let file = sources.index_at(offset);
        keys.insert(
            place(file, &mut locators[file], offset - sources.files()[file].start),
            index.into(),
        );
    }
    keys
}

/// A file's number, a line and a column, as the table of the map has them.
fn place(file: usize, locator: &mut Locator, offset: u32) -> String {
    let spot = locator.locate(offset);
    format!("{file}:{}:{}", spot.line + 1, spot.column + 1)
}

fn escaped(text: &str) -> String {
    harmless(text).replace('&', "&amp;").replace('<', "&lt;")
}
