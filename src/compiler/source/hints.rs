//! The messages that both languages give.

use super::diagnostic::quoted;
use super::{Diagnostic, Span};

/// The rest of a flood is only counted.
pub const MOST_WARNINGS: usize = 20;

pub const QUOTES: &str = "strings take straight double quotes, as in `\"hello\"`";

pub const OVERFLOW: &str = "the calls nest too deep; does the recursion have a case that ends it?";

/// The advice for an error that comes of running code for a browser under Node.
pub fn page(error: &str) -> Option<&'static str> {
    let names = ["document", "window", "alert", "prompt", "requestAnimationFrame"];
    let undeclared = || error.rsplit_once("ReferenceError: ")?.1.strip_suffix(" is not defined");
    let missing_method = || error.strip_suffix(" is not a function")?.rsplit([' ', '.']).next();
    let name = undeclared().or_else(missing_method)?;
    names.contains(&name).then_some(NEEDS_PAGE)
}

pub const DICTIONARY: &str = "a dictionary cannot be compared with `false`, a number or a string, or be joined to one; \
                              to tell it from `false`, test it alone, as in `if(node, a, b)`";

/// The advice for an error of the engine's, where its words tell the cause.
pub fn for_error(error: &str) -> Option<&'static str> {
    // The second wording is Firefox's.
    let is_conversion = error.ends_with("Cannot convert object to primitive value")
        || (error.contains("can't convert ") && error.ends_with("to primitive type"));
    if is_conversion { Some(DICTIONARY) } else { page(error) }
}

pub const NEEDS_PAGE: &str = "that exists only when the program is a web page; make one with `eggc build FILE -o page.html`, and open it";

/// What the author probably meant, and how to spell it.
pub struct Mistake {
    pub cause: &'static str,
    pub cure: &'static str,
}

/// Characters that a word processor or an input method puts in place of ASCII.
pub fn typography(text: &str) -> Option<Mistake> {
    let (cause, cure) = if text.contains(['“', '”', '‘', '’', '„', '«', '»', '＂']) {
        ("curly quotes, as word processors write them, do not make a string", QUOTES)
    } else if text
        .contains(['（', '）', '，', '、', '；', '＃', '＋', '－', '＊', '／', '＝', '＜', '＞'])
    {
        (
            "this is full-width punctuation",
            "retype it with the ASCII characters, such as `(`, `,` and `)`",
        )
    } else {
        return None;
    };
    Some(Mistake { cause, cure })
}

pub fn unclosed_string(string: Span) -> Diagnostic {
    Diagnostic::error("unclosed", "this string is never closed")
        .at(string.first_byte(), "it opens here")
        .help("add a `\"` where it should end")
}

pub fn not_defined(word: &str, span: Span) -> Diagnostic {
    undefined_name(format!("{} is not defined", quoted(word)), span)
}

pub fn undefined_name(message: String, span: Span) -> Diagnostic {
    Diagnostic::warning("undefined-name", message).at(span, "")
}

/// Suggests a similar name, as a hint and as a fix for the word at `span`.
pub fn did_you_mean(warning: Diagnostic, span: Span, similar: Option<&str>) -> Diagnostic {
    warning
        .help_if(similar.map(|similar| format!("did you mean {}?", quoted(similar))))
        .fix(span, similar)
}

/// The closest candidate that is at most one slip away in every three letters.
pub fn closest<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let length = Some(word.chars().count()).filter(|&length| length <= 64)?;
    let (lowercase, tolerance) = (word.to_lowercase(), length / 3);
    candidates
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&candidate.to_lowercase(), &lowercase), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, similar)| similar)
}

/// The first warnings, and then one that counts the rest of `total`.
pub fn capped(mut warnings: Vec<Diagnostic>, total: usize) -> Vec<Diagnostic> {
    if let hidden @ 1.. = total - warnings.len() {
        warnings.push(Diagnostic::warning("more-warnings", format!("{hidden} more not shown")));
    }
    warnings
}
