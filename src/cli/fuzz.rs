use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use eggc::{Format, Language, Options, Source};
use fastrand::Rng;

use crate::tools::differential::generate::{egg, mutate, seqalt, tree::Tree};
use crate::tools::differential::{Comparer, Comparing, Comparison, Trial, Verdict};
use crate::tools::differential::{shrink, tally::Tally};
use crate::tools::node::Node;
use crate::tools::system::{Result, Stop, parallel, terminal};
use eggc::tooling::commands::parse_language;

/// Shrinking often breaks a loop's exit, and must not wait long for those candidates.
const SHRINKING_LIMIT: Duration = Duration::from_millis(150);

/// Compare random programs compiled and interpreted, and shrink the first mismatch
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc fuzz
  eggc fuzz --seed 7 --count 100000
  eggc fuzz --count 200 --compiler 'node my-compiler.js {}'")]
pub struct Fuzz {
    /// The same seed gives the same programs [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// egg or seqalt
    #[arg(long, value_name = "NAME", default_value = "egg", value_parser = parse_language)]
    language: Language,
    #[command(flatten)]
    comparing: Comparing,
}

/// One generated program, and how to compile it.
struct Case {
    tree: Tree,
    checks_value: bool,
    options: Options,
    /// Its text with a few slips, for the parsers.
    mutant: Option<String>,
}

/// What a case showed to be wrong.
enum Fault {
    Program,
    Parser(String),
}

impl Fuzz {
    pub fn run(self) -> Result {
        let seed = self.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
        let node = Node::new(&self.comparing.node)?;
        let (start, progress) = (Instant::now(), terminal::progress(self.count));

        // Threads finish every case before the first bad one, so the report does not depend on
        // timing.
        let first_bad = AtomicUsize::new(usize::MAX);
        let searches = parallel::share(self.count as usize, |next| {
            let (mut comparer, mut tally) = (self.comparer(&node), Tally::default());
            while let Some(index) =
                next().filter(|&index| index < first_bad.load(Ordering::Relaxed))
            {
                progress.inc(1);
                if let Some(outcome) =
                    self.try_case(&self.case(seed, index), &mut comparer, &mut tally).transpose()
                {
                    first_bad.fetch_min(index, Ordering::Relaxed);
                    return (tally, Some((index, outcome)));
                }
            }
            (tally, None)
        });
        progress.finish_and_clear();

        let (tallies, finds): (Vec<_>, Vec<_>) = searches.into_iter().unzip();
        let Some((index, fault)) = finds.into_iter().flatten().min_by_key(|&(index, _)| index)
        else {
            let tally = tallies.into_iter().fold(Tally::default(), Tally::merged);
            return terminal::print(&tally.report(seed, start.elapsed()));
        };
        let fault = fault?;
        _ = terminal::print(&format!("mismatch in program {} of seed {seed}\n", index + 1));
        _ = terminal::print(&self.shrink(
            self.case(seed, index),
            fault,
            &mut self.comparer(&node),
        )?);
        _ = terminal::print(&format!(
            "\nTo find it again, pass --seed {seed} --count {}\n",
            index + 1
        ));
        Err(Stop::Fault)
    }

    fn comparer<'a>(&'a self, node: &'a Node) -> Comparer<'a> {
        let mut comparer = Comparer::new(node, &self.comparing);
        comparer.observer.are_tidy = true;
        comparer
    }

    fn case(&self, seed: u64, index: usize) -> Case {
        let mut rng =
            Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(!(index as u64)).u64(..));
        let is_wild = index % 2 == 1;
        let tree = match self.language {
            Language::Seqalt => seqalt::program(&mut rng, is_wild),
            _ => egg::program(&mut rng, is_wild),
        };
        let mut options = Options::default();
        options.optimize = self.language == Language::Egg && rng.bool();
        options.minify = rng.u8(..4) == 0;
        if self.language == Language::Egg && rng.u8(..8) == 0 {
            options.format = Format::Esm;
        }
        let checks_value = rng.u8(..8) == 0;
        let mutant =
            (rng.u8(..4) == 0).then(|| mutate::mutate(&tree.part(&mut rng).to_string(), &mut rng));
        Case { tree, checks_value, options, mutant }
    }

    fn try_case(
        &self,
        case: &Case,
        comparer: &mut Comparer,
        tally: &mut Tally,
    ) -> Result<Option<Fault>> {
        let comparison = self.compare(case, &case.tree.to_string(), comparer)?;
        tally.add(&comparison);
        if comparison.verdict() == Verdict::Mismatch {
            return Ok(Some(Fault::Program));
        }
        let Some(mutant) = &case.mutant else { return Ok(None) };
        tally.mutants += 1;
        Ok(self.is_misread(case, mutant, comparer)?.then(|| Fault::Parser(mutant.clone())))
    }

    fn compare(&self, case: &Case, text: &str, comparer: &mut Comparer) -> Result<Comparison> {
        let trial = Trial {
            source: &self.source(text),
            file: None,
            checks_value: case.checks_value,
            options: &case.options,
        };
        comparer.compare(&trial, text)
    }

    /// Another compiler shows no tree, so all it can be held to is rejecting what does not parse.
    fn is_misread(&self, case: &Case, text: &str, comparer: &mut Comparer) -> Result<bool> {
        let source = self.source(text);
        if !self.comparing.is_external() {
            return Ok(!comparer.observer.parses_alike(&source, text)?);
        }
        Ok(eggc::syntax_tree(&source).is_err()
            && self.compare(case, text, comparer)?.verdict() == Verdict::Mismatch)
    }

    fn source(&self, text: &str) -> Source {
        Source::new("fuzz", text).in_language(self.language)
    }

    /// Returns the smallest program that still shows the fault, and what goes wrong in it.
    fn shrink(&self, case: Case, fault: Fault, comparer: &mut Comparer) -> Result<String> {
        if let Fault::Parser(text) = fault {
            let text = shrink::text(&text, |text| self.is_misread(&case, text, comparer))?;
            let difference = self.compare(&case, &text, comparer)?.difference();
            return Ok(format!(
                "the parsers disagree on this text, shown with escapes:\n\n{text:?}\n\n{difference}"
            ));
        }
        comparer.observer.limit = SHRINKING_LIMIT;
        let tree = shrink::tree(case.tree.clone(), |tree| {
            Ok(self.compare(&case, &tree.to_string(), comparer)?.verdict() == Verdict::Mismatch)
        })?;
        comparer.observer.limit = self.comparing.timeout;
        let difference = self.compare(&case, &tree.to_string(), comparer)?.difference();

        let Options { optimize, minify, format, .. } = case.options;
        let flags =
            [(optimize, " -O"), (minify, " --minify"), (format == Format::Esm, " --format esm")];
        let flags: String = flags
            .iter()
            .filter(|it| it.0 && !self.comparing.is_external())
            .map(|it| it.1)
            .collect();
        let flags = if flags.is_empty() { flags } else { format!(", built with{flags}") };
        Ok(format!(
            "shrunk to {}{flags}:\n\n{tree}\n\n{difference}",
            terminal::count(tree.size(), "node")
        ))
    }
}
