//! What a call of a builtin can do, given what its arguments may be.

use super::{Kinds, Values};
use crate::compiler::egg::builtins::{Builtin, Effects, RunsCode};
use crate::compiler::egg::forms::NodeId;

impl Values {
    /// Whether the call may run a function, by a coercion, a getter or a method.
    pub fn may_run_code(&self, builtin: Builtin, args: &[NodeId]) -> bool {
        match builtin.effects().runs_code {
            RunsCode::Never => false,
            RunsCode::OnObjects => !self.all_are(args, Kinds::PRIMITIVE),
            RunsCode::Always => true,
        }
    }

    /// Whether nobody could tell if the call were made earlier or later, or, if its value is not used, not at all.
    pub fn is_pure(&self, builtin: Builtin, args: &[NodeId]) -> bool {
        let Effects { reads, changes, may_throw, .. } = builtin.effects();
        let adds_numbers =
            builtin == Builtin::Add && self.all_are(args, Kinds::PRIMITIVE - Kinds::STRING);
        !reads && !changes && (!may_throw || adds_numbers) && !self.may_run_code(builtin, args)
    }

    fn all_are(&self, nodes: &[NodeId], kinds: Kinds) -> bool {
        nodes.iter().all(|&node| self[node].is(kinds))
    }
}
