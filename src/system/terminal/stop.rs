//! How a command fails.

use std::path::Path;

use crate::system;
use crate::system::terminal;

/// Why a command ended early. Later variants outrank earlier ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// Whoever was reading the output has seen enough.
    ClosedPipe,
    /// The program is at fault, and the user has been told how.
    Fault,
    /// The usage or the environment is at fault.
    Refusal(String),
    /// The same, with lines to show below it, which are safe to show already.
    Detailed { message: String, details: String },
    /// The same, once the user has been told.
    Reported,
    /// The program chose this exit status itself.
    Exit(i32),
}

pub type Result<T = ()> = std::result::Result<T, Stop>;

impl Stop {
    pub fn refusal(message: impl Into<String>) -> Self {
        Self::Refusal(message.into())
    }

    /// "cannot read a.egg: No such file or directory".
    pub fn cannot(action: &str, path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Refusal(format!(
            "cannot {action} {}: {}",
            system::spelling(path).display(),
            Self::reason(cause)
        ))
    }

    pub fn unreadable_input(cause: std::io::Error) -> Self {
        Self::cannot("read", "standard input".as_ref(), cause)
    }

    /// What there is still to tell.
    pub fn message(self) -> String {
        match self {
            Self::Refusal(message) => message,
            Self::Detailed { message, details } => format!("{message}\n{}", details.trim_end()),
            _ => String::new(),
        }
    }

    /// An error of the system's, without its number.
    pub fn reason(cause: impl std::fmt::Display) -> String {
        cause.to_string().split(" (os error").next().unwrap_or_default().into()
    }

    pub fn report(self) -> Self {
        match self {
            Self::Refusal(message) => terminal::error(&message),
            Self::Detailed { message, details } => {
                terminal::error(&message);
                terminal::tell(&details);
            }
            _ => return self,
        }
        Self::Reported
    }

    /// Reports each of many results, and returns the worst.
    pub fn worst(results: impl IntoIterator<Item = Result>) -> Result {
        let stops = results.into_iter().filter_map(|result| result.err().map(Self::report));
        stops.max().map_or(Ok(()), Err)
    }
}
