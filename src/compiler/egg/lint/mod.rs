//! Warns of code that is sure to throw if reached, or sure not to do what it seems to.

mod calls;
mod habits;
mod javascript_names;
mod missing_imports;
mod special_forms;
mod undefined;

use rustc_hash::FxHashSet;

use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::exposure::{Exposure, UNEXPORTABLE};
use crate::compiler::egg::forms::{Form, MAIN, Malformed, NodeId, Program, Symbol};
use crate::compiler::egg::link;
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};
use crate::compiler::egg::syntax::{foreign, token_at};
use crate::compiler::egg::values::Kinds;
use crate::compiler::source::diagnostic::{Diagnostic, quoted};
use crate::compiler::source::hints::{MOST_WARNINGS, capped};
use crate::compiler::source::{Span, sort_by_number};

/// What is amiss, as far as that can be told without knowing any values.
pub struct Findings(Vec<(NodeId, Finding)>);

pub fn find(program: &Program, bindings: &Bindings, exposure: Exposure) -> Findings {
    let linter = Linter { program, bindings };
    let excused = linter.names_from_foreign_forms();
    let is_excused = |node| program.name(node).is_some_and(|name| excused.contains(&name.symbol));

    let mut findings = Vec::new();
    for node in program.nodes.indices() {
        match linter.find(node) {
            Some(Finding::Undefined) if is_excused(node) => {}
            Some(finding) => findings.push((node, finding)),
            None => {}
        }
    }
    findings.extend(bindings.scopes.variables.indices().filter_map(|var| linter.lost_update(var)));
    for var in bindings.scopes.variables_of(MAIN) {
        findings.extend(linter.stale_copy(var));
        if UNEXPORTABLE.contains(&linter.word_of(var)) && linter.is_meant_for_export(var, exposure)
        {
            findings.push((bindings.writes[var][0], Finding::Unexportable(var)));
        }
    }
    Findings(findings)
}

/// Adds what the values show. Each warning is about the file that it points into.
pub fn warnings(analysis: Analysis, Findings(mut findings): Findings) -> Vec<Diagnostic> {
    let Analysis { program, bindings, .. } = analysis;
    let linter = Linter { program, bindings };
    findings.extend(habits::in_values(analysis));
    sort_by_number(&mut findings, |&(node, _)| program[node].span.start as usize);

    let sources = &program.graph.sources;
    let file_of = |&(node, _): &(NodeId, Finding)| program.file_at(program[node].span.start);
    let mut warnings = Vec::new();
    for in_file in findings.chunk_by(|a, b| file_of(a) == file_of(b)) {
        let shown = in_file.iter().take(MOST_WARNINGS);
        let shown = shown.map(|&(node, finding)| sources.attribute(linter.describe(node, finding)));
        let file = &sources.files()[file_of(&in_file[0])];
        for warning in capped(shown.collect(), in_file.len()) {
            warnings.push(if file.specifier.is_some() {
                warning.in_file(&file.source)
            } else {
                warning
            });
        }
    }
    warnings
}

/// Finding is cheap and describing is not, so the two are apart.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Undefined,
    Malformed(Malformed, u32),
    AppliedLiteral,
    WrongCount,
    SurplusArguments(Builtin),
    /// A `define` where `set` was meant, and the outer variable that it hides.
    LostUpdate(VarId),
    Unexportable(VarId),
    /// A read of the copy that `--import` makes of this variable, which may have changed since.
    StaleCopy(VarId),
    /// A test that is never `false`, and the kinds of value that it can have.
    AlwaysTrue(Kinds),
    /// A string with a backslash before this letter.
    Escape(char),
    DictionaryCompared,
}

struct Linter<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
}

impl Linter<'_> {
    fn find(&self, node: NodeId) -> Option<Finding> {
        match self.program[node].form {
            Form::Word(_) | Form::Set { .. } if self.bindings.is_undefined(node) => {
                Some(Finding::Undefined)
            }
            Form::Literal(_) => {
                let letter = habits::escape_in(self.program.literal_text(node)?)?;
                (!self.is_pattern(node)).then_some(Finding::Escape(letter))
            }
            Form::Malformed { fault, count } => Some(Finding::Malformed(fault, count)),
            Form::Call { callee, args } => self.find_in_call(callee, self.program.list(args)),
            _ => None,
        }
    }

    fn describe(&self, node: NodeId, finding: Finding) -> Diagnostic {
        match finding {
            Finding::Undefined => self.undefined(node),
            Finding::Malformed(fault, count) => self.malformed(node, fault, count as usize),
            Finding::AppliedLiteral => self.applied_literal(node),
            Finding::AlwaysTrue(kinds) => self.always_true(node, kinds),
            Finding::Escape(letter) => self.escape(node, letter),
            Finding::DictionaryCompared => self.dictionary_compared(node),
            Finding::WrongCount => self.wrong_count(node),
            Finding::SurplusArguments(builtin) => self.surplus_arguments(node, builtin),
            Finding::LostUpdate(outer) => {
                let word = quoted(self.word_of(outer));
                Diagnostic::warning(
                    "lost-update",
                    format!("this `define` leaves the outer {word} unchanged"),
                )
                .at(self.program[node].span, format!("it makes a new {word}, which nothing reads"))
                .at(self.definition_of(outer), "the outer one is made here")
                .help(if self.program[node].function == MAIN {
                    "use `set` to change a variable of another file"
                } else {
                    "inside a function, use `set` to change an outer variable"
                })
                .fix(token_at(self.program.text, self.program[node].span.start), Some("set"))
            }
            Finding::Unexportable(var) => self.unexportable(var),
            Finding::StaleCopy(original) => {
                let (word, start) = (self.word_of(original), self.program[node].span.start);
                let home = self.program.file_at(self.bindings.scopes[original].name.start);
                let line = self.line_that_imports(self.program.graph.files[home], start);
                Diagnostic::warning(
                    "stale-copy",
                    format!("this {} is a copy, which can go stale", quoted(word)),
                )
                .at(self.program[node].span, "`--import` took its value when this file started")
                .help(format!("to share the variable, start this file with `{line}`"))
            }
        }
    }

    /// The first read of a copy whose original may change after the copy is made.
    fn stale_copy(&self, copy: VarId) -> Option<(NodeId, Finding)> {
        let Self { program, bindings } = self;
        let original = link::original_of(program, bindings, copy)?;
        let may_change = bindings.traits[original].is_set_by_closure
            || bindings.writes[original].last() > bindings.writes[copy].first();
        let read = *bindings.reads[copy].first()?;
        may_change.then_some((read, Finding::StaleCopy(original)))
    }

    /// Whether a variable of the top level is in a module, or in a file that `--import` names.
    fn is_meant_for_export(&self, var: VarId, exposure: Exposure) -> bool {
        let (graph, variable) = (self.program.graph, &self.bindings.scopes[var]);
        exposure.exports(self.program, variable)
            || graph.options.contains(&graph.files[self.program.file_at(variable.name.start)])
    }

    fn unexportable(&self, var: VarId) -> Diagnostic {
        let word = self.word_of(var);
        let reason = match word {
            "default" => "the default export is the program's value",
            _ => "`await import(...)` would take the module for a promise",
        };
        Diagnostic::warning("unexportable", format!("`{word}` is left out of the module's exports"))
            .at(self.definition_of(var), "")
            .help(format!("{reason}; rename the variable"))
    }

    /// A `define` that computes its value from an outer variable, and hides that to no purpose:
    /// `fun(define(count, +(count, 1)))`.
    fn lost_update(&self, local: VarId) -> Option<(NodeId, Finding)> {
        let Self { program, bindings, .. } = self;
        let outer = bindings.scopes.outer(local)?;
        let is_builtin_or_import = bindings.scopes[outer].origin.function().is_none()
            || link::original_of(program, bindings, outer).is_some();
        if is_builtin_or_import || !matches!(bindings.scopes[local].origin, Origin::Defined(_)) {
            return None;
        }
        let writes = &bindings.writes[local];
        let update = writes.iter().find(|&&write| {
            matches!(program[write].form, Form::Define { .. })
                && program.extent(write).has_any(&bindings.reads[outer])
        })?;
        // A read that only feeds such a `define` does not count as a use.
        let feeds_define = |&read: &NodeId| {
            let next = writes.get(writes.partition_point(|&write| write < read));
            bindings.lookup(read).sure != Some(local)
                && next.is_some_and(|&write| program.extent(write).contains(read))
        };
        let is_unused = bindings.reads[local].iter().all(feeds_define);
        is_unused.then_some((*update, Finding::LostUpdate(outer)))
    }

    /// The names that an undefined `def(x, 1)` or the like was meant to introduce. One warning
    /// about `def` says more than many about `x`.
    fn names_from_foreign_forms(&self) -> FxHashSet<Symbol> {
        let program = self.program;
        let is_foreign = |&node: &NodeId| {
            matches!(program[node].form, Form::Word(_))
                && self.bindings.is_undefined(node)
                && foreign::introduces_names(program.source_of(node))
        };
        let mut names = FxHashSet::default();
        for word in program.nodes.indices().filter(is_foreign) {
            if let Some((_, [targets @ .., _value])) = program.call_of(word) {
                names.extend(
                    targets.iter().filter_map(|&target| Some(program.name(target)?.symbol)),
                );
            }
        }
        names
    }

    fn word_of(&self, var: VarId) -> &str {
        self.program.spelling(self.bindings.scopes[var].name.symbol)
    }

    fn definition_of(&self, var: VarId) -> Span {
        self.program.name_span(self.bindings.scopes[var].name)
    }
}
