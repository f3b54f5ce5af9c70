//! Gets a reader's JavaScript ready to be loaded, hundreds of times over. `runtime/grading` loads it.
//!
//! Readers save all sorts of things: one script, modules, or snippets from the book's sandbox that use
//! each other's globals. `survey` finds out what a file declares and uses, `order` puts the files in
//! an order that works, and `edits` makes the few changes to their text.

mod edits;
mod order;
mod parsing;
mod survey;

use serde::Serialize;

use crate::compiler::source::encoding::Encoding;
use crate::compiler::source::{Diagnostic, threads};
use survey::Survey;

pub use parsing::advice_for_folder;

/// What stands in for the chapter, where a reader has saved only the exercises.
const CHAPTER: (&str, &str) =
    ("eggc's chapter", include_str!("../../../runtime/grading/chapter.js"));

pub struct File {
    pub name: String,
    pub text: String,
}

/// How a file is to be run.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    /// As a page runs it: its top-level names are global.
    Script,
    CommonJs,
    Module,
}

/// A file as `runtime/grading/loading.js` takes it.
#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Prepared {
    pub name: String,
    pub kind: Kind,
    /// Each line has the number that it has in the file.
    code: String,
    /// Those that it declares at its top level, or in a function that it calls on the spot.
    names: Vec<String>,
    /// Those of its top-level names that other code is to find as globals.
    globals: Vec<String>,
    /// Every name in its code.
    identifiers: Vec<String>,
    /// The lines on which it throws or makes an error on purpose.
    throwing_lines: Vec<usize>,
    /// It needs other files of the reader's.
    has_imports: bool,
    /// It uses one of the chapter's globals, or is one of its exercises.
    uses_chapter: bool,
}

/// The files that a reader has named.
#[derive(Serialize)]
pub struct Project {
    /// In the order in which to load them.
    pub files: Vec<Prepared>,
    pub chapter: Prepared,
    /// For the card to pass on.
    pub remarks: Vec<String>,
}

impl File {
    /// As Notepad or PowerShell may have saved it. A stray byte in a comment does no harm.
    pub fn decode(name: String, bytes: &[u8]) -> Self {
        let (encoding, mark) = Encoding::marked(bytes).unwrap_or((Encoding::Utf8, 0));
        Self { name, text: encoding.decode(&bytes[mark..]).0.into() }
    }
}

/// An error says why the files are of no use.
pub fn project(files: &[File]) -> Result<Project, String> {
    on_large_stack(|| {
        let surveys: Vec<Survey> = files.iter().map(Survey::of).collect::<Result<_, _>>()?;
        let (order, remark) = order::working_order(&surveys);
        let among_others = |index: usize| {
            let others = surveys.iter().enumerate().filter(|&(other, _)| other != index);
            prepare(&surveys[index], &others.map(|(_, survey)| survey).collect::<Vec<_>>())
        };
        let chapter = File { name: CHAPTER.0.into(), text: CHAPTER.1.into() };
        Ok(Project {
            files: order.into_iter().map(among_others).collect(),
            chapter: prepare(&Survey::of(&chapter)?, &[]),
            remarks: remark.into_iter().collect(),
        })
    })
}

/// A file that one of the named ones imports or requires.
pub fn dependency(file: &File) -> Result<Prepared, String> {
    on_large_stack(|| Ok(prepare(&Survey::of(file)?, &[])))
}

fn prepare(survey: &Survey, others: &[&Survey]) -> Prepared {
    // An exercise may use the chapter's names and declare them anew, even if the chapter is a module.
    let is_declared_again = |name: &String| {
        others.iter().any(|other| other.kind == Kind::Script && other.declared.contains(name))
    };
    let is_global = |name: &&String| {
        survey.kind == Kind::Script
            || is_declared_again(name)
            || others.iter().any(|other| other.uses_undeclared(name))
    };
    let (code, names) = edits::edited(survey, is_declared_again);
    Prepared {
        name: survey.name.clone(),
        kind: survey.kind,
        code,
        names,
        globals: survey.declared.iter().filter(is_global).cloned().collect(),
        identifiers: survey.identifiers.iter().cloned().collect(),
        throwing_lines: survey.throwing_lines.clone(),
        has_imports: survey.has_imports,
        uses_chapter: survey.uses_chapter(),
    }
}

pub(super) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, String> + Send,
) -> Result<T, String> {
    threads::on_large_stack(|| Ok(work())).map_err(|error: Diagnostic| error.to_string())?
}
