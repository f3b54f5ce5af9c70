//! The shape of a program: its outline, what can be folded, and how a selection grows.

use super::signature::Signature;
use super::{Document, Role};
use crate::compiler::egg::forms::{Form, FunctionId, Literal, MAIN};
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::source::Span;

/// Editors parse nested answers recursively, so they are cut off at this depth.
const DEEPEST: usize = 32;

pub struct Heading<'t> {
    pub signature: Signature<'t>,
    pub role: Role,
    /// The whole `define`, and the name in it.
    pub span: Span,
    pub name: Span,
    pub children: Vec<Self>,
}

/// Each variable at its first `define`, under the named function that holds it.
pub fn outline<'t>(document: &Document<'t>) -> Vec<Heading<'t>> {
    let Document { program, bindings, .. } = document;
    let variables = bindings.scopes.variables.indices();
    let mut defines: Vec<_> =
        variables.filter_map(|var| Some((document.first_define(var)?, var))).collect();
    defines.sort_unstable_by_key(|&(define, _)| program[define].span.start);

    // The headings that are still open, each with the function whose variables go under it.
    let mut open: Vec<(FunctionId, Heading)> = Vec::new();
    let mut top = Vec::new();
    let mut close = |open: &mut Vec<(FunctionId, Heading<'t>)>, offset: u32| {
        while let Some((_, heading)) = open.pop_if(|(function, _)| {
            *function == MAIN || program[program.functions[*function].node].span.end <= offset
        }) {
            open.last_mut().map_or(&mut top, |(_, parent)| &mut parent.children).push(heading);
        }
    };
    for (define, var) in defines {
        let Form::Define { name, .. } = program[define].form else { continue };
        let (span, name) = (program[define].span, program.name_span(name));
        close(&mut open, span.start);
        let signature = Signature::of_variable(document, var);
        let heading =
            Heading { signature, role: document.role(var), span, name, children: Vec::new() };
        open.push((
            document.function_of(var).filter(|_| open.len() < DEEPEST).unwrap_or(MAIN),
            heading,
        ));
    }
    close(&mut open, u32::MAX);
    top
}

pub struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// Every application and every run of comment lines, by their start and then outermost first.
pub fn folds(document: &Document) -> Vec<Fold> {
    let Document { program, text, .. } = document;
    let inner = program.nodes.raw.split_last().map_or(&[][..], |(_, inner)| inner);
    let calls = inner
        .iter()
        .filter(|node| !matches!(node.form, Form::Literal(Literal::Number) | Form::Word(_)));
    let runs = program
        .comments
        .chunk_by(|a, b| text[a.end as usize..b.start as usize].trim_matches([' ', '\t']) == "\n");
    let runs = runs.map(|run| Fold {
        span: Span { start: run[0].start, end: run[run.len() - 1].end },
        is_comment: true,
    });
    let mut folds: Vec<_> =
        calls.map(|node| Fold { span: node.span, is_comment: false }).chain(runs).collect();
    folds.sort_unstable_by_key(|fold| (fold.span.start, u32::MAX - fold.span.end));
    folds
}

/// The token at the offset and the expressions around it, from the inside out.
pub fn selections(document: &Document, offset: u32) -> Vec<Span> {
    let is_atom = |kind| !matches!(kind, TokenKind::Open | TokenKind::Close | TokenKind::Comma);
    let token =
        Lexer::new(document.text).find(|token| is_atom(token.kind) && token.span.touches(offset));
    let mut spans = vec![token.map_or(Span { start: offset, end: offset }, |token| token.span)];
    // Children come before their parents.
    for Span { start, end } in document.program.nodes.iter().map(|node| node.span) {
        let last = spans[spans.len() - 1];
        if start <= last.start
            && last.end <= end
            && end - start > last.end - last.start
            && spans.len() < DEEPEST
        {
            spans.push(Span { start, end });
        }
    }
    spans
}
