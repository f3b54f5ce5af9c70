//! Decides how each node is written. Lowering only carries that out.
//!
//! JavaScript has no expression for a loop or a declaration. A node that needs one is written as
//! *statements* that run first, and then an expression for its value. A node *needs statements* if
//! it or any node inside it is written that way, functions aside.

use index_vec::IndexVec;

use super::Analysis;
use super::frames::Frames;
use super::storage::Storage;
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, NodeId};
use crate::egg::resolve::VarId;
use crate::egg::values::Kinds;
use crate::js::TALLEST_EXPRESSION;
use crate::source::{Diagnostic, limits};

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
    /// Evaluating the node may run a function, be it by a call, a coercion or a getter.
    pub may_run_code: bool,
    /// It may end in a tail call that is a jump, and then does not return.
    pub may_jump: bool,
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

pub fn plan(
    analysis: Analysis,
    storage: &IndexVec<VarId, Storage>,
    frames: &Frames,
) -> Result<Shapes, Diagnostic> {
    let Analysis { program, bindings, values, optimizations, .. } = analysis;
    let mut shapes: Shapes = IndexVec::with_capacity(program.nodes.len());

    for (id, node) in program.nodes.iter_enumerated() {
        if node.form.is_atom() {
            shapes.push(Shape::default());
            continue;
        }
        let (mut height, mut needs_statements, mut may_run_code, mut may_jump) =
            (0, false, false, false);
        for child in program.children_backwards(id).map(|child| shapes[child]) {
            height = child.height.saturating_add(1).max(height);
            if !matches!(node.form, Form::Fun(_)) {
                needs_statements |= child.needs_statements;
                may_run_code |= child.may_run_code;
                may_jump |= child.may_jump;
            }
        }

        let is_statements = match node.form {
            Form::Number
            | Form::String
            | Form::Boolean(_)
            | Form::Count(_)
            | Form::Word(_)
            | Form::Fun(_)
            | Form::Malformed { .. } => false,
            Form::While { .. } => true,
            Form::Do(items) => program.list(items).len() > 1,
            Form::If { then, otherwise, .. } => {
                shapes[then].needs_statements || shapes[otherwise].needs_statements
            }
            // Only a plain assignment of a plain value is an expression.
            Form::Set { .. } => needs_statements || bindings.lookup(id).certain().is_none(),
            Form::Define { .. } => {
                let declares = |var| {
                    matches!(storage[var], Storage::AtDefine | Storage::Flagged)
                        && bindings.timeline.is_opened_by(var, id)
                };
                needs_statements || bindings.lookup(id).sure.is_none_or(declares)
            }
            Form::Call { callee, args } => {
                let (builtin, args) = (bindings.builtin(callee), program.list(args));
                if builtin != Some(Builtin::Array) {
                    // The parser lets a long `array(…)` through, but here that word is not the builtin.
                    if let Some(&surplus) = args.get(limits::ARGUMENTS) {
                        return Err(limits::too_many_arguments(
                            limits::ARGUMENTS,
                            program[surplus].span,
                        ));
                    }
                    height = height.saturating_add((args.len() / ARGUMENTS_PER_LEVEL) as u16);
                }
                may_run_code |= match builtin {
                    None | Some(Builtin::Print | Builtin::Element) => true,
                    Some(Builtin::Array) => false,
                    Some(_) => !args.iter().all(|&arg| values[arg].is(Kinds::PRIMITIVE)),
                };
                may_jump = optimizations.tail_calls.contains(&id);
                may_jump || builtin == Some(Builtin::Print)
            }
        };

        let is_tall = height > TALLEST_EXPRESSION;
        let way = match node.form {
            Form::If { .. } if is_tall => Way::Exits,
            Form::Define { .. } | Form::Set { .. } if is_tall => Way::Statements,
            _ if is_statements => Way::Statements,
            _ => Way::Expression,
        };
        let is_set_aside = is_tall || frames.set_aside.contains(&id);
        needs_statements |= way != Way::Expression || is_set_aside;
        shapes.push(Shape { way, is_set_aside, needs_statements, may_run_code, may_jump, height });
    }
    Ok(shapes)
}
