//! Version 3 source maps.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use swc_sourcemap::SourceMapBuilder;

use super::tracer::Mark;
use crate::compiler::js::Format;
use crate::compiler::js::Origin;
use crate::compiler::source::{JoinedSources, Location, Locator, Span};

const UNICODE_LINE_ENDS: [char; 2] = ['\u{2028}', '\u{2029}'];

/// Finds the token that starts at an offset of a text, in the source's language.
pub type TokenAt = fn(&str, u32) -> Span;

/// Where each piece of the output came from.
#[derive(Debug)]
pub struct SourceMap {
    sources: JoinedSources,
    token_at: TokenAt,
    /// In the order of the output.
    mappings: Vec<Mapping>,
}

/// A place in the output, counted from 0 in UTF-16 code units, and where the code there came from.
#[derive(Debug)]
struct Mapping {
    line: u32,
    column: u32,
    origin: Option<Origin>,
    explanation: Option<u32>,
}

impl SourceMap {
    /// `first_line` is the number that the code's first line is to have.
    pub(super) fn new(
        sources: &JoinedSources,
        token_at: TokenAt,
        code: &str,
        marks: &[Mark],
        first_line: u32,
    ) -> Self {
        // An embedded module may have these, and JavaScript ends a line at them. Each has three bytes.
        let code = &if code.contains(UNICODE_LINE_ENDS) {
            Cow::Owned(code.replace(UNICODE_LINE_ENDS, "  \n"))
        } else {
            Cow::Borrowed(code)
        };
        let mut locator = Locator::new(code);
        let mapping = |&Mark { offset, origin, explanation, .. }| {
            let at = locator.locate(offset as u32);
            Mapping { line: first_line + at.line, column: at.utf16_column, origin, explanation }
        };
        let mappings = marks.iter().map(mapping).collect();
        Self { sources: sources.clone(), token_at, mappings }
    }

    /// The map as JSON, with the source's text and names. `source_url` leads from the map to the
    /// source file. An imported file of Egg goes by its specifier.
    pub fn to_json(&self, source_url: &str) -> String {
        let mut builder = SourceMapBuilder::new(None);
        // The program is the last file, and the map's first.
        let mut ids = Vec::new();
        for file in self.sources.files().iter().rev() {
            let url = file.specifier.as_deref().unwrap_or(source_url);
            let id = builder.add_source(url.to_owned().into());
            builder.set_source_contents(id, Some(file.source.shown_text().to_owned().into()));
            ids.insert(0, id);
        }

        for (mapping, from) in self.mappings.iter().zip(self.source_locations()) {
            // A mapping with no file says that the code there comes from nowhere.
            let file = mapping.origin.map(|origin| ids[self.sources.index_at(origin.offset)]);
            // Node would take a name at the very start of a module for that of its top level.
            let is_first = (mapping.line, mapping.column) == (0, 0);
            let name = mapping.origin.filter(|_| !is_first).and_then(|origin| self.name(origin));
            let name = name.map(|name| builder.add_name(name.to_owned().into()));
            builder.add_raw(
                mapping.line,
                mapping.column,
                from.line,
                from.utf16_column,
                file,
                name,
                false,
            );
        }
        let mut json = Vec::new();
        builder.into_sourcemap().to_writer(&mut json).expect("writing to memory cannot fail");
        let mut json = String::from_utf8(json).expect("JSON is UTF-8");
        // Node misreads a last segment that has only one field, unless a separator follows it.
        let key = "\"mappings\":\"";
        let start = json.rfind(key).expect("a map has mappings") + key.len();
        let length = json[start..].find('"').expect("the string ends");
        json.insert(start + length, ';');
        json
    }

    /// A line of text for each line of the output, which `runtime/browser/page.js` describes.
    pub(super) fn to_table(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for (mapping, from) in self.mappings.iter().zip(self.source_locations()) {
            lines.resize(mapping.line as usize + 1, String::new());
            let line = &mut lines[mapping.line as usize];
            if !line.is_empty() {
                line.push(' ');
            }
            *line += &(mapping.column + 1).to_string();
            if let Some(origin) = mapping.origin {
                let file = self.sources.index_at(origin.offset);
                *line += &format!(":{file}:{}:{}", from.line + 1, from.column + 1);
            }
        }
        lines
    }

    /// Locates the origins in source order, which takes one pass however long the lines are.
    fn source_locations(&self) -> Vec<Location> {
        let offset = |index: usize| self.mappings[index].origin.map_or(0, |origin| origin.offset);
        let mut order: Vec<usize> = (0..self.mappings.len()).collect();
        order.sort_by_key(|&index| offset(index));
        let files = self.sources.files();
        let mut locators: Vec<_> =
            files.iter().map(|file| Locator::new(file.source.shown_text())).collect();
        let mut locations = vec![Location::default(); order.len()];
        for index in order {
            let file = self.sources.index_at(offset(index));
            locations[index] = locators[file].locate(offset(index) - files[file].start);
        }
        locations
    }

    /// The line and the UTF-16 column of each token that has an explanation, with the number of that.
    #[cfg(feature = "tools")]
    pub(crate) fn explained_tokens(&self) -> impl Iterator<Item = [u32; 3]> {
        self.mappings
            .iter()
            .filter_map(|mapping| Some([mapping.line, mapping.column, mapping.explanation?]))
    }

    pub(crate) fn sources(&self) -> &JoinedSources {
        &self.sources
    }

    /// The origin of the output at a line and a UTF-16 column, both counted from 0.
    pub(crate) fn origin(&self, line: u32, column: u32) -> Option<Origin> {
        let after = self
            .mappings
            .partition_point(|mapping| (mapping.line, mapping.column) <= (line, column));
        self.mappings[..after].last()?.origin
    }

    pub(crate) fn name(&self, origin: Origin) -> Option<&str> {
        // seqalt writes some names as strings.
        let token = || self.token_at(origin.offset).of(self.sources.text());
        origin.is_name.then(|| token().trim_matches('"'))
    }

    pub(crate) fn token_at(&self, offset: u32) -> Span {
        (self.token_at)(self.sources.text(), offset)
    }
}

/// Ends the code with a comment that leads to its map at `url`, or else holds the map.
pub fn link_map(code: &mut String, format: Format, json: &str, url: Option<String>) {
    let inline = || format!("data:application/json;base64,{}", BASE64_STANDARD.encode(json));
    let end = if format == Format::Html { code.rfind("</script>") } else { None };
    let comment = format!("//# sourceMappingURL={}\n", url.unwrap_or_else(inline));
    code.insert_str(end.unwrap_or(code.len()), &comment);
}
