//! The requests whose answers can lie in other files: definitions, references and rename.

use std::collections::BTreeMap;

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use serde_json::json;

use super::lines::Lines;
use super::requests::{Answer, Request};
use super::workspace::View;
use super::{Refusal, parsed};
use crate::compiler::egg::forms::MAIN;
use crate::compiler::egg::resolve::Origin;
use crate::compiler::source::Span;
use crate::tools::editor::{Document, names, rename};

pub fn definitions(request: &Request) -> Answer {
    let view = &request.view()?;
    let (document, offset) = (&Document::new(&view.graph)?, request.offset_in(view)?);
    let mut found = locations(request, view, &names::definitions(document, offset));
    found.extend(names::imported_place(document, offset).and_then(|(module, span)| {
        let text = view.graph.modules[module].import.source()?.shown_text();
        let range = Lines::new(text, request.client.unit).range(span);
        Some(lsp::Location { uri: view.uris[module].as_str().into(), range })
    }));
    Ok(json!(found))
}

pub fn references(request: &Request) -> Answer {
    let view = &view_with_all_uses(request)?;
    let wants_all = request.params["context"]["includeDeclaration"] != false;
    let found = names::references(&Document::new(&view.graph)?, request.offset_in(view)?);
    let references = found.into_iter().flat_map(|(_, all)| all);
    let spans: Vec<Span> =
        references.filter(|it| wants_all || !it.is_declaration).map(|it| it.span).collect();
    Ok(json!(locations(request, view, &spans)))
}

pub fn prepare_rename(request: &Request) -> Answer {
    let view = &request.view()?;
    let offset = request.offset_in(view)?;
    let spans = rename::rename(&view.graph, offset, None).map_err(failure)?;
    Ok(json!(
        spans
            .into_iter()
            .find(|span| span.touches(offset))
            .and_then(|span| request.range_in(view, span))
    ))
}

pub fn rename(request: &Request) -> Answer {
    let new: String = parsed(request.params["newName"].clone())?;
    let view = &view_with_all_uses(request)?;
    let spans =
        rename::rename(&view.graph, request.offset_in(view)?, Some(&new)).map_err(failure)?;
    let mut changes: BTreeMap<&str, Vec<lsp::TextEdit>> = BTreeMap::new();
    for (span, location) in spans.iter().zip(locations(request, view, &spans)) {
        let uri = &view.uris[view.graph.files[view.graph.sources.index_at(span.start)]];
        changes
            .entry(uri)
            .or_default()
            .push(lsp::TextEdit { range: location.range, new_text: new.clone() });
    }
    for &uri in changes.keys() {
        if let Some(flaw) = request.workspace.flaw_of(uri) {
            return Err(failure(format!("{uri}: {flaw}")));
        }
    }
    Ok(json!({ "changes": changes }))
}

/// Only a variable of the top level can be used by files that this one does not know of.
fn view_with_all_uses(request: &Request) -> Result<View, Refusal> {
    let view = request.view()?;
    let document = Document::new(&view.graph)?;
    let found = names::references(&document, request.offset_in(&view)?);
    if found.is_some_and(|(var, _)| document.bindings.scopes[var].origin == Origin::Defined(MAIN)) {
        return Ok(request.workspace.whole_view(request.uri)?);
    }
    Ok(view)
}

fn locations(request: &Request, view: &View, spans: &[Span]) -> Vec<lsp::Location> {
    let sources = &view.graph.sources;
    let mut locations = Vec::new();
    for in_one_file in spans.chunk_by(|a, b| sources.index_at(a.start) == sources.index_at(b.start))
    {
        let index = sources.index_at(in_one_file[0].start);
        let file = &sources.files()[index];
        let lines = Lines::new(file.source.shown_text(), request.client.unit);
        for span in in_one_file {
            let range =
                lines.range(Span { start: span.start - file.start, end: span.end - file.start });
            locations.push(lsp::Location {
                uri: view.uris[view.graph.files[index]].as_str().into(),
                range,
            });
        }
    }
    locations
}

fn failure(reason: String) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason)
}
