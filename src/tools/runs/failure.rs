//! Tells a run-time error in terms of the source, from the engine's stack trace and the source map.

use serde::Deserialize;

use crate::compiler::js::print::{Output, SourceMap};
use crate::compiler::source::diagnostic::{Diagnostic, harmless};
use crate::compiler::source::{Locator, Source, hints};

const MOST_CALLS: usize = 12;
const MOST_CALLS_OF_OVERFLOW: usize = 3;

/// Something that a program threw.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    /// The class and the message.
    pub text: String,
    pub is_overflow: bool,
    /// If a function has got a wrong number of arguments.
    counts: Option<Counts>,
    /// The frames in compiled code, innermost first.
    frames: Vec<Frame>,
    /// Its file, line and column, if a host module has thrown it.
    host: Option<String>,
}

#[derive(Deserialize)]
struct Counts {
    takes: usize,
    given: usize,
}

/// Lines and columns count from 1, as V8 gives them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Frame {
    function: String,
    position: (u32, u32),
    /// Only V8 tells where the function starts.
    function_position: Option<(u32, u32)>,
}

/// A frame in terms of the source.
#[derive(PartialEq)]
struct Call<'a> {
    offset: u32,
    function: Option<&'a str>,
}

impl Failure {
    /// The error at its place in the source. That needs the `output` that ran, with its source map.
    pub fn diagnostic(&self, output: Option<&Output>) -> Diagnostic {
        let error = output.and_then(|output| self.placed(output));
        let error = error.unwrap_or_else(|| Diagnostic::error("run-time", &self.text));
        let help =
            if self.is_overflow { Some(hints::OVERFLOW) } else { hints::for_error(&self.text) };
        error.help_if(help.map(Into::into))
    }

    /// The same as text, followed by the chain of calls.
    pub fn render(&self, source: &Source, output: Option<&Output>, color: bool) -> String {
        let mut text = self.diagnostic(output).render(source, color);
        if let Some(place) = &self.host {
            text += &format!("\n    at {}", harmless(place));
        }
        for (line, _) in output.map(|output| self.chain(output)).unwrap_or_default() {
            text += &format!("\n    {line}");
        }
        text
    }

    fn placed(&self, output: &Output) -> Option<Diagnostic> {
        let map = output.source_map.as_ref()?;
        let miscalled = self.miscalled(map);
        // If the host has made a wrong call, the function is all that there is to point at.
        let offset = self.calls(map).first().or(miscalled.as_ref())?.offset;

        let error = Diagnostic::error("run-time", self.text_at(offset, output));
        let error = map.sources().attribute(error.at(map.token_at(offset), ""));
        let help = match (&self.counts, miscalled) {
            (Some(Counts { takes, given }), Some(Call { offset: start, .. })) => {
                let is_elsewhere = map.sources().index_at(start) != map.sources().index_at(offset);
                let (file, position) = place(map, start);
                let place = if is_elsewhere { format!("{file}:{position}") } else { position };
                Some(format!("`fun` at {place} takes {takes} and was given {given}"))
            }
            _ if self.text.contains("undefined") && is_call_on_document(map, offset) => {
                Some(hints::NEEDS_PAGE.replacen("that", "`document`", 1))
            }
            _ => output.warnings.iter().find_map(|warning| warning.help_for(&error)),
        };
        Some(error.help_if(help))
    }

    /// The engine names the field of a record, where the author wrote an index.
    fn text_at(&self, offset: u32, output: &Output) -> String {
        if let Some((_, index)) = output.field_reads.iter().find(|(start, _)| *start == offset)
            && let [before, _field, after] = self.text.splitn(3, '\'').collect::<Vec<_>>()[..]
        {
            return format!("{before}'{index}'{after}");
        }
        self.text.clone()
    }

    /// The function that has got a wrong number of arguments. Its frame comes after the helper's.
    fn miscalled<'a>(&'a self, map: &'a SourceMap) -> Option<Call<'a>> {
        self.counts.as_ref()?;
        self.frames.get(1)?.call(map)
    }

    fn calls<'a>(&'a self, map: &'a SourceMap) -> Vec<Call<'a>> {
        // A wrong count is found inside the callee, and an overflow on entering it. Both are the call's
        // fault.
        let skipped = if self.counts.is_some() { 2 } else { usize::from(self.is_overflow) };
        let frames = self.frames.iter().skip(skipped);
        frames
            .filter(|frame| !frame.function.starts_with('$'))
            .filter_map(|frame| frame.call(map))
            .collect()
    }

    /// The lines that tell the chain of calls, each with the offset of its place in the source.
    pub fn chain(&self, output: &Output) -> Vec<(String, Option<u32>)> {
        let mut lines = Vec::new();
        let Some(map) = &output.source_map else { return lines };
        let calls = self.calls(map);
        if calls.len() < 2 {
            return lines;
        }
        let runs: Vec<&[Call]> = calls.chunk_by(|a, b| a == b).collect();
        let most = if self.is_overflow { MOST_CALLS_OF_OVERFLOW } else { MOST_CALLS };
        for run in runs.iter().take(most) {
            let (file, position) = place(map, run[0].offset);
            let mut line = harmless(&match run[0].function {
                Some(function) => format!("at {function} ({file}:{position})"),
                None => format!("at {file}:{position}"),
            });
            match run.len() {
                1 => {}
                _ if self.is_overflow => line += ", again and again",
                count => line += &format!(", {count} times"),
            }
            lines.push((line, Some(run[0].offset)));
        }
        if runs.len() > most {
            lines.push(("...".into(), None));
        }
        lines
    }
}

impl Frame {
    fn call<'a>(&'a self, map: &'a SourceMap) -> Option<Call<'a>> {
        let origin =
            |(line, column): (u32, u32)| map.origin(line.checked_sub(1)?, column.checked_sub(1)?);
        let function = match self.function_position {
            Some(start) => origin(start).map(|start| map.name(start).unwrap_or("fun")),
            None => Some(&*self.function).filter(|name| !name.is_empty()),
        };
        Some(Call { offset: origin(self.position)?.offset, function })
    }
}

/// As in `send(document, …)`. Outside a page, that word is `undefined`.
fn is_call_on_document(map: &SourceMap, offset: u32) -> bool {
    let parenthesis = map.token_at(map.token_at(offset).end);
    [parenthesis, map.token_at(parenthesis.end)].map(|token| token.of(map.sources().text()))
        == ["(", "document"]
}

/// The name of the file that an offset lies in, and its `line:column` there.
fn place(map: &SourceMap, offset: u32) -> (&str, String) {
    let file = map.sources().file_at(offset);
    let spot = Locator::new(file.source.shown_text()).locate(offset - file.start);
    (file.source.name(), format!("{}:{}", spot.line + 1, spot.column + 1))
}
