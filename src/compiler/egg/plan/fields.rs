//! Names the fields of a family of records, in the author's words where there are any.
//!
//! A field takes its name from the first of these sources that has one for it. A source whose names for
//! the field differ has none, since any of them could mislead.
//!
//! | From | Egg | Field |
//! | --- | --- | --- |
//! | a name for its index | `define(AGE, 1), element(p, AGE)` | `age` |
//! | a constructor's parameter | `fun(x, y, array(x, y))` | `x` |
//! | an accessor | `define(get-age, fun(p, element(p, 1)))` | `age` |
//! | the variable that it is made from | `array(total, 0)` | `total` |
//! | the variable that it is read into | `define(rest, element(p, 1))` | `rest` |
//! | the shape of a list or a tree | `array(1, list)` | `head` |

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{Form, NodeId, Usage};
use crate::compiler::egg::resolve::Origin;
use crate::compiler::egg::values::{Kinds, may_inherit};
use crate::compiler::js;

/// No word of Egg is empty.
const NAMELESS: &str = "";

pub type Fields = Vec<String>;

/// The fields in the program as it was written, by where their `array(…)` starts. `-O` inlines the
/// constructors and accessors that they are named after.
pub type WrittenFields = FxHashMap<u32, Fields>;

#[derive(Default)]
pub struct Family {
    pub arrays: Vec<NodeId>,
    pub accesses: Vec<Access>,
}

/// An `element(owner, 1)` or a `put(owner, 1, …)` that could just as well name a field.
#[derive(Clone, Copy)]
pub struct Access {
    pub call: NodeId,
    pub owner: NodeId,
    pub key: NodeId,
    pub index: usize,
}

/// The name of each field so far.
pub struct Names {
    fields: Vec<Option<String>>,
    /// A function has a `name`, but nothing else does.
    may_read_function: bool,
}

pub fn names(analysis: Analysis, family: &Family, written: Option<&WrittenFields>) -> Names {
    let Analysis { program, values, .. } = analysis;
    let Family { arrays, accesses } = family;
    let reads = || accesses.iter().filter(|access| program.arguments(access.call).len() == 2);
    let items_of = |array: NodeId| program.arguments(array).iter().copied().enumerate();
    let items = || arrays.iter().flat_map(|&array| items_of(array));

    let indices = items().map(|(index, _)| index).chain(accesses.iter().map(|access| access.index));
    let count = indices.max().map_or(0, |highest| highest + 1);
    let may_read_function = reads().any(|read| values[read.owner].may_be(Kinds::FUNCTION));
    let mut names = Names { fields: vec![None; count], may_read_function };

    let as_written = arrays.iter().filter_map(|&array| written?.get(&program[array].span.start));
    let known = as_written.flat_map(|fields| fields.iter().take(count).enumerate());
    names.offer_if_unanimous(
        known.filter(|(_, name)| !name.starts_with('$')).map(|(index, name)| (index, name.into())),
    );

    let words = Words(analysis);
    names.offer_if_unanimous(
        accesses.iter().filter_map(|access| Some((access.index, words.index_name(access)?))),
    );
    let constructors = arrays.iter().filter(|&&array| words.is_constructor(array, family));
    let parameters = constructors
        .flat_map(|&array| items_of(array))
        .filter(|&(_, item)| words.is_parameter(item));
    names.offer_if_unanimous(
        parameters.filter_map(|(index, item)| Some((index, words.variable(item)?.into()))),
    );
    names.offer_if_unanimous(reads().filter_map(|read| Some((read.index, words.accessor(read)?))));
    // A value that is worked out on the spot has no name, and the name of another need not suit it.
    let varying = items().filter(|&(_, item)| !words.is_constant(item));
    names.offer_if_unanimous(
        varying.map(|(index, item)| (index, words.variable(item).unwrap_or(NAMELESS).into())),
    );
    names.offer_if_unanimous(
        reads().filter_map(|read| Some((read.index, words.target(read)?.into()))),
    );

    let members: FxHashSet<NodeId> = arrays.iter().copied().collect();
    let mut is_link = vec![false; count];
    for (index, item) in items() {
        is_link[index] |= values.arrays(item).any(|array| members.contains(&array));
    }
    for (index, &word) in customary(&is_link).iter().enumerate() {
        names.offer(index, word);
    }
    names
}

impl Names {
    pub fn are_real(&self) -> bool {
        self.fields.iter().all(Option::is_some)
    }

    /// A field without a name gets one such as `$0`. No word of the author's can start with `$` in JavaScript.
    pub fn into_fields(self) -> Fields {
        let fields = self.fields.into_iter().enumerate();
        fields.map(|(index, name)| name.unwrap_or_else(|| format!("${index}"))).collect()
    }

    /// Takes words with the indices of their fields.
    fn offer_if_unanimous<'t>(&mut self, offers: impl Iterator<Item = (usize, Cow<'t, str>)>) {
        let mut agreed: Vec<Option<Cow<str>>> = vec![None; self.fields.len()];
        for (index, word) in offers {
            let differs = agreed[index].as_ref().is_some_and(|earlier| *earlier != word);
            agreed[index] = Some(if differs { NAMELESS.into() } else { word });
        }
        for (index, word) in agreed.iter().enumerate() {
            self.offer(index, word.as_deref().unwrap_or(NAMELESS));
        }
    }

    fn offer(&mut self, index: usize, word: &str) {
        if word == NAMELESS || self.fields[index].is_some() {
            return;
        }
        let name = js::mangle(word);
        // A missing field has to be `undefined`, whatever it is read from.
        let is_inherited = may_inherit(Kinds::NUMBER | Kinds::FUNCTION, &name)
            && (name != "name" || self.may_read_function);
        let is_taken = self.fields.iter().flatten().any(|field| *field == name);
        if !is_inherited && !is_taken {
            self.fields[index] = Some(name.into());
        }
    }
}

/// What everyone calls the fields of a list or a tree, given which of them hold more of the family.
fn customary(is_link: &[bool]) -> &'static [&'static str] {
    match is_link {
        [true, true] => &["left", "right"],
        [false, true] => &["head", "tail"],
        [false, true, true] => &["value", "left", "right"],
        [true, false, true] => &["left", "value", "right"],
        _ => &[],
    }
}

/// Finds the author's words for things.
struct Words<'a, 't>(Analysis<'a, 't>);

impl<'t> Words<'_, 't> {
    /// Whether an array is its function's value, and either the family's only one or all parameters.
    fn is_constructor(&self, array: NodeId, family: &Family) -> bool {
        let program = self.0.program;
        let has_only_parameters =
            || program.arguments(array).iter().all(|&item| self.is_parameter(item));
        program[array].usage == Usage::Returned
            && (family.arrays.len() == 1 || has_only_parameters())
    }

    fn is_parameter(&self, node: NodeId) -> bool {
        let Analysis { program, bindings, .. } = self.0;
        let var = bindings.variable_read(program, node);
        var.is_some_and(|var| {
            bindings.scopes[var].origin == Origin::Parameter(program[node].function)
        })
    }

    /// Whether an item is a literal, or a word for one such as `false` or `nil`.
    fn is_constant(&self, item: NodeId) -> bool {
        let form = self.0.program[item].form;
        form.is_atom() && self.variable(item).is_none()
    }

    /// The variable that an item reads, unless that is a builtin or only names a literal, as `nil` and `HALT` do.
    fn variable(&self, item: NodeId) -> Option<&'t str> {
        let Analysis { program, bindings, .. } = self.0;
        let var = bindings.variable_read(program, item)?;
        let variable = &bindings.scopes[var];
        let word = program.spelling(variable.name.symbol);
        let names_literal = bindings.only_value(program, var).is_some_and(|value| {
            let index = program.literal_index(value);
            bindings.boolean(value).is_some()
                || index == Some(0)
                || (index.is_some() && !word.contains(char::is_lowercase))
        });
        if names_literal || variable.origin.function().is_none() {
            return None;
        }
        Some(word)
    }

    /// The word that stands for an index. One in capitals loses those.
    fn index_name(&self, access: &Access) -> Option<Cow<'t, str>> {
        let program = self.0.program;
        let word = program.spelling(program.name(access.key)?.symbol);
        Some(if word.contains(char::is_lowercase) {
            word.into()
        } else {
            word.to_lowercase().replace('_', "-").into()
        })
    }

    /// The variable that a read defines, unless it only steps along, as in `define(l, element(l, 1))`.
    fn target(&self, read: &Access) -> Option<&'t str> {
        let Analysis { program, bindings, .. } = self.0;
        let parent = program[read.call].parent;
        let Form::Define { name, .. } = program[parent].form else { return None };
        let steps_along = bindings.lookup(read.owner).sure == bindings.lookup(parent).sure;
        if steps_along { None } else { Some(program.spelling(name.symbol)) }
    }

    /// The name of the function that does nothing but this read, and perhaps call what it finds.
    fn accessor(&self, read: &Access) -> Option<Cow<'t, str>> {
        let program = self.0.program;
        let function = program[read.call].function;
        let whole = program.call_of(read.call).map_or(read.call, |(call, _)| call);
        if program.body(function) != whole || !self.is_parameter(read.owner) {
            return None;
        }
        Some(without_verb(program.spelling(program.defined_name(function)?.symbol)))
    }
}

/// `get-name`, `getName` and `name-of` all read a `name`.
fn without_verb(accessor: &str) -> Cow<'_, str> {
    if let Some(rest) = accessor.strip_prefix("get")
        && let Some((first, others)) = rest.split_at_checked(1)
    {
        if matches!(first, "-" | "_") && !others.is_empty() {
            return others.into();
        }
        if first.starts_with(char::is_uppercase) {
            return (first.to_lowercase() + others).into();
        }
    }
    match accessor.strip_suffix("-of") {
        Some(noun) if !noun.is_empty() => noun.into(),
        _ => accessor.into(),
    }
}
