//! Folders for eggc's own files.

use std::path::{Path, PathBuf};

use crate::system::terminal::{Result, Stop};
use crate::system::{self, Access};

/// It is private, and does not outlive eggc.
pub struct ScratchFolder(system::Scratch);

impl ScratchFolder {
    pub fn new() -> Result<Self> {
        system::Scratch::new()
            .map(Self)
            .map_err(|(parent, cause)| Stop::cannot("make a folder in", &parent, cause))
    }

    pub fn path(&self) -> &Path {
        &self.0.0
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path().join(name);
        system::create_folders(&path.with_file_name(""))
            .and_then(|()| system::create(&path, contents.as_ref(), Access::Ordinary))
            .map_err(|cause| Stop::cannot("write", &path, cause))?;
        Ok(path)
    }
}
