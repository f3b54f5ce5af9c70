//! A `.out` file, which says what a program is to print and how it is to end.
//!
//! ```text
//! first line
//! !! TypeError: Applying a non-function.
//! ```
//!
//! The last line may also be `!! TypeError` for any message, `!! rejected` for a syntax error, or `!! exit 3`.

use super::{End, Run};
use crate::compiler::source::encoding::Encoding;

const ENDING: &str = "!! ";

pub struct Expectation {
    text: String,
}

impl Expectation {
    /// As Notepad or PowerShell may have saved it.
    pub fn decode(bytes: &[u8]) -> Self {
        let (encoding, mark) = Encoding::marked(bytes).unwrap_or((Encoding::Utf8, 0));
        Self { text: with_plain_lines(&encoding.decode(&bytes[mark..]).0) }
    }

    /// The text for a run, unless that was cut short.
    pub fn text_for(run: &Run) -> Option<String> {
        let ending = match &run.end {
            End::Value { .. } | End::Exit { status: 0 } => return Some(run.output.clone()),
            End::Error { class, message, is_fixed: true } => format!("{class}: {message}"),
            End::Error { class, .. } => class.clone(),
            End::Rejected { .. } => "rejected".into(),
            End::Exit { status } => format!("exit {status}"),
            _ => return None,
        };
        Some(format!("{}{ENDING}{ending}\n", with_plain_lines(&run.output)))
    }

    /// The run that is expected, and the actual one in a form that can be compared with it.
    pub fn beside(&self, mut actual: Run) -> (Run, Run) {
        actual.output = with_plain_lines(&actual.output);
        if let End::Exit { status: 0 } = actual.end {
            actual.end = normal_end();
        }
        // A program may itself print a last line that looks like an ending.
        let has_printed_all = matches!(actual.end, End::Value { .. }) && actual.output == self.text;
        let (output, end) =
            self.split().filter(|_| !has_printed_all).unwrap_or((&self.text, normal_end()));
        (Run { output: output.into(), ..Run::silent(end) }, actual)
    }

    /// What is printed, and the ending that the last line names. Blank lines may follow that.
    fn split(&self) -> Option<(&str, End)> {
        let text = self.text.trim_end();
        let (output, last_line) = text.split_at(text.rfind('\n').map_or(0, |index| index + 1));
        let ending = last_line.strip_prefix(ENDING)?;
        let status = ending.strip_prefix("exit ").and_then(|status| status.parse().ok());
        let end = match (ending, status) {
            ("rejected", _) => End::Rejected { message: "a syntax error".into() },
            (_, Some(status)) => End::Exit { status },
            _ => {
                let (class, message) = ending.split_once(": ").unwrap_or((ending, ""));
                End::Error {
                    class: class.into(),
                    message: message.into(),
                    is_fixed: !message.is_empty(),
                }
            }
        };
        Some((output, end))
    }
}

fn normal_end() -> End {
    End::Value { text: String::new() }
}

/// Editors differ in their line ends, and in whether the last line has one.
fn with_plain_lines(text: &str) -> String {
    let ending = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    text.replace("\r\n", "\n") + ending
}
