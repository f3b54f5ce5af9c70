//! Keeps the stack frames of recursive functions small, so that compiled code recurses at least as
//! deep as an interpreter.
//!
//! V8 sizes a frame for the function's most demanding expression, whether or not that runs. Every
//! operand that waits for a later one takes a *slot*. A long argument list goes into an array
//! instead, and an operand that would need too many slots is worked out ahead, into a variable.
//! [`crate::compiler::js::Blocks`] sees to the variables.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, FunctionId, MAIN, NodeId};
use crate::compiler::egg::values::Equality;

/// A function that starts this many calls, one inside the other, is taken to recurse.
const LONG_CHAIN: u8 = 8;
const MOST_OPERAND_SLOTS: usize = 20;
const MOST_LISTED_ARGUMENTS: usize = 16;

/// The slots of an array literal, however long it is, and those of a call with such an array.
const ARRAY_SLOTS: usize = 2;
const SPREAD_SLOTS: usize = ARRAY_SLOTS + 2;

pub struct Frames {
    pub may_recurse: IndexVec<FunctionId, bool>,
    /// Calls that are written `f(...[a, b])`.
    pub spread: FxHashSet<NodeId>,
    /// Operands that are worked out ahead.
    pub set_aside: FxHashSet<NodeId>,
}

pub fn measure(analysis: Analysis) -> Frames {
    let program = analysis.program;
    let mut frames = Frames {
        may_recurse: may_recurse(analysis),
        spread: FxHashSet::default(),
        set_aside: FxHashSet::default(),
    };
    // The most that each node needs at any one moment.
    let mut slots: IndexVec<NodeId, u8> = index_vec![0; program.nodes.len()];
    for (id, node) in program.nodes.iter_enumerated() {
        if node.form.is_atom() || !frames.may_recurse[node.function] {
            continue;
        }
        slots[id] = match node.form {
            Form::Fun(_) => 0,
            Form::Call { .. } => frames.fit_call(analysis, id, &slots),
            _ => program.children_backwards(id).map(|child| slots[child]).max().unwrap_or(0),
        };
    }
    frames
}

impl Frames {
    /// Decides how to keep a call within the limit, and returns how many slots it then needs.
    fn fit_call(&mut self, analysis: Analysis, call: NodeId, slots: &IndexVec<NodeId, u8>) -> u8 {
        let Analysis { program, bindings, .. } = analysis;
        let (callee, args) = (program.callee(call), program.arguments(call));
        let is_array = bindings.builtin(callee) == Some(Builtin::Array);
        let is_operator = is_operator(analysis, call);
        let is_spread = !is_array && args.len() > MOST_LISTED_ARGUMENTS;
        if is_spread {
            self.spread.insert(call);
        }

        let mut most = usize::from(slots[callee]);
        for (index, &arg) in args.iter().enumerate() {
            let waiting = if is_array {
                ARRAY_SLOTS
            } else if is_spread {
                SPREAD_SLOTS
            } else if is_operator {
                index
            } else {
                // The function waits too.
                1 + index
            };
            let needed = waiting + usize::from(slots[arg]);
            if needed > MOST_OPERAND_SLOTS {
                self.set_aside.insert(arg);
                most = most.max(waiting);
            } else {
                most = most.max(needed);
            }
        }
        most as u8
    }
}

/// Whether a call is written as an operator, with no function to call.
fn is_operator(Analysis { program, bindings, values, .. }: Analysis, call: NodeId) -> bool {
    let Some((builtin, args)) = bindings.builtin_call(program, call) else { return false };
    let is_plain = match builtin {
        Builtin::Equal | Builtin::Unequal => values.equality(program, call) != Equality::Guarded,
        Builtin::Print | Builtin::Length | Builtin::Element | Builtin::Put => true,
        _ => builtin.operator().is_some(),
    };
    is_plain && builtin.arity() == Some(args.len())
}

/// Whether each function may start a long chain of calls. All that recurse do.
fn may_recurse(Analysis { program, values, .. }: Analysis) -> IndexVec<FunctionId, bool> {
    // The length of the longest chain that each function is known to start.
    let mut lengths: IndexVec<FunctionId, u8> = index_vec![0; program.functions.len()];
    let mut calls = Vec::new();
    for (function, uses) in values.functions.iter_enumerated() {
        if values.reaches_host || uses.calls_untracked {
            lengths[function] = LONG_CHAIN;
        }
        for &call in &uses.callers {
            calls.push((program[call].function, function));
        }
    }
    // Each round finds the chains that are one call longer.
    for _ in 0..LONG_CHAIN {
        for &(caller, callee) in &calls {
            let through_callee = (lengths[callee] + 1).min(LONG_CHAIN);
            lengths[caller] = lengths[caller].max(through_callee);
        }
    }
    let is_long = |function: FunctionId| function != MAIN && lengths[function] == LONG_CHAIN;
    program.functions.indices().map(is_long).collect()
}
