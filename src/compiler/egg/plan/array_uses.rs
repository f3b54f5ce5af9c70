//! All that a program does with its arrays and dictionaries, as far as that could show how they are stored.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::Access;
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::values::{
    Equality, Key, Kinds, MOST_TRACKED_ELEMENTS, Object, fixed_key, objects_inherit,
};

pub struct ArrayUses<'a> {
    analysis: Analysis<'a, 'a>,
    pub accesses: Vec<Access>,
    /// The arrays that something treats as arrays.
    pub seen: FxHashSet<NodeId>,
    /// The arrays that have been seen with all that they hold, as printing does.
    seen_in_full: FxHashSet<NodeId>,
    /// The calls of `dict`, and how the keys of each are used.
    pub dictionaries: FxHashMap<NodeId, DictionaryUse>,
    /// The call that is being looked at.
    call: NodeId,
}

#[derive(Clone, Copy, Default)]
pub struct DictionaryUse {
    pub keys: Keys,
    /// Whether something reads it at a fixed key, as one does with a record.
    pub is_read_by_name: bool,
    /// Whether `has` asks it for a key that is not fixed, as one does with a table.
    pub is_searched: bool,
    /// The first call that could tell if it had a prototype.
    pub noticed_at: Option<NodeId>,
}

/// Each variant rules out more than those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keys {
    #[default]
    Unused,
    /// All that are written are fixed.
    Fixed,
    /// One is written that is not fixed, but is some literal of the program's, as from `array("x", "y")`.
    Listed,
    /// One is written that may be computed.
    Varying,
}

impl<'a> ArrayUses<'a> {
    pub fn find(analysis: Analysis<'a, 'a>) -> Self {
        let Analysis { program, bindings, values, .. } = analysis;
        let seen = values.escaped_arrays.keys().copied().collect();
        let mut uses = Self {
            analysis,
            accesses: Vec::new(),
            seen,
            seen_in_full: FxHashSet::default(),
            dictionaries: FxHashMap::default(),
            call: NodeId::new(0),
        };
        for (call, node) in program.nodes.iter_enumerated() {
            let Form::Call { callee, args } = node.form else { continue };
            let args = program.list(args);
            let may_be_array =
                |&node: &NodeId| values[node].may_be(Kinds::ARRAY | Kinds::DICTIONARY);
            if !may_be_array(&call) && !args.iter().any(may_be_array) {
                continue;
            }
            uses.call = call;
            match (bindings.builtin(callee), args) {
                (Some(Builtin::Array), _) if args.len() <= MOST_TRACKED_ELEMENTS => {}
                (Some(Builtin::Dict), []) => _ = uses.dictionaries.entry(call).or_default(),
                (Some(Builtin::Element), &[owner, key])
                | (Some(Builtin::Put), &[owner, key, _])
                    if let Some(index) = uses.field_index(owner, key) =>
                {
                    uses.accesses.push(Access { call, owner, key, index });
                }
                _ => {
                    for function in values.objects(callee) {
                        uses.apply(function, args);
                    }
                }
            }
        }
        uses
    }

    /// The index of an access that could just as well name a field.
    fn field_index(&self, owner: NodeId, key: NodeId) -> Option<usize> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        let Key::Index(index) = fixed_key(program, bindings, key)? else { return None };
        // These give the same for `.x` as for `[0]`. A string has elements but no fields, and the host
        // may have given either to any other value.
        let indifferent = if values.reaches_host {
            Kinds::UNDEFINED
        } else {
            Kinds::FUNCTION | (Kinds::PRIMITIVE - Kinds::STRING)
        };
        // `[a, b][0]` is better left as it is.
        let is_literal = matches!(bindings.builtin_call(program, owner), Some((Builtin::Array, _)));
        let could_be_field = values[owner].is(Kinds::ARRAY | indifferent);
        (could_be_field && !is_literal).then_some(index)
    }

    /// Notes what a call sees of its arguments, if it calls this function.
    fn apply(&mut self, function: Object, args: &[NodeId]) {
        let Object::Builtin(builtin) = function else { return };
        let call = self.call;
        match (builtin, args) {
            // An `array` gets here if it is too long, or is a helper that can only make arrays.
            (Builtin::Array | Builtin::Dict, _) => {
                self.seen.insert(call);
            }
            (Builtin::Keys, _) => {
                self.seen.insert(call);
                self.see(args);
            }
            (Builtin::Equal | Builtin::Unequal, &[a, b]) => {
                self.compare(call, a, b);
                self.compare(call, b, a);
            }
            // What is put into an array is not looked at.
            (Builtin::Push | Builtin::Pop, [list, ..]) => self.see(&[*list]),
            (
                Builtin::Element | Builtin::Length | Builtin::Has | Builtin::Put,
                [owner, rest @ ..],
            ) => {
                self.see(&[*owner]);
                let key = &rest[..rest.len().min(1)];
                self.see_in_full(key);
                match builtin {
                    Builtin::Has => self.search(*owner, key),
                    Builtin::Put => self.write(*owner, key),
                    Builtin::Length => self.read(*owner, Some(Key::Name("length")), &[]),
                    _ => self.read(*owner, self.key_of(key), key),
                }
            }
            // The analysis knows each of these methods, or else everything here has escaped.
            (Builtin::Send, [target, rest @ ..]) => {
                let name = self.key_of(rest);
                self.seen.insert(call);
                self.see(args);
                self.read(*target, name, rest);
                let compares_texts = name == Some(Key::Name("sort"))
                    && !rest
                        .get(1)
                        .is_some_and(|&order| self.analysis.values[order].is(Kinds::FUNCTION));
                if compares_texts || name == Some(Key::Name("join")) {
                    self.see_in_full(&[*target]);
                }
            }
            _ => self.see_in_full(args),
        }
    }

    /// The first of some arguments, if that is a fixed key.
    fn key_of(&self, args: &[NodeId]) -> Option<Key<'a>> {
        fixed_key(self.analysis.program, self.analysis.bindings, *args.first()?)
    }

    fn search(&mut self, owner: NodeId, key: &[NodeId]) {
        let is_fixed = self.key_of(key).is_some();
        for dictionary in self.dictionaries_in(owner) {
            self.dictionaries.entry(dictionary).or_default().is_searched |= !is_fixed;
        }
    }

    /// The key is `fixed`, or else the first of `args`.
    fn read(&mut self, owner: NodeId, fixed: Option<Key>, args: &[NodeId]) {
        for dictionary in self.dictionaries_in(owner) {
            self.use_key(dictionary, fixed, args, Keys::Fixed).is_read_by_name |= fixed.is_some();
        }
    }

    fn write(&mut self, owner: NodeId, args: &[NodeId]) {
        let (values, fixed) = (self.analysis.values, self.key_of(args));
        let keys = match args {
            _ if fixed.is_some() => Keys::Fixed,
            // A list that is read past its end adds `undefined`.
            &[key] if values[key].is(Kinds::WORD | Kinds::UNDEFINED) => Keys::Listed,
            _ => Keys::Varying,
        };
        for dictionary in self.dictionaries_in(owner) {
            self.use_key(dictionary, fixed, args, keys);
        }
    }

    fn use_key(
        &mut self,
        dictionary: NodeId,
        fixed: Option<Key>,
        args: &[NodeId],
        keys: Keys,
    ) -> &mut DictionaryUse {
        let values = self.analysis.values;
        let mut initialized =
            values.initializers(dictionary).iter().map(|it| self.key_of(&[it.key]));
        let may_be_inherited = match fixed {
            Some(_) if initialized.any(|key| key == fixed) => false,
            // The host may give objects any property.
            _ if values.reaches_host => true,
            Some(Key::Name(name)) => objects_inherit(name),
            Some(Key::Index(_)) => false,
            None => args.first().is_some_and(|&key| values[key].may_name_property()),
        };
        let so_far = self.dictionaries.entry(dictionary).or_default();
        so_far.keys = so_far.keys.max(keys);
        if may_be_inherited {
            so_far.noticed_at.get_or_insert(self.call);
        }
        so_far
    }

    /// The calls of `dict` whose result a node may be.
    fn dictionaries_in(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<'a> {
        let analysis = self.analysis;
        analysis.values.arrays(node).filter(move |&array| is_dictionary(analysis, array))
    }

    fn compare(&mut self, call: NodeId, node: NodeId, other: NodeId) {
        let Analysis { program, bindings, values, .. } = self.analysis;
        // Where there may be other objects than arrays, the helper cannot tell a record from those.
        let uses_helper = bindings.builtin_call(program, call).is_none()
            || values.equality(program, call) == Equality::Guarded;
        let mut kinds = values.spelt_out_for(other);
        if uses_helper && !values.has_only_plain_objects() && !kinds.is_empty() {
            kinds |= Kinds::ARRAY;
        }
        let is_spelt_out = |&array: &NodeId| {
            let own = if values.may_resize(array) {
                Kinds::ARRAY
            } else {
                Kinds::array_of(program.arguments(array).len())
            };
            own.intersects(kinds)
        };
        self.see_arrays_in_full(values.arrays(node).filter(is_spelt_out).collect());
    }

    fn see(&mut self, nodes: &[NodeId]) {
        let values = self.analysis.values;
        self.seen.extend(nodes.iter().flat_map(|&node| values.arrays(node)));
    }

    fn see_in_full(&mut self, nodes: &[NodeId]) {
        let values = self.analysis.values;
        self.see_arrays_in_full(nodes.iter().flat_map(|&node| values.arrays(node)).collect());
    }

    fn see_arrays_in_full(&mut self, mut waiting: Vec<NodeId>) {
        let Analysis { program, bindings, values, .. } = self.analysis;
        while let Some(array) = waiting.pop() {
            if self.seen_in_full.insert(array) {
                self.seen.insert(array);
                if is_dictionary(self.analysis, array) {
                    self.dictionaries.entry(array).or_default().noticed_at.get_or_insert(self.call);
                }
                waiting.extend(values.arrays_inside(program, bindings, array));
            }
        }
    }
}

fn is_dictionary(Analysis { program, bindings, .. }: Analysis, maker: NodeId) -> bool {
    matches!(bindings.builtin_call(program, maker), Some((Builtin::Dict, [])))
}
