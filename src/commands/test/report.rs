//! Tells how the tests went, as text and as JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::cases::Case;
use crate::commands::differential::{Comparison, Verdict};
use crate::compiler::source::diagnostic::harmless;
use crate::system::files::paths::shown;
use crate::system::terminal::{Result, Stop, count};
use crate::tools::runs::invisible_difference;

pub enum Outcome {
    Passed,
    Failed(Box<Comparison>),
    /// It has failed before there was anything to compare, for this reason.
    Unusable(String),
    /// Someone else's Egg cannot be held to it, for this reason.
    Skipped(&'static str),
    /// With the new text of its `.out` file.
    Updated(String),
}

impl Outcome {
    pub fn of(comparison: Comparison) -> Self {
        match comparison.excuse {
            Some(excuse) => Self::Skipped(excuse),
            None if comparison.verdict() == Verdict::Agree => Self::Passed,
            None => Self::Failed(comparison.into()),
        }
    }

    fn status(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed(_) | Self::Unusable(_) => "failed",
            Self::Skipped(_) => "skipped",
            Self::Updated(_) => "updated",
        }
    }

    fn reason(&self) -> Option<&str> {
        match self {
            Self::Failed(comparison) => comparison.compiled.as_ref()?.interruption(),
            Self::Unusable(reason) => Some(reason),
            Self::Skipped(reason) => Some(reason),
            Self::Passed | Self::Updated(_) => None,
        }
    }
}

pub struct Report<'a> {
    pub results: Vec<(&'a Case<'a>, Outcome)>,
    pub without_out: usize,
    pub is_update: bool,
}

impl Report<'_> {
    fn total(&self, status: &str) -> usize {
        self.results.iter().filter(|(_, outcome)| outcome.status() == status).count()
    }

    pub fn new_files(&self) -> Vec<(&Path, &str)> {
        let mut files = Vec::new();
        for (case, outcome) in &self.results {
            if let Outcome::Updated(text) = outcome {
                files.push((case.out.as_path(), text.as_str()));
            }
        }
        files
    }

    pub fn status(&self) -> Result {
        if self.results.is_empty() {
            Err(Stop::refusal(
                "found no test, since no program has a .out file beside it; `eggc test --update NAME.egg` writes one",
            ))
        } else if self.total("skipped") == self.results.len() {
            Err(Stop::refusal("every test was skipped"))
        } else if self.total("failed") > 0 {
            Err(Stop::Fault)
        } else {
            Ok(())
        }
    }

    pub fn to_text(&self) -> String {
        let mut text: String =
            self.results.iter().map(|(case, outcome)| told(case, outcome)).collect();
        if self
            .results
            .iter()
            .any(|(_, outcome)| outcome.reason().is_some_and(|it| it.starts_with("the time")))
        {
            text += "note: --timeout SECONDS gives each run more time\n";
        }
        let [passed, failed, skipped, updated] =
            ["passed", "failed", "skipped", "updated"].map(|it| self.total(it));
        text += &format!("{}: ", count(self.results.len(), "test"));
        text += &if self.is_update {
            format!("{updated} updated, {passed} unchanged")
        } else {
            format!("{passed} passed")
        };
        if failed > 0 || !self.is_update {
            text += &format!(", {failed} failed");
        }
        if skipped > 0 {
            text += &format!(", {skipped} skipped");
        }
        if self.without_out > 0 {
            text += &format!("; {} without a .out file", count(self.without_out, "program"));
        }
        text + "\n"
    }

    pub fn to_json(&self) -> String {
        let result = |(case, outcome): &(&Case, Outcome)| {
            let mut result = json!({ "file": shown(case.program), "status": outcome.status() });
            if let Some(reason) = outcome.reason() {
                result["reason"] = reason.into();
            }
            if let Outcome::Failed(comparison) = outcome {
                result["expected"] = json!(comparison.interpreted);
                result["actual"] = json!(comparison.compiled);
            }
            result
        };
        let report = json!({
            "passed": self.total("passed"),
            "failed": self.total("failed"),
            "skipped": self.total("skipped"),
            "updated": self.total("updated"),
            "withoutOut": self.without_out,
            "results": self.results.iter().map(result).collect::<Value>(),
        });
        format!("{report:#}\n")
    }
}

fn told(case: &Case, outcome: &Outcome) -> String {
    let reason = outcome.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
    let line = harmless(&format!("{}: {}{reason}", outcome.status(), shown(case.program)));
    match outcome {
        Outcome::Passed => String::new(),
        Outcome::Failed(comparison) => {
            let note = note_on(comparison).map(|note| format!("  {note}\n")).unwrap_or_default();
            format!("{line}\n{}{note}\n", comparison.difference())
        }
        Outcome::Unusable(_) | Outcome::Skipped(_) => format!("{line}\n"),
        Outcome::Updated(text) => {
            // Whoever records a failure by mistake should hear of it.
            let ending = text.lines().next_back().filter(|last| last.starts_with("!! "));
            let ending =
                ending.map(|last| format!(", which now ends in `{last}`")).unwrap_or_default();
            format!("{}\n", harmless(&format!("updated: {}{ending}", shown(&case.out))))
        }
    }
}

/// Tells what a difference does not show.
fn note_on(
    Comparison { interpreted: expected, compiled: actual, .. }: &Comparison,
) -> Option<String> {
    if expected.output.contains(char::REPLACEMENT_CHARACTER) {
        return Some("If the .out file is in another encoding, save it as UTF-8.".into());
    }
    invisible_difference(&expected.output, &actual.as_ref()?.output)
}
