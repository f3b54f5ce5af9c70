//! Finds where a doubtful value comes from, by following the flow of values backwards.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::resolve::Origin;
use crate::compiler::egg::values::{Key, Kinds, Object, fixed_key};

/// A search looks at no more nodes than this, which keeps `--explain` linear.
const MOST_VISITS: usize = 200;

pub struct Sources<'a> {
    analysis: Analysis<'a, 'a>,
    /// What `put` and `push` add to the arrays of each call, and under which key.
    added: FxHashMap<NodeId, Vec<(Option<Key<'a>>, NodeId)>>,
}

impl<'a> Sources<'a> {
    pub fn new(analysis: Analysis<'a, 'a>) -> Self {
        let Analysis { program, bindings, values, .. } = analysis;
        let mut added: FxHashMap<NodeId, Vec<_>> = FxHashMap::default();
        for node in program.nodes.indices() {
            let (owner, entry) = match bindings.builtin_call(program, node) {
                Some((Builtin::Put, &[owner, key, value])) => {
                    (owner, (fixed_key(program, bindings, key), value))
                }
                Some((Builtin::Push, &[owner, value])) => (owner, (None, value)),
                _ => continue,
            };
            for array in values.arrays(owner) {
                added.entry(array).or_default().push(entry);
            }
        }
        Self { analysis, added }
    }

    /// The nearest node that brings a value of these kinds into being, and from which that may reach `node`.
    pub fn find(&self, node: NodeId, kinds: Kinds) -> Option<NodeId> {
        let (mut waiting, mut seen) = (VecDeque::from([node]), FxHashSet::from_iter([node]));
        for _ in 0..MOST_VISITS {
            let next = waiting.pop_front()?;
            let mut inputs = self.inputs(next);
            inputs.retain(|&input| self.analysis.values[input].may_be(kinds));
            if inputs.is_empty() {
                return Some(next);
            }
            waiting.extend(inputs.into_iter().filter(|&input| seen.insert(input)));
        }
        None
    }

    /// The nodes whose value a node may yield as it is.
    fn inputs(&self, node: NodeId) -> Vec<NodeId> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        match program[node].form {
            Form::Do(steps) => program.list(steps).last().into_iter().copied().collect(),
            Form::If { then, otherwise, .. } => vec![then, otherwise],
            Form::Define { value, .. } | Form::Set { value, .. } => vec![value],
            Form::Word(_) => {
                let mut inputs = Vec::new();
                for var in bindings.lookup(node).candidates() {
                    inputs.extend(bindings.writes[var].iter().take(MOST_VISITS));
                    if let Origin::Parameter(function) = bindings.scopes[var].origin
                        && !values.functions[function].escapes()
                    {
                        let index = var.index() - bindings.scopes.parameter(function, 0).index();
                        let callers = values.functions[function].callers.iter().take(MOST_VISITS);
                        inputs.extend(callers.map(|&call| program.arguments(call)[index]));
                    }
                }
                inputs
            }
            Form::Call { callee, args } => match (bindings.builtin(callee), program.list(args)) {
                (Some(Builtin::Print | Builtin::Push), &[first, ..]) => vec![first],
                (Some(Builtin::Put), &[_, _, value, ..]) => vec![value],
                (Some(Builtin::Element), &[owner, key]) => {
                    self.elements(owner, fixed_key(program, bindings, key))
                }
                (Some(Builtin::Pop), &[owner]) => self.elements(owner, None),
                _ => {
                    let body = |object| match object {
                        Object::Function(function) => Some(program.body(function)),
                        _ => None,
                    };
                    values.objects(callee).filter_map(body).collect()
                }
            },
            _ => Vec::new(),
        }
    }

    fn elements(&self, owner: NodeId, key: Option<Key>) -> Vec<NodeId> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        let mut elements = Vec::new();
        for array in values.arrays(owner) {
            if let Some((Builtin::Array, items)) = bindings.builtin_call(program, array) {
                match key {
                    Some(Key::Index(index)) => elements.extend(items.get(index)),
                    Some(Key::Name(_)) => {}
                    None => elements.extend(items.iter().take(MOST_VISITS)),
                }
            }
            let added = self.added.get(&array).into_iter().flatten().take(MOST_VISITS);
            elements.extend(
                added
                    .filter(|(at, _)| key.is_none() || at.is_none() || *at == key)
                    .map(|&(_, value)| value),
            );
        }
        elements
    }
}
