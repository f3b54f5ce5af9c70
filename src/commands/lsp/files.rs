//! A document that the editor has open.

use std::path::PathBuf;

use gen_lsp_types as lsp;
use serde_json::Value;

use super::client::Client;
use super::lines::Lines;
use super::mirror::Mirror;
use super::workspace::View;
use crate::compiler::source::{Diagnostic, Language, Source};
use crate::system;
use crate::system::files::paths::shown;
use crate::tools::editor;

pub struct File {
    pub mirror: Mirror,
    pub version: i32,
    pub language: Language,
    /// A document that has never been saved has none.
    pub path: Option<PathBuf>,
    /// The files that its last diagnostics depend on, and their fingerprint at that time.
    pub dependencies: Vec<PathBuf>,
    pub fingerprint: u64,
}

impl File {
    /// Its text is still to come.
    pub fn new(uri: &str, item: &Value) -> Self {
        let is_seqalt =
            item["languageId"] == "seqalt" || uri.to_ascii_lowercase().ends_with(".seqalt");
        Self {
            version: 0,
            language: if is_seqalt { Language::Seqalt } else { Language::Egg },
            mirror: Mirror::default(),
            path: system::path_of_url(uri),
            dependencies: Vec::new(),
            fingerprint: 0,
        }
    }

    /// The text as the compiler sees it, in which everything is at the same position.
    pub fn source(&self) -> Source {
        // A source would drop a byte-order mark, so a blank of the same size takes its place.
        let text = self.mirror.text.strip_prefix('\u{FEFF}').map(|rest| format!("\u{3000}{rest}"));
        Source::new(
            self.path.as_deref().map_or("program".into(), shown),
            text.as_ref().filter(|_| self.language == Language::Egg).unwrap_or(&self.mirror.text),
        )
        .in_language(self.language)
    }

    /// Each with the edit that mends it, if one is certain.
    pub fn diagnostics(
        &self,
        uri: &str,
        view: &Result<View, Diagnostic>,
        client: Client,
    ) -> Vec<(lsp::Diagnostic, Option<lsp::TextEdit>)> {
        let source = self.source();
        let lines = Lines::new(source.shown_text(), client.unit);
        let convert = |diagnostic: Diagnostic| {
            let details = diagnostic.0;
            let related =
                details.labels.iter().skip(1).map(|label| lsp::DiagnosticRelatedInformation {
                    location: lsp::Location { uri: uri.into(), range: lines.range(label.span) },
                    message: label.text.clone(),
                });
            let help = details.help.map(|help| format!("\n{help}")).unwrap_or_default();
            let converted = lsp::Diagnostic {
                range: lines
                    .range(details.labels.first().map(|label| label.span).unwrap_or_default()),
                severity: Some(if details.is_error {
                    lsp::DiagnosticSeverity::Error
                } else {
                    lsp::DiagnosticSeverity::Warning
                }),
                code: Some(lsp::Code::String(details.code.into())),
                source: Some("eggc".into()),
                message: (details.message + &help).into(),
                related_information: client.takes_related_places.then(|| related.collect()),
                ..Default::default()
            };
            (
                converted,
                details
                    .fix
                    .map(|fix| lsp::TextEdit { range: lines.range(fix.span), new_text: fix.text }),
            )
        };
        let flaw = self.mirror.flaw().map(|flaw| vec![flaw]);
        let find = || {
            view.as_ref()
                .map_or_else(|error| vec![error.clone()], |view| editor::diagnostics(&view.graph))
        };
        flaw.unwrap_or_else(find).into_iter().map(convert).collect()
    }
}
