//! Keeps the stack frames of recursive functions small, so that compiled code recurses at least as
//! deep as an interpreter.
//!
//! V8 sizes a frame for the function's most demanding expression, whether or not that runs. Every
//! operand that waits for a later one takes a *slot*. A long argument list goes into an array
//! instead, and an operand that would need too many slots is worked out ahead, into a variable.
//! [`crate::js::Blocks`] sees to the variables.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::Analysis;
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, FunctionId, MAIN, NodeId};
use crate::egg::values::{Equality, Uses};

const LONG_CHAIN: u8 = 8;
const MOST_SLOTS: usize = 20;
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

pub fn plan(analysis: Analysis) -> Frames {
    let Analysis { program, bindings, values, .. } = analysis;
    let may_recurse = may_recurse(analysis);
    let (mut spread, mut set_aside) = (FxHashSet::default(), FxHashSet::default());
    let mut slots: IndexVec<NodeId, u8> = index_vec![0; program.nodes.len()];
    let nodes = program.nodes.iter_enumerated();
    for (id, node) in nodes.filter(|(_, node)| !node.form.is_atom() && may_recurse[node.function]) {
        slots[id] = match node.form {
            Form::Fun(_) => 0,
            Form::Call { callee, args } => {
                let (args, builtin) = (program.list(args), bindings.builtin(callee));
                let has_helper = match builtin {
                    Some(Builtin::Equal) => {
                        !matches!(values.equality(program, id), Equality::Strict | Equality::Loose)
                    }
                    _ => args.last().is_some_and(|key| values.watch.keys.contains(key)),
                };
                let is_inlined =
                    builtin.and_then(Builtin::arity) == Some(args.len()) && !has_helper;
                let is_array = builtin == Some(Builtin::Array);
                let is_spread = !is_array && args.len() > MOST_LISTED_ARGUMENTS;
                spread.extend(is_spread.then_some(id));

                let mut most = usize::from(slots[callee]);
                for (index, &arg) in args.iter().enumerate() {
                    let waiting = match builtin {
                        Some(Builtin::Array) => ARRAY_SLOTS,
                        Some(_) if is_inlined => index,
                        _ if is_spread => SPREAD_SLOTS,
                        _ => 1 + index,
                    };
                    let own = usize::from(slots[arg]);
                    if waiting + own > MOST_SLOTS {
                        set_aside.insert(arg);
                        most = most.max(waiting);
                    } else {
                        most = most.max(waiting + own);
                    }
                }
                most as u8
            }
            _ => program.children_backwards(id).map(|child| slots[child]).max().unwrap_or(0),
        };
    }
    Frames { may_recurse, spread, set_aside }
}

/// Whether each function may start a long chain of calls. All that recurse do.
fn may_recurse(Analysis { program, values, .. }: Analysis) -> IndexVec<FunctionId, bool> {
    let is_unknown = |uses: &Uses| values.reaches_host || uses.calls_untracked;
    let mut heights: IndexVec<FunctionId, u8> =
        values.functions.iter().map(|uses| if is_unknown(uses) { LONG_CHAIN } else { 0 }).collect();
    let calls: Vec<(FunctionId, FunctionId)> = (values.functions.iter_enumerated())
        .flat_map(|(callee, it)| {
            it.callers.iter().map(move |&call| (program[call].function, callee))
        })
        .collect();
    for _ in 0..LONG_CHAIN {
        for &(caller, callee) in &calls {
            heights[caller] = heights[caller].max(LONG_CHAIN.min(heights[callee] + 1));
        }
    }
    heights
        .iter_enumerated()
        .map(|(function, &height)| function != MAIN && height == LONG_CHAIN)
        .collect()
}
