//! Warnings about what works in JavaScript, and does something else in Egg.

use super::{Finding, Linter};
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::values::Kinds;
use crate::compiler::source::diagnostic::Diagnostic;
use crate::compiler::source::hints;

/// A value that fails a test in JavaScript, and passes it in Egg.
struct Falsy {
    kinds: Kinds,
    spelling: &'static str,
    cure: &'static str,
}

const FALSY: [Falsy; 3] = [
    Falsy {
        kinds: Kinds::NUMBER,
        spelling: "0",
        cure: "compare a number, as in `>(n, 0)` or `==(n, 0)`",
    },
    Falsy {
        kinds: Kinds::STRING.difference(Kinds::WORD),
        spelling: "\"\"",
        cure: "compare a string's length, as in `>(length(text), 0)`",
    },
    Falsy {
        kinds: Kinds::UNDEFINED,
        spelling: "`undefined`",
        cure: "to ask whether an element is there, use `has(dictionary, key)` or `<(index, length(list))`",
    },
];

pub fn in_values(analysis: Analysis) -> Vec<(NodeId, Finding)> {
    let Analysis { program, values, .. } = analysis;
    let mut findings = Vec::new();
    for (id, node) in program.nodes.iter_enumerated() {
        match node.form {
            Form::If { test, .. } | Form::While { test, .. } => {
                findings.extend(
                    always_true(analysis, test).map(|kinds| (test, Finding::AlwaysTrue(kinds))),
                );
            }
            Form::Call { .. } if values.reads_arrays && compares_dictionary(analysis, id) => {
                findings.push((id, Finding::DictionaryCompared));
            }
            _ => {}
        }
    }
    // With one of these, a dictionary can be converted.
    let has_conversion =
        || ["\"toString\"", "\"valueOf\""].iter().any(|key| program.text.contains(key));
    if findings.iter().any(|it| it.1 == Finding::DictionaryCompared) && has_conversion() {
        findings.retain(|it| it.1 != Finding::DictionaryCompared);
    }
    findings
}

/// The kinds of a test that never fails in Egg, although it could in JavaScript.
fn always_true(Analysis { program, values, .. }: Analysis, test: NodeId) -> Option<Kinds> {
    let value = values[test];
    // `while(1, …)` means what it does.
    let is_meant = matches!(program[test].form, Form::Literal(_))
        && !matches!(program.source_of(test), "0" | "\"\"");
    if is_meant || value.may_be(Kinds::FALSE | Kinds::OTHER) {
        return None;
    }
    FALSY.iter().any(|falsy| value.may_be(falsy.kinds)).then_some(value.kinds)
}

/// `!=(node, false)`, where all that `node` can be besides `false` is a dictionary.
fn compares_dictionary(Analysis { program, bindings, values, .. }: Analysis, call: NodeId) -> bool {
    let Some((builtin, &[a, b])) = bindings.builtin_call(program, call) else { return false };
    let is_dictionary = |node: NodeId| {
        values[node].may_be(Kinds::DICTIONARY)
            && values[node].is(Kinds::DICTIONARY | Kinds::FALSE | Kinds::UNDEFINED)
    };
    let is_plain = |node: NodeId| {
        values[node].may_be(Kinds::PRIMITIVE)
            && values[node].is(Kinds::PRIMITIVE - Kinds::UNDEFINED)
    };
    builtin.is_equality()
        && ((is_dictionary(a) && is_plain(b)) || (is_dictionary(b) && is_plain(a)))
}

/// The letter of a `\n` or a `\t`, unless the backslashes seem to be meant.
pub fn escape_in(text: &str) -> Option<char> {
    let mut escaped = text.split('\\').skip(1).map(|rest| rest.chars().next());
    let letter = escaped.clone().flatten().find(|letter| matches!(letter, 'n' | 't'))?;
    // A path or a pattern has other backslashes too, as in `C:\Users\tom` and `\d+\t`.
    let has_others = escaped.any(|next| !matches!(next, Some('n' | 't' | 'r')));
    (!has_others && !is_like_path(text)).then_some(letter)
}

/// `C:\new`, `.\temp` or `data\names.txt`.
fn is_like_path(text: &str) -> bool {
    let (before, _) = text.split_once('\\').unwrap_or_default();
    let start = before.rsplit(' ').next().unwrap_or_default();
    let is_drive = matches!(start.as_bytes(), [letter, b':'] if letter.is_ascii_uppercase() || (letter.is_ascii_alphabetic() && before == start));
    let is_ending = |ending: &str| {
        (1..=4).contains(&ending.len()) && ending.chars().all(|c| c.is_ascii_alphabetic())
    };
    let names_file = text.rsplit_once('.').is_some_and(|(_, ending)| is_ending(ending));
    let is_root = matches!(start, "." | ".." | "~")
        || (start.len() > 2 && start.starts_with('%') && start.ends_with('%'));
    is_drive || is_root || names_file
}

impl Linter<'_> {
    pub(super) fn always_true(&self, test: NodeId, kinds: Kinds) -> Diagnostic {
        let possible = FALSY.iter().filter(|falsy| kinds.intersects(falsy.kinds));
        let (values, cures): (Vec<_>, Vec<_>) =
            possible.map(|falsy| (falsy.spelling, falsy.cure)).unzip();
        let label =
            format!("this is never `false`, and even {} counts as true", values.join(" or "));
        Diagnostic::warning("always-true", "this test always passes")
            .at(self.program[test].span, label)
            .help(match self.method_sent(test) {
                Some("indexOf" | "lastIndexOf" | "findIndex") => {
                    "this method yields -1 if it finds nothing, so ask `>=(…, 0)`".into()
                }
                Some("find") => {
                    "to ask whether there is such an element, use the method \"some\"".into()
                }
                _ => cures.join("; "),
            })
    }

    /// Whether a string goes to JavaScript as a regular expression, which has escapes of its own.
    pub(super) fn is_pattern(&self, string: NodeId) -> bool {
        matches!(
            self.method_sent(self.program[string].parent),
            Some("RegExp" | "match" | "matchAll" | "search")
        )
    }

    fn method_sent(&self, node: NodeId) -> Option<&str> {
        match self.bindings.builtin_call(self.program, node)? {
            (Builtin::Send, &[_, name, ..]) => self.program.literal_text(name),
            _ => None,
        }
    }

    pub(super) fn escape(&self, string: NodeId, letter: char) -> Diagnostic {
        let (what, key) = if letter == 'n' { ("line break", "Enter") } else { ("tab", "Tab") };
        Diagnostic::warning("no-escapes", format!("`\\{letter}` is no {what} in Egg"))
            .at(self.program[string].span, format!("this has a backslash and then the letter {letter}"))
            .help(format!("strings have no escapes, but may hold a real {what}: press {key} between the quotes"))
    }

    pub(super) fn dictionary_compared(&self, call: NodeId) -> Diagnostic {
        Diagnostic::warning("dictionary-compared", "this comparison fails for a dictionary")
            .at(
                self.program[call].span,
                "it would have to turn the dictionary into a number or a text",
            )
            .help(hints::DICTIONARY)
    }
}

#[cfg(test)]
mod tests {
    use super::escape_in;

    #[test]
    fn a_backslash_in_a_path_or_a_pattern_is_meant() {
        for text in [r"a\nb", r"\n", r"Name:\tAda\r\n", r"The end.\n", r"Step a:\n"] {
            assert!(escape_in(text).is_some(), "{text}");
        }
        for text in [
            r"C:\new",
            r"Saved in D:\temp",
            r"data\names.txt",
            r"..\test",
            r"\\nas\tv",
            r"\d+\t",
            r"%TEMP%\new",
            "n",
        ] {
            assert_eq!(escape_in(text), None, "{text}");
        }
    }
}
