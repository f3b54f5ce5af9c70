//! Guesses which file a line was meant to name.

use std::path::Path;

use crate::compiler::source::hints::closest;
use crate::system;

/// The help for an `#import` of `specifier`, which leads to `file`, where there is none.
pub fn help(specifier: &str, file: &Path) -> Option<String> {
    let wanted = file.file_name()?.to_str()?;
    let start = specifier.strip_suffix(wanted)?;
    let entries = system::list(&Path::new(".").join(file.parent()?)).ok()?;
    let mut names: Vec<&str> = entries.iter().filter_map(|(name, _)| name.to_str()).collect();
    names.retain(|&name| name != wanted);
    names.sort_unstable();

    // Notepad adds this ending, and Windows then hides it.
    if let Some(name) = names.iter().find(|name| name.strip_suffix(".txt") == Some(wanted)) {
        return Some(format!("the file is called {name}; take the `.txt` off its name"));
    }
    // Endings are alike anyway, so they must not make `a.egg` look like `b.egg`.
    let stem = |name: &'_ str| name.rsplit_once('.').map_or(name.len(), |(stem, _)| stem.len());
    names.retain(|name| [".egg", ".mjs", ".js"].iter().any(|it| name.to_lowercase().ends_with(it)));
    let similar = closest(&wanted[..stem(wanted)], names.iter().map(|name| &name[..stem(name)]))?;
    let name = names.iter().find(|name| &name[..stem(name)] == similar)?;
    Some(format!("did you mean `#import \"{start}{name}\"`?"))
}
