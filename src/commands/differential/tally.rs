//! Counts what the generated programs did, since a clean run is worth only as much as they cover.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::commands::differential::{Comparison, End, Verdict};
use crate::system::terminal::count;

#[derive(Default)]
pub struct Tally {
    programs: usize,
    mismatched: usize,
    inconclusive: usize,
    timed_out: usize,
    terminated: usize,
    finished: usize,
    printed: usize,
    lines: usize,
    pub mutants: usize,
    optimizations: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn add(&mut self, comparison: &Comparison, verdict: Verdict) {
        let run = &comparison.interpreted;
        self.programs += 1;
        self.mismatched += usize::from(verdict == Verdict::Mismatch);
        self.inconclusive += usize::from(matches!(verdict, Verdict::Inconclusive(_)));
        self.timed_out += usize::from(comparison.has_timed_out());
        self.terminated += usize::from(matches!(run.end, End::Value { .. } | End::Error { .. }));
        self.finished += usize::from(matches!(run.end, End::Value { .. }));
        self.printed += usize::from(!run.output.is_empty());
        self.lines += run.output.lines().count();
        for name in &comparison.optimizations {
            *self.optimizations.entry(name).or_default() += 1;
        }
    }

    pub fn merged(mut self, other: Self) -> Self {
        self.programs += other.programs;
        self.mismatched += other.mismatched;
        self.inconclusive += other.inconclusive;
        self.timed_out += other.timed_out;
        self.terminated += other.terminated;
        self.finished += other.finished;
        self.printed += other.printed;
        self.lines += other.lines;
        self.mutants += other.mutants;
        for (name, programs) in other.optimizations {
            *self.optimizations.entry(name).or_default() += programs;
        }
        self
    }

    pub fn report(&self, seed: u64, elapsed: Duration) -> String {
        let Self { programs, mismatched, inconclusive, mutants, .. } = *self;
        let share = |part: usize| format!("{:.1}%", 100.0 * part as f64 / programs as f64);
        let reached: Vec<_> = self
            .optimizations
            .iter()
            .map(|(name, &part)| format!("{name} {}", share(part)))
            .collect();
        let timed_out = match self.timed_out {
            0 => String::new(),
            count => format!("{count}; --timeout SECONDS gives each run more"),
        };
        let rows = [
            ("terminated", share(self.terminated)),
            ("ran to their end", share(self.finished)),
            (
                "printed",
                format!("{}, {} lines on average", share(self.printed), self.lines / programs),
            ),
            ("optimisations", reached.join(", ")),
            ("ran out of time", timed_out),
            ("mutated texts", mutants.to_string()),
            ("speed", format!("{:.0} programs a second", programs as f64 / elapsed.as_secs_f64())),
        ];
        let rows: String = rows
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| format!("{name:<18}{value}\n"))
            .collect();
        let (all, agreed) = (count(programs, "program"), programs - mismatched - inconclusive);
        format!(
            "{rows}{all} of seed {seed}: {agreed} agreed, {mismatched} mismatched, {inconclusive} inconclusive\n"
        )
    }
}
