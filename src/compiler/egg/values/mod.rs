//! Works out what each expression can evaluate to, across calls and through arrays.
//!
//! ```text
//! define(twice, fun(f, x, f(f(x)))),
//! define(half, fun(n, /(n, 2))),
//! if(<(twice(half, 8), 3), "small", "big")
//! ```
//!
//! Only `half` ever reaches `f`, and it takes one argument. So the JavaScript need not check that `f`
//! is a function, or count the arguments of `half`. The test is always a boolean, and so needs no
//! `!== false`.
//!
//! This is abstract interpretation: the program is "run" on descriptions of values, such as "a
//! number", rather than on the values. The variant is called 0-CFA, control flow analysis with no
//! context, since a function has one description for all of its callers. `wrappers.rs` has the exception.
//!
//! With it comes an escape analysis. A function or an array that goes where we cannot follow, such as
//! to the host, *escapes*: from then on anyone may do anything with it.

mod effects;
mod equality;
mod initializers;
mod keys;
mod narrowing;
mod objects;
mod solver;
mod value;
mod wrappers;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{FunctionId, NodeId, Program};
use crate::compiler::egg::resolve::Bindings;

pub use equality::Equality;
pub use initializers::Initializer;
pub use keys::{Key, MOST_TRACKED_ELEMENTS, fixed_key, may_inherit, objects_inherit};
pub use objects::Object;
pub use solver::infer;
pub use value::{Kinds, Value};

pub struct Values {
    nodes: IndexVec<NodeId, Value>,
    sets: objects::ObjectSets,
    pub functions: IndexVec<FunctionId, Uses>,
    /// The calls whose arrays escape.
    pub escaped_arrays: FxHashMap<NodeId, Escape>,
    /// Whether the program can run JavaScript other than its own, which may change anything.
    pub reaches_host: bool,
    /// The first call or word that was found to lead there. There is none if it is the imports or the format.
    pub way_to_host: Option<NodeId>,
    /// Whether `element` is ever applied to a tracked array.
    pub reads_arrays: bool,
    guesses: equality::Guesses,
    /// By the calls whose arrays or dictionaries may change.
    changed_arrays: FxHashMap<NodeId, Changes>,
    initializers: initializers::Initializers,
}

/// What may become of an array or a dictionary once it is made.
#[derive(Default)]
struct Changes {
    /// All that may be put into it.
    added: Vec<Value>,
    may_resize: bool,
}

/// What the program does with a function.
#[derive(Clone, Default)]
pub struct Uses {
    pub escape: Option<Escape>,
    /// It may be an operand of `==`.
    pub is_compared: bool,
    /// A call that may give it the wrong number of arguments.
    pub wrong_call: Option<NodeId>,
    /// It may call a function that is not tracked.
    pub calls_untracked: bool,
    /// A `send` may call it, as a method or as a callback. Such calls are not among `callers`.
    pub is_sent_to: bool,
    /// The calls that may reach it with the right number.
    pub callers: Vec<NodeId>,
}

/// The first way out that was found for a function or an array.
#[derive(Clone, Copy)]
pub struct Escape {
    pub cause: Cause,
    /// Otherwise it is held by an array, or returned by a function, that has escaped for this cause.
    pub is_direct: bool,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// It is exported, or is in some other way there for the code around the program.
    Export,
    /// This call may pass it to an untracked function.
    Argument(NodeId),
    /// This call of a builtin may show it to a method or a getter of the host's.
    Builtin(NodeId),
    /// It meets an untracked value, or too many others.
    Crowd,
}

impl From<Cause> for Escape {
    fn from(cause: Cause) -> Self {
        Self { cause, is_direct: true }
    }
}

impl Escape {
    /// How the things escape that can be reached through this one.
    fn indirectly(self) -> Self {
        Self { is_direct: false, ..self }
    }
}

impl Uses {
    pub fn escapes(&self) -> bool {
        self.escape.is_some()
    }

    pub fn needs_count_check(&self) -> bool {
        self.escapes() || self.wrong_call.is_some()
    }
}

impl Values {
    /// The tracked functions and arrays that a node may yield.
    pub fn objects(&self, node: NodeId) -> impl Iterator<Item = Object> + use<> {
        self.sets.members(self.nodes[node].objects)
    }

    /// The calls that make those arrays.
    pub fn arrays(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        self.arrays_in(self.nodes[node])
    }

    fn arrays_in(&self, value: Value) -> impl Iterator<Item = NodeId> + use<> {
        self.sets.members(value.objects).filter_map(|object| match object {
            Object::Array(call) => Some(call),
            _ => None,
        })
    }

    /// The calls that make the arrays which those of this call may hold.
    pub fn arrays_inside(
        &self,
        program: &Program,
        bindings: &Bindings,
        array: NodeId,
    ) -> impl Iterator<Item = NodeId> {
        let is_of_keys = matches!(bindings.builtin_call(program, array), Some((Builtin::Keys, _)));
        let items = if is_of_keys { &[] } else { program.arguments(array) };
        let items = items.iter().map(|&item| self.nodes[item]);
        let added =
            self.changed_arrays.get(&array).into_iter().flat_map(|it| it.added.iter().copied());
        items.chain(added).flat_map(|value| self.arrays_in(value))
    }

    /// Whether an array's length may be another than it was made with.
    pub fn may_resize(&self, array: NodeId) -> bool {
        self.changed_arrays.get(&array).is_some_and(|changes| changes.may_resize)
    }

    /// The `put`s that fill the dictionary of this call before anything can see it.
    pub fn initializers(&self, dictionary: NodeId) -> &[Initializer] {
        self.initializers.get(&dictionary).map_or(&[], Vec::as_slice)
    }

    /// Whether all objects are functions, or arrays that stay as `array` has made them.
    pub fn has_only_plain_objects(&self) -> bool {
        !self.reaches_host && self.changed_arrays.is_empty()
    }
}

impl std::ops::Index<NodeId> for Values {
    type Output = Value;

    fn index(&self, node: NodeId) -> &Value {
        &self.nodes[node]
    }
}
