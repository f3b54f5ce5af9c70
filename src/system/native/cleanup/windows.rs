//! Ctrl-C, which on Windows reaches every process of the console by itself.

use std::process::{Child, Command, ExitStatus};

/// The status of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 0xC000_013A_u32 as i32;

pub fn ignored() -> Vec<&'static str> {
    Vec::new()
}

pub fn watch() {
    _ = ctrlc::set_handler(|| {
        let leftovers = super::leftovers();
        if !leftovers.forwards_interrupts && leftovers.foreground().is_none() {
            end(&leftovers);
        }
    });
}

pub fn share_fate(status: ExitStatus) {
    if status.code() == Some(INTERRUPTED) {
        end(&super::leftovers());
    }
}

fn end(leftovers: &super::Leftovers) {
    leftovers.tidy_up();
    std::process::exit(INTERRUPTED);
}

/// There are no process groups, but a process that still runs leads to its descendants.
pub fn kill_group(leader: &mut Child) {
    if matches!(leader.try_wait(), Ok(None)) {
        _ = Command::new("taskkill").args(["/T", "/F", "/PID", &leader.id().to_string()]).output();
    }
}

pub fn prepare(_command: &mut Command, _is_group: bool) {}

/// There is none to keep, since the shells of Windows set the console's mode for themselves.
pub enum TerminalMode {}

impl TerminalMode {
    pub fn current() -> Option<Self> {
        None
    }

    pub fn restore(&self) {}
}
