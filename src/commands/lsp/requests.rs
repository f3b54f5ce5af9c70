//! Answers each request about a document, in the protocol's terms.

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::client::Client;
use super::files::File;
use super::lines::Lines;
use super::workspace::{View, Workspace};
use super::{Refusal, Server, across_files, not_open, parsed};
use crate::compiler::imports::Graph;
use crate::compiler::js::Format;
use crate::compiler::source::{Diagnostic, Language, Source, Span};
use crate::compiler::{self, Options, Purpose};
use crate::tools::editor::format::{DEFAULT_WIDTH, format_file};
use crate::tools::editor::names::{self, Kind};
use crate::tools::editor::signature::{self, Signature};
use crate::tools::editor::structure::{self, Heading};
use crate::tools::editor::{Document, Role, completion, hover};

pub type Answer = Result<Value, Refusal>;

const TOKEN_TYPES: [&str; 7] =
    ["keyword", "function", "parameter", "variable", "number", "string", "comment"];

pub fn capabilities(client: Client) -> Value {
    let legend =
        json!({ "tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration", "defaultLibrary"] });
    let with = |is_taken, options| if is_taken { options } else { json!(true) };
    json!({
        "positionEncoding": client.unit.name(),
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "codeActionProvider": with(client.takes_actions, json!({ "codeActionKinds": ["quickfix"] })),
        "completionProvider": {},
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": with(client.prepares_rename, json!({ "prepareProvider": true })),
        "selectionRangeProvider": true,
        "semanticTokensProvider": { "full": true, "legend": legend },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
    })
}

pub fn answer(server: &Server, method: &str, params: &Value) -> Answer {
    let handle: fn(&Request) -> Answer = match method {
        "textDocument/codeAction" => quick_fixes,
        "textDocument/completion" => completions,
        "textDocument/definition" => across_files::definitions,
        "textDocument/documentHighlight" => highlights,
        "textDocument/documentSymbol" => outline,
        "textDocument/foldingRange" => folds,
        "textDocument/formatting" => formatting,
        "textDocument/hover" => hover,
        "textDocument/prepareRename" => across_files::prepare_rename,
        "textDocument/references" => across_files::references,
        "textDocument/rename" => across_files::rename,
        "textDocument/selectionRange" => selections,
        "textDocument/semanticTokens/full" => semantic_tokens,
        "textDocument/signatureHelp" => signature_help,
        "eggc/javascript" => javascript,
        _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("eggc has no {method}"))),
    };
    let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
    let file = server.workspace.files.get(uri).ok_or_else(|| not_open(uri))?;
    if file.language != Language::Egg
        && !matches!(method, "textDocument/codeAction" | "eggc/javascript")
    {
        return Ok(Value::Null);
    }
    if let Some(flaw) = file.mirror.flaw() {
        return match method {
            "textDocument/rename" | "textDocument/prepareRename" => Err(flaw.into()),
            "eggc/javascript" => Ok(json!({ "error": flaw.to_string() })),
            _ => Ok(Value::Null),
        };
    }
    let source = &file.source();
    let text = source.text()?;
    handle(&Request {
        params,
        uri,
        file,
        source,
        text,
        lines: Lines::new(text, server.client.unit),
        client: server.client,
        workspace: &server.workspace,
    })
}

pub struct Request<'a> {
    pub params: &'a Value,
    pub uri: &'a str,
    file: &'a File,
    source: &'a Source,
    text: &'a str,
    lines: Lines<'a>,
    pub client: Client,
    pub workspace: &'a Workspace,
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self(ErrorCode::RequestFailed, error.to_string())
    }
}

impl Request<'_> {
    /// The document with all that it imports.
    pub fn view(&self) -> Result<View, Diagnostic> {
        self.workspace.view(self.uri)
    }

    /// The document by itself, for what needs no names.
    fn alone(&self) -> Result<Graph, Diagnostic> {
        Graph::lone(self.source)
    }

    /// The request's position, in the joined text of a view.
    pub fn offset_in(&self, view: &View) -> Result<u32, Refusal> {
        Ok(view.graph.sources.files()[view.own].start + self.offset()?)
    }

    /// A span of a view's joined text as one of the document, if it lies there.
    fn span_in(&self, view: &View, span: Span) -> Option<Span> {
        let own = view.graph.sources.files()[view.own].span();
        own.touches(span.start)
            .then(|| Span { start: span.start - own.start, end: span.end - own.start })
    }

    pub fn range_in(&self, view: &View, span: Span) -> Option<lsp::Range> {
        Some(self.lines.range(self.span_in(view, span)?))
    }

    fn offset(&self) -> Result<u32, Refusal> {
        Ok(self.lines.offset(parsed(self.params["position"].clone())?))
    }

    fn location(&self, span: Span) -> lsp::Location {
        lsp::Location { uri: self.uri.into(), range: self.lines.range(span) }
    }

    fn replace(&self, span: Span, text: &str) -> lsp::TextEdit {
        lsp::TextEdit { range: self.lines.range(span), new_text: text.into() }
    }

    fn workspace_edit(&self, edits: Vec<lsp::TextEdit>) -> Value {
        json!({ "changes": { self.uri: edits } })
    }
}

fn quick_fixes(request: &Request) -> Answer {
    if !request.client.takes_actions {
        return Ok(json!([]));
    }
    let wanted: lsp::Range = parsed(request.params["range"].clone())?;
    let diagnostics =
        request.file.diagnostics(request.uri, &request.view(), request.client).into_iter();
    let here =
        diagnostics.filter(|(it, _)| it.range.start <= wanted.end && wanted.start <= it.range.end);
    let action = |(diagnostic, edit): (_, Option<lsp::TextEdit>)| {
        let title = format!("Change to `{}`", edit.as_ref()?.new_text);
        let (kind, edit) = (lsp::CodeActionKind::QuickFix, request.workspace_edit(vec![edit?]));
        let mut action =
            json!({ "title": title, "kind": kind, "diagnostics": [diagnostic], "edit": edit });
        if request.client.takes_preferred_actions {
            action["isPreferred"] = true.into();
        }
        Some(action)
    };
    Ok(here.filter_map(action).collect())
}

fn completions(request: &Request) -> Answer {
    let (typed, completions) = completion::at(&request.view()?.graph, request.offset()?)?;
    let item = |(index, it): (usize, completion::Completion)| {
        let kind = match it.role {
            Role::Form => lsp::CompletionItemKind::Keyword,
            Role::Function => lsp::CompletionItemKind::Function,
            Role::Parameter | Role::Variable => lsp::CompletionItemKind::Variable,
        };
        // An editor's own idea of a word ends at `-` and `?`, so the range is given.
        json!({
            "textEdit": request.replace(typed, &it.word), "label": it.word, "kind": kind, "detail": it.label,
            "documentation": it.about, "sortText": format!("{index:06}"),
        })
    };
    Ok(completions.into_iter().enumerate().map(item).collect())
}

fn highlights(request: &Request) -> Answer {
    let view = &request.view()?;
    let found = names::references(&Document::new(&view.graph)?, request.offset_in(view)?);
    let highlight = |it: names::Reference| {
        let kind = if it.is_write {
            lsp::DocumentHighlightKind::Write
        } else {
            lsp::DocumentHighlightKind::Read
        };
        Some(json!(lsp::DocumentHighlight {
            range: request.range_in(view, it.span)?,
            kind: Some(kind)
        }))
    };
    Ok(found.into_iter().flat_map(|(_, all)| all).filter_map(highlight).collect())
}

fn hover(request: &Request) -> Answer {
    let view = &request.view()?;
    let document = &Document::new(&view.graph)?;
    let Some(hover) = hover::at(document, request.offset_in(view)?) else { return Ok(Value::Null) };
    let (mut parts, is_markdown) = (Vec::new(), request.client.takes_markdown);
    if let Some(signature) = &hover.signature {
        let label = signature.label();
        let fence = "`".repeat(3 + label.matches('`').count());
        parts.extend(if is_markdown {
            [format!("{fence}egg\n{label}\n{fence}"), markdown(signature)]
        } else {
            [label, signature.about.to_string()]
        });
    }
    let (kind, star) = if is_markdown { ("markdown", "*") } else { ("plaintext", "") };
    parts.extend(hover.note.map(|note| format!("{star}{}{star}: {}", note.kind, note.reason)));
    parts.retain(|part| !part.is_empty());
    let contents = json!({ "kind": kind, "value": parts.join("\n\n") });
    Ok(json!({ "contents": contents, "range": request.range_in(view, hover.span) }))
}

/// An author's comment stays text, whatever marks it has.
fn markdown(signature: &Signature) -> String {
    let is_markup = |c: char| signature.is_comment && "\\`*_[]<>&#|~".contains(c);
    signature
        .about
        .chars()
        .flat_map(|c| is_markup(c).then_some('\\').into_iter().chain([c]))
        .collect()
}

fn signature_help(request: &Request) -> Answer {
    let view = &request.view()?;
    let document = &Document::new(&view.graph)?;
    let Some((signature, active)) = signature::at(document, request.offset_in(view)?) else {
        return Ok(Value::Null);
    };
    // A parameter is given by its place in the label, since its name may be part of another.
    let mut end = request.lines.unit.count(signature.name) - 1;
    let parameters = signature.parameters.iter().flatten().map(|name| {
        let start = end + 2;
        end = start + request.lines.unit.count(name);
        json!({ "label": if request.client.takes_label_offsets { json!([start, end]) } else { json!(name) } })
    });
    let parameters: Value = parameters.collect();
    let information = json!({ "label": signature.label(), "documentation": signature.about, "parameters": parameters });
    Ok(json!({ "signatures": [information], "activeSignature": 0, "activeParameter": active }))
}

fn outline(request: &Request) -> Answer {
    Ok(symbols(request, &structure::outline(&Document::new(&request.alone()?)?), None).into())
}

fn symbols(request: &Request, headings: &[Heading], container: Option<&str>) -> Vec<Value> {
    let mut all = Vec::new();
    for Heading { signature, role, name, span, children } in headings {
        let kind = match role {
            Role::Function => lsp::SymbolKind::Function,
            _ => lsp::SymbolKind::Variable,
        };
        let mut symbol = json!({ "name": signature.name, "kind": kind });
        let mut children = symbols(request, children, Some(signature.name));
        if request.client.takes_nested_symbols {
            symbol["detail"] = signature.label()[signature.name.len()..].into();
            symbol["selectionRange"] = json!(request.lines.range(*name));
            symbol["range"] = json!(request.lines.range(*span));
            symbol["children"] = std::mem::take(&mut children).into();
        } else {
            symbol["location"] = json!(request.location(*span));
            symbol["containerName"] = container.unwrap_or_default().into();
        }
        all.extend(std::iter::once(symbol).chain(children));
    }
    all
}

fn folds(request: &Request) -> Answer {
    let range = |fold: structure::Fold| lsp::FoldingRange {
        start_line: request.lines.line(fold.span.start),
        end_line: request.lines.line(fold.span.end),
        kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
        ..Default::default()
    };
    let ranges = structure::folds(&Document::new(&request.alone()?)?).into_iter().map(range);
    let mut ranges: Vec<_> = ranges.filter(|range| range.start_line < range.end_line).collect();
    // An editor has room for one fold on a line.
    ranges.dedup_by_key(|range| range.start_line);
    ranges.truncate(request.client.most_folds.unwrap_or(usize::MAX));
    Ok(json!(ranges))
}

fn selections(request: &Request) -> Answer {
    let graph = &request.alone()?;
    let document = &Document::new(graph)?;
    let chain = |position| {
        let spans =
            structure::selections(document, request.lines.offset(position)).into_iter().rev();
        json!(spans.fold(None, |parent, span| Some(Box::new(lsp::SelectionRange {
            range: request.lines.range(span),
            parent
        }))))
    };
    Ok(parsed::<Vec<lsp::Position>>(request.params["positions"].clone())?
        .into_iter()
        .map(chain)
        .collect())
}

fn semantic_tokens(request: &Request) -> Answer {
    let (mut data, mut last) = (Vec::new(), lsp::Position::default());
    let view = &request.view()?;
    for colour in names::colours(&Document::new(&view.graph)?) {
        let Some(span) = request.span_in(view, colour.span) else { continue };
        // These are places in `TOKEN_TYPES`, which starts with the roles in their order.
        let (kind, modifiers) = match colour.kind {
            Kind::Word { role, is_declaration, is_builtin } => {
                (role as u32, u32::from(is_declaration) | u32::from(is_builtin) << 1)
            }
            Kind::Number => (4, 0),
            Kind::String => (5, 0),
            Kind::Comment => (6, 0),
        };
        let mut start = span.start;
        for piece in span.of(request.text).split('\n') {
            let at = request.lines.position(start);
            start += piece.len() as u32 + 1;
            if !piece.is_empty() {
                let column = at.character - if at.line == last.line { last.character } else { 0 };
                data.extend([
                    at.line - last.line,
                    column,
                    request.lines.unit.count(piece),
                    kind,
                    modifiers,
                ]);
                last = at;
            }
        }
    }
    Ok(json!({ "data": data }))
}

/// Text that does not parse is left alone. Its error is shown already.
fn formatting(request: &Request) -> Answer {
    let old = &request.file.mirror.text;
    let Ok(new) = format_file(&Source::new("", old), old.as_bytes(), Some("utf-8"), DEFAULT_WIDTH)
    else {
        return Ok(Value::Null);
    };
    let edit =
        request.replace(Span::new(0, request.text.len()), &String::from_utf8_lossy(&new.bytes));
    Ok(if edit.new_text == *old { json!([]) } else { json!([edit]) })
}

/// Our own request: `{code}`, or `{error}` as a person would see it.
fn javascript(request: &Request) -> Answer {
    let is_egg = request.file.language == Language::Egg;
    let compile = || {
        let graph = &request.workspace.view_for_output(request.uri)?.graph.checked()?;
        let format = if graph.has_host_code() { Format::Esm } else { Format::Script };
        let options = Options { format, comments: is_egg, explain: is_egg, ..Options::default() };
        compiler::compile(Purpose::Use, graph, &options)
    };
    Ok(match compile() {
        Ok(output) => json!({ "code": output.code }),
        Err(error) => json!({ "error": error.render(request.source, false) }),
    })
}
