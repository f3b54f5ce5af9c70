//! Names the fields of a family of records, in the author's words where there are any.

use crate::egg::forms::{Form, NodeId, Program, Symbol};
use crate::egg::resolve::Bindings;
use crate::egg::values::{Kinds, Values};
use crate::js;

const ORDINALS: [&str; 8] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];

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

pub fn name_fields(
    program: &Program,
    bindings: &Bindings,
    values: &Values,
    family: &Family,
) -> Fields {
    let items = family
        .arrays
        .iter()
        .flat_map(|&array| program.arguments(array).iter().copied().enumerate());
    let reads = || family.reads.iter().map(|&(read, slot)| (slot, read));
    let count = items.clone().chain(reads()).map(|(slot, _)| slot + 1).max().unwrap_or(0);
    // A function has a `name`, but nothing else does.
    let may_read_function =
        reads().any(|(_, read)| values[program.arguments(read)[0]].may_be(Kinds::FUNCTION));

    let variable = |item| {
        let variable = &bindings.scopes[bindings.variable_read(program, item)?];
        variable.origin.function().map(|_| variable.name.symbol)
    };
    let defined = |read: NodeId| match program[program[read].parent].form {
        Form::Define { name, .. }
            if bindings.lookup(program.arguments(read)[0]).sure
                != bindings.lookup(read + 1).sure =>
        {
            Some(name.symbol)
        }
        _ => None,
    };
    let offers = (reads().map(|(slot, read)| (slot, accessor(program, read))))
        .chain(items.map(|(slot, item)| (slot, variable(item))))
        .chain(reads().map(|(slot, read)| (slot, defined(read))));

    let mut fields = vec![String::new(); count];
    for (slot, symbol) in offers {
        let Some(symbol) = symbol.filter(|_| fields[slot].is_empty()) else { continue };
        let name = js::mangle(program.spelling(symbol));
        let is_inherited = INHERITED.contains(&&*name) || (may_read_function && name == "name");
        if !is_inherited && !fields.iter().any(|field| *field == name) {
            fields[slot] = name.into();
        }
    }
    for slot in 0..count {
        let mut name =
            ORDINALS.get(slot).map_or_else(|| format!("item{slot}"), |&name| name.into());
        while fields[slot].is_empty() {
            match fields.contains(&name) {
                true => name.push('_'),
                false => fields[slot] = name.clone(),
            }
        }
    }
    fields
}

/// The name of the function that does nothing but this read, and perhaps call what it finds.
fn accessor(program: &Program, read: NodeId) -> Option<Symbol> {
    let function = program[read].function;
    let body = program.functions[function].body;
    let is_whole = body == read || program.call_of(read).is_some_and(|(call, _)| call == body);
    let is_of_parameter = matches!(program[program.arguments(read)[0]].form, Form::Word(word) if program.parameters(function).iter().any(|it| it.symbol == word));
    program.defined_name(function).filter(|_| is_whole && is_of_parameter).map(|name| name.symbol)
}
