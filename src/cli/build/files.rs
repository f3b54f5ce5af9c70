//! Replaces files so that a reader sees the old contents or the new, and never a part.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::cli::input::real;
use crate::cli::{Result, Stop};

/// Writes every file beside its place first, and moves them in only once all are written.
pub fn replace_all(files: &[(&Path, String)]) -> Result {
    let mut staged = Vec::new();
    for (path, contents) in files {
        let draft = stage(path, contents).map_err(|cause| Stop::cannot("write", path, cause))?;
        staged.extend(draft.map(|draft| (path, draft)));
    }
    for (path, (draft, target)) in staged {
        draft.persist(target).map_err(|failure| Stop::cannot("write", path, failure.error))?;
    }
    Ok(())
}

fn stage(path: &Path, contents: &str) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let old = fs::metadata(path).ok();
    // A device or a pipe, such as /dev/null, is written to and never replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, contents).map(|()| None);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // A link stays a link: it is the file behind it that changes.
    let target = real(path);
    let folder = target.parent().unwrap_or(&target);
    fs::create_dir_all(folder)?;

    // Made with `File::create_new`, the draft gets the permissions of an ordinary new file.
    let mut draft = tempfile::Builder::new()
        .prefix(".eggc-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(contents.as_bytes())?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(Some((draft, target)))
}
