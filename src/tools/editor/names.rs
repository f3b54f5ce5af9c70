//! Where names are made and used, and what each is.

use super::document::{Mention, Place};
use super::{Document, Role};
use crate::compiler::egg::forms::{Form, Literal};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::imports::{ModuleId, import_lines};
use crate::compiler::source::Span;

pub struct Reference {
    pub span: Span,
    pub is_write: bool,
    /// It is a parameter, or the name in a variable's first `define`.
    pub is_declaration: bool,
}

/// Where each variable that the word at `offset` may mean is made.
pub fn definitions(document: &Document, offset: u32) -> Vec<Span> {
    let meanings = document.mention_at(offset).map(|it| document.meanings(it)).unwrap_or_default();
    let variables = meanings.into_iter().map(|var| &document.bindings.scopes[var]);
    let own = variables.filter(|variable| variable.origin.function().is_some());
    own.map(|variable| document.program.name_span(variable.name)).collect()
}

/// The module and the place in it that `offset` leads to, from an `#import` line or a host module's name.
pub fn imported_place(document: &Document, offset: u32) -> Option<(ModuleId, Span)> {
    let graph = document.program.graph;
    if let Some(mention) = document.mention_at(offset) {
        let var = *document.meanings(mention).last()?;
        let Origin::Import(export) = document.bindings.scopes[var].origin else { return None };
        return Some((export.module, graph.export(export).span?));
    }
    let index = graph.sources.index_at(offset);
    let file = &graph.sources.files()[index];
    let (lines, modules) =
        (import_lines(file.source.shown_text()), &graph.modules[graph.files[index]].lines);
    let line = lines.iter().position(|line| line.span.touches(offset - file.start))?;
    // A line that leads nowhere has no module, and then the two lists do not match.
    (lines.len() == modules.len()).then(|| (modules[line], Span::default()))
}

/// Every mention of the variable at `offset`, and of those that have to share its name, in order. With
/// them comes the outermost of those variables.
pub fn references(document: &Document, offset: u32) -> Option<(VarId, Vec<Reference>)> {
    let outermost = document.bindings.outermost_namesakes(&document.program);
    let head = |mention| document.meanings(mention).first().map(|&var| outermost[var]);
    let wanted = head(document.mention_at(offset)?)?;
    let mentions = document.mentions().filter(|&mention| head(mention) == Some(wanted));
    let mut references: Vec<_> = mentions.map(|mention| reference(document, mention)).collect();
    references.sort_unstable_by_key(|reference| reference.span.start);
    Some((wanted, references))
}

fn reference(document: &Document, mention: Mention) -> Reference {
    let is_read = matches!(mention.place, Place::Node(node) if matches!(document.program[node].form, Form::Word(_)));
    let is_first = |&var: &VarId| document.bindings.scopes[var].name.start == mention.span.start;
    let is_declaration = !is_read && document.meanings(mention).first().is_some_and(is_first);
    Reference { span: mention.span, is_write: !is_read, is_declaration }
}

pub struct Colour {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Number,
    String,
    Comment,
    Word { role: Role, is_declaration: bool, is_builtin: bool },
}

/// What every literal, comment and known word is, in order.
pub fn colours(document: &Document) -> Vec<Colour> {
    let Document { program, bindings, .. } = document;
    let comments = program.comments.iter().map(|&span| Colour { span, kind: Kind::Comment });
    let others = program.nodes.iter_enumerated().filter_map(|(id, node)| {
        let form = Kind::Word { role: Role::Form, is_declaration: false, is_builtin: false };
        match node.form {
            Form::Literal(Literal::Number) => Some(Colour { span: node.span, kind: Kind::Number }),
            Form::Literal(Literal::String) => Some(Colour { span: node.span, kind: Kind::String }),
            _ => document.keyword(id).map(|span| Colour { span, kind: form }),
        }
    });
    let words = document.mentions().filter_map(|mention| {
        let var = *document.meanings(mention).first()?;
        let is_declaration = reference(document, mention).is_declaration;
        let is_builtin = bindings.scopes[var].origin.function().is_none();
        Some(Colour {
            span: mention.span,
            kind: Kind::Word { role: document.role(var), is_declaration, is_builtin },
        })
    });
    let mut colours: Vec<_> =
        comments.chain(others).chain(words).filter(|it| it.span.start < it.span.end).collect();
    colours.sort_unstable_by_key(|colour| colour.span.start);
    colours
}
