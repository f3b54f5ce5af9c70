//! A document that the editor has open.

use gen_lsp_types as lsp;
use serde_json::Value;

use super::lines::{Lines, Unit};
use super::{Refusal, parsed};
use crate::editor;
use crate::js::HostModule;
use crate::source::{Language, Source};

pub struct File {
    /// As the editor has it.
    pub text: String,
    pub version: i32,
    pub language: Language,
}

impl File {
    pub fn open(uri: &str, item: &Value) -> Result<Self, Refusal> {
        let is_seqalt =
            item["languageId"] == "seqalt" || uri.to_ascii_lowercase().ends_with(".seqalt");
        Ok(Self {
            version: item["version"].as_i64().unwrap_or_default() as i32,
            language: if is_seqalt { Language::Seqalt } else { Language::Egg },
            text: parsed(item["text"].clone())?,
        })
    }

    pub fn change(
        &mut self,
        changes: &[Value],
        version: Option<i64>,
        unit: Unit,
    ) -> Result<(), Refusal> {
        for change in changes {
            let text: String = parsed(change["text"].clone())?;
            match parsed::<Option<lsp::Range>>(change["range"].clone())? {
                Some(range) => {
                    let lines = Lines::new(&self.text, unit);
                    let [start, end] = [range.start, range.end].map(|it| lines.offset(it) as usize);
                    self.text.replace_range(start.min(end)..end, &text);
                }
                None => self.text = text,
            }
        }
        self.version = version.map_or(self.version, |version| version as i32);
        Ok(())
    }

    /// The text as the compiler sees it, in which everything is at the same position.
    pub fn source(&self) -> Source {
        // A source would drop a byte-order mark, so a blank of the same size takes its place.
        let text = self.text.strip_prefix('\u{FEFF}').map(|rest| format!("\u{3000}{rest}"));
        Source::new(
            "program",
            text.as_ref().filter(|_| self.language == Language::Egg).unwrap_or(&self.text),
        )
        .in_language(self.language)
    }

    /// Each with the edit that mends it, if one is certain.
    pub fn diagnostics(
        &self,
        uri: &str,
        hosts: &[HostModule],
        unit: Unit,
    ) -> Vec<(lsp::Diagnostic, Option<lsp::TextEdit>)> {
        let source = self.source();
        let lines = Lines::new(source.shown_text(), unit);
        let convert = |diagnostic: crate::source::Diagnostic| {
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
                related_information: Some(related.collect()),
                ..Default::default()
            };
            (
                converted,
                details
                    .fix
                    .map(|fix| lsp::TextEdit { range: lines.range(fix.span), new_text: fix.text }),
            )
        };
        editor::diagnostics(&source, hosts).into_iter().map(convert).collect()
    }
}
