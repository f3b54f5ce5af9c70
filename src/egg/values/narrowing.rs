//! Finds the reads that cannot yield `false`, because a test has just ruled that out.
//!
//! Lists end in `false`, so without this every `element` of one might be `undefined`. The test may be
//! `list`, `==(list, nil)`, or a small function such as `empty?(list)`. The code that it lets through
//! is the variable's *guard*, and a read in there is safe until a write can come first.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::egg::builtins::Builtin;
use crate::egg::forms::{Extent, Form, NodeId, Program};
use crate::egg::resolve::{Bindings, Origin, VarId};

/// How many functions and negations a test is followed through.
const DEEPEST: u32 = 4;

pub fn find(program: &Program, bindings: &Bindings) -> IndexVec<NodeId, bool> {
    let mut has_passed = index_vec![false; program.nodes.len()];
    let tests = Tests { program, bindings };
    // Going backwards meets a node before all that is in it. These lists have the innermost last.
    let mut guards: FxHashMap<VarId, Vec<Extent>> = FxHashMap::default();
    let mut loops: Vec<Extent> = Vec::new();
    let leave_until =
        |open: &mut Vec<Extent>, node| while open.pop_if(|it| it.first > node).is_some() {};

    for (id, node) in program.nodes.iter_enumerated().rev() {
        if let Some(var) = tests.guarded_by(id) {
            let guards = guards.entry(var).or_default();
            leave_until(guards, id);
            guards.push(program.extent(id));
        }
        leave_until(&mut loops, id);
        if matches!(node.form, Form::While { .. }) {
            loops.push(program.extent(id));
        }
        let Some(var) = bindings.variable_read(program, id).filter(|_| !guards.is_empty()) else {
            continue;
        };
        let Some(guards) = guards.get_mut(&var) else { continue };
        leave_until(guards, id);
        let Some(&guard) = guards.last() else { continue };
        // A loop carries a later write back to its start, and a closure may run after any.
        let outermost_loop = loops.get(loops.partition_point(|it| it.last > guard.last));
        let before = Extent { last: outermost_loop.map_or(id, |it| it.last), ..guard };
        has_passed[id] = match node.function == program[guard.last].function {
            true => !before.has_any(&bindings.writes[var]),
            false => bindings.writes[var].is_empty(),
        };
    }
    has_passed
}

struct Tests<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
}

impl Tests<'_> {
    /// The variable that a node is a guard of.
    fn guarded_by(&self, node: NodeId) -> Option<VarId> {
        let (test, passes) = match self.program[self.program[node].parent].form {
            Form::If { test, then, .. } if node != test => (test, node == then),
            Form::While { test, body } if node == body => (test, true),
            _ => return None,
        };
        let (var, is_passed) = self.implication(test, passes, DEEPEST)?;
        (is_passed && !self.bindings.traits[var].is_set_by_closure).then_some(var)
    }

    /// Given whether a node passes as a test, whether some variable would.
    fn implication(&self, node: NodeId, passes: bool, depth: u32) -> Option<(VarId, bool)> {
        let (Self { program, bindings }, depth) = (self, depth.checked_sub(1)?);
        match program[node].form {
            Form::Word(_) => Some((bindings.lookup(node).certain()?, passes)),
            Form::If { test, then, otherwise } => {
                let (then, otherwise) = (self.boolean(then)?, self.boolean(otherwise)?);
                (then != otherwise).then(|| self.implication(test, passes == then, depth))?
            }
            Form::Call { callee, args } => match (bindings.builtin(callee), program.list(args)) {
                (Some(Builtin::Equal), &[a, b]) if !passes => {
                    let is_false = |it| self.boolean(it) == Some(false);
                    let other = if is_false(b) { a } else { is_false(a).then_some(b)? };
                    self.implication(other, true, depth)
                }
                (None, &[arg]) => {
                    let function = bindings
                        .known_function(program, bindings.variable_read(program, callee)?)?;
                    let (var, passes) =
                        self.implication(program.functions[function].body, passes, depth)?;
                    let is_parameter = bindings.scopes[var].origin == Origin::Parameter(function);
                    is_parameter.then(|| self.implication(arg, passes, depth))?
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The value of `true` or `false`, or of a variable that is only ever defined as one of those.
    fn boolean(&self, node: NodeId) -> Option<bool> {
        let Self { program, bindings } = self;
        let var = bindings.variable_read(program, node);
        let node = var.and_then(|var| bindings.only_value(program, var)).unwrap_or(node);
        bindings.boolean(program, node)
    }
}
