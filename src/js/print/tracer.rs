//! Notes where each token of the output came from.

use std::collections::VecDeque;

use swc_common::BytePos;
use swc_ecma_ast::BinExpr;
use swc_ecma_visit::{Visit, VisitWith};

use crate::js::Origin;

/// A place in the output, counted from 0 in UTF-16 code units, and where the code there came from.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    pub line: u32,
    pub column: u32,
    pub origin: Option<Origin>,
}

#[derive(Default)]
pub struct Tracer {
    is_on: bool,
    pub mappings: Vec<Mapping>,
    /// The origin of the next token, where that is `None` for the prelude.
    next: Option<Option<Origin>>,
    /// The origin at each open parenthesis, and at the one that was closed last.
    open_parentheses: Vec<Option<Origin>>,
    closed_parenthesis: Option<Origin>,
    /// The binary operators that are about to be printed.
    operators: VecDeque<BytePos>,
}

impl Tracer {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, ..Self::default() }
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// What follows comes from nowhere in the source.
    pub fn stop(&mut self) {
        if std::mem::take(&mut self.is_on) {
            self.next = Some(None);
        }
    }

    /// Of several nodes that start at one token, the innermost is heard last and wins.
    pub fn expect(&mut self, position: BytePos) {
        if self.is_on
            && let Some(origin) = Origin::from_position(position)
        {
            self.next = Some(Some(origin));
        }
    }

    /// A token starts here.
    pub fn place(&mut self, line: u32, column: usize) {
        if let Some(origin) = self.next.take() {
            self.mappings.push(Mapping { line, column: column as u32, origin });
        }
    }

    pub fn operator(&mut self) {
        if let Some(position) = self.operators.pop_front() {
            self.expect(position);
        }
    }

    /// V8 reports the second call of `f(1)(2)` at its parenthesis, which swc leaves under the `1`.
    /// It belongs to the same place as the first call's.
    pub fn punctuation(&mut self, mark: &str, follows_parenthesis: bool) {
        if self.is_on && mark == "(" {
            if follows_parenthesis && self.closed_parenthesis.is_some() {
                self.next = Some(self.closed_parenthesis);
            }
            let current = self.mappings.last().and_then(|mapping| mapping.origin);
            self.open_parentheses.push(self.next.unwrap_or(current));
        } else if self.is_on && mark == ")" {
            self.closed_parenthesis = self.open_parentheses.pop().flatten();
        }
    }
}

/// Visiting a statement before it is printed lines up its operators. swc maps only their operands,
/// but V8 reports an operator's errors at the operator.
impl Visit for Tracer {
    fn visit_bin_expr(&mut self, binary: &BinExpr) {
        binary.left.visit_with(self);
        self.operators.push_back(binary.span.lo);
        binary.right.visit_with(self);
    }
}
