//! Finds the `put`s that fill a dictionary before anything else can see it.
//!
//! ```text
//! define(p, dict()), put(p, "x", 1), put(p, "y", f(2)),          const p = { x: 1, y: f(2) };
//! ```
//!
//! A read of such a key never finds it missing, and the JavaScript can make the dictionary in one go.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{Key, fixed_key};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::{Extent, Form, NodeId, Program, Usage};
use crate::compiler::egg::resolve::{Bindings, VarId};

/// V8 makes a table of a literal that has many more.
const MOST_INITIALIZERS: usize = 100;

#[derive(Clone, Copy)]
pub struct Initializer {
    pub put: NodeId,
    pub key: NodeId,
    pub value: NodeId,
}

/// In order, by the call of `dict`.
pub type Initializers = FxHashMap<NodeId, Vec<Initializer>>;

pub fn find(program: &Program, bindings: &Bindings, exposure: Exposure) -> Initializers {
    let finder = Finder { program, bindings };
    let in_loops = LazyCell::new(|| program.in_loops());
    let mut found = Initializers::default();
    for &write in &program.writes {
        let dictionary = program.written_value(write);
        if let Some((Builtin::Dict, [])) = bindings.builtin_call(program, dictionary)
            && let Some(var) = bindings.lookup(write).certain()
        {
            // A function that is there already may look at the variable, if any code runs meanwhile.
            let is_own = bindings.scopes[var].origin.function() == Some(program[write].function);
            let is_in_sight = !is_own
                || exposure.exports(program, &bindings.scopes[var])
                || (bindings.traits[var].is_captured
                    && (in_loops[write] || !finder.is_first_mention(write, var)));
            let initializers = finder.initializers_after(write, var, is_in_sight);
            if !initializers.is_empty() {
                found.insert(dictionary, initializers);
            }
        }
    }
    found
}

struct Finder<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
}

impl Finder<'_> {
    fn is_first_mention(&self, write: NodeId, var: VarId) -> bool {
        let before = Extent { first: NodeId::new(0), last: self.program.written_value(write) };
        !self.bindings.is_mentioned(var, before)
    }

    fn initializers_after(&self, write: NodeId, var: VarId, is_in_sight: bool) -> Vec<Initializer> {
        let Self { program, bindings } = *self;
        let Form::Do(steps) = program[program[write].parent].form else { return Vec::new() };
        let steps = program.list(steps);
        let (mut initializers, mut names) = (Vec::new(), FxHashSet::default());
        for &put in
            steps[steps.partition_point(|&step| step <= write)..].iter().take(MOST_INITIALIZERS)
        {
            let Some((Builtin::Put, &[target, key, value])) = bindings.builtin_call(program, put)
            else {
                break;
            };
            let Some(Key::Name(name)) = fixed_key(program, bindings, key) else { break };
            // A function that is only stored cannot run before someone has the dictionary.
            let is_function = matches!(program[value].form, Form::Fun(_));
            let cannot_look = !bindings.is_mentioned(var, program.extent(value))
                && (!is_in_sight || self.is_plain(value));
            // In a literal, `__proto__` would set the prototype.
            let fills_it = program[put].usage == Usage::Discarded
                && bindings.variable_read(program, target) == Some(var)
                && name != "__proto__"
                && (is_function || cannot_look);
            if !fills_it || !names.insert(name) {
                break;
            }
            initializers.push(Initializer { put, key, value });
        }
        initializers
    }

    /// Whether a node neither runs any code nor fails, whatever its variables hold.
    fn is_plain(&self, node: NodeId) -> bool {
        match (self.program[node].form, self.bindings.builtin_call(self.program, node)) {
            (Form::Literal(_) | Form::Fun(_), _) => true,
            (Form::Word(_), _) => self.bindings.lookup(node).sure.is_some(),
            (_, Some((Builtin::Array | Builtin::Dict, args))) => {
                args.iter().all(|&arg| self.is_plain(arg))
            }
            _ => false,
        }
    }
}
