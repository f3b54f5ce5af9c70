//! Names the fields of a family of records, in the author's words where there are any.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::egg::forms::{Form, NodeId, Program, Usage};
use crate::egg::resolve::{Bindings, Origin};
use crate::egg::values::{Kinds, Values};
use crate::js;

/// What objects, numbers, booleans and functions inherit. A missing field has to be `undefined`.
#[rustfmt::skip]
const INHERITED: [&str; 21] = [
    "__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__", "__proto__", "constructor",
    "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf",
    "toExponential", "toFixed", "toPrecision", "apply", "bind", "call", "caller", "length", "prototype",
];

pub type Fields = Vec<String>;

#[derive(Default)]
pub struct Family {
    pub arrays: Vec<NodeId>,
    /// Each `element(…)`, with its index.
    pub reads: Vec<(NodeId, usize)>,
}

/// The name of each field so far.
pub struct Names {
    fields: Vec<Option<String>>,
    /// A function has a `name`, but nothing else does.
    may_read_function: bool,
}

impl Names {
    /// Takes the first offer for each field: from a constructor's parameter, an accessor, the
    /// variable that it is made from, the one that it is read into, or else the family's shape.
    pub fn of(program: &Program, bindings: &Bindings, values: &Values, family: &Family) -> Self {
        let items_of = |&array: &NodeId| program.arguments(array).iter().copied().enumerate();
        let items = family.arrays.iter().flat_map(items_of);
        let reads = family.reads.iter().map(|&(read, slot)| (slot, read));
        let count = items.clone().chain(reads.clone()).map(|(slot, _)| slot + 1).max().unwrap_or(0);
        let may_read_function = reads
            .clone()
            .any(|(_, read)| values[program.arguments(read)[0]].may_be(Kinds::FUNCTION));
        let mut names = Self { fields: vec![None; count], may_read_function };

        let source = Source { program, bindings };
        let is_only = family.arrays.len() == 1;
        let constructors = family.arrays.iter().filter(|&&it| source.is_constructor(it, is_only));
        let parameters = constructors.flat_map(items_of).filter(|&(_, it)| source.is_parameter(it));
        let offers = (parameters.map(|(slot, item)| (slot, source.variable(item))))
            .chain(reads.clone().map(|(slot, read)| (slot, source.accessor(read))))
            .chain(items.clone().map(|(slot, item)| (slot, source.variable(item))))
            .chain(reads.map(|(slot, read)| (slot, source.target(read))));
        for (slot, word) in offers {
            word.into_iter().for_each(|word| names.offer(slot, &word));
        }

        let members: FxHashSet<NodeId> = family.arrays.iter().copied().collect();
        let mut is_link = vec![false; count];
        for (slot, item) in items {
            is_link[slot] |= values.arrays(item).any(|array| members.contains(&array));
        }
        for (slot, word) in customary(&is_link).iter().enumerate() {
            names.offer(slot, word);
        }
        names
    }

    pub fn are_real(&self) -> bool {
        self.fields.iter().all(Option::is_some)
    }

    /// No word of the author's can start with `$` in JavaScript.
    pub fn into_fields(self) -> Fields {
        let fields = self.fields.into_iter().enumerate();
        fields.map(|(slot, name)| name.unwrap_or_else(|| format!("${slot}"))).collect()
    }

    fn offer(&mut self, slot: usize, word: &str) {
        if self.fields[slot].is_some() {
            return;
        }
        let name = js::mangle(word);
        let is_inherited =
            INHERITED.contains(&&*name) || (self.may_read_function && name == "name");
        if !is_inherited && !self.fields.iter().flatten().any(|field| *field == name) {
            self.fields[slot] = Some(name.into());
        }
    }
}

/// What everyone calls the fields of a list or a tree, given which of them hold more of the family.
fn customary(is_link: &[bool]) -> &'static [&'static str] {
    match is_link {
        [_, true] => &["head", "tail"],
        [false, true, true] => &["value", "left", "right"],
        [true, false, true] => &["left", "value", "right"],
        _ => &[],
    }
}

struct Source<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
}

impl Source<'_> {
    /// Whether an array is its function's value, and either the family's only one or all parameters.
    fn is_constructor(&self, array: NodeId, is_only: bool) -> bool {
        self.program[array].usage == Usage::Returned
            && (is_only || self.program.arguments(array).iter().all(|&it| self.is_parameter(it)))
    }

    fn is_parameter(&self, node: NodeId) -> bool {
        let origin = Origin::Parameter(self.program[node].function);
        let var = self.bindings.variable_read(self.program, node);
        var.is_some_and(|var| self.bindings.scopes[var].origin == origin)
    }

    /// The variable that an item reads, unless that only names a literal, as `nil` does.
    fn variable(&self, item: NodeId) -> Option<Cow<'_, str>> {
        let Self { program, bindings } = self;
        let var = bindings.variable_read(program, item)?;
        let is_end = |value| {
            bindings.boolean(program, value).is_some() || program.literal_index(value) == Some(0)
        };
        let variable = &bindings.scopes[var];
        variable
            .origin
            .function()
            .filter(|_| !bindings.only_value(program, var).is_some_and(is_end))?;
        Some(program.spelling(variable.name.symbol).into())
    }

    /// The variable that a read defines, unless it only steps along, as in `define(l, element(l, 1))`.
    fn target(&self, read: NodeId) -> Option<Cow<'_, str>> {
        let Self { program, bindings } = self;
        let Form::Define { name, .. } = program[program[read].parent].form else { return None };
        let steps =
            bindings.lookup(program.arguments(read)[0]).sure == bindings.lookup(read + 1).sure;
        (!steps).then(|| program.spelling(name.symbol).into())
    }

    /// The name of the function that does nothing but this read, and perhaps call what it finds.
    fn accessor(&self, read: NodeId) -> Option<Cow<'_, str>> {
        let program = self.program;
        let function = program[read].function;
        let body = program.functions[function].body;
        let is_whole = body == read || program.call_of(read).is_some_and(|(call, _)| call == body);
        let name = program
            .defined_name(function)
            .filter(|_| is_whole && self.is_parameter(program.arguments(read)[0]))?;
        Some(without_verb(program.spelling(name.symbol)))
    }
}

/// `get-name`, `getName` and `name-of` all read a `name`.
fn without_verb(accessor: &str) -> Cow<'_, str> {
    match accessor.strip_prefix("get").and_then(|rest| rest.split_at_checked(1)) {
        Some(("-" | "_", noun)) if !noun.is_empty() => noun.into(),
        Some((first, rest)) if first.starts_with(char::is_uppercase) => {
            (first.to_lowercase() + rest).into()
        }
        _ => {
            accessor.strip_suffix("-of").filter(|noun| !noun.is_empty()).unwrap_or(accessor).into()
        }
    }
}
