//! Byte offsets as lines and columns.

/// A place in a text. All three numbers count from 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Location {
    pub line: u32,
    /// The column in characters, for people.
    pub column: u32,
    /// The column in UTF-16 code units, for source maps and editors.
    pub utf16_column: u32,
}

/// Finds locations. Offsets asked in rising order cost one pass over the text in all.
pub struct Locator<'t> {
    text: &'t str,
    offset: usize,
    location: Location,
}

impl<'t> Locator<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0, location: Location::default() }
    }

    pub fn locate(&mut self, offset: u32) -> Location {
        let offset = self.text.floor_char_boundary(offset as usize);
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        for c in self.text[self.offset..offset].chars() {
            if c == '\n' {
                self.location = Location { line: self.location.line + 1, ..Location::default() };
            } else {
                self.location.column += 1;
                self.location.utf16_column += c.len_utf16() as u32;
            }
        }
        self.offset = offset;
        self.location
    }
}

/// Finds lines, for offsets in any order.
pub struct LineTable {
    line_ends: Vec<usize>,
}

impl LineTable {
    pub fn new(text: &str) -> Self {
        Self { line_ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// The line that an offset is on, counted from 0.
    pub fn line(&self, offset: u32) -> usize {
        self.line_ends.partition_point(|&end| end < offset as usize)
    }
}
