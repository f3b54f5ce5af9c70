//! Says ahead of lowering which nodes fit in one JavaScript expression.

use index_vec::IndexVec;

use super::Analysis;
use super::frames::Frames;
use super::storage::Storage;
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, NodeId};
use crate::egg::resolve::VarId;
use crate::egg::values::Kinds;
use crate::js::TALLEST_EXPRESSION;
use crate::source::diagnostic::Diagnostic;
use crate::source::limits;

/// Waiting arguments take stack too. This many of them count as one level of height.
const ARGUMENTS_PER_LEVEL: usize = 64;

pub struct Shapes(IndexVec<NodeId, Shape>);

#[derive(Clone, Copy)]
pub struct Shape {
    /// Lowering the node for its value appends statements.
    pub needs_statements: bool,
    /// Evaluating the node may run a function, be it by a call, a coercion or a getter.
    pub may_run_code: bool,
    pub height: u16,
}

impl Shape {
    /// A tall node is taken apart into flat statements, or V8's parser would overflow.
    pub fn is_tall(self) -> bool {
        self.height > TALLEST_EXPRESSION
    }
}

impl Shapes {
    pub fn new(
        analysis: Analysis,
        storage: &IndexVec<VarId, Storage>,
        frames: &Frames,
    ) -> Result<Self, Diagnostic> {
        let Analysis { program, bindings, values, optimizations, .. } = analysis;
        let mut nodes: IndexVec<NodeId, Shape> = IndexVec::with_capacity(program.nodes.len());

        for (id, node) in program.nodes.iter_enumerated() {
            let mut shape = Shape { needs_statements: false, may_run_code: false, height: 0 };
            for child in program.children_backwards(id) {
                shape.needs_statements |= nodes[child].needs_statements;
                shape.may_run_code |= nodes[child].may_run_code;
                shape.height = shape.height.max(nodes[child].height.saturating_add(1));
            }
            match node.form {
                Form::Fun(_) => (shape.needs_statements, shape.may_run_code) = (false, false),
                Form::While { .. } => shape.needs_statements = true,
                Form::Do(items) => shape.needs_statements |= program.list(items).len() > 1,
                Form::Set { .. } => {
                    shape.needs_statements |= bindings.lookup(id).certain().is_none()
                }
                Form::Define { .. } => {
                    shape.needs_statements |= bindings.lookup(id).sure.is_none_or(|var| {
                        matches!(storage[var], Storage::AtDefine | Storage::Flagged)
                            && bindings.timeline.is_opened_by(var, id)
                    });
                }
                Form::Call { callee, args } => {
                    let builtin = bindings.builtin(program, callee);
                    shape.may_run_code |= match builtin {
                        None | Some(Builtin::Print | Builtin::Element) => true,
                        Some(Builtin::Array) => false,
                        Some(_) => {
                            !program.list(args).iter().all(|&arg| values[arg].is(Kinds::PRIMITIVE))
                        }
                    };
                    shape.needs_statements |=
                        builtin == Some(Builtin::Print) || optimizations.tail_calls.contains(&id);
                    if builtin != Some(Builtin::Array) {
                        // The parser lets a long `array(…)` through, but here that word is not the
                        // builtin.
                        if let Some(&surplus) = program.list(args).get(limits::ARGUMENTS) {
                            return Err(limits::too_many_arguments(
                                limits::ARGUMENTS,
                                program[surplus].span,
                            ));
                        }
                        let levels = program.list(args).len() / ARGUMENTS_PER_LEVEL;
                        shape.height = shape.height.saturating_add(levels as u16);
                    }
                }
                _ => {}
            }
            shape.needs_statements |= shape.is_tall() || frames.set_aside.contains(&id);
            nodes.push(shape);
        }
        Ok(Self(nodes))
    }
}

impl std::ops::Index<NodeId> for Shapes {
    type Output = Shape;

    fn index(&self, node: NodeId) -> &Shape {
        &self.0[node]
    }
}
