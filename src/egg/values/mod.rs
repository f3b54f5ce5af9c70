//! Works out what each expression can evaluate to, across calls.
//!
//! Knowing the kinds of a value removes `!== false` from tests. Knowing which functions reach a
//! call removes the checks on it. A function that goes where the analysis cannot follow, into an
//! array or to the host, *escapes*: from then on anyone may call it with anything, and compare it.

mod function_sets;
mod solver;
mod value;

use index_vec::IndexVec;

use crate::egg::forms::{FunctionId, NodeId};

pub use solver::infer;
pub use value::{Kinds, Value};

pub struct Values {
    nodes: IndexVec<NodeId, Value>,
    pub functions: IndexVec<FunctionId, Uses>,
    /// Whether the program can run JavaScript other than its own, which may change anything.
    pub reaches_host: bool,
}

/// What the program does with a function.
#[derive(Clone, Default)]
pub struct Uses {
    pub escapes: bool,
    /// It may be an operand of `==`.
    pub is_compared: bool,
    /// Some call may give it the wrong number of arguments.
    pub is_miscalled: bool,
    /// The calls that may reach it with the right number.
    pub callers: Vec<NodeId>,
}

impl Uses {
    pub fn needs_count_check(&self) -> bool {
        self.escapes || self.is_miscalled
    }
}

impl std::ops::Index<NodeId> for Values {
    type Output = Value;

    fn index(&self, node: NodeId) -> &Value {
        &self.nodes[node]
    }
}
