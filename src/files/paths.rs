//! Where a path leads, also when its end does not exist yet.

use std::fs::Metadata;
use std::path::{Path, PathBuf};

/// More links than this in one path are taken to be a loop, as Linux does.
const MOST_LINKS: usize = 40;

pub fn is_stdio(path: &Path) -> bool {
    path == "-"
}

/// The path from the root, with links and `..` resolved in all but its last part.
pub fn absolute(path: &Path) -> PathBuf {
    Resolver { links_left: MOST_LINKS }.absolute(path)
}

/// The same, but a link at the end of the path is followed too, even if it leads to nothing.
pub fn real(path: &Path) -> PathBuf {
    Resolver { links_left: MOST_LINKS }.real(path)
}

/// Every stop on the way from [`absolute`] to [`real`].
pub fn stops(path: &Path) -> Vec<PathBuf> {
    Resolver { links_left: MOST_LINKS }.stops(path)
}

struct Resolver {
    links_left: usize,
}

impl Resolver {
    fn absolute(&mut self, path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        let Some(folder) = path.parent() else { return path };
        let folder = self.real(folder);
        match path.file_name() {
            Some(name) => folder.join(name),
            None => folder.parent().unwrap_or(&folder).into(),
        }
    }

    fn real(&mut self, path: &Path) -> PathBuf {
        // On Windows this gives `C:\…` where the standard library gives `\\?\C:\…`.
        dunce::canonicalize(path).unwrap_or_else(|_| self.stops(path).pop().unwrap_or_default())
    }

    fn stops(&mut self, path: &Path) -> Vec<PathBuf> {
        let mut stops = vec![self.absolute(path)];
        while let Some(link) = stops.last().filter(|_| self.links_left > 0)
            && let Ok(target) = link.read_link()
        {
            self.links_left -= 1;
            stops.push(self.absolute(&link.with_file_name("").join(target)));
        }
        stops
    }
}

/// What tells one file from another, whichever of its names leads to it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(file) = if is_stdio(path) { "/dev/stdin".as_ref() } else { path }.metadata() {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode(file.dev(), file.ino());
        }
        Self::Path(real(path))
    }
}

/// Whether a file has hard links.
pub fn has_other_names(file: &Metadata) -> bool {
    cfg_select! {
        unix => std::os::unix::fs::MetadataExt::nlink(file) > 1,
        _ => { _ = file; false }
    }
}
