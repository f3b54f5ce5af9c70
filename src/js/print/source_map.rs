//! Version 3 source maps.

use base64::prelude::{BASE64_STANDARD, Engine};
use swc_sourcemap::SourceMapBuilder;

use super::tracer::Mark;
use crate::js::Format;
use crate::js::Origin;
use crate::source::{Location, Locator, Source, Span};

/// Finds the token that starts at an offset of a text, in the source's language.
pub type TokenAt = fn(&str, u32) -> Span;

/// Where each piece of the output came from.
#[derive(Debug)]
pub struct SourceMap {
    source: Source,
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
}

impl SourceMap {
    /// `first_line` is the number that the code's first line is to have.
    pub(super) fn new(
        source: &Source,
        token_at: TokenAt,
        code: &str,
        marks: Vec<Mark>,
        first_line: u32,
    ) -> Self {
        let mut locator = Locator::new(code);
        let mapping = |Mark { offset, origin }| {
            let at = locator.locate(offset as u32);
            Mapping { line: first_line + at.line, column: at.utf16_column, origin }
        };
        let mappings = marks.into_iter().map(mapping).collect();
        Self { source: source.clone(), token_at, mappings }
    }

    /// The map as JSON, with the source's text and names. `source_url` leads from the map to the
    /// source file.
    pub fn to_json(&self, source_url: &str) -> String {
        let text = self.source.shown_text();
        let mut builder = SourceMapBuilder::new(None);
        let file = builder.add_source(source_url.to_owned().into());
        builder.set_source_contents(file, Some(text.to_owned().into()));

        for (mapping, from) in self.mappings.iter().zip(self.source_locations()) {
            // A mapping with no file says that the code there comes from nowhere.
            let name = mapping.origin.and_then(|origin| self.name(origin));
            let name = name.map(|name| builder.add_name(name.to_owned().into()));
            let file = mapping.origin.map(|_| file);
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

    /// Locates the origins in source order, which takes one pass however long the lines are.
    fn source_locations(&self) -> Vec<Location> {
        let offset = |index: usize| self.mappings[index].origin.map_or(0, |origin| origin.offset);
        let mut order: Vec<usize> = (0..self.mappings.len()).collect();
        order.sort_by_key(|&index| offset(index));
        let mut locator = Locator::new(self.source.shown_text());
        let mut locations = vec![Location::default(); order.len()];
        for index in order {
            locations[index] = locator.locate(offset(index));
        }
        locations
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
        let token = || self.token_at(origin.offset).of(self.source.shown_text());
        origin.is_name.then(|| token().trim_matches('"'))
    }

    pub(crate) fn token_at(&self, offset: u32) -> Span {
        (self.token_at)(self.source.shown_text(), offset)
    }
}

/// Ends the code with a comment that leads to its map at `url`, or else holds the map.
pub fn link_map(code: &mut String, format: Format, json: &str, url: Option<String>) {
    let inline = || format!("data:application/json;base64,{}", BASE64_STANDARD.encode(json));
    let end = if format == Format::Html { code.rfind("</script>") } else { None };
    let comment = format!("//# sourceMappingURL={}\n", url.unwrap_or_else(inline));
    code.insert_str(end.unwrap_or(code.len()), &comment);
}
