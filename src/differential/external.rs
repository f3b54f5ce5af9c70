//! Someone else's compiler or interpreter, as `--compiler` or `--interpreter` names it.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crate::Language;
use crate::tooling::commands::language_name;

use super::observer::MOST_OUTPUT;
use super::{End, Run};
use crate::files::paths::absolute;
use crate::host::native::capture::{Captured, Ending, capture, escaped_text};
use crate::host::native::cleanup::ScratchFolder;
use crate::terminal::{Result, Stop};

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

/// A program to give it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a str,
    pub language: Language,
    /// The file that it came from.
    pub file: Option<&'a Path>,
}

impl External {
    pub fn parse(command: &str) -> std::result::Result<Self, String> {
        let words = shlex::split(command).ok_or("a quote is never closed")?;
        match words.iter().skip(1).any(|word| word.contains("{}")) {
            true => Ok(Self(words)),
            false => Err("put {} where the file's name goes, as in 'node my-egg.js {}'".into()),
        }
    }

    /// Returns the JavaScript, or why there is none.
    pub fn compile(
        &self,
        input: Input,
        limit: Duration,
    ) -> Result<std::result::Result<String, End>> {
        let run = self.run(input, limit, MOST_CODE)?;
        Ok(match run.end {
            Ending::Exited(status) if status.success() => {
                Ok(String::from_utf8_lossy(&run.stdout).into())
            }
            Ending::Exited(status) => {
                Err(End::Rejected { message: format!("{status}\n{}", run.stderr) })
            }
            Ending::TimedOut => Err(End::Timeout),
            Ending::Flooded => Err(End::Flood),
        })
    }

    pub fn interpret(&self, input: Input, limit: Duration) -> Result<Run> {
        // Reading other encodings and line ends is eggc's addition, so such a file is given as read.
        let is_plain =
            |file: &&Path| std::fs::read(file).is_ok_and(|it| it == input.text.as_bytes());
        let run =
            self.run(Input { file: input.file.filter(is_plain), ..input }, limit, MOST_OUTPUT)?;
        let end = match run.end {
            Ending::Exited(status) if status.success() => End::Value { text: String::new() },
            Ending::Exited(status) if has_overflowed(status, &run.stderr) => End::Overflow,
            Ending::Exited(status) => {
                End::Failed { message: format!("{status}\n{}", run.stderr).trim_end().into() }
            }
            Ending::TimedOut => End::Timeout,
            Ending::Flooded => End::Flood,
        };
        // On Windows, most languages end their lines with CRLF.
        Ok(Run { output: escaped_text(&run.stdout).replace("\r\n", "\n"), ..Run::silent(end) })
    }

    fn run(&self, input: Input, limit: Duration, most_output: usize) -> Result<Captured> {
        let scratch = ScratchFolder::new()?;
        let copy =
            scratch.write(&format!("program.{}", language_name(input.language)), input.text)?;
        let file = input.file.map_or_else(|| copy.clone(), absolute);
        // A longer word may be a script for `sh -c`, so it gets only a name that we chose.
        let argument = |word: &String| -> OsString {
            if word == "{}" {
                file.clone().into()
            } else {
                word.replace("{}", &copy.to_string_lossy()).into()
            }
        };
        let mut command = Command::new(&self.0[0]);
        capture(command.args(self.0[1..].iter().map(argument)), limit, most_output)
            .map_err(|cause| Stop::cannot("run", self.0[0].as_ref(), cause))
    }
}

fn has_overflowed(status: ExitStatus, stderr: &str) -> bool {
    #[cfg(unix)]
    let is_fault = std::os::unix::process::ExitStatusExt::signal(&status) == Some(libc::SIGSEGV);
    #[cfg(not(unix))]
    let is_fault = status.code() == Some(0xC00000FD_u32 as i32); // STATUS_STACK_OVERFLOW
    let stderr = stderr.to_lowercase();
    is_fault || OVERFLOWS.iter().any(|words| stderr.contains(words))
}
