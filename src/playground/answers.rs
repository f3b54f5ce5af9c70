//! All that the playground asks of the compiler.

use serde_json::{Value, json};

use crate::editor::explain::explain;
use crate::editor::format::{DEFAULT_WIDTH, format};
use crate::egg::resolve::Surroundings;
use crate::egg::{self, Task, forms, resolve, syntax};
use crate::grading::{Exam, Step};
use crate::js::{HostModule, Options, Purpose};
use crate::runs::{Comparison, Verdict};
use crate::source::{Diagnostic, JoinedSources, Source, threads};

pub fn translation(text: &str, optimize: bool, has_extras: bool) -> Value {
    let source = &Source::new("playground.egg", text);
    let imports = if has_extras { vec![HostModule::extras()] } else { Vec::new() };
    let options = &Options { source_map: true, optimize, imports, ..Options::default() };
    let translate = || {
        let tree_json = syntax::to_json(source.text()?)?;
        let program = &forms::read(source.text()?)?;
        let bindings = &resolve::resolve(program, Surroundings::Closed(&options.imports))?;
        let sources = &JoinedSources::new(&[], source)?;
        let output =
            egg::translate(program, bindings, Task { sources, options, purpose: Purpose::Use })?;
        Ok(json!({
            "diagnostics": output.warnings.iter().map(|it| it.to_value(source)).collect::<Value>(),
            "code": output.code,
            "sourceMap": output.source_map.map(|map| map.to_json(source.name())),
            "tree": tree_json,
            "notes": explain(program, bindings),
        }))
    };
    let failure = |error: Diagnostic| json!({ "diagnostics": [error.to_value(source)] });
    threads::on_large_stack(translate).unwrap_or_else(failure)
}

pub fn formatted(text: &str) -> Value {
    let source = &Source::new("playground.egg", text);
    match threads::on_large_stack(|| format(source.text()?, DEFAULT_WIDTH)) {
        Ok(text) => json!({ "text": text }),
        Err(error) => json!({ "diagnostics": [error.to_value(source)] }),
    }
}

/// Given an [`Exam`] as JSON: the next `questions`, or the `card` in pieces of `{text, program}`.
pub fn grading(exam: &str) -> Value {
    let part = |(text, program)| json!({ "text": text, "program": program });
    match serde_json::from_str::<Exam>(exam).as_ref().map(Exam::step) {
        Ok(Step::Ask(questions)) => json!({ "questions": questions }),
        Ok(Step::Done(card)) => {
            json!({ "card": card.parts().into_iter().map(part).collect::<Value>() })
        }
        Err(cause) => json!({ "problem": cause.to_string() }),
    }
}

/// Given the interpreted and the compiled run as a JSON array: a `verdict`, as `eggc diff` names it.
pub fn verdict(runs: &str) -> Value {
    let (interpreted, compiled) = match serde_json::from_str(runs) {
        Ok(runs) => runs,
        Err(cause) => return json!({ "verdict": "inconclusive", "reason": cause.to_string() }),
    };
    let comparison =
        Comparison { compiled, compares_messages: true, ..Comparison::new(interpreted) };
    match comparison.verdict() {
        Verdict::Agree => json!({ "verdict": "agree" }),
        Verdict::Mismatch => json!({ "verdict": "mismatch" }),
        Verdict::Inconclusive(reason) => json!({ "verdict": "inconclusive", "reason": reason }),
    }
}

/// The programs that the playground offers, as `{name, text}`.
pub fn examples() -> Value {
    macro_rules! examples {
        ($($name:literal),*) => {
            [$(($name, include_str!(concat!("../../fixtures/examples/", $name, ".egg")))),*]
        };
    }
    let examples =
        examples!("triangle", "scopes", "hanoi", "primes", "sort", "mandelbrot", "calculator");
    examples.into_iter().map(|(name, text)| json!({ "name": name, "text": text })).collect()
}
