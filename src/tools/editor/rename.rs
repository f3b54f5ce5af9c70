//! Renaming that never changes what a program does.
//!
//! A variable is renamed with all its kin. The new text is then resolved afresh, and every word must
//! still lead only to variables that it could lead to before.

use super::Document;
use super::names::references;
use crate::compiler::egg::forms::{NodeId, SPECIAL_FORMS};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::js::HostModule;
use crate::compiler::source::diagnostic::quoted;
use crate::compiler::source::{Locator, Span};

/// The words to replace, or the reason why not. Without a new name, it only says which they are.
pub fn rename(
    text: &str,
    imports: &[HostModule],
    offset: u32,
    new: Option<&str>,
) -> Result<Vec<Span>, String> {
    let before = &Document::strict(text, imports)
        .map_err(|error| format!("mend this error first: {error}"))?;
    let (var, references) =
        references(before, offset).ok_or("there is no variable here to rename")?;
    let old = quoted(before.word(var));
    match before.bindings.scopes[var].origin {
        Origin::Builtin(_) => {
            return Err(format!("{old} may mean the builtin, which cannot be renamed"));
        }
        Origin::Import { .. } => {
            return Err(format!("{old} may mean an export of a host module; rename it there"));
        }
        Origin::Parameter(_) | Origin::Defined(_) => {}
    }
    let spans: Vec<Span> = references.iter().map(|reference| reference.span).collect();
    let Some(new) = new else { return Ok(spans) };

    let token = Lexer::new(new).next_token();
    if token.kind != TokenKind::Word || token.span.of(new) != new {
        return Err(format!("{} is not one word", quoted(new)));
    }
    if SPECIAL_FORMS.contains(&new) {
        return Err(format!("`{new}` would become a special form where it is applied"));
    }
    let renamed = replaced(text, &spans, new);
    let after = &Document::strict(&renamed, imports).map_err(|error| error.to_string())?;
    let new = quoted(new);
    let count =
        |document: &Document, function| document.bindings.scopes.variables_of(function).count();
    if before.program.functions.indices().any(|it| count(before, it) != count(after, it)) {
        return Err(format!("the same function already has a variable {new}"));
    }
    let Some(node) =
        before.program.nodes.indices().find(|&node| !means_no_more(before, after, node))
    else {
        return Ok(spans);
    };
    let word =
        before.program.name(node).map_or(Span::default(), |name| before.program.name_span(name));
    let line = Locator::new(text).locate(word.start).line + 1;
    Err(if spans.contains(&word) {
        format!("the {old} on line {line} would be captured by another {new}")
    } else {
        format!("it would capture the {new} on line {line}")
    })
}

fn replaced(text: &str, spans: &[Span], new: &str) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for span in spans {
        result.extend([&text[done..span.start as usize], new]);
        done = span.end as usize;
    }
    result + &text[done..]
}

/// The two programs have the same shape, so a node has the same number in both.
fn means_no_more(before: &Document, after: &Document, node: NodeId) -> bool {
    // The top scope has only the names that are mentioned, so the numbers of variables may shift.
    let identity = |document: &Document, var: VarId| {
        let scopes = &document.bindings.scopes;
        let origin = scopes[var].origin;
        (origin, origin.function().map(|function| var - scopes.parameter(function, 0)))
    };
    let old: Vec<_> =
        before.bindings.lookup(node).candidates().map(|var| identity(before, var)).collect();
    after.bindings.lookup(node).candidates().all(|var| old.contains(&identity(after, var)))
}
