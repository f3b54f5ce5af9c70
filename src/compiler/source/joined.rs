//! Several source files as one text, so that a single number can name a place in any of them.
//!
//! ```text
//! 0            120          300
//! │ shapes.egg │ colors.egg │ main.egg │      offset 125 is offset 5 of colors.egg
//! ```

use std::sync::Arc;

use super::{Diagnostic, Locator, Source, Span, limits};

#[derive(Clone, Debug)]
pub struct JoinedSources {
    text: Arc<String>,
    /// In order. The program itself is the last.
    files: Vec<JoinedFile>,
}

#[derive(Clone, Debug)]
pub struct JoinedFile {
    pub source: Source,
    /// Where its text starts in the whole.
    pub start: u32,
    /// How the output refers to it, if it is imported.
    pub specifier: Option<String>,
}

impl JoinedSources {
    /// `imported` has each file with its specifier.
    pub fn new(imported: &[(&Source, &str)], main: &Source) -> Result<Self, Diagnostic> {
        let mut text = String::new();
        let mut files = Vec::new();
        for &(source, specifier) in imported {
            let start = text.len() as u32;
            files.push(JoinedFile {
                source: source.clone(),
                start,
                specifier: Some(specifier.into()),
            });
            // The line break ends any token or comment.
            text += source.text()?;
            text.push('\n');
            if text.len() + main.text.len() > limits::SOURCE_BYTES {
                return Err(limits::sources_too_large());
            }
        }
        files.push(JoinedFile { source: main.clone(), start: text.len() as u32, specifier: None });
        let own_text = main.text()?;
        let text = if imported.is_empty() { main.text.clone() } else { Arc::new(text + own_text) };
        Ok(Self { text, files })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn files(&self) -> &[JoinedFile] {
        &self.files
    }

    /// The index of the file that an offset lies in.
    pub fn index_at(&self, offset: u32) -> usize {
        self.files.partition_point(|file| file.start <= offset) - 1
    }

    pub fn file_at(&self, offset: u32) -> &JoinedFile {
        &self.files[self.index_at(offset)]
    }

    /// Turns a diagnostic about the joined text into one about the file that it points at.
    pub fn attribute(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (Some(first), None) = (diagnostic.0.labels.first(), &diagnostic.0.file) else {
            return diagnostic;
        };
        let file = self.file_at(first.span.start);
        let details = &mut diagnostic.0;
        // A message shows one file, so a label in another is told in words.
        let (own, others): (Vec<_>, Vec<_>) = std::mem::take(&mut details.labels)
            .into_iter()
            .partition(|label| self.file_at(label.span.start).start == file.start);
        details.labels = own;
        for label in others {
            let remark = format!("{}: {}", label.text, self.place(label.span.start));
            details.help = Some(
                details.help.take().map_or(remark.clone(), |help| format!("{help}; {remark}")),
            );
        }
        for label in details.labels.iter_mut().chain(&mut details.fix) {
            label.span =
                Span { start: label.span.start - file.start, end: label.span.end - file.start };
        }
        if file.specifier.is_some() { diagnostic.in_file(&file.source) } else { diagnostic }
    }

    /// An offset as `lib.egg:2:7`.
    pub fn place(&self, offset: u32) -> String {
        let file = self.file_at(offset);
        let spot = Locator::new(file.source.shown_text()).locate(offset - file.start);
        format!("{}:{}:{}", file.source.name(), spot.line + 1, spot.column + 1)
    }
}

impl JoinedFile {
    /// Where its text lies in the whole.
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.source.text.len() as u32 }
    }
}
