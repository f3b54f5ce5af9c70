//! Finds the files that go with each program.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::compiler::source::Language;
use crate::compiler::source::encoding::Encoding;
use crate::system::files::input::read_bytes;
use crate::system::files::paths::{is_file, is_stdio, real, shown};
use crate::system::files::patterns;
use crate::system::files::scratch::ScratchFolder;
use crate::system::files::search::Search;
use crate::system::terminal::{Result, Stop};

pub struct Case<'a> {
    pub program: &'a Path,
    pub out: PathBuf,
    pub has_out: bool,
    /// Its standard input.
    pub input: Option<PathBuf>,
    /// Holds the input, if that had to be decoded.
    _scratch: Option<ScratchFolder>,
}

pub struct Cases<'a> {
    pub tests: Vec<Case<'a>>,
    /// How many programs are left alone.
    pub without_out: usize,
}

impl<'a> Cases<'a> {
    /// For an update, a program that is named by itself needs no `.out` file yet.
    pub fn find(search: &'a Search, paths: &[PathBuf], is_update: bool) -> Result<Self> {
        let named: HashSet<PathBuf> = patterns::expand(paths).into_iter().collect();
        let mut cases = Self { tests: Vec::new(), without_out: 0 };
        for program in search.paths() {
            if named.contains(program) {
                check_named(program)?;
            }
            let out = program.with_extension("out");
            let has_out = is_file(&out);
            if has_out || (is_update && named.contains(program)) {
                let (input, _scratch) = input_for(program)?;
                cases.tests.push(Case { program, out, has_out, input, _scratch });
            } else {
                cases.without_out += 1;
            }
        }
        if is_update {
            cases.check_targets()?;
        }
        Ok(cases)
    }

    fn check_targets(&self) -> Result {
        let mut seen = HashSet::new();
        for Case { out, .. } in &self.tests {
            let target = real(out);
            if Language::of_file(&target).is_some() {
                return Err(Stop::cannot("write", out, "it is a link to a program"));
            }
            if !seen.insert(target) {
                return Err(Stop::cannot("write", out, "two programs would share it; rename one"));
            }
        }
        Ok(())
    }
}

/// A `.in` file with a byte-order mark is given as the UTF-8 that someone would type.
fn input_for(program: &Path) -> Result<(Option<PathBuf>, Option<ScratchFolder>)> {
    let file = program.with_extension("in");
    if !is_file(&file) {
        return Ok((None, None));
    }
    let bytes = read_bytes(&file)?;
    let Some((encoding, mark)) = Encoding::marked(&bytes) else { return Ok((Some(file), None)) };
    let folder = ScratchFolder::new()?;
    let copy = folder.write("input", encoding.decode(&bytes[mark..]).0.as_bytes())?;
    Ok((Some(copy), Some(folder)))
}

fn check_named(program: &Path) -> Result {
    if is_stdio(program) {
        return Err(Stop::refusal("test cannot read a program from standard input; name its file"));
    }
    let ending = program.extension().map(|ending| ending.to_ascii_lowercase());
    if ending.is_some_and(|ending| ending == "out" || ending == "in") {
        let advice = shown(&program.with_extension("egg"));
        return Err(Stop::refusal(format!(
            "{} is no program; name {advice} instead",
            shown(program)
        )));
    }
    read_bytes(program).map(drop)
}
