//! What the compiler concluded about a program, in words.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::{Form, MAIN, NodeId, Program};
use crate::compiler::egg::plan::inheritance;
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};
use crate::compiler::source::{Locator, Span};

/// The extent of every expression, and what every name resolved to, as JSON. Positions are a line
/// and a UTF-16 column counted from 0, as in a source map.
pub fn explain(program: &Program, bindings: &Bindings) -> Value {
    let explainer = Explainer::new(program, bindings);

    let mut notes: Vec<(Span, Value)> = Vec::new();
    for (id, node) in program.nodes.iter_enumerated() {
        notes.push((node.span, json!({})));
        if let Some(name) = program.name(id) {
            notes.push((program.name_span(name), json!(explainer.name(id))));
        }
        if let Form::Fun(function) = node.form {
            let note = || json!(Note::parameter());
            notes.extend(
                program.parameters(function).iter().map(|&name| (program.name_span(name), note())),
            );
        }
    }
    positioned(notes, program.text)
}

/// What a name resolved to, and why.
#[derive(serde::Serialize)]
pub struct Note {
    pub kind: &'static str,
    pub reason: String,
}

impl Note {
    pub fn parameter() -> Self {
        note("local", "a parameter of this function")
    }
}

pub struct Explainer<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
    inherited: FxHashMap<VarId, VarId>,
}

impl<'a> Explainer<'a> {
    pub fn new(program: &'a Program, bindings: &'a Bindings) -> Self {
        Self {
            program,
            bindings,
            inherited: inheritance::find(program, bindings, Exposure::default()),
        }
    }

    pub fn name(&self, node: NodeId) -> Note {
        let lookup = self.bindings.lookup(node);
        if let Some(var) = lookup.certain() {
            return self.variable(node, var);
        }
        let Some(first) = lookup.maybes.first() else {
            return note("undefined", "no scope has this name here, so it throws a ReferenceError");
        };
        let otherwise = match lookup.sure.map(|var| self.bindings.scopes[var].origin) {
            Some(Origin::Builtin(_)) => "it is the builtin",
            Some(_) => "it is an outer variable",
            None => "it throws a ReferenceError",
        };
        let cure = if self.inherited.contains_key(first) {
            "The variable starts as a copy of that, so no test is needed"
        } else {
            "The output tests a flag to find out"
        };
        note(
            "decided at run time",
            &format!("its `define` may not have run yet, and until then {otherwise}. {cure}"),
        )
    }

    fn variable(&self, node: NodeId, var: VarId) -> Note {
        let Some(owner) = self.bindings.scopes[var].origin.function() else {
            return match self.bindings.fixed_builtin(var) {
                Some(_) => {
                    note("builtin", "nothing rebinds it here, so it becomes plain JavaScript")
                }
                None if matches!(self.bindings.scopes[var].origin, Origin::Import(_)) => {
                    note("imported", "a name from one of the imports")
                }
                None if self.bindings.writes[var].is_empty() => {
                    note("builtin", "its value is taken when the program starts")
                }
                None => note("builtin", "the program may `set` it, so it is kept in a variable"),
            };
        };
        let (program, made_at) = (self.program, self.bindings.scopes[var].name.start);
        if program.file_at(made_at) != program.file_at(program[node].span.start) {
            let file = program.graph.sources.file_at(made_at).source.file_name();
            return note("imported", &format!("a variable that is shared with {file}"));
        }
        let scope = match (owner == MAIN, owner == self.program[node].function) {
            (true, _) => "the top level",
            (false, true) => "this function",
            (false, false) => "an enclosing function",
        };
        let kind = if owner == self.program[node].function { "local" } else { "captured" };
        note(kind, &format!("a variable of {scope}, surely bound here"))
    }
}

fn note(kind: &'static str, reason: &str) -> Note {
    Note { kind, reason: reason.into() }
}

/// Adds `start` and `end` to each note. Sorting first lets each pass read the text once.
fn positioned(mut notes: Vec<(Span, Value)>, text: &str) -> Value {
    for key in ["end", "start"] {
        let offset = |span: Span| if key == "end" { span.end } else { span.start };
        notes.sort_by_key(|&(span, _)| offset(span));
        let mut locator = Locator::new(text);
        for (span, note) in &mut notes {
            let spot = locator.locate(offset(*span));
            note[key] = json!([spot.line, spot.utf16_column]);
        }
    }
    notes.into_iter().map(|(_, note)| note).collect()
}
