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
            if inputs.is_empty() && self.makes_itself(next, kinds) {
                return Some(next);
            }
            waiting.extend(inputs.into_iter().filter(|&input| seen.insert(input)));
        }
        None
    }

    /// Whether a node without inputs of these kinds is their source. If not, the trail has been lost.
    fn makes_itself(&self, node: NodeId, kinds: Kinds) -> bool {
        let Analysis { program, bindings, values, .. } = self.analysis;
        match bindings.builtin_call(program, node) {
            _ if kinds == Kinds::OTHER => true,
            Some((Builtin::Element | Builtin::Pop | Builtin::Send, &[owner, ..])) => {
                kinds == Kinds::UNDEFINED
                    || values[owner].is(Kinds::PRIMITIVE)
                    || values.arrays(node).any(|array| array == node)
            }
            _ => bindings
                .variable_read(program, node)
                .is_none_or(|var| bindings.fixed_builtin(var).is_some()),
        }
    }

    /// The target and the name of the method, if a node is a `send`.
    fn sent(&self, node: NodeId) -> Option<(NodeId, &'a str)> {
        let Analysis { program, bindings, .. } = self.analysis;
        let (Builtin::Send, &[target, name, ..]) = bindings.builtin_call(program, node)? else {
            return None;
        };
        let Key::Name(name) = fixed_key(program, bindings, name)? else { return None };
        Some((target, name))
    }

    /// The bodies of the functions that a node may be.
    fn bodies(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.analysis.values.objects(node).filter_map(|object| match object {
            Object::Function(function) => Some(self.analysis.program.body(function)),
            _ => None,
        })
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
                (Some(Builtin::Send), _) => match self.sent(node) {
                    Some((target, "at" | "find" | "pop" | "shift")) => self.elements(target, None),
                    Some((target, name)) if values[target].is(Kinds::DICTIONARY) => {
                        let methods = self.elements(target, Some(Key::Name(name)));
                        methods.into_iter().flat_map(|method| self.bodies(method)).collect()
                    }
                    _ => Vec::new(),
                },
                _ => self.bodies(callee).collect(),
            },
            _ => Vec::new(),
        }
    }

    fn elements(&self, owner: NodeId, key: Option<Key>) -> Vec<NodeId> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        let mut elements = Vec::new();
        let mut arrays: Vec<_> = values.arrays(owner).map(|array| (array, key)).collect();
        for _ in 0..MOST_VISITS {
            let Some((array, key)) = arrays.pop() else { break };
            if let Some((target, "concat" | "filter" | "slice" | "splice")) = self.sent(array) {
                arrays.extend(values.arrays(target).map(|original| (original, None)));
            }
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
