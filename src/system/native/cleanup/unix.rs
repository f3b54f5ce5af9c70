//! Signals, process groups and the terminal's mode.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

use libc::{SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, c_int};
use signal_hook::iterator::{SignalsInfo, exfiltrator::WithRawSiginfo};

const ENDING: [(c_int, &str); 4] =
    [(SIGHUP, "SIGHUP"), (SIGINT, "SIGINT"), (SIGQUIT, "SIGQUIT"), (SIGTERM, "SIGTERM")];

/// The signals that whoever started eggc has set to be ignored, as `nohup` does. Node forgets them.
pub fn ignored() -> Vec<&'static str> {
    ENDING.into_iter().filter(|&(signal, _)| is_ignored(signal)).map(|(_, name)| name).collect()
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

pub fn watch() {
    let handled =
        ENDING.into_iter().map(|(signal, _)| signal).filter(|&signal| !is_ignored(signal));
    if let Ok(mut signals) = SignalsInfo::<WithRawSiginfo>::new(handled) {
        std::thread::spawn(move || signals.forever().for_each(handle));
    }
}

fn handle(info: libc::siginfo_t) {
    let (signal, leftovers) = (info.si_signo, super::leftovers());
    if let Some(child) = leftovers.foreground() {
        // SAFETY: each of these signals has a sender, which is 0 for the terminal.
        let is_key = matches!(signal, SIGINT | SIGQUIT) && unsafe { info.si_pid() } == 0;
        // A key has reached the child already.
        if !is_key {
            send(child, signal);
        }
    } else if signal == SIGINT && leftovers.forwards_interrupts {
        leftovers.children.iter().for_each(|&child| send(child, SIGINT));
    } else {
        end(&leftovers, signal);
    }
}

pub fn share_fate(status: ExitStatus) {
    if let Some(signal) =
        status.signal().filter(|&it| ENDING.iter().any(|&(signal, _)| signal == it))
    {
        end(&super::leftovers(), signal);
    }
}

fn end(leftovers: &super::Leftovers, signal: c_int) {
    leftovers.children.iter().for_each(|&child| send(child, SIGKILL));
    leftovers.tidy_up();
    _ = signal_hook::low_level::emulate_default_handler(signal);
}

pub fn kill_group(leader: &mut Child) {
    send((leader.id(), true), SIGKILL);
}

fn send((id, is_group): (u32, bool), signal: c_int) {
    let id = id as libc::pid_t;
    // SAFETY: `kill` touches no memory of this process.
    unsafe { libc::kill(if is_group { -id } else { id }, signal) };
}

pub fn prepare(command: &mut Command, is_group: bool) {
    if is_group {
        command.process_group(0);
    }
    // SIGKILL leaves no time to clean up, but Linux can end the child when this thread ends.
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` is a plain system call, which is allowed between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, SIGKILL);
            Ok(())
        });
    }
}

pub struct TerminalMode(libc::termios);

impl TerminalMode {
    pub fn current() -> Option<Self> {
        // SAFETY: all zeroes is a valid `termios`, and the call only fills it in.
        unsafe {
            let mut mode = std::mem::zeroed();
            (libc::tcgetattr(libc::STDIN_FILENO, &mut mode) == 0).then_some(Self(mode))
        }
    }

    pub fn restore(&self) {
        // The line editor has also asked the terminal to mark what is pasted.
        const STOP_MARKING_PASTES: &[u8] = b"\x1b[?2004l";
        // SAFETY: the calls only read these values. The editor's thread may hold the lock on `stdout`.
        unsafe {
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &self.0);
            if libc::isatty(libc::STDOUT_FILENO) == 1 {
                let (bytes, length) = (STOP_MARKING_PASTES.as_ptr(), STOP_MARKING_PASTES.len());
                libc::write(libc::STDOUT_FILENO, bytes.cast(), length);
            }
        }
    }
}
