//! Diagnostics as JSON for editors.

use serde_json::{Value, json};

use super::Diagnostic;
use crate::compiler::source::{Locator, Source};

impl Diagnostic {
    /// One line of JSON, as `--message-format json` prints it. `source` must be the one that
    /// was compiled.
    pub fn to_json(&self, source: &Source) -> String {
        self.to_value(source).to_string()
    }

    pub(crate) fn to_value(&self, source: &Source) -> Value {
        let (details, source) = (&self.0, self.file(source));
        let mut locator = Locator::new(source.shown_text());
        let mut position = |offset| {
            let at = locator.locate(offset);
            json!({ "line": at.line + 1, "column": at.column + 1, "utf16Column": at.utf16_column + 1 })
        };
        let labels: Vec<Value> = (details.labels.iter())
            .map(|label| {
                let (start, end) = (position(label.span.start), position(label.span.end));
                json!({ "message": label.text, "start": start, "end": end })
            })
            .collect();
        let spot = labels.first().map_or(&Value::Null, |label| &label["start"]);
        json!({
            "severity": if details.is_error { "error" } else { "warning" },
            "code": details.code,
            "message": details.message,
            "file": source.name(),
            "line": spot["line"],
            "column": spot["column"],
            "labels": labels,
            "help": details.help,
            "rendered": self.render(source, false),
        })
    }
}
