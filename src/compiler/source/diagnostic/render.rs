//! Diagnostics as text for people.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Diagnostic;
use super::excerpt::Excerpt;
use crate::compiler::source::{Locator, Source, Span};

/// Wide enough that the renderer never trims a line that [`Excerpt`] has already cut.
const WIDTH: usize = 1000;

impl Diagnostic {
    /// The message with `file:line:column`, the source line and a caret, in ANSI colours if
    /// `color` is set. `source` must be the one that was compiled. A diagnostic about a file that it
    /// imports shows that file.
    pub fn render(&self, source: &Source, color: bool) -> String {
        let (details, source) = (&self.0, self.file(source));
        let text = source.shown_text();
        let level = if details.is_error { Level::ERROR } else { Level::WARNING };
        let name = harmless(source.name());
        let mut group = Group::with_title(level.primary_title(harmless(&details.message)));

        let spans: Vec<Span> = details.labels.iter().map(|label| label.span).collect();
        let spot = spans.first().map(|span| Locator::new(text).locate(span.start));
        let place =
            |column: usize| format!("{name}:{}:{}", spot.unwrap_or_default().line + 1, column + 1);
        let column = spot.unwrap_or_default().column as usize;
        let mut shown_column = column;

        let fits = |span: &Span| text.get(span.range()).is_some();
        if spot.is_some() && !text.is_empty() && spans.iter().all(fits) {
            let excerpt = Excerpt::new(text, &spans);
            shown_column = excerpt.column();
            group = group.element(self.snippet(excerpt).path(&name));
        } else if spot.is_some() || details.code != "run-time" {
            // An error at run time that has no place may come from any of the program's files.
            group = group.element(Origin::path(spot.map_or(name.clone(), |_| place(column))));
        }
        if let Some(help) = &details.help {
            group = group.element(Level::HELP.message(harmless(help)));
        }
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        // The renderer counts the column in the excerpt, which may lack the start of the line.
        renderer.term_width(WIDTH).render(&[group]).replacen(
            &place(shown_column),
            &place(column),
            1,
        )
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
