//! Specifiers and file names as text, for where there is no file system to ask.

/// Where a specifier leads from the file `importer`, as in `lib/b.egg` for `./b.egg` from `lib/a.egg`.
pub fn joined(importer: &str, specifier: &str) -> String {
    if specifier.starts_with(['/', '\\']) || specifier.contains(':') {
        return tidied(specifier);
    }
    let folder = &importer[..importer.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
    tidied(&format!("{folder}{specifier}"))
}

/// A path with forward slashes, and without any `.` or `..` that it can do without.
pub fn tidied(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split(['/', '\\']) {
        match (part, parts.last()) {
            (".", _) => {}
            ("..", Some(&last)) if !matches!(last, ".." | "") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The specifier that leads from the file `importer` to the file `target`.
pub fn relative(importer: &str, target: &str) -> String {
    let (importer, target) = (tidied(importer), tidied(target));
    let mut folder: Vec<&str> = importer.split('/').collect();
    folder.pop();
    let parts: Vec<&str> = target.split('/').collect();
    let shared = folder.iter().zip(&parts).take_while(|(a, b)| a == b).count();
    let is_from_root = target.starts_with('/') || target.contains(':');
    if is_from_root && shared == 0 {
        return target;
    }
    let rest = parts[shared..].join("/");
    match folder.len() - shared {
        0 if rest.starts_with("../") => rest,
        0 => format!("./{rest}"),
        ups => "../".repeat(ups) + &rest,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_specifier_leads_from_its_file_and_back() {
        for (importer, specifier, target) in [
            ("main.egg", "./a.egg", "a.egg"),
            ("lib/a.egg", "./b.egg", "lib/b.egg"),
            ("src\\main.egg", "../lib/b.egg", "lib/b.egg"),
            ("<code>", "../a.egg", "../a.egg"),
            ("/x/y/main.egg", "../a.egg", "/x/a.egg"),
            ("main.egg", "/x/a.egg", "/x/a.egg"),
        ] {
            assert_eq!(joined(importer, specifier), target);
            assert_eq!(relative(importer, target), specifier);
        }
    }
}
