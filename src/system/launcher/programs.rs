//! Finds the programs that eggc starts.

use std::ffi::OsString;

use crate::system::files::paths::is_file;
use crate::system::{self, Launch};

/// The kinds of program that can be started. Commands such as `npx` are scripts of the last two.
const WINDOWS_ENDINGS: [&str; 4] = ["exe", "com", "cmd", "bat"];

pub fn launch(program: OsString, args: Vec<OsString>, without: &'static [&'static str]) -> Launch {
    let found = system::is_windows().then(|| find_on_windows(&program)).flatten();
    Launch { program: found.unwrap_or(program), args, without, folder: None }
}

/// By itself, Windows looks only for an `.exe`.
fn find_on_windows(program: &OsString) -> Option<OsString> {
    let (name, search) = (system::path(program), system::variable("PATH").unwrap_or_default());
    let search = search.to_string_lossy().replace('"', "");
    let folders =
        if name.iter().count() > 1 { vec![""] } else { search.split(';').chain(["."]).collect() };
    let has_ending = WINDOWS_ENDINGS
        .iter()
        .any(|end| name.extension().is_some_and(|it| it.eq_ignore_ascii_case(end)));
    let names = WINDOWS_ENDINGS
        .map(|end| if has_ending { name.clone() } else { name.with_added_extension(end) });
    let mut candidates = folders
        .into_iter()
        .flat_map(|folder| names.each_ref().map(|name| system::path(folder).join(name)));
    candidates.find(|path| is_file(path)).map(|path| system::spelling(&system::absolute(&path)))
}
