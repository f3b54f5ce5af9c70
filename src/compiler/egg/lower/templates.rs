//! Lowers a chain of `+` that builds a string as a template literal.
//!
//! ```text
//! +(+("move ", disc), " now")        `move ${disc} now`
//! ```
//!
//! The chain's operands are its *parts*. A template converts a primitive as `+` does, but it joins
//! the parts strictly from the left, where `+(a, +(b, c))` runs `c` before it joins anything. Only a
//! string too long for the engine can tell, by failing before a later part has run.

use swc_ecma_ast::Expr;

use super::Lowerer;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, Literal, NodeId};
use crate::compiler::egg::values::Kinds;
use crate::compiler::js::{self, Piece};

// No line can break inside a template, so these keep it short.
const MOST_NODES: usize = 40;
const MOST_NODES_IN_PART: usize = 8;
/// For all the atoms together. Each part adds a few, for its quotes and its `+`.
const MOST_BYTES: usize = 60;
const MORE_BYTES_PER_PART: usize = 3;

struct Part {
    node: NodeId,
    /// The chain too has joined all earlier parts by the time that this one runs.
    follows_joins: bool,
}

impl Lowerer<'_> {
    pub(super) fn template(&mut self, chain: NodeId) -> Option<Expr> {
        let parts = self.template_parts(chain)?;
        let piece = |Part { node, .. }| match self.program.literal_text(node) {
            Some(text) => Piece::Text(text),
            None => Piece::Value(self.value(node).expr),
        };
        let pieces = parts.into_iter().map(piece).collect();
        Some(js::template(pieces, self.at(chain)))
    }

    fn template_parts(&self, chain: NodeId) -> Option<Vec<Part>> {
        if self.joined(chain).is_none()
            || self.shapes[chain].needs_statements
            || self.program.size(chain) > MOST_NODES
        {
            return None;
        }
        let mut parts = Vec::new();
        self.gather(chain, true, &mut parts);
        let suits = parts.iter().all(|part| self.suits_template(part.node))
            && self.reads_better_as_template(chain, &parts)
            && self.keeps_order(&parts);
        suits.then_some(parts)
    }

    fn reads_better_as_template(&self, chain: NodeId, parts: &[Part]) -> bool {
        let program = self.program;
        let has_text = parts.iter().any(|part| program.literal_text(part.node).is_some());
        let has_value = parts.iter().any(|part| {
            !matches!(program[part.node].form, Form::Literal(Literal::Number | Literal::String))
        });
        // `text += …` reads better, and makes one link of the engine's rope rather than several.
        let first = self.bindings.variable_read(program, parts[0].node);
        let is_update =
            first.is_some() && first == self.bindings.lookup(program[chain].parent).sure;

        let atoms = program.nodes_in(chain).filter(|&node| program[node].form.is_atom());
        let bytes: usize = atoms.map(|atom| program.source_of(atom).len()).sum();
        let is_short = bytes <= MOST_BYTES + MORE_BYTES_PER_PART * parts.len();
        parts.len() > 2 && has_text && has_value && !is_update && is_short
    }

    /// Whether no part can be skipped by a join that fails sooner in the template than in the chain.
    fn keeps_order(&self, parts: &[Part]) -> bool {
        let may_be_long = |part: &Part| {
            self.program.literal_text(part.node).is_none()
                && self.values[part.node].may_be(Kinds::STRING)
        };
        // Nothing is joined before the first two parts have run.
        (2..parts.len()).all(|index| {
            parts[index].follows_joins
                || !self.may_be_noticed(parts[index].node)
                || !parts[..index].iter().any(may_be_long)
        })
    }

    /// The operands of a `+` that surely joins two primitives as strings.
    fn joined(&self, node: NodeId) -> Option<[NodeId; 2]> {
        let (Builtin::Add, &[a, b]) = self.bindings.builtin_call(self.program, node)? else {
            return None;
        };
        let (left, right) = (self.values[a], self.values[b]);
        let has_string = left.is(Kinds::STRING) || right.is(Kinds::STRING);
        (has_string && left.is(Kinds::PRIMITIVE) && right.is(Kinds::PRIMITIVE)).then_some([a, b])
    }

    fn gather(&self, node: NodeId, follows_joins: bool, parts: &mut Vec<Part>) {
        let Some([left, right]) = self.joined(node) else {
            return parts.push(Part { node, follows_joins });
        };
        let is_leftmost = parts.is_empty();
        self.gather(left, follows_joins, parts);
        self.gather(right, is_leftmost, parts);
    }

    /// Plain text, or a short expression with no text or function of its own.
    fn suits_template(&self, part: NodeId) -> bool {
        let is_plain = |node| match self.program[node].form {
            Form::Literal(Literal::String) => false,
            Form::Literal(_) | Form::Call { .. } => true,
            Form::Word(_) => self.bindings.lookup(node).certain().is_some(),
            _ => false,
        };
        match self.program.literal_text(part) {
            Some(text) => js::is_template_text(text),
            None => {
                self.program.size(part) <= MOST_NODES_IN_PART
                    && self.program.nodes_in(part).all(is_plain)
            }
        }
    }

    /// Whether it would show if a part were skipped. Its errors would be of another class.
    fn may_be_noticed(&self, part: NodeId) -> bool {
        let reads_length = |node| self.builtin(node) == Some(Builtin::Length);
        self.shapes[part].may_run_code || self.program.nodes_in(part).any(reads_length)
    }
}
