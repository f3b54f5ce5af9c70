//! Someone else's compiler, as `--compiler` names it.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::{End, Trial};
use crate::cli::cleanup::{Process, ScratchFolder};
use crate::cli::input::{absolute, language_name};
use crate::cli::{Result, Stop};

const MOST_CODE: u64 = 64 << 20;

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
        let log = scratch.path().join("stderr");
        let stderr = File::create(&log).map_err(|cause| Stop::cannot("write", &log, cause))?;

        let mut command = Command::new(&self.0[0]);
        command
            .args(self.0[1..].iter().map(argument))
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(stderr);
        let cannot_run = |cause| Stop::cannot("run", self.0[0].as_ref(), cause);
        let mut process = Process::background(&mut command).map_err(cannot_run)?;

        let (start, (sender, finished)) = (Instant::now(), mpsc::channel());
        let stdout = process.child.stdout.take().expect("it was piped");
        std::thread::spawn(move || {
            let mut code = Vec::new();
            _ = stdout.take(MOST_CODE).read_to_end(&mut code);
            sender.send(code)
        });
        let Ok(code) = finished.recv_timeout(limit) else { return Ok(Err(End::Timeout)) };
        while start.elapsed() < limit {
            match process.child.try_wait().map_err(cannot_run)? {
                Some(status) if status.success() => {
                    return Ok(Ok(String::from_utf8_lossy(&code).into()));
                }
                Some(status) => {
                    return Ok(Err(End::Rejected {
                        message: format!("{status}\n{}", first_lines(&log)),
                    }));
                }
                None => std::thread::sleep(Duration::from_micros(200)),
            }
        }
        Ok(Err(End::Timeout))
    }
}

fn first_lines(log: &std::path::Path) -> String {
    let mut start = Vec::new();
    _ = File::open(log).and_then(|file| file.take(2000).read_to_end(&mut start));
    String::from_utf8_lossy(&start).trim().lines().take(8).collect::<Vec<_>>().join("\n")
}
