//! Child processes.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use serde_json::{Value, json};

use super::calls::{Ticket, ask, fetch, tell, wait_for};
use crate::system::{Captured, Launch, STDERR_END, Status};

pub fn own_node() -> Option<OsString> {
    ask::<Option<String>>("ownNode", json!([])).map(Into::into)
}

pub async fn run_in_place(job: &impl Serialize) -> Option<Value> {
    wait_for("runInPlace", json!([job])).await.ok()?
}

/// Node has forgotten them by the time that it runs any code.
pub fn ignored_signals() -> Vec<&'static str> {
    Vec::new()
}

pub fn forward_interrupts() {
    tell("forwardInterrupts", json!([]));
}

pub(super) fn described(Launch { program, args, without, folder }: &Launch) -> Value {
    let args: Vec<_> = args.iter().map(|arg| arg.to_string_lossy()).collect();
    let (program, folder) =
        (program.to_string_lossy(), folder.as_ref().map(|it| it.to_string_lossy()));
    json!({ "program": program, "args": args, "without": without, "folder": folder })
}

pub fn output(launch: &Launch) -> io::Result<Vec<u8>> {
    fetch("output", json!([described(launch)]))
}

pub async fn foreground(launch: &Launch) -> io::Result<Status> {
    wait_for("foreground", json!([described(launch)])).await
}

pub async fn capture(
    launch: &Launch,
    input: Option<&Path>,
    limit: Duration,
    most_output: usize,
) -> io::Result<Captured> {
    let input = input.map(Path::to_string_lossy);
    let args = json!([described(launch), input, limit.as_secs_f64(), most_output, STDERR_END]);
    let ((end, stderr), stdout) = Ticket::new("capture", args, &[]).later().await?;
    Ok(Captured { stdout, stderr, end })
}
