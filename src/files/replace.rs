//! Writes files as a shell's `>` would, but so that a reader sees the old contents or the new, and
//! never a part.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::files::paths::{has_other_names, real, stops};
use crate::terminal::{Result, Stop};

/// How the name of a file starts while it is being written.
pub const DRAFT_PREFIX: &str = ".eggc-";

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
        staged.commit(contents.as_ref()).map_err(|cause| failed(path, cause))?;
    }
    Ok(())
}

/// Whether a path names a device, a pipe or an open descriptor, which is only ever written to.
pub fn is_stream(path: &Path) -> bool {
    descriptor(path).is_some() || path.metadata().is_ok_and(|old| !old.is_file() && !old.is_dir())
}

enum Staged {
    Stream(File),
    /// A finished copy, and the file that it replaces.
    Draft(NamedTempFile, PathBuf),
    /// A file that has other names, or whose folder takes no new file.
    InPlace(File),
}

impl Staged {
    fn commit(self, contents: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(mut stream) => stream.write_all(contents),
            Self::Draft(draft, target) => draft.persist(target).map(drop).map_err(|it| it.error),
            Self::InPlace(mut file) => {
                file.write_all(contents)?;
                file.set_len(contents.len() as u64)
            }
        }
    }
}

fn stage(path: &Path, contents: &[u8]) -> io::Result<Staged> {
    if is_stream(path) {
        return open_stream(path).map(Staged::Stream);
    }
    let old = match path.metadata() {
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        old => Some(old?),
    };
    // A link stays a link: it is the file behind it that changes.
    let target = real(path);
    let draft = draft_beside(&target, contents, old.as_ref());
    let Some(old) = old else { return Ok(Staged::Draft(draft?, target)) };
    if old.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    let file = File::options().write(true).open(&target)?;
    match draft {
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => Ok(Staged::InPlace(file)),
        // The draft has at least shown that there is room.
        Ok(_) if has_other_names(&old) => Ok(Staged::InPlace(file)),
        draft => Ok(Staged::Draft(draft?, target)),
    }
}

fn draft_beside(
    target: &Path,
    contents: &[u8],
    old: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    fs::create_dir_all(folder)?;
    // Made with `File::create_new`, the draft gets the permissions of an ordinary new file.
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let new = draft.as_file().metadata()?;
            if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
                fchown(draft.as_file(), Some(old.uid()), Some(old.gid()))?;
            }
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(contents)?;
    Ok(draft)
}

/// The entry such as `/dev/fd/1` that a path leads through, if any.
fn descriptor(path: &Path) -> Option<PathBuf> {
    let lists_descriptors = |folder: &Path| {
        folder == "/dev/fd" || (folder.starts_with("/proc") && folder.ends_with("fd"))
    };
    stops(path).into_iter().find(|stop| stop.parent().is_some_and(lists_descriptors))
}

fn open_stream(path: &Path) -> io::Result<File> {
    // Opening a descriptor anew would lose its position in the file.
    #[cfg(unix)]
    if let Some(entry) = descriptor(path)
        && entry.parent() == Some(&real("/dev/fd".as_ref()))
        && entry.symlink_metadata().is_ok()
        && let Some(number) = entry.file_name().and_then(|name| name.to_str()?.parse().ok())
    {
        // SAFETY: the descriptor is open, since it is listed, and it is only copied.
        let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
        return descriptor.try_clone_to_owned().map(File::from);
    }
    File::options().append(true).open(path)
}
