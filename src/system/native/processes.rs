//! Child processes.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::Value;

use super::cleanup::Process;
pub use super::cleanup::{forward_interrupts, ignored_signals};
use crate::system::{Captured, Ending, Launch, STDERR_END, Status};

/// How long to wait for the rest of the output once the command and all that it started are gone.
const LAST_WORDS: Duration = Duration::from_secs(1);

/// The Node that eggc itself runs under.
pub fn own_node() -> Option<OsString> {
    None
}

/// Runs a program under that Node, if that can be done. It returns only if there is a mishap to report.
pub async fn run_in_place(_job: &impl Serialize) -> Option<Value> {
    None
}

pub(super) fn command(launch: &Launch) -> Command {
    let mut command = Command::new(&launch.program);
    command.args(&launch.args);
    launch.folder.iter().for_each(|folder| _ = command.current_dir(folder));
    launch.without.iter().for_each(|name| _ = command.env_remove(name));
    command
}

pub(super) fn status_of(status: ExitStatus) -> Status {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Status::Signal(
            signal,
            signal_hook::low_level::signal_name(signal).unwrap_or("?").into(),
        );
    }
    Status::Code(status.code().unwrap_or(1))
}

/// What a short command prints.
pub fn output(launch: &Launch) -> io::Result<Vec<u8>> {
    Ok(command(launch).stdin(Stdio::null()).output()?.stdout)
}

/// Runs a command in eggc's place: with its terminal, and getting its signals.
pub async fn foreground(launch: &Launch) -> io::Result<Status> {
    Process::foreground(&mut command(launch))?.wait().map(status_of)
}

/// Runs a command within a time and an amount of output, and ends all that it has started.
pub async fn capture(
    launch: &Launch,
    input: Option<&Path>,
    limit: Duration,
    most_output: usize,
) -> io::Result<Captured> {
    let command = &mut command(launch);
    let input = input.map(File::open).transpose()?;
    command
        .stdin(input.map_or(Stdio::null(), Stdio::from))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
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
            break Ending::Exited(status_of(status));
        } else if start.elapsed() > limit {
            break Ending::TimedOut;
        }
    };
    drop(process);
    let mut stdout = output.unwrap_or_else(|| stdout.recv_timeout(LAST_WORDS).unwrap_or_default());
    let end = if stdout.len() > most_output { Ending::Flooded } else { end };
    stdout.truncate(most_output);
    let stderr = stderr.recv_timeout(LAST_WORDS).unwrap_or_default();
    Ok(Captured { stdout, stderr: String::from_utf8_lossy(&stderr).into(), end })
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
