//! One random program: generating it, trying it, and shrinking it if it shows a fault.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use crate::compiler::Options;
use crate::compiler::js::Format;
use crate::compiler::source::{Language, Source};
use crate::tools::generate::random::Rng;

use super::files::{Files, Layout};
use super::tally::Tally;
use super::{Comparer, Comparison, Feature, Trial, Verdict, shrink};
use crate::system;
use crate::system::terminal::{self, Result};
use crate::tools::generate::{egg, mutate, seqalt, tree::Tree};

/// Shrinking often breaks a loop's exit, and must not wait long for those candidates.
const SHRINKING_LIMIT: Duration = Duration::from_millis(150);

/// The first programs are small, so that a plain fault is found in one that shrinks quickly.
const FIRST_SIZE: usize = 8;

/// One thread's means of trying the programs of a seed.
pub struct Fuzzer<'a> {
    pub seed: u64,
    pub language: Language,
    pub without: &'a [Feature],
    pub comparer: Comparer<'a>,
    pub tally: Tally,
    /// Whether each text that shrinking has tried mismatched. Every try may cost a process.
    pub tried: HashMap<String, bool>,
}

/// A generated program, and how to compile it.
pub struct Case {
    tree: Tree,
    checks_value: bool,
    options: Options,
    layout: Layout,
    /// Its text with a few slips, for the parsers.
    mutant: Option<String>,
}

pub enum Fault {
    Program(Case),
    Parser(Case, String),
}

/// A fault that has been shrunk.
pub struct Finding {
    pub program: String,
    pub report: String,
}

impl Fuzzer<'_> {
    /// Tries the program of this number, which is the same on every thread.
    pub async fn try_program(&mut self, index: usize) -> Result<Option<Fault>> {
        let mut rng = Rng::with_seed(
            Rng::with_seed(self.seed).u64(..) ^ Rng::with_seed(!(index as u64)).u64(..),
        );
        let (case, comparison) = loop {
            let case = self.generate(&mut rng, index);
            if let Some(comparison) = self.compare(&case, &case.layout.files(&case.tree)).await? {
                break (case, comparison);
            }
        };
        let verdict = comparison.verdict();
        let fault = match case.mutant.clone() {
            _ if verdict == Verdict::Mismatch => Some(Fault::Program(case)),
            Some(mutant) => {
                self.tally.mutants += 1;
                self.is_misread(&case, &mutant).await?.then_some(Fault::Parser(case, mutant))
            }
            None => None,
        };
        self.tally.add(&comparison, if fault.is_some() { Verdict::Mismatch } else { verdict });
        Ok(fault)
    }

    fn generate(&self, rng: &mut Rng, index: usize) -> Case {
        let (is_egg, is_wild) = (self.language == Language::Egg, index % 2 == 1);
        let full = egg::Recipe::full_size(is_wild);
        let size = (FIRST_SIZE + index / 2).min(full.size as usize) as i32;
        let is_ours = !self.comparer.comparing.is_external();
        let may_import = is_ours && is_egg && self.without.is_empty();
        let has_extras = may_import && rng.u8(..3) == 0;
        let layout = if may_import { Layout::random(rng, has_extras) } else { Layout::default() };

        let mut tree = if is_egg {
            egg::program(rng, &egg::Recipe { size, without: self.without, has_extras, ..full })
        } else {
            seqalt::program(rng, is_wild)
        };
        if !layout.libraries.is_empty() {
            tree = egg::split_into_files(&tree, layout.libraries.len(), rng);
        }
        if is_egg && rng.u8(..8) == 0 && !self.without.contains(&Feature::Comments) {
            tree = egg::commented(&tree, rng);
        }
        let options = Options {
            optimize: is_ours && is_egg && rng.bool(),
            minify: is_ours && rng.u8(..4) == 0,
            format: if is_ours && is_egg && rng.u8(..8) == 0 {
                Format::Esm
            } else {
                Format::Script
            },
            ..Options::default()
        };
        let checks_value = rng.u8(..8) == 0;
        let has_mutant = rng.u8(..4) == 0 && !self.without.contains(&Feature::Errors);
        let mutant = has_mutant.then(|| mutate::mutate(&tree.part(rng).to_string(), rng));
        Case { tree, checks_value, options, layout, mutant }
    }

    async fn compare(&mut self, case: &Case, files: &Files) -> Result<Option<Comparison>> {
        let Ok(graph) = &files.graph(self.language) else { return Ok(None) };
        let trial =
            Trial { graph, file: None, checks_value: case.checks_value, options: &case.options };
        self.comparer.compare_without(self.without, &trial).await
    }

    async fn mismatches(&mut self, case: &Case, text: &str) -> Result<bool> {
        let comparison = self.compare(case, &Files::lone(text)).await?;
        Ok(comparison.is_some_and(|it| it.verdict() == Verdict::Mismatch))
    }

    /// Another parser shows no tree, so all it can be held to is rejecting what does not parse.
    async fn is_misread(&mut self, case: &Case, text: &str) -> Result<bool> {
        let source = self.source(text);
        if self.without.iter().any(|feature| feature.is_written_in(text)) {
            return Ok(false);
        }
        if self.comparer.comparing.is_external() {
            Ok(crate::syntax_tree(&source).is_err() && self.mismatches(case, text).await?)
        } else {
            Ok(!self.comparer.observer.parses_alike(&source, text).await?)
        }
    }

    fn source(&self, text: &str) -> Source {
        Source::new("fuzz", text).in_language(self.language)
    }

    /// Finds the smallest program that still shows the fault, and what goes wrong in it.
    pub async fn shrink(&mut self, fault: Fault) -> Result<Finding> {
        let (case, files, heading) = match fault {
            Fault::Parser(case, text) => {
                let text =
                    shrink::text(&text, async |text| self.is_misread(&case, text).await).await?;
                let heading =
                    format!("the parsers disagree on this text, shown with escapes:\n\n{text:?}");
                (case, Files::lone(&text), heading)
            }
            Fault::Program(case) => {
                let tree = self.smallest(&case).await?;
                let size = terminal::count(tree.size(), "node");
                let files = case.layout.files(&tree);
                let flags = built_with(&case.options, &files);
                let heading = format!("shrunk to {size}{flags}:\n\n{}", files.text());
                (case, files, heading)
            }
        };
        let difference =
            self.compare(&case, &files).await?.map(|it| it.difference()).unwrap_or_default();
        Ok(Finding { program: files.text(), report: format!("{heading}\n\n{difference}") })
    }

    async fn smallest(&mut self, case: &Case) -> Result<Tree> {
        let (timeout, start) = (self.comparer.comparing.timeout, system::now());
        self.compare(case, &case.layout.files(&case.tree)).await?;
        self.comparer.command_limit = timeout.min(SHRINKING_LIMIT + 4 * (system::now() - start));
        self.comparer.observer.limit = SHRINKING_LIMIT;
        // What eggc does also depends on the case's options.
        if !self.comparer.comparing.is_external() {
            self.tried.clear();
        }
        let tidy = if self.language == Language::Egg { egg::with_short_names } else { Tree::clone };
        let mut tree = case.tree.clone();
        // What ran out of time may only have met a busy moment, so it gets a second round.
        for _ in 0..2 {
            let mut inconclusive = HashSet::new();
            tree = shrink::tree(tree, tidy, async |tree| {
                let text = tree.to_string();
                if !self.tried.contains_key(&text) && !inconclusive.contains(&text) {
                    match self.compare(case, &case.layout.files(tree)).await?.map(|it| it.verdict())
                    {
                        Some(Verdict::Inconclusive(_)) => _ = inconclusive.insert(text.clone()),
                        verdict => {
                            _ = self.tried.insert(text.clone(), verdict == Some(Verdict::Mismatch))
                        }
                    }
                }
                Ok(self.tried.get(&text) == Some(&true))
            })
            .await?;
            self.comparer.observer.limit = self.comparer.command_limit;
        }
        (self.comparer.command_limit, self.comparer.observer.limit) = (timeout, timeout);
        self.tried.retain(|text, _| text.len() < 200);
        Ok(tree)
    }
}

fn built_with(options: &Options, files: &Files) -> String {
    let flags = [
        (options.optimize, " -O"),
        (options.minify, " --minify"),
        (options.format == Format::Esm, " --format esm"),
    ];
    let flags: String = flags.iter().filter(|it| it.0).map(|it| it.1).collect();
    let flags = flags + &files.import_options();
    if flags.is_empty() { flags } else { format!(", built with{flags}") }
}
