//! Renaming that never changes what a program does.
//!
//! A variable is renamed in every file, with all those that have to share its name. The new texts are then
//! resolved afresh, and every word must still lead only to variables that it could lead to before.

use super::Document;
use super::names::references;
use crate::compiler::egg::forms::{NodeId, SPECIAL_FORMS};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::syntax;
use crate::compiler::imports::Graph;
use crate::compiler::source::diagnostic::quoted;
use crate::compiler::source::{Locator, Source, Span};

/// The words to replace, or the reason why not. Without a new name, it only says which they are.
pub fn rename(graph: &Graph, offset: u32, new: Option<&str>) -> Result<Vec<Span>, String> {
    let (sources, own) = (&graph.sources, graph.sources.index_at(offset));
    let in_file = |index: usize| {
        if index == own {
            String::new()
        } else {
            format!(" in {}", sources.files()[index].source.file_name())
        }
    };
    let check_syntax =
        |index: usize| match syntax::parse(sources.files()[index].source.shown_text()) {
            Ok(_) => Ok(()),
            Err(error) => Err(format!("mend this error{} first: {error}", in_file(index))),
        };
    check_syntax(own)?;
    let before = &Document::new(graph).map_err(|error| error.to_string())?;
    let (var, references) =
        references(before, offset).ok_or("there is no variable here to rename")?;
    let old = quoted(before.word(var));
    match before.bindings.scopes[var].origin {
        Origin::Parameter(_) | Origin::Defined(_) => {}
        Origin::Builtin(_) => {
            return Err(format!("{old} may mean the builtin, which cannot be renamed"));
        }
        _ => return Err(format!("{old} may mean an export of a host module; rename it there")),
    }
    let spans: Vec<Span> = references.iter().map(|reference| reference.span).collect();
    for in_one_file in spans.chunk_by(|a, b| sources.index_at(a.start) == sources.index_at(b.start))
    {
        check_syntax(sources.index_at(in_one_file[0].start))?;
    }
    let Some(new) = new else { return Ok(spans) };

    if !syntax::is_word(new) {
        return Err(format!("{} is not one word", quoted(new)));
    }
    if SPECIAL_FORMS.contains(&new) {
        return Err(format!("`{new}` would become a special form where it is applied"));
    }
    let renamed = graph.with_sources(|id| {
        let file = &sources.files()[graph.files.partition_point(|&earlier| earlier < id)];
        Some(Source::new(file.source.name(), replaced(sources.text(), file.span(), &spans, new)))
    });
    let renamed = &renamed.map_err(|error| error.to_string())?;
    let after = &Document::new(renamed).map_err(|error| error.to_string())?;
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
    let file = sources.file_at(word.start);
    let line = Locator::new(file.source.shown_text()).locate(word.start - file.start).line + 1;
    let place = format!("on line {line}{}", in_file(sources.index_at(word.start)));
    Err(if !spans.contains(&word) {
        format!("it would capture the {new} {place}")
    } else if after.bindings.is_undefined(node) {
        format!("`--import` would not pass {new} on to the {old} {place}")
    } else {
        format!("the {old} {place} would be captured by another {new}")
    })
}

/// The part of the text that is `file`, with a new word in those of the spans that lie in it.
fn replaced(text: &str, file: Span, spans: &[Span], new: &str) -> String {
    let (mut result, mut done) = (String::new(), file.start as usize);
    let from_start = &spans[spans.partition_point(|span| span.start < file.start)..];
    for span in from_start.iter().take_while(|span| span.start < file.end) {
        result.extend([&text[done..span.start as usize], new]);
        done = span.end as usize;
    }
    result + &text[done..file.end as usize]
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
    let mut new = after.bindings.lookup(node).candidates().peekable();
    (old.is_empty() || new.peek().is_some()) && new.all(|var| old.contains(&identity(after, var)))
}
