//! Keeps a test that has gone wrong from waiting for ever. No test measures time.

use std::process::{Child, Command};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Far more than any command needs, even on a busy machine.
const LIMIT: Duration = Duration::from_secs(600);

/// How long a process may take to end.
const GRACE: Duration = Duration::from_secs(20);

/// Unless this is dropped in time, the process is ended, and with it every wait for it.
pub struct Deadline(mpsc::Sender<()>);

impl Deadline {
    pub fn for_process(child: &Child, command: &Command) -> Self {
        let (sender, dropped) = mpsc::channel();
        let (id, name) = (child.id(), format!("{command:?}"));
        let has_passed = move |time| dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        std::thread::spawn(move || {
            if has_passed(LIMIT) {
                end(id);
                // Something that it has started may still hold its pipes open.
                if has_passed(GRACE) {
                    _ = std::io::Write::write_all(
                        &mut std::io::stderr(),
                        format!("{name} never ends\n").as_bytes(),
                    );
                    std::process::exit(1);
                }
            }
        });
        Self(sender)
    }
}

/// Asks a process to end, so that it can take its own children with it.
pub fn end(id: u32) {
    let id = &id.to_string();
    let (program, args) = if cfg!(windows) {
        ("taskkill", vec!["/t", "/f", "/pid", id])
    } else {
        ("sh", vec!["-c", "kill $0", id])
    };
    _ = Command::new(program).args(args).output();
}
