//! Someone else's compiler or interpreter, as `--compiler` or `--interpreter` names it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{End, Run};
use crate::compiler::source::Language;
use crate::system::files::paths::{absolute, is_file, shown};
use crate::system::files::scratch::ScratchFolder;
use crate::system::launcher::{COLOR_VARIABLES, programs};
use crate::system::terminal::{Result, Stop};
use crate::system::{self, Captured, Ending, Status};
use crate::tools::runs::MOST_OUTPUT;

/// How many lines of each end of standard error are shown.
const STDERR_END_LINES: usize = 7;

const MOST_CODE: usize = 64 << 20;

/// How JavaScript, Python, Rust, Go, Java, C#, Ruby and Lua say that the stack ran out, in lower case.
const OVERFLOWS: [&str; 7] = [
    "maximum call stack",
    "too much recursion",
    "maximum recursion depth",
    "overflowed its stack",
    "stack overflow",
    "stackoverflow",
    "stack level too deep",
];

/// The command, split into words as a shell would. No shell ever sees it.
#[derive(Clone)]
pub struct External(Vec<String>);

impl std::fmt::Display for External {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0.join(" "))
    }
}

/// What `--compiler` or `--interpreter` names.
#[derive(Clone)]
pub enum Implementation {
    Command(External),
    /// A reader's JavaScript.
    Files(Vec<PathBuf>),
}

impl Implementation {
    pub fn parse(text: &str) -> std::result::Result<Self, String> {
        let path = system::path(text);
        let is_script =
            [".js", ".cjs", ".mjs", ".ts"].iter().any(|it| text.to_lowercase().ends_with(it));
        match is_script && !text.contains("{}") {
            true if is_file(&path) => Ok(Self::Files(vec![path])),
            true if !text.contains(' ') => Err("there is no such file".into()),
            _ => External::parse(text).map(Self::Command),
        }
    }
}

/// A program to give it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a str,
    pub language: Language,
    /// The file that it came from.
    pub file: Option<&'a Path>,
    /// A file for its standard input.
    pub stdin: Option<&'a Path>,
}

impl External {
    pub fn parse(command: &str) -> std::result::Result<Self, String> {
        // On Windows a backslash is part of a path, so it is hidden from the splitting.
        let command = if system::is_windows() { &command.replace('\\', "\0") } else { command };
        let words = shlex::split(command).ok_or("a quote is never closed")?;
        let words: Vec<String> = words.iter().map(|word| word.replace('\0', "\\")).collect();
        if words.iter().skip(1).any(|word| word.contains("{}")) {
            Ok(Self(words))
        } else {
            Err("put {} where the file's name goes, as in 'node my-egg.js {}'".into())
        }
    }

    /// Returns the JavaScript, or why there is none.
    pub async fn compile(
        &self,
        input: Input<'_>,
        limit: Duration,
    ) -> Result<std::result::Result<String, End>> {
        let run = self.run(Input { stdin: None, ..input }, limit, MOST_CODE).await?;
        Ok(match run.end {
            Ending::Exited(Status::SUCCESS) => Ok(String::from_utf8_lossy(&run.stdout).into()),
            Ending::Exited(status) => {
                Err(End::Rejected { message: format!("{status}\n{}", run.stderr) })
            }
            Ending::TimedOut => Err(End::Timeout),
            Ending::Flooded => Err(End::Flood),
        })
    }

    pub async fn interpret(&self, input: Input<'_>, limit: Duration) -> Result<Run> {
        // Reading other encodings and line ends is eggc's addition, so such a file is given as read.
        let is_plain = |file: &&Path| {
            system::read(file, input.text.len() + 1).is_ok_and(|it| it == input.text.as_bytes())
        };
        let run = self
            .run(Input { file: input.file.filter(is_plain), ..input }, limit, MOST_OUTPUT)
            .await?;
        let end = match run.end {
            Ending::Exited(Status::SUCCESS) => End::Value { text: String::new() },
            Ending::Exited(status) if has_overflowed(&status, &run.stderr) => End::Overflow,
            Ending::Exited(status) => {
                End::Failed { message: format!("{status}\n{}", run.stderr).trim_end().into() }
            }
            Ending::TimedOut => End::Timeout,
            Ending::Flooded => End::Flood,
        };
        // On Windows, most languages end their lines with CRLF.
        Ok(Run { output: escaped_text(&run.stdout).replace("\r\n", "\n"), ..Run::silent(end) })
    }

    async fn run(&self, input: Input<'_>, limit: Duration, most_output: usize) -> Result<Captured> {
        let scratch = ScratchFolder::new()?;
        let copy = scratch.write(&format!("program.{}", input.language.name()), input.text)?;
        let file = input.file.map_or_else(|| copy.clone(), absolute);
        // A longer word may be a script for `sh -c`, so it gets only a name that we chose.
        let argument = |word: &String| -> OsString {
            if word == "{}" {
                system::spelling(&file)
            } else {
                with_path(word, &shown(&copy)).into()
            }
        };
        let args = self.0[1..].iter().map(argument).collect();
        let launch = programs::launch((&self.0[0]).into(), args, COLOR_VARIABLES);
        let run = system::capture(&launch, input.stdin, limit, most_output).await;
        let run = run.map_err(|cause| Stop::cannot("run", &system::path(&self.0[0]), cause))?;
        Ok(Captured { stderr: gist(&run.stderr), ..run })
    }
}

/// Puts a path for each `{}`. Its folder may have a space, so a script gets it in quotes, unless the
/// script has those already.
fn with_path(word: &str, path: &str) -> String {
    let is_script = word.contains([' ', '<', '|']);
    let quoted = if !system::is_windows() {
        shlex::try_quote(path).unwrap_or(path.into())
    } else if path.contains([' ', '&', '(']) {
        format!("\"{path}\"").into()
    } else {
        path.into()
    };
    let (mut text, mut open_quote) = (String::new(), None);
    for (index, part) in word.split("{}").enumerate() {
        if index > 0 {
            text += if is_script && open_quote.is_none() { &quoted } else { path };
        }
        for quote in part.matches(['"', '\'']) {
            if open_quote.is_none() {
                open_quote = Some(quote);
            } else if open_quote == Some(quote) {
                open_quote = None;
            }
        }
        text += part;
    }
    text
}

/// The first and the last few lines, without Node's own stack frames.
fn gist(stderr: &str) -> String {
    let is_nodes_frame = |line: &str| line.starts_with("    at ") && line.contains("node:");
    let mut lines: Vec<_> = stderr.trim().lines().filter(|line| !is_nodes_frame(line)).collect();
    if lines.len() > 2 * STDERR_END_LINES + 1 {
        lines.splice(STDERR_END_LINES..lines.len() - STDERR_END_LINES, ["…"]);
    }
    lines.join("\n")
}

fn has_overflowed(status: &Status, stderr: &str) -> bool {
    let is_fault = match status {
        Status::Signal(_, name) => name == "SIGSEGV",
        Status::Code(code) => *code as u32 == 0xC00000FD, // STATUS_STACK_OVERFLOW, on Windows
    };
    let stderr = stderr.to_lowercase();
    is_fault || OVERFLOWS.iter().any(|words| stderr.contains(words))
}

/// Bytes as text, in which those that are not UTF-8 still differ from each other.
pub fn escaped_text(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}
