//! Turns the source's comments into JavaScript comments that can only ever be comments.

use swc_common::DUMMY_SP;
use swc_common::comments::{Comment, CommentKind, Comments};

use crate::compiler::js;
use crate::compiler::source::Span;
use crate::compiler::source::diagnostic::harmless;

/// Text that an HTML parser, a debugger or a bundler would act on even inside a comment.
const DEFUSED: [(&str, &str); 6] = [
    ("</", "<\\/"),
    ("<!", "<\\!"),
    ("sourceMappingURL=", "sourceMappingURL ="),
    ("sourceURL=", "sourceURL ="),
    ("@__", "@ __"),
    ("#__", "# __"),
];

/// Files each comment under its own position.
pub fn register(store: &impl Comments, text: &str, comments: &[Span]) {
    for span in comments {
        let mut line = inert(&span.of(text)[1..]);
        if !line.is_empty() && !line.starts_with(' ') {
            line.insert(0, ' ');
        }
        let comment = Comment { kind: CommentKind::Line, span: DUMMY_SP, text: line.into() };
        store.add_leading(js::at(span.start).lo, comment);
    }
}

/// Any text in a form that a `//` comment can hold.
pub fn inert(text: &str) -> String {
    let mut line = harmless(&text.trim_end().replace('\t', " "));
    for (active, inert) in DEFUSED {
        line = line.replace(active, inert);
    }
    line
}
