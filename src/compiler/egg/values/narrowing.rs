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

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, Form, NodeId, Program};
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};

/// How many functions and negations a test is followed through.
const DEEPEST_TEST: u32 = 4;

/// For each node, whether it is such a read.
pub fn find(program: &Program, bindings: &Bindings) -> IndexVec<NodeId, bool> {
    let tests = Tests { program, bindings };
    let mut has_passed = index_vec![false; program.nodes.len()];
    let mut guards: FxHashMap<VarId, Enclosing> = FxHashMap::default();
    let mut loops = Enclosing::default();

    // Going backwards meets a node before all that is in it.
    for (id, node) in program.nodes.iter_enumerated().rev() {
        if let Some(var) = tests.variable_guarding(id) {
            guards.entry(var).or_default().enter(program.extent(id));
        }
        if matches!(node.form, Form::While { .. }) {
            loops.enter(program.extent(id));
        }
        if !guards.is_empty()
            && let Some(var) = bindings.variable_read(program, id)
            && let Some(guards) = guards.get_mut(&var)
            && let Some(&guarded) = guards.around(id).last()
        {
            let writes = &bindings.writes[var];
            has_passed[id] = if node.function == program[guarded.last].function {
                !may_run_before(id, guarded, loops.around(id)).has_any(writes)
            } else {
                // A closure may run after any write.
                writes.is_empty()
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

/// That a variable, taken as a test, would pass or would fail.
struct Fact {
    var: VarId,
    passes: bool,
}

struct Tests<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
}

impl Tests<'_> {
    /// If a node is a branch or a loop's body, the variable that cannot be `false` as it starts.
    fn variable_guarding(&self, node: NodeId) -> Option<VarId> {
        let (test, has_passed) = match self.program[self.program[node].parent].form {
            Form::If { test, then, .. } if node != test => (test, node == then),
            Form::While { test, body } if node == body => (test, true),
            _ => return None,
        };
        let Fact { var, passes } = self.implication(test, has_passed, DEEPEST_TEST)?;
        (passes && !self.bindings.traits[var].is_set_by_closure).then_some(var)
    }

    /// What follows from knowing whether `test` passes.
    fn implication(&self, test: NodeId, passes: bool, depth: u32) -> Option<Fact> {
        let Self { program, bindings } = self;
        let depth = depth.checked_sub(1)?;
        match program[test].form {
            Form::Word(_) => Some(Fact { var: bindings.lookup(test).certain()?, passes }),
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
    ) -> Option<Fact> {
        let Self { program, bindings } = self;
        let function =
            bindings.known_function(program, bindings.variable_read(program, callee)?)?;
        let fact = self.implication(program.body(function), passes, depth)?;
        if bindings.scopes[fact.var].origin != Origin::Parameter(function) {
            return None;
        }
        self.implication(arg, fact.passes, depth)
    }

    /// The value of `true` or `false`, or of a variable that is only ever defined as one of those.
    fn boolean(&self, node: NodeId) -> Option<bool> {
        let Self { program, bindings } = self;
        let var = bindings.variable_read(program, node);
        let value = var.and_then(|var| bindings.only_value(program, var));
        bindings.boolean(value.unwrap_or(node))
    }
}
