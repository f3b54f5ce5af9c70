//! The file system.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::calls::{ask, attempt, fetch, send, tell};
use super::paths::{self, spelt};
use crate::system::{Access, FileKind, Metadata};

pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    fetch("read", json!([spelt(path), most]))
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    attempt("metadata", json!([spelt(path)]))
}

pub fn list(folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
    let entries: Vec<(String, FileKind)> = attempt("list", json!([spelt(folder)]))?;
    Ok(entries.into_iter().map(|(name, kind)| (name.into(), kind)).collect())
}

pub fn read_link(path: &Path) -> io::Result<PathBuf> {
    attempt::<String>("readLink", json!([spelt(path)])).map(paths::path)
}

pub fn absolute(path: &Path) -> PathBuf {
    let full = attempt::<String>("absolute", json!([spelt(path)]));
    full.map_or_else(|_| path.into(), |full| paths::path(full).components().collect())
}

pub fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    attempt::<String>("canonicalize", json!([spelt(path)])).map(paths::path)
}

pub fn create_folders(path: &Path) -> io::Result<()> {
    send("createFolders", json!([spelt(path)]), &[])
}

pub fn create(path: &Path, contents: &[u8], access: Access) -> io::Result<()> {
    let model = if let Access::Like(model) = access { Some(spelt(model)) } else { None };
    send("create", json!([spelt(path), matches!(access, Access::Ordinary), model]), contents)
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    send("checkWritable", json!([spelt(path)]), &[])
}

pub fn overwrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    send("overwrite", json!([spelt(path)]), contents)
}

pub fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    send("append", json!([spelt(path)]), contents)
}

pub fn write_descriptor(number: i32, contents: &[u8]) -> io::Result<()> {
    send("write", json!([number]), contents)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    send("rename", json!([spelt(from), spelt(to)]), &[])
}

pub struct Draft(pub PathBuf);

impl Draft {
    pub fn new(path: &Path, contents: &[u8], access: Access) -> io::Result<Self> {
        tell("addDraft", json!([spelt(path)]));
        let draft = Self(path.into());
        create(path, contents, access)?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        tell("removeDraft", json!([spelt(&self.0)]));
    }
}

pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> Result<Self, (PathBuf, io::Error)> {
        let parent = absolute(&paths::path(ask::<String>("temporaryFolder", json!([]))));
        let path = parent.join(format!("eggc-{:x}", super::random()));
        // It is known first, so that a signal finds it at any moment.
        tell("addLeftover", json!([spelt(&path)]));
        send("createPrivateFolder", json!([spelt(&path)]), &[]).map_err(|cause| (parent, cause))?;
        Ok(Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        tell("removeLeftover", json!([spelt(&self.0)]));
    }
}
