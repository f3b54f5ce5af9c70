//! All that the playground asks of the compiler.

use serde_json::{Value, json};

use crate::compiler::egg::resolve::Surroundings;
use crate::compiler::egg::{self, Task, link, syntax};
use crate::compiler::imports::{Graph, Import, import_lines};
use crate::compiler::js::capitalized;
use crate::compiler::js::print::Output;
use crate::compiler::source::{Diagnostic, Locator, Source, threads};
use crate::compiler::{self, Options, Purpose};
use crate::tools::editor::explain::explain;
use crate::tools::editor::format::{DEFAULT_WIDTH, format};
use crate::tools::grading::{Exam, Step, files, hangs};
use crate::tools::runs::{Comparison, Failure, Verdict};

const FILE_NAME: &str = "playground.egg";

/// The page's checkboxes.
#[derive(Clone, Copy)]
pub struct Switches {
    optimize: bool,
    extras: bool,
}

impl Switches {
    pub fn new(is_on: impl Fn(&str) -> bool) -> Self {
        Self { optimize: is_on("optimize"), extras: is_on("extras") }
    }

    fn options(self) -> Options {
        Options { source_map: true, optimize: self.optimize, ..Options::default() }
    }

    fn graph(self, source: &Source) -> Result<Graph, Diagnostic> {
        let options = if self.extras { vec![Import::extras()] } else { Vec::new() };
        Graph::without_files(source, &options).map_err(|error| match error.code() {
            "import" => error.help(
                "the playground can import only \"eggc/extras\"; run a program of several files with `eggc run`",
            ),
            _ => error,
        })
    }

    /// The program as `eggc run` compiles it.
    fn compile_to_run(self, source: &Source) -> Result<Output, Diagnostic> {
        compiler::compile(Purpose::Run, &self.graph(source)?, &self.options())
    }
}

fn refusal(error: &Diagnostic, source: &Source) -> Value {
    json!({ "diagnostics": [error.to_value(source)] })
}

pub fn translation(text: &str, switches: Switches) -> Value {
    let source = &Source::new(FILE_NAME, text);
    let options = &Options { keeps_explanations: true, ..switches.options() };
    let translate = || {
        let graph = &switches.graph(source)?;
        let trees = link::parse_files(graph, syntax::parse)?;
        let tree_json = syntax::to_json(&trees[0]);
        let (program, bindings) = &link::link(graph, trees, Surroundings::Closed)?;
        let output = egg::translate(
            program,
            bindings,
            Task { options, purpose: Purpose::Use, is_rewritten: false },
        )?;
        let map = output.source_map.as_ref();
        Ok(json!({
            "diagnostics": output.warnings.iter().map(|it| it.to_value(source)).collect::<Value>(),
            "code": output.code,
            "sourceMap": map.map(|map| map.to_json(source.name())),
            "tree": tree_json,
            "notes": explain(program, bindings),
            "explanations": output.explanations,
            "explainedTokens": map.map(|map| map.explained_tokens().collect::<Vec<_>>()),
        }))
    };
    let mut answer =
        threads::on_large_stack(translate).unwrap_or_else(|error| refusal(&error, source));
    let mut lines = import_lines(source.shown_text()).into_iter();
    answer["importsExtras"] = lines.any(|line| line.specifier == Import::EXTRAS).into();
    answer
}

/// The `code` that `eggc run` would run. Its errors tell a little more than those of the code that is shown.
pub fn script(text: &str, switches: Switches) -> Value {
    let source = &Source::new(FILE_NAME, text);
    match switches.compile_to_run(source) {
        Ok(output) => json!({ "code": output.code }),
        Err(error) => refusal(&error, source),
    }
}

/// Given a program's text and the [`Failure`] of its script as a JSON array: a `diagnostic` and the `calls`.
pub fn failure(request: &str, switches: Switches) -> Value {
    let (text, failure): (String, Failure) = match from_json(request) {
        Ok(request) => request,
        Err(cause) => return json!({ "problem": cause.to_string() }),
    };
    let source = &Source::new(FILE_NAME, text);
    let output = match switches.compile_to_run(source) {
        Ok(output) => output,
        Err(error) => return refusal(&error, source),
    };
    let call = |(text, offset): (String, Option<u32>)| {
        let spot = offset.map(|offset| Locator::new(source.shown_text()).locate(offset));
        let place =
            spot.map(|spot| json!({ "line": spot.line + 1, "utf16Column": spot.utf16_column + 1 }));
        json!({ "text": text, "place": place })
    };
    json!({
        "diagnostic": failure.diagnostic(Some(&output)).to_value(source),
        "calls": failure.chain(&output).into_iter().map(call).collect::<Value>(),
    })
}

pub fn formatted(text: &str) -> Value {
    let source = &Source::new(FILE_NAME, text);
    match threads::on_large_stack(|| format(source.text()?, DEFAULT_WIDTH)) {
        Ok(text) => json!({ "text": text }),
        Err(error) => refusal(&error, source),
    }
}

/// Given a reader's files as a JSON array of `{name, text}`: the [`files::Project`], or a `problem`.
/// A folder has no text.
pub fn preparation(request: &str) -> Value {
    #[derive(serde::Deserialize)]
    struct Given {
        name: String,
        text: Option<String>,
    }
    let file = |Given { name, text }| match text {
        Some(text) => Ok(files::File { name, text }),
        None => Err(files::advice_for_folder(&name)),
    };
    let prepare = || {
        let given: Vec<Given> = from_json(request).map_err(|cause| cause.to_string())?;
        files::project(&given.into_iter().map(file).collect::<Result<Vec<_>, _>>()?)
    };
    match prepare() {
        Ok(project) => json!(project),
        Err(problem) => json!({ "problem": problem }),
    }
}

/// The `text` of a file that someone has dropped on the page, with the line ends of a text area.
pub fn dropped_text(bytes: &[u8]) -> Value {
    json!({ "text": Source::new("", files::File::decode(String::new(), bytes).text).shown_text() })
}

/// Given the step of loading that hangs and those that are skipped already: a `problem`, unless it can be too.
pub fn skipping(request: &str) -> Value {
    match from_json::<(String, Vec<String>)>(request) {
        Ok((step, skipped)) if hangs::can_skip(&step, &skipped) => json!({}),
        Ok(_) => json!({ "problem": capitalized(hangs::NEVER_ENDS) }),
        Err(cause) => json!({ "problem": cause.to_string() }),
    }
}

/// Given an [`Exam`] as JSON: the next `questions`, or the `card` in pieces of `{text, program}`.
pub fn grading(exam: &str) -> Value {
    let part = |(text, program)| json!({ "text": text, "program": program });
    match from_json::<Exam>(exam).as_ref().map(Exam::step) {
        Ok(Step::Ask(questions)) => json!({ "questions": questions }),
        Ok(Step::Done(card)) => {
            json!({ "card": card.parts().into_iter().map(part).collect::<Value>() })
        }
        Err(cause) => json!({ "problem": cause.to_string() }),
    }
}

/// Given the interpreted and the compiled run as a JSON array: a `verdict`, as `eggc diff` names it.
pub fn verdict(runs: &str) -> Value {
    let (interpreted, compiled) = match from_json(runs) {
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
            [$(($name, include_str!(concat!("../../../fixtures/examples/", $name, ".egg")))),*]
        };
    }
    let examples =
        examples!("triangle", "scopes", "hanoi", "primes", "sort", "mandelbrot", "calculator");
    examples.into_iter().map(|(name, text)| json!({ "name": name, "text": text })).collect()
}

/// It goes by way of a `Value`, which takes much less code for each type than reading the text directly.
fn from_json<T: serde::de::DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_value(serde_json::from_slice(text.as_bytes())?)
}
