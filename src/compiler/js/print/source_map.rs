//! Version 3 source maps.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::mark::Mark;
use crate::compiler::js::Format;
use crate::compiler::js::Origin;
use crate::compiler::source::{JoinedSources, Location, Locator, Span, sort_by_number};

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

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Json<'a> {
    version: u32,
    sources: Vec<&'a str>,
    sources_content: Vec<&'a str>,
    names: Vec<&'a str>,
    mappings: String,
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
    /// source file. An imported file goes by its specifier.
    pub fn to_json(&self, source_url: &str) -> String {
        // The program is the last file, and the map's first.
        let files = || self.sources.files().iter().rev();
        let (mappings, names) = self.encoded_mappings();
        let json = Json {
            version: 3,
            sources: files().map(|file| file.specifier.as_deref().unwrap_or(source_url)).collect(),
            sources_content: files().map(|file| file.source.shown_text()).collect(),
            names,
            mappings,
        };
        serde_json::to_string(&json).expect("these types are all JSON's own")
    }

    /// The `mappings` of the JSON, and the names that they refer to.
    ///
    /// A `;` ends each line of the output, and a `,` parts the segments in it. A segment has a column, and
    /// then a file, a line, a column and a name, or fewer. Each number is given as the step from the last
    /// one of its kind.
    fn encoded_mappings(&self) -> (String, Vec<&str>) {
        let (mut names, mut name_numbers) = (Vec::new(), FxHashMap::default());
        let (mut text, mut line, mut last) = (Vec::new(), 0, [0_i64; 5]);
        for (index, (mapping, from)) in
            self.mappings.iter().zip(self.source_locations()).enumerate()
        {
            if mapping.line > line {
                text.resize(text.len() + (mapping.line - line) as usize, b';');
                (line, last[0]) = (mapping.line, 0);
            } else if index > 0 {
                text.push(b',');
            }

            // A lone column says that the code there comes from nowhere.
            let mut numbers = vec![mapping.column];
            if let Some(origin) = mapping.origin {
                let file = self.sources.files().len() - 1 - self.sources.index_at(origin.offset);
                numbers.extend([file as u32, from.line, from.utf16_column]);
                // Node would take a name at the very start of a module for that of its top level.
                let is_first = (mapping.line, mapping.column) == (0, 0);
                if let Some(name) = self.name(origin).filter(|_| !is_first) {
                    numbers.push(*name_numbers.entry(name).or_insert_with(|| {
                        names.push(name);
                        names.len() as u32 - 1
                    }));
                }
            }
            for (number, last) in numbers.into_iter().map(i64::from).zip(&mut last) {
                vlq::encode(number - *last, &mut text).expect("writing to memory cannot fail");
                *last = number;
            }
        }
        // Node misreads a last segment that is a lone column, unless a separator follows it.
        text.push(b';');
        (String::from_utf8(text).expect("base64 is ASCII"), names)
    }

    /// A line of text for each line of the output, which `runtime/browser/page.js` describes.
    pub(crate) fn to_table(&self) -> Vec<String> {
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
        sort_by_number(&mut order, |&index| offset(index) as usize);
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
        // A language may write a name as a string.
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
