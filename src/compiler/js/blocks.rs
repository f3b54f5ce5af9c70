//! The blocks under construction, and the two limits of V8 that concern them.

use swc_common::DUMMY_SP;
use swc_ecma_ast::{Expr, Ident, Stmt};

use crate::compiler::js;
use crate::compiler::source::Diagnostic;
use crate::compiler::source::Span;
use crate::compiler::source::limits;

/// How many variables a function that may recurse keeps on the stack. A larger frame would exhaust
/// the stack sooner than an interpreter does.
const MOST_VARIABLES_IF_RECURSIVE: usize = 24;

/// The same for any other function, whose one frame only has to fit.
const MOST_VARIABLES: usize = 1_000;

#[derive(Default)]
pub struct Blocks {
    current: Block,
    enclosing: Vec<Block>,
    /// For each open function, how many more variables its frame can take.
    frame_room: Vec<usize>,
    /// How many of the enclosing blocks the current one will not end up inside.
    moved_out_of: usize,
    /// Where the blocks first nested too deep.
    too_deep: Option<Span>,
}

#[derive(Default)]
struct Block {
    statements: Vec<Stmt>,
    /// Variables declared here that did not fit the frame.
    overflow: Vec<Expr>,
}

impl Blocks {
    pub fn push(&mut self, statement: Stmt) {
        self.current.statements.push(statement);
    }

    /// The statements of the innermost block so far.
    pub fn statements(&mut self) -> &mut Vec<Stmt> {
        &mut self.current.statements
    }

    /// Starts a block for the source at `span`.
    pub fn open(&mut self, span: Span) {
        self.enclosing.push(std::mem::take(&mut self.current));
        // The program's own block does not count.
        if self.depth() > 1 + limits::BLOCK_NESTING as usize {
            self.too_deep.get_or_insert(span);
        }
    }

    pub fn close(&mut self) -> Vec<Stmt> {
        let outer = self.enclosing.pop().unwrap_or_default();
        let Block { mut statements, overflow } = std::mem::replace(&mut self.current, outer);
        if !overflow.is_empty() {
            // V8 keeps a variable on the heap if a closure mentions it, even one that never runs.
            let mention = js::return_statement(js::array(overflow, DUMMY_SP), DUMMY_SP);
            let closure = js::arrow(Vec::new(), vec![mention], DUMMY_SP);
            let jump = if js::ends_in_jump(&statements) { statements.pop() } else { None };
            statements.push(js::expression_statement(closure));
            statements.extend(jump);
        }
        statements
    }

    pub fn open_function(&mut self, span: Span, may_recurse: bool) {
        self.frame_room.push(if may_recurse {
            MOST_VARIABLES_IF_RECURSIVE
        } else {
            MOST_VARIABLES
        });
        self.open(span);
    }

    pub fn close_function(&mut self) -> Vec<Stmt> {
        self.frame_room.pop();
        self.close()
    }

    /// How deep the current block will be in the output.
    pub fn depth(&self) -> usize {
        self.enclosing.len() - self.moved_out_of
    }

    /// Says that the blocks opened next will be moved out to this depth.
    pub fn set_depth(&mut self, depth: usize) {
        self.moved_out_of = self.enclosing.len() - depth;
    }

    pub fn has_room_for_local(&self) -> bool {
        self.frame_room.last().is_some_and(|&room| room > 0)
    }

    /// Counts a variable of the innermost block that would live on the stack.
    pub fn count_local(&mut self, name: &Ident) {
        match self.frame_room.last_mut() {
            Some(room) if *room > 0 => *room -= 1,
            _ => self.current.overflow.push(name.clone().into()),
        }
    }

    pub fn check_depth(&self) -> Result<(), Diagnostic> {
        match self.too_deep {
            Some(span) => Err(limits::blocks_too_deep(span)),
            None => Ok(()),
        }
    }
}
