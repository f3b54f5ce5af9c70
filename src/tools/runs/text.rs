//! Writes runs out for people.

use super::End;
use crate::compiler::source::diagnostic::harmless;

/// An excerpt shows at most this much.
const MOST_EXCERPT_LINES: usize = 40;
const LONGEST_EXCERPT_LINE: usize = 200;

/// What a run printed, and a last line on how it ended.
pub fn transcript(output: &str, end: &End, shows_value: bool) -> String {
    let last = match end {
        End::Value { text } if shows_value => format!("ends with the value {text}"),
        End::Value { .. } => "ends normally".into(),
        End::Error { class, message, .. } if message.is_empty() => format!("throws {class}"),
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
        let kept = &line[..line.floor_char_boundary(LONGEST_EXCERPT_LINE)];
        let shown: Vec<_> = kept.split('\t').map(harmless).collect();
        format!("  {}{}\n", shown.join("\t"), if kept.len() < line.len() { "…" } else { "" })
    };
    let shown: String = lines.by_ref().take(MOST_EXCERPT_LINES).map(shorten).collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}  ({more} more lines)\n"),
    }
}

/// Says how two outputs differ, if they look alike.
pub fn invisible_difference(expected: &str, actual: &str) -> Option<String> {
    let is_invisible =
        |c: char| c.is_control() || matches!(c, '\u{200B}'..='\u{200F}' | '\u{FEFF}');
    // A blank between two words can be seen, though not which blank it is.
    let words = |text: &str| -> Vec<String> {
        let words = text.split_whitespace().map(|word| word.replace(is_invisible, ""));
        words.filter(|word| !word.is_empty()).collect()
    };
    if words(expected) != words(actual) {
        return None;
    }
    // An empty line more lets a text be compared with a longer one.
    let lines = |text| str::split_inclusive(text, '\n').chain([""]);
    let mut pairs = lines(expected).zip(lines(actual)).enumerate();
    let (index, (ours, theirs)) = pairs.find(|(_, (ours, theirs))| ours != theirs)?;
    let number = index + 1;
    let what = match theirs.strip_suffix('\n') {
        Some(line) if line.ends_with(' ') && !ours.ends_with(" \n") => "has a trailing space",
        _ => "differs in what is invisible",
    };
    let theirs = &theirs[..theirs.floor_char_boundary(80)];
    Some(format!("Line {number} {what}: it is {theirs:?}, not {ours:?}."))
}
