//! A long-lived Node process that takes requests and gives replies, each one line of JSON.

use std::io::{BufRead, BufReader, Write};
use std::process::{ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Node;
use crate::cli::cleanup::Process;
use crate::cli::{Result, Stop};

const STARTUP_LIMIT: Duration = Duration::from_secs(60);

pub struct Worker {
    requests: ChildStdin,
    replies: Receiver<String>,
    _process: Process,
}

/// Why there was no reply.
pub enum Silence {
    TimedOut,
    Died,
}

impl Worker {
    /// Starts `script` with these host modules, and waits until it is ready.
    pub fn start(node: &Node, script: &str, imports: &[String], stderr: Stdio) -> Result<Self> {
        let mut command = node.command(script);
        command.args(imports).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr);
        let mut process =
            Process::background(&mut command).map_err(|cause| node.missing(&cause))?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (requests, stdout) = pipes.expect("both were piped");

        // The channel is bounded, so a program that floods its output waits for the reader.
        let (sender, replies) = sync_channel(64);
        std::thread::spawn(move || {
            BufReader::new(stdout)
                .lines()
                .map_while(std::io::Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        let worker = Self { requests, replies, _process: process };
        match worker.receive::<Option<String>>(STARTUP_LIMIT) {
            Ok(None) => Ok(worker),
            Ok(Some(import_failure)) => Err(Stop::refusal(import_failure)),
            Err(_) => Err(node.unfit()),
        }
    }

    /// A worker that has died shows it at the next [`Self::receive`].
    pub fn send(&mut self, request: &Value) {
        _ = self.requests.write_all(format!("{request}\n").as_bytes());
    }

    pub fn receive<T: DeserializeOwned>(&self, limit: Duration) -> std::result::Result<T, Silence> {
        match self.replies.recv_timeout(limit) {
            Ok(line) => serde_json::from_str(&line).map_err(|_| Silence::Died),
            Err(RecvTimeoutError::Timeout) => Err(Silence::TimedOut),
            Err(RecvTimeoutError::Disconnected) => Err(Silence::Died),
        }
    }
}
