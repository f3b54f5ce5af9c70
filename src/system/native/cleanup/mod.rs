//! Child processes, scratch folders, drafts and terminal modes that do not outlive eggc, however it ends.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod signals;

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use crate::system::Access;
pub use signals::ignored as ignored_signals;

/// What a signal has to clear away.
struct Leftovers {
    /// Process numbers, each with whether it leads a process group.
    children: Vec<(u32, bool)>,
    folders: Vec<PathBuf>,
    drafts: Vec<PathBuf>,
    /// How the terminal was set before the line editor changed it.
    terminal: Option<signals::TerminalMode>,
    /// Whether Ctrl-C is for the children to handle, rather than the end of eggc.
    forwards_interrupts: bool,
}

impl Leftovers {
    /// The child that runs in eggc's place, and so decides what a signal does.
    fn foreground(&self) -> Option<(u32, bool)> {
        self.children.iter().copied().find(|&(_, is_group)| !is_group)
    }

    fn tidy_up(&self) {
        self.folders.iter().for_each(|folder| _ = std::fs::remove_dir_all(folder));
        self.drafts.iter().for_each(|draft| _ = std::fs::remove_file(draft));
        self.terminal.iter().for_each(signals::TerminalMode::restore);
    }
}

fn leftovers() -> MutexGuard<'static, Leftovers> {
    static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers {
        children: Vec::new(),
        folders: Vec::new(),
        drafts: Vec::new(),
        terminal: None,
        forwards_interrupts: false,
    });
    static WATCHING: Once = Once::new();
    WATCHING.call_once(signals::watch);
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on Ctrl-C is for the children to handle.
pub fn forward_interrupts() {
    leftovers().forwards_interrupts = true;
}

/// Does something that changes the terminal's mode for a while.
pub fn restoring_terminal<T>(action: impl FnOnce() -> T) -> T {
    leftovers().terminal = signals::TerminalMode::current();
    let result = action();
    leftovers().terminal = None;
    result
}

/// Does something short that a signal must not cut in two.
pub fn uninterrupted<T>(action: impl FnOnce() -> T) -> T {
    let _lock = leftovers();
    action()
}

/// A new file that is removed again, unless it has been renamed.
pub struct Draft(pub PathBuf);

impl Draft {
    pub fn new(path: &Path, contents: &[u8], access: Access) -> io::Result<Self> {
        let draft = Self(path.into());
        leftovers().drafts.push(path.into());
        uninterrupted(|| super::files::create(path, contents, access))?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.0);
        leftovers().drafts.retain(|draft| *draft != self.0);
    }
}

/// A private folder in the temporary one, which is removed when this is dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    /// A failure comes with the temporary folder.
    pub fn new() -> Result<Self, (PathBuf, io::Error)> {
        let mut leftovers = leftovers();
        let parent = super::files::absolute(&std::env::temp_dir());
        let path = parent.join(format!("eggc-{:x}", super::random()));
        let builder = &mut std::fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
        builder.create(&path).map_err(|cause| (parent, cause))?;
        leftovers.folders.push(path.clone());
        Ok(Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut leftovers = leftovers();
        _ = std::fs::remove_dir_all(&self.0);
        leftovers.folders.retain(|folder| *folder != self.0);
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

    /// If a signal that ends programs ended this one, eggc goes the same way.
    pub fn wait(&mut self) -> io::Result<ExitStatus> {
        let status = self.child.wait()?;
        signals::share_fate(status);
        Ok(status)
    }

    fn spawn(command: &mut Command, is_group: bool) -> io::Result<Self> {
        signals::prepare(command, is_group);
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
        if self.is_group {
            signals::kill_group(&mut self.child);
        }
        _ = self.child.kill();
        _ = self.child.wait();
        leftovers.children.retain(|&other| other != entry);
    }
}
