//! A run of a program: what it printed and how it ended. `runtime/ending.js` is the other side.

mod comparison;
mod expectation;
mod failure;
mod text;

use serde::{Deserialize, Serialize};

pub use comparison::{Comparison, Verdict};
pub use expectation::Expectation;
pub use failure::Failure;
pub use text::{excerpt, invisible_difference, transcript};

/// A process that prints more bytes than this is stopped.
pub const MOST_OUTPUT: usize = 1 << 20;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub output: String,
    pub end: End,
    /// It read a property of a function, such as its `length`.
    #[serde(default, skip_serializing)]
    pub inspected_function: bool,
    /// It printed a function, or made a string of one.
    #[serde(default, skip_serializing)]
    pub showed_function: bool,
    /// It made text of an object of the host's in an array, which compiled `==` need not do.
    #[serde(default, skip_serializing)]
    pub converted_element: bool,
    /// Known only if the observer watches for it.
    #[serde(default, skip_serializing, rename = "usedJavaScript")]
    pub used_javascript: bool,
    /// The rest is known only of a reader's own files.
    #[serde(default, skip_serializing)]
    pub accident: Option<Accident>,
    /// The first thing that was written, and not by the program's `print`.
    #[serde(default, skip_serializing)]
    pub other_output: Option<Writing>,
    /// The lines and columns of someone's compiled code that its error has come through.
    #[serde(default, skip_serializing)]
    pub spots: Vec<(usize, usize)>,
}

/// A failure that the reader's code does not throw on purpose.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Accident {
    /// It uses a variable that it never declares.
    Misspelling,
    Crash,
}

#[derive(Deserialize)]
pub struct Writing {
    /// A file and a line, or empty.
    pub place: String,
    pub text: String,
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
    /// The source is past one of eggc's limits, or imports a module that Node cannot load.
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

impl Run {
    pub fn silent(end: End) -> Self {
        Self {
            output: String::new(),
            end,
            inspected_function: false,
            showed_function: false,
            converted_element: false,
            used_javascript: false,
            accident: None,
            other_output: None,
            spots: Vec::new(),
        }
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
