//! Warnings about special forms of the wrong shape.

use super::Linter;
use crate::compiler::egg::forms::{Malformed, NodeId};
use crate::compiler::egg::syntax;
use crate::compiler::source::diagnostic::{Diagnostic, arguments};
use crate::compiler::source::is_blank;

impl Linter<'_> {
    pub(super) fn malformed(&self, node: NodeId, fault: Malformed, count: usize) -> Diagnostic {
        let (text, span) = (self.program.text, self.program[node].span);
        let keyword_span = syntax::token_at(text, span.start);
        let keyword = keyword_span.of(text);
        let warning = |message: String| Diagnostic::warning("malformed-form", message);

        let (needed, shape) = match fault {
            Malformed::If => (3, "if(test, then, otherwise)"),
            Malformed::While => (2, "while(test, body)"),
            Malformed::Define => (2, "define(name, value)"),
            Malformed::Set => (2, "set(name, value)"),
            Malformed::FunWithoutBody => {
                return warning("this `fun` has no body".into())
                    .at(span, "")
                    .help("the last argument is the body, as in `fun(n, *(n, 2))`");
            }
            Malformed::FunParameter => {
                return warning("a parameter of this `fun` is not a word".into())
                    .at(keyword_span, "")
                    .help("only the last argument is the body; put several steps in `do(...)`");
            }
        };
        if count == needed {
            let (_, arguments) = span.of(text).split_once('(').unwrap_or_default();
            let help = if arguments.trim_start_matches(is_blank).starts_with("element(") {
                "to change an element, write `put(owner, key, value)`, which is one of the extras"
                    .into()
            } else {
                format!("write `{shape}`, with no quotes around the name")
            };
            return warning(format!("the first argument of `{keyword}` must be a word"))
                .at(keyword_span, "")
                .help(help);
        }
        if count == 1 && text[span.end as usize..].trim_start_matches(is_blank).starts_with(',') {
            let warning = warning(format!("this `{keyword}` is closed too early"));
            return syntax::closed_too_early(warning, keyword, span, count);
        }
        let help = match (fault, count) {
            (Malformed::If, 2) => {
                "both branches are needed; write `false` for one with nothing to do".into()
            }
            _ if count > needed => format!("write `{shape}`, and put several steps in `do(...)`"),
            _ => format!("write `{shape}`"),
        };
        warning(format!("`{keyword}` takes {}, but gets {count}", arguments(needed)))
            .at(keyword_span, "")
            .at(span.last_byte(), "it is closed here")
            .help(help)
    }
}
