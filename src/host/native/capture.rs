//! Runs a command within a time and an amount of output, and keeps what it wrote.

use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::host::native::cleanup::Process;

/// Node says what went wrong first and Python says it last, so both ends of standard error are kept.
const STDERR_END: usize = 1500;
const STDERR_END_LINES: usize = 7;

/// How long to wait for the rest of the output once the command and all that it started are gone.
const LAST_WORDS: Duration = Duration::from_secs(1);

pub struct Captured {
    pub stdout: Vec<u8>,
    /// Its first and last few lines.
    pub stderr: String,
    pub end: Ending,
}

pub enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
}

pub fn capture(command: &mut Command, limit: Duration, most_output: usize) -> io::Result<Captured> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut process = Process::background(command)?;
    let pipes = process.child.stdout.take().zip(process.child.stderr.take());
    let (stdout, stderr) = pipes.expect("both were piped");
    let stdout = in_thread(move || read_up_to(stdout, most_output + 1));
    let stderr = in_thread(move || read_both_ends(stderr));

    let (start, mut output) = (Instant::now(), None);
    let end = loop {
        match output {
            None => output = stdout.recv_timeout(Duration::from_millis(10)).ok(),
            Some(_) => std::thread::sleep(Duration::from_micros(200)),
        }
        if output.as_ref().is_some_and(|output| output.len() > most_output) {
            break Ending::Flooded;
        } else if let Some(status) = process.child.try_wait()? {
            break Ending::Exited(status);
        } else if start.elapsed() > limit {
            break Ending::TimedOut;
        }
    };
    drop(process);
    let mut stdout = output.unwrap_or_else(|| stdout.recv_timeout(LAST_WORDS).unwrap_or_default());
    let end = if stdout.len() > most_output { Ending::Flooded } else { end };
    stdout.truncate(most_output);
    let stderr = stderr.recv_timeout(LAST_WORDS).unwrap_or_default();
    let stderr = String::from_utf8_lossy(&stderr);
    let is_nodes_frame = |line: &str| line.starts_with("    at ") && line.contains("node:");
    let mut lines: Vec<_> = stderr.trim().lines().filter(|line| !is_nodes_frame(line)).collect();
    if lines.len() > 2 * STDERR_END_LINES + 1 {
        lines.splice(STDERR_END_LINES..lines.len() - STDERR_END_LINES, ["…"]);
    }
    Ok(Captured { stdout, stderr: lines.join("\n"), end })
}

fn read_both_ends(mut pipe: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    while pipe.by_ref().take(1 << 16).read_to_end(&mut bytes).is_ok_and(|count| count > 0) {
        if bytes.len() > 2 * STDERR_END {
            bytes.drain(STDERR_END..bytes.len() - STDERR_END);
        }
    }
    bytes
}

fn read_up_to(pipe: impl Read, most: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    _ = pipe.take(most as u64).read_to_end(&mut bytes);
    bytes
}

fn in_thread(read: impl FnOnce() -> Vec<u8> + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(read()));
    receiver
}

/// Bytes as text, in which those that are not UTF-8 still differ from each other.
pub fn escaped_text(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}
