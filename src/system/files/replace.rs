//! Writes files as a shell's `>` would, but so that a reader sees the old contents or the new, and
//! never a part.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::paths::{kind_of, real, stops};
use crate::system::terminal::{Result, Stop};
use crate::system::{self, Access, DRAFT_PREFIX, Draft, FileKind};

/// How long to wait for another program to let go of a file, and how often to look.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(25);

/// Gets every file ready first, and changes them only once all are.
pub fn replace_all(files: &[(&Path, impl AsRef<[u8]>)]) -> Result {
    let failed = |path: &Path, cause: io::Error| match cause.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedPipe,
        _ => Stop::cannot("write", path, cause),
    };
    let mut staged = Vec::new();
    for (path, contents) in files {
        staged.push(stage(path, contents.as_ref()).map_err(|cause| failed(path, cause))?);
    }
    for ((path, contents), staged) in files.iter().zip(staged) {
        staged.commit(path, contents.as_ref()).map_err(|cause| failed(path, cause))?;
    }
    Ok(())
}

/// Whether a path names a device, a pipe or an open descriptor, which is only ever written to.
pub fn is_stream(path: &Path) -> bool {
    windows_device(path).is_some()
        || descriptor(path).is_some()
        || kind_of(path) == Some(FileKind::Other)
}

enum Staged {
    Stream,
    /// A finished copy, and the file that it replaces.
    Draft(Draft, PathBuf),
    /// A file that has other names, or whose folder takes no new file.
    InPlace,
}

impl Staged {
    fn commit(self, path: &Path, contents: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream => write_stream(path, contents),
            Self::Draft(draft, target) => patiently(|| system::rename(&draft.0, &target)),
            Self::InPlace => system::overwrite(path, contents),
        }
    }
}

fn stage(path: &Path, contents: &[u8]) -> io::Result<Staged> {
    if is_stream(path) {
        return Ok(Staged::Stream);
    }
    let old = match system::metadata(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        old => Some(old?),
    };
    // A link stays a link: it is the file behind it that changes.
    let target = real(path);
    let Some(old) = old else {
        return Ok(Staged::Draft(draft_beside(&target, contents, Access::Ordinary)?, target));
    };
    if old.is_read_only {
        return Err(io::Error::other("the file is read-only"));
    }
    patiently(|| system::check_writable(&target))?;
    match draft_beside(&target, contents, Access::Like(&target)) {
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => Ok(Staged::InPlace),
        // The draft has at least shown that there is room.
        Ok(_) if old.has_other_names => Ok(Staged::InPlace),
        draft => Ok(Staged::Draft(draft?, target)),
    }
}

fn draft_beside(target: &Path, contents: &[u8], access: Access) -> io::Result<Draft> {
    let folder = target.parent().unwrap_or(target);
    system::create_folders(folder)?;
    Draft::new(&folder.join(format!("{DRAFT_PREFIX}{:x}", system::random())), contents, access)
}

/// Windows refuses to replace a file that is open, and a virus scanner or an editor often has one open
/// for a moment.
fn patiently(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_held_open = |cause: &io::Error| {
        matches!(cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
            || cause.raw_os_error() == Some(SHARING_VIOLATION)
    };
    let mut waited = Duration::ZERO;
    loop {
        match change() {
            Err(cause) if system::is_windows() && is_held_open(&cause) && waited < PATIENCE => {
                system::sleep(PAUSE);
                waited += PAUSE;
            }
            result => return result,
        }
    }
}

/// The entry such as `/dev/fd/1` that a path leads through, if any.
fn descriptor(path: &Path) -> Option<PathBuf> {
    let lists_descriptors = |folder: &Path| {
        folder == "/dev/fd" || (folder.starts_with("/proc") && folder.ends_with("fd"))
    };
    stops(path).into_iter().find(|stop| stop.parent().is_some_and(lists_descriptors))
}

/// Windows has these names in every folder.
fn windows_device(path: &Path) -> Option<&'static str> {
    let text = path.to_str().filter(|_| system::is_windows())?;
    let name = text.rsplit(['/', '\\']).next()?;
    ["NUL", "CON"].into_iter().find(|device| name.eq_ignore_ascii_case(device))
}

fn write_stream(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Opening a descriptor anew would lose its position in the file.
    let own = descriptor(path).filter(|entry| {
        entry.parent() == Some(&real("/dev/fd".as_ref())) && system::metadata(entry).is_ok()
    });
    match (windows_device(path), own.and_then(|it| it.file_name()?.to_str()?.parse().ok())) {
        (Some("NUL"), _) => Ok(()),
        (Some(_), _) => system::write(system::Stream::Output, contents),
        (None, Some(number)) => system::write_descriptor(number, contents),
        (None, None) => system::append(path, contents),
    }
}
