//! A JavaScript module, which is parsed to learn its names, and never run.

use swc_ecma_ast as ast;

use super::{Export, exports};
use crate::compiler::js::parsing;
use crate::compiler::source::{Diagnostic, Source, threads};

#[derive(Debug)]
pub struct JavaScript {
    /// `None` if only the names are known.
    pub source: Option<Source>,
    pub exports: Vec<Export>,
    /// The name of the function or the class that is its default export.
    pub default_export: Option<String>,
    /// What it declares at its top level without an `export` in front.
    pub own_names: Vec<String>,
    /// The specifiers in its `import … from` and `export … from`.
    pub imports: Vec<String>,
    /// Whether it imports other modules, which might in turn import the program.
    pub may_form_cycle: bool,
}

impl JavaScript {
    pub(super) fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let text = source.text().map_err(|error| match error.code() {
            "encoding" => error.help("save it as UTF-8, which is how Node reads JavaScript"),
            _ => error,
        })?;
        threads::on_large_stack(|| {
            let module = parse(text)?;
            let specifiers = module.body.iter().filter_map(imported_specifier);
            let imports: Vec<String> =
                specifiers.map(|it| it.value.to_string_lossy().into()).collect();
            Ok(Self {
                source: Some(source.clone()),
                exports: exports::exports(&module)?,
                default_export: exports::default_export(&module),
                own_names: exports::own_names(&module),
                may_form_cycle: !imports.iter().all(|specifier| is_nodes_own(specifier)),
                imports,
            })
        })
    }

    pub(super) fn with_names(specifier: &str, names: &[String]) -> Self {
        Self {
            source: None,
            exports: names.iter().map(|name| Export::named(name)).collect(),
            default_export: None,
            own_names: Vec::new(),
            imports: Vec::new(),
            may_form_cycle: !is_nodes_own(specifier),
        }
    }
}

pub(super) fn parse(text: &str) -> Result<ast::Module, Diagnostic> {
    parsing::module(text).map_err(|error| match error {
        parsing::Error::TooDeep(error) => error,
        parsing::Error::Syntax { message, span } => {
            Diagnostic::error("import", format!("this is not a valid JavaScript module: {message}"))
                .at(span, "")
        }
    })
}

/// The specifier in an `import … from` or an `export … from`.
pub(super) fn imported_specifier(item: &ast::ModuleItem) -> Option<&ast::Str> {
    match item.as_module_decl()? {
        ast::ModuleDecl::Import(import) => Some(&import.src),
        ast::ModuleDecl::ExportNamed(export) => export.src.as_deref(),
        ast::ModuleDecl::ExportAll(export) => Some(&export.src),
        _ => None,
    }
}

fn is_nodes_own(specifier: &str) -> bool {
    specifier.starts_with("node:")
}
