//! Warnings about words that no scope has.

use super::Linter;
use super::javascript_names::{self, Mention};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, MAIN, NodeId, SPECIAL_FORMS};
use crate::compiler::egg::link;
use crate::compiler::egg::syntax::foreign;
use crate::compiler::source::diagnostic::{Diagnostic, quoted};
use crate::compiler::source::hints::{closest, did_you_mean, not_defined, undefined_name};

impl Linter<'_> {
    pub(super) fn undefined(&self, node: NodeId) -> Diagnostic {
        let Self { program, bindings, .. } = self;
        let name = program.name(node).expect("only words and `set`s are undefined");
        let word = program.spelling(name.symbol);
        let is_set = matches!(program[node].form, Form::Set { .. });
        let span = program.name_span(name);
        let warning = if is_set {
            undefined_name(format!("cannot set {}, because it is not defined", quoted(word)), span)
        } else {
            not_defined(word, span)
        };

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
        if let Some(hint) = self.import_hint(word, node) {
            return warning.help(hint);
        }
        let is_in_scope = |wanted: &str| self.words_in_scope(node).any(|known| known == wanted);
        let has_extras = program.graph.sees_extras(self.module_at(span.start));
        let count = program.call_of(node).map(|(_, args)| args.len());
        if let Some(hint) = foreign::hint(word, has_extras) {
            let translation = if is_set { None } else { foreign::translation(word, count) };
            return warning.help(hint).fix(span, translation);
        }
        let similar = closest(word, self.words_in_scope(node));
        let is_slip_of_case = similar.is_some_and(|similar| similar.eq_ignore_ascii_case(word));
        let mention = Mention {
            word,
            is_called: count.is_some(),
            is_set,
            starts_with_variable: word.split_once('.').is_some_and(|(first, _)| is_in_scope(first)),
            has_extras,
        };
        if let Some(hint) = javascript_names::hint(&mention).filter(|_| !is_slip_of_case) {
            return warning.help(hint);
        }
        if similar.is_some() {
            return did_you_mean(warning, span, similar);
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

    fn words_in_scope(&self, node: NodeId) -> impl Iterator<Item = &str> {
        let Self { program, bindings } = self;
        let file = program.file_at(program[node].span.start);
        let enclosing = std::iter::successors(Some(program[node].function), |&function| {
            (function != MAIN).then(|| program.functions[function].parent)
        });
        let variables = enclosing.flat_map(|function| bindings.scopes.variables_of(function));
        let variables =
            variables.filter(move |&var| program.file_at(bindings.scopes[var].name.start) == file);
        let modules = program.graph.seen_by(program.graph.files[file]);
        let imported = modules.flat_map(|module| link::offers(program, bindings, module));
        let is_applied = program.call_of(node).is_some();
        (variables.map(|var| self.word_of(var)))
            .chain(imported.map(|(word, _)| word))
            .chain(Builtin::STANDARD.map(|(_, name)| name))
            .chain(SPECIAL_FORMS.into_iter().filter(move |_| is_applied))
    }
}
