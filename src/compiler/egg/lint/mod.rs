//! Warns of code that is sure to throw if reached, or sure not to do what it seems to.

mod calls;
mod special_forms;
mod undefined;

use rustc_hash::FxHashSet;

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::exposure::{Exposure, UNEXPORTABLE};
use crate::compiler::egg::forms::{Form, MAIN, Malformed, NodeId, Program, Symbol};
use crate::compiler::egg::resolve::{Bindings, Origin, VarId, Variable};
use crate::compiler::egg::syntax::{foreign, token_at};
use crate::compiler::js::HostModule;
use crate::compiler::source::Span;
use crate::compiler::source::diagnostic::{Diagnostic, quoted};
use crate::compiler::source::hints::{MOST_WARNINGS, capped};

pub fn warnings(
    program: &Program,
    bindings: &Bindings,
    imports: &[HostModule],
    exposure: Exposure,
) -> Vec<Diagnostic> {
    let linter = Linter { program, bindings, imports };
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
        if exposure.top_level_variables && UNEXPORTABLE.contains(&linter.word_of(var)) {
            findings.push((bindings.writes[var][0], Finding::Unexportable(var)));
        }
    }
    findings.sort_by_key(|&(node, _)| program[node].span.start);

    let shown = findings.iter().take(MOST_WARNINGS);
    capped(shown.map(|&(node, finding)| linter.describe(node, finding)).collect(), findings.len())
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
}

struct Linter<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
    imports: &'a [HostModule],
}

impl Linter<'_> {
    fn find(&self, node: NodeId) -> Option<Finding> {
        match self.program[node].form {
            Form::Word(_) | Form::Set { .. } if self.bindings.is_undefined(node) => {
                Some(Finding::Undefined)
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
                .help("inside a function, use `set` to change an outer variable")
                .fix(token_at(self.program.text, self.program[node].span.start), Some("set"))
            }
            Finding::Unexportable(var) => self.unexportable(var),
        }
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
        let Variable { origin: Origin::Defined(_), outer: Some(outer), .. } =
            bindings.scopes[local]
        else {
            return None;
        };
        let is_builtin_or_import = bindings.scopes[outer].origin.function().is_none();
        if is_builtin_or_import {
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
