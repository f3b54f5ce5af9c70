//! Makes several files of one random program. Its first steps become files that the rest imports, and so
//! a variable is defined in one file, and read and set in others.

use crate::compiler::imports::{Graph, Import, Kind};
use crate::compiler::source::{Diagnostic, Language, Source};
use crate::tools::generate::random::Rng;
use crate::tools::generate::tree::Tree;

const LIBRARIES: [&str; 2] = ["./a.egg", "./b.egg"];

#[derive(Clone, Default)]
pub struct Layout {
    extras: Option<Way>,
    /// How later files get each of the first steps.
    pub libraries: Vec<Way>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Option,
    Line,
    /// Only the next file has a line for it.
    LineInNext,
}

/// A program as files.
#[derive(Default)]
pub struct Files {
    pub program: String,
    /// Each has its specifier.
    libraries: Vec<(&'static str, String)>,
    /// The specifiers that `--import` names.
    options: Vec<&'static str>,
}

impl Layout {
    pub fn random(rng: &mut Rng, has_extras: bool) -> Self {
        let count = if rng.u8(..4) == 0 { rng.usize(1..=LIBRARIES.len()) } else { 0 };
        let ways = [Way::Option, Way::Line, Way::Line, Way::Line, Way::LineInNext];
        Self {
            extras: has_extras.then(|| if rng.bool() { Way::Option } else { Way::Line }),
            libraries: (0..count).map(|_| ways[rng.usize(..ways.len())]).collect(),
        }
    }

    /// The files for a program, which may have been shrunk to fewer steps than there are libraries.
    pub fn files(&self, tree: &Tree) -> Files {
        let parts = tree.children();
        let count = self.libraries.len().min(parts.len().saturating_sub(2));
        let mut files = Files::default();
        let mut lines = String::new();
        match self.extras {
            Some(Way::Option) => files.options.push(Import::EXTRAS),
            Some(_) => lines = line(Import::EXTRAS),
            None => {}
        }
        let mut line_for_next = String::new();
        for (index, specifier) in LIBRARIES.into_iter().enumerate().take(count) {
            files
                .libraries
                .push((specifier, format!("{lines}{line_for_next}{}", parts[index + 1])));
            line_for_next.clear();
            match self.libraries[index] {
                Way::Option => files.options.push(specifier),
                Way::Line => lines += &line(specifier),
                Way::LineInNext => line_for_next = line(specifier),
            }
        }
        let rest = if count == 0 {
            tree.clone()
        } else {
            tree.with_children([&parts[..1], &parts[count + 1..]].concat())
        };
        Files { program: format!("{lines}{line_for_next}{rest}"), ..files }
    }
}

fn line(specifier: &str) -> String {
    format!("#import \"{specifier}\"\n")
}

impl Files {
    pub fn lone(program: &str) -> Self {
        Self { program: program.into(), ..Self::default() }
    }

    pub fn graph(&self, language: Language) -> Result<Graph, Diagnostic> {
        let find = |specifier: &str| match self.libraries.iter().find(|(own, _)| *own == specifier)
        {
            Some((_, text)) => {
                Import::new(specifier, Kind::Egg(Source::new(specifier, text.as_str())))
            }
            None => Import::extras(),
        };
        let options: Vec<Import> = self.options.iter().map(|specifier| find(specifier)).collect();
        let program =
            Import::program(&Source::new("fuzz", self.program.as_str()).in_language(language));
        Graph::gather(&program, &options, &mut |_, specifier| Ok(find(specifier)))
    }

    /// All the files, for a person to read.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (specifier, library) in &self.libraries {
            text += &format!("# {specifier}\n{library}\n");
        }
        if !self.libraries.is_empty() {
            text += "# the program\n";
        }
        text + &self.program
    }

    pub fn import_options(&self) -> String {
        self.options.iter().map(|specifier| format!(" --import {specifier}")).collect()
    }
}
