//! Diagnostics as text for people.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Diagnostic;
use super::excerpt::Excerpt;
use crate::source::{Locator, Source, Span};

/// Wide enough that the renderer never trims a line that [`Excerpt`] has already cut.
const WIDTH: usize = 1000;

impl Diagnostic {
    /// The message with `file:line:column`, the source line and a caret, in ANSI colours if
    /// `color` is set. `source` must be the one that the diagnostic came from.
    pub fn render(&self, source: &Source, color: bool) -> String {
        let details = &self.0;
        let text = source.shown_text();
        let level = if details.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(harmless(&details.message)));

        let mut origin = Origin::path(harmless(source.name()));
        if let Some(label) = details.labels.first() {
            let spot = Locator::new(text).locate(label.span.start);
            origin = origin.line(spot.line as usize + 1).char_column(spot.column as usize + 1);
        }
        group = group.element(origin);

        let spans: Vec<Span> = details.labels.iter().map(|label| label.span).collect();
        let fits = |span: &Span| text.get(span.range()).is_some();
        if !spans.is_empty() && !text.is_empty() && spans.iter().all(fits) {
            group = group.element(self.snippet(Excerpt::new(text, &spans)));
        }
        if let Some(help) = &details.help {
            group = group.element(Level::HELP.message(harmless(help)));
        }
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(WIDTH).render(&[group])
    }

    fn snippet(&self, excerpt: Excerpt) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
        let annotations = self.0.labels.iter().zip(excerpt.ranges).enumerate();
        let annotations = annotations.map(|(index, (label, range))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(range).label((!label.text.is_empty()).then(|| harmless(&label.text)))
        });
        Snippet::source(excerpt.text).line_start(excerpt.first_line).annotations(annotations)
    }
}

/// Escapes every character that could move a terminal's cursor or reorder its text.
pub fn harmless(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_unicode());
        } else {
            safe.push(c);
        }
    }
    safe
}
