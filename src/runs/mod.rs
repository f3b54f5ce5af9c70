//! Decides whether two runs agree, within what the language leaves open.

use crate::source::diagnostic::harmless;
use serde::{Deserialize, Serialize};

/// An excerpt shows at most this much.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 200;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub output: String,
    pub end: End,
    #[serde(default, skip_serializing)]
    pub inspected_function: bool,
    /// It printed a function, or made a string of one.
    #[serde(default, skip_serializing)]
    pub showed_function: bool,
    /// Known only if the observer watches for it.
    #[serde(default, skip_serializing, rename = "usedJavaScript")]
    pub used_javascript: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum End {
    Value {
        text: String,
    },
    Error {
        class: String,
        message: String,
        /// Whether the language fixes the wording.
        #[serde(rename = "isFixed", skip_serializing)]
        is_fixed: bool,
    },
    /// The source does not parse.
    Rejected {
        message: String,
    },
    /// The compiled code does not parse.
    Invalid {
        message: String,
    },
    /// The source is past one of eggc's limits.
    Limit {
        message: String,
    },
    /// The program ended the process itself.
    Exit {
        status: i32,
    },
    /// Someone else's interpreter threw, or ended with a status other than 0.
    Failed {
        message: String,
    },
    /// The worker stopped the program, which needs a process of its own.
    ReachesHost,
    Overflow,
    Flood,
    Timeout,
    Crash,
}

#[derive(PartialEq)]
pub enum Verdict {
    Agree,
    Mismatch,
    Inconclusive(String),
}

pub struct Comparison {
    pub interpreted: Run,
    /// `None` if the interpreter left nothing to compare with.
    pub compiled: Option<Run>,
    /// Whether that run is of someone else's interpreter, which shows only its output and status.
    pub is_of_interpreter: bool,
    pub compares_values: bool,
    pub compares_messages: bool,
    pub optimizations: Vec<&'static str>,
}

impl End {
    /// Whether another run ended as this one of the reference did, values and messages aside.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Error { class, .. }, Self::Error { class: other, .. }) => class == other,
            (Self::Exit { status: a }, Self::Exit { status: b }) => a == b,
            (Self::Exit { status }, Self::Failed { .. }) => *status != 0,
            (Self::Value { .. }, Self::Value { .. })
            | (Self::Rejected { .. }, Self::Rejected { .. })
            | (
                Self::Error { .. } | Self::Rejected { .. } | Self::Failed { .. },
                Self::Failed { .. },
            ) => true,
            _ => false,
        }
    }
}

impl Run {
    pub fn silent(end: End) -> Self {
        Self {
            output: String::new(),
            end,
            inspected_function: false,
            showed_function: false,
            used_javascript: false,
        }
    }

    /// Whether someone else's Egg did all that it must, if this is the reference's run.
    pub fn is_matched_by(&self, actual: &Self) -> bool {
        self.output == actual.output && self.end.is_like(&actual.end)
    }

    /// What cut the run short, if anything did.
    pub fn interruption(&self) -> Option<&str> {
        Some(match &self.end {
            End::Limit { message } => message,
            End::Overflow => "the stack overflowed",
            End::Flood => "the output went past 1 MiB",
            End::Timeout => "the time ran out",
            End::Crash => "Node ended, perhaps out of memory",
            _ => return None,
        })
    }
}

impl Comparison {
    pub fn new(interpreted: Run) -> Self {
        Self {
            interpreted,
            compiled: None,
            is_of_interpreter: false,
            compares_values: false,
            compares_messages: false,
            optimizations: Vec::new(),
        }
    }

    pub fn verdict(&self) -> Verdict {
        let interpreted = &self.interpreted;
        let cut_short = |side: &str, run: &Run| {
            Some(Verdict::Inconclusive(format!("{} ({side})", run.interruption()?)))
        };
        let [ours, theirs] = self.sides();
        let interruption = cut_short(ours, interpreted);
        let Some(compiled) = &self.compiled else {
            return interruption.unwrap_or(Verdict::Mismatch);
        };

        // A run that was cut short could still have gone on to print what the other did.
        let is_start_of =
            |a: &Run, b: &Run| a.interruption().is_some() && b.output.starts_with(&a.output);
        match interruption.or_else(|| cut_short(theirs, compiled)) {
            Some(inconclusive)
                if is_start_of(interpreted, compiled) || is_start_of(compiled, interpreted) =>
            {
                inconclusive
            }
            None if interpreted.output == compiled.output
                && self.end_alike(&interpreted.end, &compiled.end) =>
            {
                Verdict::Agree
            }
            _ if interpreted.inspected_function => Verdict::Inconclusive(
                "the runs differ after a look at a function's properties, which are left open"
                    .into(),
            ),
            _ if interpreted.showed_function && self.is_of_interpreter => Verdict::Inconclusive(
                "the runs differ after showing a function, whose looks are left open".into(),
            ),
            _ => Verdict::Mismatch,
        }
    }

    pub fn sides(&self) -> [&'static str; 2] {
        if self.is_of_interpreter {
            ["reference", "interpreter"]
        } else {
            ["interpreted", "compiled"]
        }
    }

    pub fn end_alike(&self, interpreted: &End, compiled: &End) -> bool {
        match (interpreted, compiled) {
            (End::Value { text: a }, End::Value { text: b }) if self.compares_values => a == b,
            (
                End::Error { class, message: a, is_fixed },
                End::Error { class: other, message: b, is_fixed: is_other_fixed },
            ) if self.compares_messages && is_fixed | is_other_fixed => class == other && a == b,
            (End::Exit { status }, End::Value { .. }) => *status == 0 && self.is_of_interpreter,
            _ => interpreted.is_like(compiled),
        }
    }
}

/// What a run printed, and a last line on how it ended.
pub fn transcript(output: &str, end: &End, shows_value: bool) -> String {
    let last = match end {
        End::Value { text } if shows_value => format!("ends with the value {text}"),
        End::Value { .. } => "ends normally".into(),
        End::Error { class, message, .. } => format!("throws {class}: {message}"),
        End::Rejected { message } => format!("is rejected: {message}"),
        End::Invalid { message } => format!("is not valid JavaScript: {message}"),
        End::Exit { status } => format!("exits with status {status}"),
        End::Failed { message } => format!("fails: {message}"),
        _ => "is cut short".into(),
    };
    let unended =
        if output.is_empty() || output.ends_with('\n') { "" } else { "(no line break)\n" };
    format!("{output}{unended}({last})\n")
}

/// The start of a text, indented and safe to show.
pub fn excerpt(text: &str) -> String {
    let mut lines = text.split_terminator('\n');
    let shorten = |line: &str| {
        let kept = &line[..line.floor_char_boundary(LONGEST_LINE)];
        let shown: Vec<_> = kept.split('\t').map(harmless).collect();
        format!("  {}{}\n", shown.join("\t"), if kept.len() < line.len() { "…" } else { "" })
    };
    let shown: String = lines.by_ref().take(MOST_LINES).map(shorten).collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}  ({more} more lines)\n"),
    }
}
