//! The names that can stand at the caret.

use rustc_hash::FxHashSet;

use super::document::Place;
use super::signature::Signature;
use super::{Document, Role};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{MAIN, SPECIAL_FORMS};
use crate::compiler::egg::link::{self, Offer};
use crate::compiler::egg::resolve::{Certainty, Origin};
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::imports::Graph;
use crate::compiler::source::{Diagnostic, Source, Span};

pub struct Completion {
    pub word: String,
    pub role: Role,
    /// How it is called, and what it is for.
    pub label: String,
    pub about: String,
}

/// The word that is being typed, and what may replace it, nearest first. Here offsets count in the
/// program's own file.
pub fn at(graph: &Graph, offset: u32) -> Result<(Span, Vec<Completion>), Diagnostic> {
    let text = graph.program().shown_text();
    let mut lexer = Lexer::new(text);
    let token = lexer.by_ref().find(|it| {
        it.span.end > offset
            || (it.span.end == offset
                && !matches!(it.kind, TokenKind::Open | TokenKind::Close | TokenKind::Comma))
    });
    let token = token.filter(|token| {
        token.span.start < offset || (token.span.start == offset && token.kind == TokenKind::Word)
    });
    let is_in_comment =
        lexer.comments.iter().any(|comment| comment.start < offset && offset <= comment.end);
    let typed = token.map_or(Span { start: offset, end: offset }, |token| token.span);
    if is_in_comment || token.is_some_and(|token| token.kind != TokenKind::Word) {
        return Ok((typed, Vec::new()));
    }

    // With a word of our own at the caret, there is always a node to ask, and never a special form.
    let patched = format!("{}_{}", &text[..typed.start as usize], &text[typed.end as usize..]);
    let own = graph.modules.last_idx();
    let graph = &graph.with_sources(|id| (id == own).then(|| Source::new("", patched.as_str())))?;
    let caret = graph.sources.files()[graph.files.len() - 1].start + typed.start;
    let document = &Document::new(graph)?;
    let Document { program, bindings, .. } = document;
    let node = match document.mention_at(caret).map(|mention| mention.place) {
        Some(Place::Node(node)) => node,
        // The last word of an open `fun` may be a parameter or its body.
        Some(Place::Parameter(var)) => {
            program.functions[bindings.scopes[var].origin.function().unwrap_or(MAIN)].body
        }
        None => program.functions[MAIN].body,
    };

    let here = program[node].function;
    let enclosing =
        std::iter::successors(Some(here), |&it| (it != MAIN).then(|| program.functions[it].parent));
    let variables =
        enclosing.flat_map(|function| bindings.scopes.variables_of(function)).filter(|&var| {
            let is_too_early = bindings.scopes[var].origin == Origin::Defined(here)
                && bindings.timeline.at(var, node) == Certainty::SurelyNot;
            let name = bindings.scopes[var].name;
            !is_too_early && name.start != caret && program.is_in_main_file(name)
        });
    let variables =
        variables.map(|var| (document.role(var), Signature::of_variable(document, var)));
    let imported = graph.seen_by(own).rev().flat_map(|module| {
        link::offers(program, bindings, module).into_iter().filter_map(move |(word, offer)| {
            let role = |is_function| if is_function { Role::Function } else { Role::Variable };
            Some(match offer {
                Offer::Builtin(builtin) => (role(builtin.is_function()), Signature::of_word(word)?),
                Offer::Export(export) => (
                    role(export.is_function),
                    Signature::of_import(export, &graph.modules[module].import),
                ),
                Offer::Variable(var) => (document.role(var), Signature::of_variable(document, var)),
            })
        })
    });
    let builtins = Builtin::STANDARD.into_iter().filter_map(|(_, word)| Signature::of_word(word));
    let builtins = builtins
        .map(|it| (if it.parameters.is_some() { Role::Function } else { Role::Variable }, it));
    let forms = SPECIAL_FORMS.into_iter().filter_map(Signature::of_word).map(|it| (Role::Form, it));

    let mut seen = FxHashSet::default();
    let all = variables
        .chain(imported)
        .chain(builtins)
        .chain(forms)
        .filter(|(_, it)| seen.insert(it.name));
    let completion = |(role, it): (Role, Signature)| Completion {
        word: it.name.into(),
        role,
        label: it.label(),
        about: it.about,
    };
    Ok((typed, all.map(completion).collect()))
}
