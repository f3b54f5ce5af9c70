//! The forms that the client has declared. The protocol allows no others.

use serde_json::Value;

use super::lines::Unit;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub unit: Unit,
    pub takes_markdown: bool,
    pub takes_nested_symbols: bool,
    pub takes_label_offsets: bool,
    pub takes_related_places: bool,
    pub takes_actions: bool,
    pub takes_preferred_actions: bool,
    pub prepares_rename: bool,
    pub most_folds: Option<usize>,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let of = |path| capabilities["textDocument"].pointer(path).unwrap_or(&Value::Null);
        Self {
            unit: Unit::agreed(&capabilities["general"]["positionEncodings"]),
            // The formats come in the order of preference.
            takes_markdown: of("/hover/contentFormat/0") == "markdown",
            takes_nested_symbols: of("/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            takes_label_offsets: of(
                "/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ) == true,
            takes_related_places: of("/publishDiagnostics/relatedInformation") == true,
            takes_actions: of("/codeAction/codeActionLiteralSupport").is_object(),
            takes_preferred_actions: of("/codeAction/isPreferredSupport") == true,
            prepares_rename: of("/rename/prepareSupport") == true,
            most_folds: of("/foldingRange/rangeLimit").as_u64().map(|limit| limit as usize),
        }
    }
}
