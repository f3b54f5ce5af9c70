//! Works out what each expression can evaluate to, across calls and through arrays.
//!
//! Knowing the kinds of a value removes `!== false` from tests. Knowing which functions reach a
//! call removes the checks on it. A function or an array that goes where the analysis cannot follow,
//! such as to the host, *escapes*: from then on anyone may do anything with it.

mod equality;
mod narrowing;
mod objects;
mod solver;
mod value;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::egg::forms::{FunctionId, NodeId};

pub use equality::Equality;
pub use objects::Thing;
pub use solver::infer;
pub use value::{Kinds, Value};

/// Elements at the indices below this are followed one by one, and the others all together.
pub const MOST_SLOTS: usize = 32;

pub struct Values {
    nodes: IndexVec<NodeId, Value>,
    sets: objects::Sets,
    pub functions: IndexVec<FunctionId, Uses>,
    /// The calls whose arrays escape.
    pub escaped_arrays: FxHashSet<NodeId>,
    /// Whether the program can run JavaScript other than its own, which may change anything.
    pub reaches_host: bool,
    /// Whether `element` is ever applied to a tracked array.
    pub reads_arrays: bool,
    pub watch: equality::Watch,
}

/// What the program does with a function.
#[derive(Clone, Default)]
pub struct Uses {
    pub escapes: bool,
    /// It may be an operand of `==`.
    pub is_compared: bool,
    /// Some call may give it the wrong number of arguments.
    pub is_miscalled: bool,
    /// It may call a function that is not tracked.
    pub calls_untracked: bool,
    /// The calls that may reach it with the right number.
    pub callers: Vec<NodeId>,
}

impl Uses {
    pub fn needs_count_check(&self) -> bool {
        self.escapes || self.is_miscalled
    }
}

impl Values {
    /// The tracked functions and arrays that a node may yield.
    pub fn things(&self, node: NodeId) -> impl Iterator<Item = Thing> + use<> {
        self.sets.members(self.nodes[node].things)
    }

    /// The calls that make those arrays.
    pub fn arrays(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        self.things(node).filter_map(|thing| match thing {
            Thing::Array(call) => Some(call),
            _ => None,
        })
    }
}

impl std::ops::Index<NodeId> for Values {
    type Output = Value;

    fn index(&self, node: NodeId) -> &Value {
        &self.nodes[node]
    }
}
