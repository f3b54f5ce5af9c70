//! Tells a run-time error in terms of the source, from V8's stack trace and the source map.

use serde::Deserialize;

use crate::egg::lower::WRONG_COUNT;
use crate::js::print::{Output, SourceMap};
use crate::source::Locator;
use crate::source::Source;
use crate::source::diagnostic::{Diagnostic, harmless};

const MOST_CALLS: usize = 12;
const MOST_CALLS_OF_OVERFLOW: usize = 3;

/// Something that a program threw.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    /// The class and the message.
    pub text: String,
    pub is_overflow: bool,
    /// The frames in compiled code, innermost first.
    pub frames: Vec<Frame>,
}

/// Lines and columns count from 1, as V8 gives them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    function: String,
    position: (u32, u32),
    function_position: (u32, u32),
}

/// A frame in terms of the source.
#[derive(PartialEq)]
struct Call<'a> {
    offset: u32,
    function: Option<&'a str>,
}

impl Failure {
    /// Whether to compile for the report. An interpreted run has no use for a source map, but the
    /// compiler names the limit if that is what made the interpreter overflow.
    pub fn needs_output(&self, is_interpreted: bool) -> bool {
        !is_interpreted || self.is_overflow
    }

    /// The error at its place in the source. That needs the `output` that ran, with its source map.
    pub fn diagnostic(&self, output: Option<&Output>) -> Diagnostic {
        let mut error = Diagnostic::error("run-time", &self.text);
        if let Some(Output { source_map: Some(map), warnings, field_reads, .. }) = output
            && let Some(call) = calls(self, map).first()
        {
            // The engine names the field, which the author never wrote.
            if let Some((_, index)) = field_reads.iter().find(|read| read.0 == call.offset)
                && let Some((problem, _)) = self.text.split_once("(reading '")
            {
                error = Diagnostic::error("run-time", format!("{problem}(reading '{index}')"));
            }
            let help = warnings.iter().find_map(|warning| warning.help_at(call.offset));
            error = error.at(map.token_at(call.offset), "").help_if(help);
        }
        let overflow = "the calls nest too deep; does the recursion have a case that ends it?";
        error.help_if(self.is_overflow.then(|| overflow.into()))
    }

    /// The same as text, followed by the chain of calls.
    pub fn render(&self, source: &Source, output: Option<&Output>, color: bool) -> String {
        let map = output.and_then(|output| output.source_map.as_ref());
        let calls = map.map(|map| calls(self, map)).unwrap_or_default();
        self.diagnostic(output).render(source, color) + &chain(self, &calls, source)
    }
}

fn chain(failure: &Failure, calls: &[Call], source: &Source) -> String {
    let mut text = String::new();
    let runs: Vec<&[Call]> = calls.chunk_by(|a, b| a == b).collect();
    let most = if failure.is_overflow { MOST_CALLS_OF_OVERFLOW } else { MOST_CALLS };
    for run in runs.iter().take(most).filter(|_| calls.len() > 1) {
        let spot = Locator::new(source.shown_text()).locate(run[0].offset);
        let place = format!("{}:{}:{}", source.name(), spot.line + 1, spot.column + 1);
        let line = match run[0].function {
            Some(function) => format!("at {function} ({place})"),
            None => format!("at {place}"),
        };
        text += &format!("\n    {}", harmless(&line));
        match run.len() {
            1 => {}
            _ if failure.is_overflow => text += ", again and again",
            count => text += &format!(", {count} times"),
        }
    }
    if runs.len() > most {
        text += "\n    ...";
    }
    text
}

fn calls<'a>(failure: &Failure, map: &'a SourceMap) -> Vec<Call<'a>> {
    // A wrong count is found inside the callee, and an overflow on entering it. Both are the call's
    // fault.
    let skipped = usize::from(failure.is_overflow || failure.text.ends_with(WRONG_COUNT));
    let origin =
        |(line, column): (u32, u32)| map.origin(line.checked_sub(1)?, column.checked_sub(1)?);
    let frames =
        failure.frames.iter().skip(skipped).filter(|frame| !frame.function.starts_with('$'));
    frames
        .filter_map(|frame| {
            let function =
                origin(frame.function_position).map(|start| map.name(start).unwrap_or("fun"));
            Some(Call { offset: origin(frame.position)?.offset, function })
        })
        .collect()
}
