//! Decides how each node is written. Lowering only carries that out.
//!
//! JavaScript has no expression for a loop or a declaration. A node that needs one is written as
//! *statements* that run first, and then an expression for its value. A node *needs statements* if
//! it or any node inside it is written that way, functions aside.

use index_vec::IndexVec;

use super::frames::Frames;
use super::storage::Storage;
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::plan::Plan;
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js::TALLEST_EXPRESSION;
use crate::compiler::source::{Diagnostic, limits};

/// Waiting arguments take stack too. This many of them count as one level of height.
const ARGUMENTS_PER_LEVEL: usize = 64;

pub type Shapes = IndexVec<NodeId, Shape>;

/// The default is that of an atom.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub way: Way,
    /// As an operand, it is worked out ahead into a variable.
    pub is_set_aside: bool,
    pub needs_statements: bool,
    /// Evaluating the node may run a function, be it by a call, a coercion or a getter, or have
    /// an effect or an error of the extras.
    pub may_run_code: bool,
    /// It may end in a tail call that is a jump, and then does not return.
    pub may_jump: bool,
    /// How deep the tree below it goes.
    pub height: u16,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Way {
    #[default]
    Expression,
    Statements,
    /// Only an `if`: early exits, since branches this tall would overflow V8's parser.
    Exits,
}

/// Children come before their parent, so each shape can be made from those that are there already.
pub fn choose(
    analysis: Analysis,
    plan: &Plan,
    storage: &IndexVec<VarId, Storage>,
    frames: &Frames,
) -> Result<Shapes, Diagnostic> {
    let program = analysis.program;
    let mut chooser = Chooser {
        analysis,
        plan,
        storage,
        frames,
        shapes: IndexVec::with_capacity(program.nodes.len()),
    };
    for (id, node) in program.nodes.iter_enumerated() {
        let shape = if node.form.is_atom() { Shape::default() } else { chooser.shape_of(id)? };
        chooser.shapes.push(shape);
    }
    Ok(chooser.shapes)
}

struct Chooser<'a> {
    analysis: Analysis<'a, 'a>,
    plan: &'a Plan,
    storage: &'a IndexVec<VarId, Storage>,
    frames: &'a Frames,
    shapes: Shapes,
}

impl Chooser<'_> {
    fn shape_of(&self, node: NodeId) -> Result<Shape, Diagnostic> {
        let program = self.analysis.program;
        let form = program[node].form;
        let mut shape = self.inherited_from_children(node);
        if let Form::Call { callee, args } = form {
            self.add_call(&mut shape, node, callee, program.list(args))?;
        }

        let is_tall = shape.height > TALLEST_EXPRESSION;
        shape.way = match form {
            Form::If { .. } if is_tall => Way::Exits,
            Form::Define { .. } | Form::Set { .. } if is_tall => Way::Statements,
            _ if self.is_statements(node, shape) => Way::Statements,
            _ => Way::Expression,
        };
        shape.is_set_aside = is_tall || self.frames.set_aside.contains(&node);
        shape.needs_statements |= shape.way != Way::Expression || shape.is_set_aside;
        Ok(shape)
    }

    fn inherited_from_children(&self, node: NodeId) -> Shape {
        let program = self.analysis.program;
        // A function's body has a block of its own, and does not run when the `fun` does.
        let runs_children = !matches!(program[node].form, Form::Fun(_));
        let mut shape = Shape::default();
        for child in program.children_backwards(node) {
            let child = self.shapes[child];
            shape.height = shape.height.max(child.height.saturating_add(1));
            if runs_children {
                shape.needs_statements |= child.needs_statements;
                shape.may_run_code |= child.may_run_code;
                shape.may_jump |= child.may_jump;
            }
        }
        shape
    }

    fn add_call(
        &self,
        shape: &mut Shape,
        call: NodeId,
        callee: NodeId,
        args: &[NodeId],
    ) -> Result<(), Diagnostic> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        let builtin = bindings.builtin(callee);
        if builtin != Some(Builtin::Array) {
            // The parser lets a long `array(…)` through, but here that word is not the builtin.
            if let Some(&surplus) = args.get(limits::ARGUMENTS) {
                return Err(limits::too_many_arguments(limits::ARGUMENTS, program[surplus].span));
            }
            shape.height = shape.height.saturating_add((args.len() / ARGUMENTS_PER_LEVEL) as u16);
        }
        shape.may_run_code |= builtin.is_none_or(|builtin| values.may_run_code(builtin, args));
        shape.may_jump = self.plan.tail_calls.contains(&call);
        Ok(())
    }

    /// Whether the node itself has to be statements, given what its `shape` says so far.
    fn is_statements(&self, node: NodeId, shape: Shape) -> bool {
        let Analysis { program, bindings, .. } = self.analysis;
        match program[node].form {
            Form::Literal(_) | Form::Word(_) | Form::Fun(_) | Form::Malformed { .. } => false,
            Form::While { .. } => true,
            Form::Do(steps) => program.list(steps).len() > 1,
            Form::If { then, otherwise, .. } => {
                self.shapes[then].needs_statements || self.shapes[otherwise].needs_statements
            }
            // Only a plain assignment of a plain value is an expression.
            Form::Set { .. } => shape.needs_statements || bindings.lookup(node).certain().is_none(),
            Form::Define { .. } => shape.needs_statements || !self.only_assigns(node),
            // `console.log` does not yield the value, as `print` does.
            Form::Call { callee, .. } => {
                shape.may_jump || bindings.builtin(callee) == Some(Builtin::Print)
            }
        }
    }

    /// Whether a `define` finds its variable declared, and has no flag to raise.
    fn only_assigns(&self, define: NodeId) -> bool {
        let bindings = self.analysis.bindings;
        let Some(var) = bindings.lookup(define).sure else { return false };
        let does_more = matches!(self.storage[var], Storage::AtDefine | Storage::Flagged);
        !(does_more && bindings.timeline.is_opened_by(var, define))
    }
}
