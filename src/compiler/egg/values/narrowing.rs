//! Finds the reads that cannot yield `false`, because a test has just ruled that out. TypeScript calls
//! this narrowing.
//!
//! ```text
//! if(==(list, false), 0, element(list, 0))
//! ```
//!
//! `list` is an array or `false`, but in the second branch it can only be the array. Without knowing
//! that, every `element` of a list might be `undefined`.
//!
//! The test may be `list`, `==(list, nil)`, or a small function such as `empty?(list)`. The code that
//! it lets through is *guarded*, and a read in there is safe until a write can come first.
//!
//! The same goes for a field, as in `if(element(node, "left"), visit(element(node, "left")), 0)`, until
//! a call can come first that may change it.

use std::cell::LazyCell;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::keys::{Key, fixed_key};
use super::wrappers::Wrapper;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, Form, NodeId, Program};
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};

/// How many functions and negations a test is followed through.
const DEEPEST_TEST: u32 = 4;

/// For each node, whether it is such a read.
pub fn find(
    program: &Program,
    bindings: &Bindings,
    wrappers: &FxHashMap<NodeId, Wrapper>,
    reaches_host: bool,
) -> IndexVec<NodeId, bool> {
    let tests = Tests { program, bindings, wrappers, reaches_host };
    let mut has_passed = index_vec![false; program.nodes.len()];
    let mut guards: FxHashMap<Place, Enclosing> = FxHashMap::default();
    let mut loops = Enclosing::default();
    let changing_calls = LazyCell::new(|| tests.calls_that_may_change_fields());

    // Going backwards meets a node before all that is in it.
    for (id, node) in program.nodes.iter_enumerated().rev() {
        if let Some(place) = tests.place_guarding(id) {
            guards.entry(place).or_default().enter(program.extent(id));
        }
        if matches!(node.form, Form::While { .. }) {
            loops.enter(program.extent(id));
        }
        if !guards.is_empty()
            && let Some(place) = tests.place(id)
            && let Some(guards) = guards.get_mut(&place)
            && let Some(&guarded) = guards.around(id).last()
        {
            let writes = &bindings.writes[place.var];
            has_passed[id] = if node.function == program[guarded.last].function {
                let before = may_run_before(id, guarded, loops.around(id));
                !before.has_any(writes) && (place.key.is_none() || !before.has_any(&changing_calls))
            } else {
                // A closure may run after any write.
                writes.is_empty() && place.key.is_none()
            };
        }
    }
    has_passed
}

/// The part of the guarded code that may run before a read. A loop brings its later nodes round too.
fn may_run_before(read: NodeId, guarded: Extent, loops: &[Extent]) -> Extent {
    let outside = loops.partition_point(|extent| extent.last > guarded.last);
    let last = loops.get(outside).map_or(read, |outermost| outermost.last);
    Extent { first: guarded.first, last }
}

/// Extents that hold the node which a backward walk has come to, with the innermost last.
#[derive(Default)]
struct Enclosing(Vec<Extent>);

impl Enclosing {
    fn enter(&mut self, extent: Extent) {
        self.around(extent.last);
        self.0.push(extent);
    }

    /// Drops those that the walk has left on its way to `node`.
    fn around(&mut self, node: NodeId) -> &[Extent] {
        while self.0.last().is_some_and(|extent| extent.first > node) {
            self.0.pop();
        }
        &self.0
    }
}

/// A variable, or a field of what it holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place<'t> {
    var: VarId,
    key: Option<Key<'t>>,
}

/// That a place, taken as a test, would pass or would fail.
struct Fact<'t> {
    place: Place<'t>,
    passes: bool,
}

struct Tests<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
    wrappers: &'a FxHashMap<NodeId, Wrapper>,
    reaches_host: bool,
}

impl<'a> Tests<'a> {
    /// The place that a node reads.
    fn place(&self, node: NodeId) -> Option<Place<'a>> {
        let Self { program, bindings, .. } = *self;
        let (owner, key) = match program[node].form {
            Form::Word(_) => {
                return Some(Place { var: bindings.lookup(node).certain()?, key: None });
            }
            // A getter of the host's may yield something else each time.
            Form::Call { callee, args } if !self.reaches_host => {
                match (bindings.builtin(callee), program.list(args)) {
                    (Some(Builtin::Element), &[owner, key]) => (owner, key),
                    (None, &[owner]) => (owner, self.accessor_key(node)?),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let var = bindings.variable_read(program, owner)?;
        Some(Place { var, key: Some(fixed_key(program, bindings, key)?) })
    }

    fn accessor_key(&self, call: NodeId) -> Option<NodeId> {
        match *self.wrappers.get(&call)? {
            Wrapper::Accessor { key } => Some(key),
            Wrapper::Constructor { .. } => None,
        }
    }

    /// In order. Only the extras change anything, but a call of another function may lead to one.
    fn calls_that_may_change_fields(&self) -> Vec<NodeId> {
        let Self { program, bindings, .. } = *self;
        let changes = |builtin: Builtin| builtin != Builtin::Print && builtin.effects().changes;
        let is_used_to_change = |var: VarId| {
            matches!(bindings.scopes[var].origin, Origin::Builtin(builtin) if changes(builtin))
                && !bindings.reads[var].is_empty()
        };
        let has_changing_builtin = bindings.scopes.top_variables().any(is_used_to_change)
            || program.nodes.indices().any(|node| bindings.builtin(node).is_some_and(changes));
        let may_change = |&node: &NodeId| match program[node].form {
            Form::Call { callee, .. } => match bindings.builtin(callee) {
                Some(builtin) => changes(builtin),
                None => has_changing_builtin && self.place(node).is_none(),
            },
            _ => false,
        };
        program.nodes.indices().filter(may_change).collect()
    }

    /// If a node is a branch or a loop's body, the place that cannot be `false` as it starts.
    fn place_guarding(&self, node: NodeId) -> Option<Place<'a>> {
        let (test, has_passed) = match self.program[self.program[node].parent].form {
            Form::If { test, then, .. } if node != test => (test, node == then),
            Form::While { test, body } if node == body => (test, true),
            _ => return None,
        };
        let Fact { place, passes } = self.implication(test, has_passed, DEEPEST_TEST)?;
        (passes && !self.bindings.traits[place.var].is_set_by_closure).then_some(place)
    }

    /// What follows from knowing whether `test` passes.
    fn implication(&self, test: NodeId, passes: bool, depth: u32) -> Option<Fact<'a>> {
        let Self { program, bindings, .. } = *self;
        let depth = depth.checked_sub(1)?;
        if let Some(place) = self.place(test) {
            return Some(Fact { place, passes });
        }
        match program[test].form {
            // `if(a, false, true)` or `if(a, true, false)`.
            Form::If { test, then, otherwise } => {
                let then = self.boolean(then)?;
                if self.boolean(otherwise)? == then {
                    return None;
                }
                self.implication(test, passes == then, depth)
            }
            Form::Call { callee, args } => match (bindings.builtin(callee), program.list(args)) {
                // If `==(a, false)` passes, `a` may be 0 as well. So only being unequal tells us anything.
                (Some(builtin), &[a, b])
                    if builtin.is_equality() && passes == (builtin == Builtin::Unequal) =>
                {
                    if self.boolean(b) == Some(false) {
                        self.implication(a, true, depth)
                    } else if self.boolean(a) == Some(false) {
                        self.implication(b, true, depth)
                    } else {
                        None
                    }
                }
                (None, &[arg]) => self.implication_of_call(callee, arg, passes, depth),
                _ => None,
            },
            _ => None,
        }
    }

    /// What `empty?(list)` tells of its parameter holds for its argument.
    fn implication_of_call(
        &self,
        callee: NodeId,
        arg: NodeId,
        passes: bool,
        depth: u32,
    ) -> Option<Fact<'a>> {
        let Self { program, bindings, .. } = *self;
        let function =
            bindings.known_function(program, bindings.variable_read(program, callee)?)?;
        let fact = self.implication(program.body(function), passes, depth)?;
        if bindings.scopes[fact.place.var].origin != Origin::Parameter(function) {
            return None;
        }
        if fact.place.key.is_none() {
            return self.implication(arg, fact.passes, depth);
        }
        let var = bindings.variable_read(program, arg)?;
        Some(Fact { place: Place { var, ..fact.place }, ..fact })
    }

    /// The value of `true` or `false`, or of a variable that is only ever defined as one of those.
    fn boolean(&self, node: NodeId) -> Option<bool> {
        let Self { program, bindings, .. } = *self;
        let var = bindings.variable_read(program, node);
        let value = var.and_then(|var| bindings.only_value(program, var));
        bindings.boolean(value.unwrap_or(node))
    }
}
