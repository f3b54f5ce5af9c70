use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Language;

use crate::commands::differential::case::{Finding, Fuzzer};
use crate::commands::differential::tally::Tally;
use crate::commands::differential::{Comparer, Comparing, Without};
use crate::system::launcher::Node;
use crate::system::terminal::Progress;
use crate::system::terminal::{self, Result, Stop};
use crate::system::{self, parallel};

/// Compare random programs compiled and interpreted, and shrink the first mismatch
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc fuzz
  eggc fuzz --seed 7 --count 100000
  eggc fuzz --count 500 --interpreter egg.js
  eggc fuzz --count 200 --compiler 'node my-compiler.js {}' --keep-going
  eggc fuzz --count 200 --interpreter 'python3 egg.py {}' --without javascript,set")]
pub struct Fuzz {
    /// The same seed gives the same programs [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// egg or seqalt
    #[arg(long, value_name = "NAME", default_value = "egg", value_parser = Language::named)]
    language: Language,
    /// Go on after a mismatch, and report each distinct shrunk program once
    #[arg(long)]
    keep_going: bool,
    #[command(flatten)]
    without: Without,
    #[command(flatten)]
    comparing: Comparing,
}

/// Tells of findings in the order of their programs, so that the report does not depend on timing.
#[derive(Default)]
struct Reporter {
    next: usize,
    waiting: BTreeMap<usize, Result<Option<Finding>>>,
    told: HashSet<String>,
    /// Why nothing more is told.
    stop: Option<Stop>,
}

impl Fuzz {
    pub async fn run(self) -> Result {
        if self.language != Language::Egg && !self.without.features.is_empty() {
            return Err(Stop::refusal("--without names features of Egg, not of seqalt"));
        }
        let seed = self.seed.unwrap_or_else(|| system::random() % 1_000_000);
        let node = Node::new(&self.comparing.node)?;
        if self.comparing.has_interpreter() {
            self.comparing.check_command(&node, self.language).await?;
        }
        let (start, progress) = (system::now(), Progress::new(self.count));

        let (reporter, last) = (Mutex::new(Reporter::default()), AtomicUsize::new(usize::MAX));
        let tallies = parallel::share(self.count.try_into().unwrap_or(usize::MAX), async |next| {
            let mut fuzzer = self.fuzzer(seed, &node);
            while let Some(index) = next().filter(|&index| index < last.load(Ordering::Relaxed)) {
                progress.step();
                let outcome = fuzzer.try_program(index).await;
                if outcome.as_ref().map_or(true, |fault| fault.is_some() && !self.keep_going) {
                    last.fetch_min(index, Ordering::Relaxed);
                }
                let fault = outcome.map(|it| it.filter(|_| index <= last.load(Ordering::Relaxed)));
                let finding = match fault {
                    Ok(Some(fault)) => fuzzer.shrink(fault).await.map(Some),
                    other => other.map(|_| None),
                };
                let mut reporter = reporter.lock().expect("no thread panics");
                reporter.waiting.insert(index, finding);
                if reporter.tell(&self, seed, &progress) {
                    last.store(0, Ordering::Relaxed);
                }
            }
            fuzzer.tally
        })
        .await;
        drop(progress);

        let Reporter { told, stop, .. } = reporter.into_inner().expect("no thread panics");
        stop.map_or(Ok(()), Err)?;
        let tally = tallies.into_iter().fold(Tally::default(), Tally::merged);
        let printed = terminal::print(&tally.report(seed, system::now() - start));
        if told.is_empty() {
            return printed;
        }
        _ = terminal::print(&format!(
            "They shrank to {}\n",
            terminal::count(told.len(), "distinct program")
        ));
        Err(Stop::Fault)
    }

    fn fuzzer<'a>(&'a self, seed: u64, node: &'a Node) -> Fuzzer<'a> {
        let mut comparer = Comparer::new(node, &self.comparing);
        comparer.observer.are_tidy = true;
        let (language, without) = (self.language, &self.without.features[..]);
        Fuzzer { seed, language, without, comparer, tally: Tally::default(), tried: HashMap::new() }
    }
}

impl Reporter {
    /// Tells all that is due, and returns whether the search is over.
    fn tell(&mut self, fuzz: &Fuzz, seed: u64, progress: &Progress) -> bool {
        while self.stop.is_none()
            && let Some(finding) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            match finding {
                Ok(Some(Finding { program, report })) if !self.told.contains(&program) => {
                    self.told.insert(program);
                    let number = self.next;
                    let ending = if fuzz.keep_going {
                        String::new()
                    } else {
                        format!("To find it again, pass --seed {seed} --count {number}\n")
                    };
                    let text =
                        format!("mismatch in program {number} of seed {seed}\n{report}\n{ending}");
                    self.stop = match progress.suspend(|| terminal::print(&text)) {
                        Ok(()) if fuzz.keep_going => None,
                        Ok(()) | Err(Stop::ClosedPipe) => Some(Stop::Fault),
                        Err(failed_write) => Some(failed_write),
                    };
                }
                Ok(_) => {}
                Err(stop) => self.stop = Some(stop),
            }
        }
        self.stop.is_some()
    }
}
