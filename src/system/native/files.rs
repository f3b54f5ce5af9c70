//! The file system.

use std::ffi::OsString;
use std::fs::{self, File, FileType};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::cleanup::uninterrupted;
pub use super::cleanup::{Draft, Scratch};
use crate::system::{Access, FileKind, Metadata};

/// Reads no more than `most` bytes.
pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most as u64) as usize);
    file.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// That of the file behind any links.
pub fn metadata(path: &Path) -> io::Result<Metadata> {
    let file = path.metadata()?;
    let (identity, has_other_names) = cfg_select! {
        unix => {{
            use std::os::unix::fs::MetadataExt;
            (Some(format!("{} {}", file.dev(), file.ino())), file.nlink() > 1)
        }}
        _ => (None, false),
    };
    let (kind, is_read_only) = (kind_of(file.file_type()), file.permissions().readonly());
    Ok(Metadata {
        kind,
        is_read_only,
        has_other_names,
        identity,
        modified: format!("{:?}", file.modified()),
    })
}

pub fn list(folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
    let entry = |entry: fs::DirEntry| {
        (entry.file_name(), entry.file_type().map_or(FileKind::Other, kind_of))
    };
    folder.read_dir()?.map(|result| result.map(entry)).collect()
}

fn kind_of(kind: FileType) -> FileKind {
    match () {
        () if kind.is_symlink() => FileKind::Link,
        () if kind.is_dir() => FileKind::Folder,
        () if kind.is_file() => FileKind::File,
        () => FileKind::Other,
    }
}

pub fn read_link(path: &Path) -> io::Result<PathBuf> {
    path.read_link()
}

/// From the root, with no look at any link.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// On Windows this gives `C:\…` where the standard library gives `\\?\C:\…`.
pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
}

pub fn create_folders(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

/// Makes a file that does not exist yet. A failure may leave it behind.
pub fn create(path: &Path, contents: &[u8], access: Access) -> io::Result<()> {
    let mut options = File::options();
    #[cfg(unix)]
    if !matches!(access, Access::Ordinary) {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let mut file = options.write(true).create_new(true).open(path)?;
    if let Access::Like(model) = access {
        let model = model.metadata()?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let new = file.metadata()?;
            if (new.uid(), new.gid()) != (model.uid(), model.gid()) {
                fchown(&file, Some(model.uid()), Some(model.gid()))?;
            }
        }
        file.set_permissions(model.permissions())?;
    }
    file.write_all(contents)
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path).map(drop)
}

/// Changes an existing file in place.
pub fn overwrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    uninterrupted(|| {
        file.write_all(contents)?;
        file.set_len(contents.len() as u64)
    })
}

pub fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(contents)
}

/// The caller has seen it listed among the open ones.
pub fn write_descriptor(number: i32, contents: &[u8]) -> io::Result<()> {
    cfg_select! {
        unix => {
            // SAFETY: the descriptor is open, and it is only copied.
            let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
            File::from(descriptor.try_clone_to_owned()?).write_all(contents)
        }
        _ => {
            _ = (number, contents);
            Err(io::ErrorKind::Unsupported.into())
        }
    }
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}
