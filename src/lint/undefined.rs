//! Warnings about words that no scope has.

use super::Linter;
use crate::builtins::Builtin;
use crate::diagnostic::{Diagnostic, quoted};
use crate::forms::{Form, MAIN, NodeId};
use crate::syntax::foreign;

const SPECIAL_FORMS: [&str; 6] = ["define", "set", "fun", "if", "while", "do"];

impl Linter<'_> {
    pub(super) fn undefined(&self, node: NodeId) -> Diagnostic {
        let Self { program, bindings, .. } = self;
        let name = program.name(node).expect("only words and `set`s are undefined");
        let word = program.spelling(name.symbol);
        let is_set = matches!(program[node].form, Form::Set { .. });
        let message = match is_set {
            true => format!("cannot set {}, because it is not defined", quoted(word)),
            false => format!("{} is not defined", quoted(word)),
        };
        let warning =
            Diagnostic::warning("undefined-name", message).at(program.name_span(name), "");

        if let Some(later) = bindings.scopes.innermost(node) {
            return warning
                .at(self.definition_of(later), "this `define` has not run yet")
                .help("a name exists only once its `define` has run");
        }
        if SPECIAL_FORMS.contains(&word) && !is_set {
            return warning.help(format!(
                "`{word}` is a special form, not a value; it only works as `{word}(...)`"
            ));
        }
        if let Some(hint) = foreign::hint(word) {
            return warning.help(hint);
        }
        if let Some(similar) = self.similar_word(node, word) {
            return warning.help(format!("did you mean {}?", quoted(similar)));
        }
        let mut variables = bindings.scopes.variables.indices();
        match variables.find(|&var| bindings.scopes[var].name.symbol == name.symbol) {
            Some(hidden) => {
                warning.at(self.definition_of(hidden), "this one exists only inside its `fun`")
            }
            None => warning
                .help_if(is_set.then(|| "`set` changes a variable; make one with `define`".into())),
        }
    }

    /// The closest word in scope that is about one slip away in every three letters.
    fn similar_word(&self, node: NodeId, word: &str) -> Option<&str> {
        let Self { program, bindings, imports } = self;
        let length = word.chars().count();
        if length > 64 {
            return None;
        }
        let enclosing = std::iter::successors(Some(program[node].function), |&function| {
            (function != MAIN).then(|| program.functions[function].parent)
        });
        let variables = enclosing.flat_map(|function| bindings.scopes.variables_of(function));
        let is_applied = program.call_of(node).is_some();
        let candidates = (variables.map(|var| self.word_of(var)))
            .chain(imports.iter().flat_map(|module| &module.exports).map(|export| &*export.name))
            .chain(Builtin::ALL.map(|(_, name)| name))
            .chain(SPECIAL_FORMS.into_iter().filter(|_| is_applied));

        let (lowercase, tolerance) = (word.to_lowercase(), length / 3);
        candidates
            .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
            .map(|candidate| {
                (strsim::osa_distance(&candidate.to_lowercase(), &lowercase), candidate)
            })
            .filter(|&(distance, _)| distance <= tolerance)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, candidate)| candidate)
    }
}
