//! Someone else's compiler, as `--compiler` names it.

use std::ffi::OsString;
use std::process::Command;
use std::time::Duration;

use super::{End, Trial};
use crate::tools::system::capture::{Ending, capture};
use crate::tools::system::cleanup::ScratchFolder;
use crate::tools::system::paths::absolute;
use crate::tools::system::{Result, Stop};
use eggc::tooling::commands::language_name;

const MOST_CODE: usize = 64 << 20;

/// The command, split into words as a shell would. No shell ever sees it.
#[derive(Clone)]
pub struct Compiler(Vec<String>);

impl Compiler {
    pub fn parse(command: &str) -> std::result::Result<Self, String> {
        let words = shlex::split(command).ok_or("a quote is never closed")?;
        match words.iter().skip(1).any(|word| word.contains("{}")) {
            true => Ok(Self(words)),
            false => {
                Err("put {} where the file's name goes, as in 'node my-compiler.js {}'".into())
            }
        }
    }

    /// Returns the JavaScript, or why there is none.
    pub fn compile(
        &self,
        trial: &Trial,
        text: &str,
        limit: Duration,
    ) -> Result<std::result::Result<String, End>> {
        let scratch = ScratchFolder::new()?;
        let copy =
            scratch.write(&format!("program.{}", language_name(trial.source.language())), text)?;
        let file = trial.file.map_or_else(|| copy.clone(), absolute);
        // A longer word may be a script for `sh -c`, so it gets only a name that we chose.
        let argument = |word: &String| -> OsString {
            if word == "{}" {
                file.clone().into()
            } else {
                word.replace("{}", &copy.to_string_lossy()).into()
            }
        };
        let mut command = Command::new(&self.0[0]);
        let run = capture(command.args(self.0[1..].iter().map(argument)), limit, MOST_CODE);
        let run = run.map_err(|cause| Stop::cannot("run", self.0[0].as_ref(), cause))?;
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
}
