//! Keys that are known before the program runs, and what JavaScript's own prototypes have under them.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::Kinds;
use crate::compiler::egg::forms::{Form, NodeId, Program};
use crate::compiler::egg::resolve::Bindings;

/// Elements at the indices below this are followed one by one, and the others all together.
pub const MOST_TRACKED_ELEMENTS: usize = 32;

/// Two different ones never mean the same property.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'t> {
    Index(usize),
    Name(&'t str),
}

/// The key that a node always is: a literal, or a word such as the `X` of `define(X, 0)`.
pub fn fixed_key<'t>(program: &Program<'t>, bindings: &Bindings, node: NodeId) -> Option<Key<'t>> {
    let literal = bindings.literal_of(program, node)?;
    match program.literal_text(literal) {
        // "1" is the same property as 1.
        Some(name) => (!name.starts_with(|c: char| c.is_ascii_digit())).then_some(Key::Name(name)),
        None => program
            .literal_index(literal)
            .filter(|&index| index < MOST_TRACKED_ELEMENTS)
            .map(Key::Index),
    }
}

impl Bindings {
    /// The node itself if it is a literal, or else the literal that a word always reads.
    pub fn literal_of(&self, program: &Program, node: NodeId) -> Option<NodeId> {
        let named = self.variable_read(program, node).and_then(|var| self.only_value(program, var));
        Some(named.unwrap_or(node)).filter(|&value| matches!(program[value].form, Form::Literal(_)))
    }
}

const OF_ALL: &str = "__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ __proto__ constructor \
    hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf";

const OF_KINDS: [(Kinds, &str); 4] = [
    (
        Kinds::ARRAY,
        "at concat copyWithin entries every fill filter find findIndex findLast findLastIndex flat flatMap forEach \
         includes indexOf join keys lastIndexOf length map pop push reduce reduceRight reverse shift slice some sort \
         splice toReversed toSorted toSpliced unshift values with",
    ),
    (
        Kinds::STRING,
        "anchor at big blink bold charAt charCodeAt codePointAt concat endsWith fixed fontcolor fontsize includes \
         indexOf isWellFormed italics lastIndexOf length link localeCompare match matchAll normalize padEnd padStart \
         repeat replace replaceAll search slice small split startsWith strike sub substr substring sup \
         toLocaleLowerCase toLocaleUpperCase toLowerCase toUpperCase toWellFormed trim trimEnd trimLeft trimRight \
         trimStart",
    ),
    (Kinds::NUMBER, "toExponential toFixed toPrecision"),
    (Kinds::FUNCTION, "apply arguments bind call caller length name prototype"),
];

/// Whether a plain object has a property of this name from JavaScript.
pub fn objects_inherit(name: &str) -> bool {
    OF_ALL.split(' ').any(|known| known == name)
}

/// Whether any value at all has one. This is asked of every string in a program, so it uses a table.
pub fn anything_inherits(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let lists = OF_KINDS.iter().map(|&(_, names)| names).chain([OF_ALL]);
        lists.flat_map(|names| names.split(' ')).collect()
    });
    NAMES.contains(name)
}

/// Whether a value of one of these kinds may have a property of this name from JavaScript.
pub fn may_inherit(kinds: Kinds, name: &str) -> bool {
    let has_prototype = kinds.intersects(!(Kinds::DICTIONARY | Kinds::UNDEFINED));
    let is_listed = |&(kind, names): &(Kinds, &str)| {
        kinds.intersects(kind) && names.split(' ').any(|it| it == name)
    };
    has_prototype && (objects_inherit(name) || OF_KINDS.iter().any(is_listed))
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::{Kinds, may_inherit};

    #[test]
    fn the_lists_have_every_name_that_node_has() {
        for (kinds, value) in [
            (Kinds::ARRAY, "[]"),
            (Kinds::STRING, "''"),
            (Kinds::NUMBER, "0"),
            (Kinds::BOOLEAN, "true"),
            (Kinds::FUNCTION, "function () {}"),
        ] {
            let script = format!(
                "for (let it = Object({value}); it; it = Object.getPrototypeOf(it)) \
                 console.log(Object.getOwnPropertyNames(it).join(' '))"
            );
            let printed = Command::new("node").args(["-e", &script]).output().unwrap().stdout;
            let names = String::from_utf8(printed).unwrap();
            assert!(names.contains("hasOwnProperty"));
            for name in names.split_whitespace() {
                assert!(may_inherit(kinds, name), "{value} has {name}");
            }
        }
    }
}
