//! When each defined variable is bound, as seen from its own function. Java and C# make the same
//! check, and call it definite assignment.
//!
//! A *region* is a function body, a branch or a loop body: code that, once entered, runs to its end
//! or throws. A `define` surely binds its variable from there to the end of its region. If both
//! branches of an `if` bind a variable, the `if` counts as a `define` in the region around it.
//!
//! ```text
//! if(c, define(a, 1), false),            # after this, a is maybe bound
//! if(c, define(b, 1), define(b, 2))      # after this, b surely is
//! ```

use index_vec::{IndexVec, index_vec};

use super::{Certainty, Origin, Scopes, VarId};
use crate::compiler::egg::forms::{Extent, Form, NodeId, Program};
use crate::compiler::egg::tables::Groups;

pub struct Timeline {
    /// For each variable, in order and without overlap.
    pub stretches: Groups<VarId, Stretch>,
    /// No `define` of the variable can have run before this node.
    possible_from: IndexVec<VarId, Option<NodeId>>,
}

/// A run of nodes in which a variable is surely bound.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// The `define` that starts it, or the `if` whose branches both bind the variable.
    pub opening: NodeId,
    /// The region of that node. The stretch lasts to its end.
    pub region: Extent,
    /// Whether the opening can run more than once in one scope.
    pub repeats: bool,
    pub is_in_loop_test: bool,
}

impl Stretch {
    /// The nodes after the opening.
    pub fn rest(self) -> Extent {
        Extent::after(self.opening, self.region.last)
    }
}

impl Timeline {
    pub fn new(program: &Program, scopes: &Scopes) -> Self {
        let count = scopes.variables.len();
        let mut walk = Walk {
            program,
            scopes,
            is_bound: index_vec![false; count],
            bound_order: Vec::new(),
            stretches: Vec::new(),
            possible_from: index_vec![None; count],
        };
        walk.region(program.root(), None);
        Self { stretches: Groups::new(count, walk.stretches), possible_from: walk.possible_from }
    }

    /// Whether `var` is bound at a node of its own function.
    pub fn at(&self, var: VarId, node: NodeId) -> Certainty {
        if self.opening_around(var, node).is_some_and(|opening| opening < node) {
            Certainty::Surely
        } else if self.possible_from[var].is_some_and(|first| first <= node) {
            Certainty::Maybe
        } else {
            Certainty::SurelyNot
        }
    }

    /// Whether `var` is bound inside a closure that is made at `creation` and cannot run before
    /// `earliest_run`. It may run at any time after that, so the answer is never "surely not".
    pub fn for_closure(
        &self,
        var: VarId,
        creation: NodeId,
        earliest_run: impl FnOnce() -> NodeId,
    ) -> Certainty {
        let Some(opening) = self.opening_around(var, creation) else { return Certainty::Maybe };
        // Nothing runs between a `fun` and the `define` that it is the value of.
        if opening <= creation.next() || opening < earliest_run() {
            Certainty::Surely
        } else {
            Certainty::Maybe
        }
    }

    /// The stretch that holds `node`, or else the next one.
    pub fn stretch_at(&self, var: VarId, node: NodeId) -> Option<Stretch> {
        let stretches = &self.stretches[var];
        stretches.get(stretches.partition_point(|stretch| stretch.region.last < node)).copied()
    }

    /// Whether this `define` may find its variable unbound.
    pub fn is_opened_by(&self, var: VarId, define: NodeId) -> bool {
        self.stretch_at(var, define).is_some_and(|stretch| stretch.opening == define)
    }

    /// Where `var` is sure to get bound in any evaluation that passes `node`, be that before or after.
    fn opening_around(&self, var: VarId, node: NodeId) -> Option<NodeId> {
        let stretch = self.stretch_at(var, node)?;
        stretch.region.contains(node).then_some(stretch.opening)
    }
}

#[derive(Clone, Copy)]
struct Place {
    region: Extent,
    /// The first node of the outermost loop around this place, within the function.
    loop_start: Option<NodeId>,
    is_in_loop_test: bool,
}

struct Walk<'a> {
    program: &'a Program<'a>,
    scopes: &'a Scopes,
    is_bound: IndexVec<VarId, bool>,
    /// The variables that are surely bound now, oldest first, so that a region can undo its own.
    bound_order: Vec<VarId>,
    stretches: Vec<(VarId, Stretch)>,
    possible_from: IndexVec<VarId, Option<NodeId>>,
}

impl Walk<'_> {
    fn node(&mut self, node: NodeId, place: Place) {
        let program = self.program;
        match program[node].form {
            Form::Literal(_) | Form::Word(_) | Form::Malformed { .. } => {}
            Form::Do(steps) => {
                for &step in program.list(steps) {
                    self.node(step, place);
                }
            }
            Form::Call { callee, args } => {
                for &part in [&callee].into_iter().chain(program.list(args)) {
                    // Most are atoms, and not worth a call.
                    if !program[part].form.is_atom() {
                        self.node(part, place);
                    }
                }
            }
            Form::Set { value, .. } => self.node(value, place),
            Form::Define { value, .. } => {
                self.node(value, place);
                if let Some(var) = self.scopes.innermost(node) {
                    self.bind(var, node, place);
                }
            }
            Form::If { test, then, otherwise } => {
                self.node(test, place);
                let mut by_then = self.region(then, place.loop_start);
                by_then.sort_unstable();
                for var in self.region(otherwise, place.loop_start) {
                    if by_then.binary_search(&var).is_ok() {
                        self.bind(var, node, place);
                    }
                }
            }
            Form::While { test, body } => {
                let loop_start = place.loop_start.or(Some(program.extent(node).first));
                self.node(test, Place { loop_start, is_in_loop_test: true, ..place });
                self.region(body, loop_start);
            }
            Form::Fun(function) => {
                self.region(program.body(function), None);
            }
        }
    }

    /// Walks code that may not run, and returns the variables that it binds if it does.
    fn region(&mut self, node: NodeId, loop_start: Option<NodeId>) -> Vec<VarId> {
        let before = self.bound_order.len();
        let region = self.program.extent(node);
        self.node(node, Place { region, loop_start, is_in_loop_test: false });
        let bound = self.bound_order.split_off(before);
        for &var in &bound {
            self.is_bound[var] = false;
        }
        bound
    }

    fn bind(&mut self, var: VarId, opening: NodeId, place: Place) {
        if self.is_bound[var] || !matches!(self.scopes[var].origin, Origin::Defined(_)) {
            return;
        }
        self.is_bound[var] = true;
        self.bound_order.push(var);
        // A loop carries the binding back to its own start.
        self.possible_from[var].get_or_insert(place.loop_start.unwrap_or(opening));
        let Place { region, is_in_loop_test, .. } = place;
        let repeats = place.loop_start.is_some();
        self.stretches.push((var, Stretch { opening, region, repeats, is_in_loop_test }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compiler::egg::testing;
    use Certainty::{Maybe, Surely, SurelyNot};

    /// Whether the program's `x` is bound at each place where it is read.
    #[track_caller]
    fn check(text: &str, expected: &[Certainty]) {
        testing::analyse(text, |analysis| {
            let (program, bindings) = (analysis.program, analysis.bindings);
            let reads = program.nodes.indices().filter(|&node| program.source_of(node) == "x");
            let certainty =
                |read| bindings.timeline.at(bindings.scopes.innermost(read).unwrap(), read);
            assert_eq!(reads.map(certainty).collect::<Vec<_>>(), expected, "{text}");
        });
    }

    #[test]
    fn a_define_binds_from_the_moment_that_it_is_done() {
        check("do(x, define(x, 1), x)", &[SurelyNot, Surely]);
        check("do(define(x, x), x)", &[SurelyNot, Surely]);
        check("f(x, define(x, 1), x)", &[SurelyNot, Surely]);
    }

    #[test]
    fn a_branch_binds_surely_only_to_its_own_end() {
        check("do(if(c, do(define(x, 1), x), 0), x)", &[Surely, Maybe]);
        check("do(if(c, x, define(x, 1)), x)", &[SurelyNot, Maybe]);
    }

    #[test]
    fn an_if_binds_what_its_test_or_both_its_branches_do() {
        check("do(if(define(x, c), x, x), x)", &[Surely, Surely, Surely]);
        check("do(if(c, define(x, 1), define(x, 2)), x)", &[Surely]);
        check("do(if(c, define(x, 1), if(d, define(x, 2), define(x, 3))), x)", &[Surely]);
        check("do(if(c, define(x, 1), if(d, define(x, 2), 0)), x)", &[Maybe]);
    }

    #[test]
    fn a_loop_carries_a_binding_back_to_its_start() {
        check(
            "do(x, while(x, do(x, define(x, 1), x)), x)",
            &[SurelyNot, Maybe, Maybe, Surely, Maybe],
        );
        // The test runs at least once.
        check("do(while(define(x, c), x), x)", &[Surely, Surely]);
    }
}
