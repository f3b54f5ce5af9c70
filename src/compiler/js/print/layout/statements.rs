//! Goes through the lines of a block, and breaks the statements that need it.

use std::ops::Range;

use super::expressions::Place;
use super::tree::{Body, Clause, Part, Statement};
use super::{DEEPEST_BREAK, INDENT, Page, grouping};
use crate::compiler::js::print::tokens::{Bracket, Kind};

impl Page<'_> {
    /// Writes the whole lines that these tokens make up, the first of them at `indent`.
    pub(super) fn lines(&mut self, tokens: Range<usize>, mut indent: usize) {
        let mut first = tokens.start;
        while first < tokens.end {
            if self.tokens[first].kind == Kind::Close(Bracket::Block) {
                indent -= INDENT;
            }
            let line_end = self.line(first, indent);
            self.end_line();
            if line_end > first && self.tokens[line_end - 1].kind == Kind::Open(Bracket::Block) {
                indent += INDENT;
            }
            first = line_end + 1;
        }
    }

    /// Writes the statement that starts a line. Returns the index of the line end after it.
    fn line(&mut self, first: usize, indent: usize) -> usize {
        let rest = &self.tokens[first..];
        let length = rest.iter().take_while(|token| token.kind != Kind::LineEnd).count();
        let line = Part { first, end: first + length, must_break: false };
        if line.is_empty() {
            return line.end;
        }
        self.indent(indent);

        let may_break =
            rest[..length].windows(2).any(|pair| pair[1].kind.may_force_break(pair[0].kind));
        if rest[0].kind == Kind::Comment || (!may_break && self.fits(line, 0)) {
            self.copy_line(line);
            return line.end;
        }
        let (statement, line_end) = grouping::statement(self.tokens, &self.block_ends, first);
        self.statement(&statement, indent);
        line_end
    }

    fn statement(&mut self, statement: &Statement, indent: usize) {
        match statement {
            Statement::Simple(clause) => self.clause(clause, indent, Place::Free),
            Statement::Headed { keywords, head, clauses, body } => {
                self.copy_line(*keywords);
                self.push(" ");
                self.head_and_body(*head, clauses, body, indent);
            }
            Statement::WithList { before, list, after } => {
                self.copy_line(*before);
                self.copy_space_before(list.part);
                self.list(list, indent, " ".len() + self.width(*after));
                self.push(" ");
                self.copy_line(*after);
            }
        }
    }

    fn clause(&mut self, clause: &Clause, indent: usize, place: Place) {
        let Clause { keywords, value, end, is_exit } = clause;
        self.copy_line(*keywords);
        if !keywords.is_empty() {
            self.copy_space_before(value.part.through(*end));
        }
        let place = if *is_exit { Place::Exit } else { place };
        self.expression(value, indent, self.width(*end), place);
        self.copy_line(*end);
    }

    /// A head that does not fit gets a line for each clause:
    ///
    /// ```js
    /// for (
    ///   let index = 0;
    ///   index < 10;
    ///   index++
    /// ) {
    /// ```
    fn head_and_body(&mut self, head: Part, clauses: &[Clause], body: &Body, indent: usize) {
        let after = if matches!(body, Body::Block(_)) { " {".len() } else { 0 };
        let head_fits = self.fits(head, after);
        if head_fits || indent > DEEPEST_BREAK {
            self.copy(head, indent);
        } else {
            self.copy_line(head.first_token());
            for clause in clauses {
                self.new_line(indent + INDENT);
                self.clause(clause, indent + INDENT, Place::Aligned);
            }
            self.new_line(indent);
            self.copy_line(head.last_token());
        }

        match body {
            Body::Block(brace) => {
                self.push(" ");
                self.copy_line(*brace);
            }
            Body::Lone(clause) if head_fits && self.fits(clause.part(), " ".len()) => {
                self.push(" ");
                self.copy_line(clause.part());
            }
            Body::Lone(clause) => {
                self.new_line(indent + INDENT);
                self.clause(clause, indent + INDENT, Place::Free);
            }
        }
    }
}
