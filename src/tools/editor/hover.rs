//! What to say about the word under the pointer.

use super::Document;
use super::document::Place;
use super::explain::{Explainer, Note};
use super::signature::Signature;
use crate::compiler::source::Span;

pub struct Hover<'t> {
    pub span: Span,
    pub signature: Option<Signature<'t>>,
    /// What it resolved to, unless it is a special form.
    pub note: Option<Note>,
}

pub fn at<'t>(document: &Document<'t>, offset: u32) -> Option<Hover<'t>> {
    let Document { program, bindings, .. } = document;
    let Some(mention) = document.mention_at(offset) else {
        let span = program
            .nodes
            .indices()
            .filter_map(|node| document.keyword(node))
            .find(|span| span.touches(offset))?;
        return Some(Hover {
            span,
            signature: Signature::of_word(span.of(document.text)),
            note: None,
        });
    };
    let signature =
        document.meanings(mention).first().map(|&var| Signature::of_variable(document, var));
    let note = match mention.place {
        Place::Node(node) => Explainer::new(program, bindings).name(node),
        Place::Parameter(_) => Note::parameter(),
    };
    Some(Hover { span: mention.span, signature, note: Some(note) })
}
