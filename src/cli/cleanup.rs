//! Child processes and scratch folders that do not outlive eggc, however it ends.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

use super::{Result, Stop};

/// What a signal has to clear away.
struct Leftovers {
    /// Process numbers, each with whether it leads a process group.
    children: Vec<(u32, bool)>,
    folders: Vec<PathBuf>,
    /// Whether Ctrl-C is for the children to handle, rather than the end of eggc.
    forwards_interrupts: bool,
}

fn leftovers() -> MutexGuard<'static, Leftovers> {
    static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers {
        children: Vec::new(),
        folders: Vec::new(),
        forwards_interrupts: false,
    });
    #[cfg(unix)]
    unix::watch_signals();
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn forward_interrupts() {
    leftovers().forwards_interrupts = true;
}

pub struct ScratchFolder(TempDir);

impl ScratchFolder {
    pub fn new() -> Result<Self> {
        let mut leftovers = leftovers();
        let folder = TempDir::with_prefix("eggc-");
        let folder = folder
            .map_err(|cause| Stop::cannot("make a folder in", &std::env::temp_dir(), cause))?;
        leftovers.folders.push(folder.path().into());
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: &str) -> Result<PathBuf> {
        let path = self.path().join(name);
        std::fs::write(&path, contents).map_err(|cause| Stop::cannot("write", &path, cause))?;
        Ok(path)
    }
}

/// A child process that is killed when this is dropped.
pub struct Process {
    pub child: Child,
    is_group: bool,
}

impl Process {
    /// Starts a process that shares the terminal.
    pub fn foreground(command: &mut Command) -> io::Result<Self> {
        Self::spawn(command, false)
    }

    /// Starts a process in a group of its own, so that whatever it starts ends with it.
    pub fn background(command: &mut Command) -> io::Result<Self> {
        Self::spawn(command, true)
    }

    pub fn wait(&mut self) -> io::Result<ExitStatus> {
        let status = self.child.wait()?;
        #[cfg(unix)]
        unix::share_interrupt(status);
        Ok(status)
    }

    fn spawn(command: &mut Command, is_group: bool) -> io::Result<Self> {
        #[cfg(unix)]
        unix::prepare(command, is_group);
        // Holding the lock keeps a signal from slipping in between starting and recording.
        let mut leftovers = leftovers();
        let child = command.spawn()?;
        leftovers.children.push((child.id(), is_group));
        Ok(Self { child, is_group })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let entry = (self.child.id(), self.is_group);
        let mut leftovers = leftovers();
        #[cfg(unix)]
        if self.is_group {
            unix::send(entry, libc::SIGKILL);
        }
        _ = self.child.kill();
        _ = self.child.wait();
        leftovers.children.retain(|&other| other != entry);
    }
}

/// Elsewhere, Ctrl-C reaches every process of the console by itself.
#[cfg(unix)]
mod unix {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Command, ExitStatus};
    use std::sync::Once;

    use libc::{SIGHUP, SIGINT, SIGKILL, SIGTERM, c_int};

    pub fn watch_signals() {
        static STARTED: Once = Once::new();
        STARTED.call_once(|| {
            if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP])
            {
                std::thread::spawn(move || signals.forever().for_each(handle));
            }
        });
    }

    fn handle(signal: c_int) {
        let leftovers = super::leftovers();
        if signal == SIGINT && leftovers.forwards_interrupts {
            return leftovers.children.iter().for_each(|&child| send(child, SIGINT));
        }
        leftovers.children.iter().for_each(|&child| send(child, SIGKILL));
        leftovers.folders.iter().for_each(|folder| _ = std::fs::remove_dir_all(folder));
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }

    /// Ctrl-C reaches a foreground child as well, and its death may be noticed first.
    pub fn share_interrupt(status: ExitStatus) {
        if status.signal() == Some(SIGINT) {
            handle(SIGINT);
        }
    }

    pub fn send((id, is_group): (u32, bool), signal: c_int) {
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
}
