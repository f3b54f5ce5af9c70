//! Puts the author's comments before the statements that they belong to.
//!
//! A comment belongs to the statement that follows it, unless it ends a statement's last line or
//! stands inside an expression. Then it belongs to that statement.

use swc_ecma_ast::Stmt;

use super::Lowerer;
use crate::compiler::egg::forms::{NodeId, Program};
use crate::compiler::imports::import_lines;
use crate::compiler::js;
use crate::compiler::source::Span;

/// All the comments of a program but those that are for tools: a `#!` line, and the `#import`s.
pub fn for_output(program: &Program) -> Vec<Span> {
    let mut for_tools = Vec::new();
    for file in program.graph.sources.files() {
        let text = file.source.shown_text();
        for_tools.extend(text.starts_with("#!").then_some(file.start));
        for_tools.extend(import_lines(text).iter().map(|line| file.start + line.span.start));
    }
    let comments = program.comments.iter().copied();
    comments.filter(|comment| for_tools.binary_search(&comment.start).is_err()).collect()
}

pub struct Comments<'a> {
    text: &'a str,
    /// Those that have no place yet, in order.
    waiting: &'a [Span],
}

impl<'a> Comments<'a> {
    pub fn new(text: &'a str, comments: &'a [Span]) -> Self {
        Self { text, waiting: comments }
    }

    fn take_before(&mut self, offset: u32) -> impl Iterator<Item = Stmt> + use<'a> {
        let count = self.waiting.iter().take_while(|comment| comment.start < offset).count();
        let (taken, waiting) = self.waiting.split_at(count);
        self.waiting = waiting;
        taken.iter().map(|comment| js::comment(js::at(comment.start)))
    }

    /// Takes the comments up to `end`, and also one that follows on that line after only commas and `)`.
    fn take_through(&mut self, end: u32) -> impl Iterator<Item = Stmt> + use<'a> {
        let rest = match self.waiting {
            [] => "",
            _ => &self.text[end as usize..],
        };
        let gap = rest.len() - rest.trim_start_matches([' ', '\t', ',', ')']).len();
        self.take_before(end + gap as u32 + 1)
    }
}

impl Lowerer<'_> {
    /// Runs `lower`, which appends the statements for `node`, and puts its comments above them.
    pub(super) fn with_comments(&mut self, node: NodeId, lower: impl FnOnce(&mut Self)) {
        let span = self.program[node].span;
        self.blocks.statements().extend(self.comments.take_before(span.start));
        let first = self.blocks.statements().len();
        lower(self);
        self.blocks.statements().splice(first..first, self.comments.take_through(span.end));
    }

    pub(super) fn comments_before(&mut self, offset: u32) {
        self.blocks.statements().extend(self.comments.take_before(offset));
    }
}
