//! What a program can import. The exports of each module join Egg's top scope.
//!
//! A module of JavaScript is parsed to learn its names, and never run.

mod embedding;
mod exports;

use swc_common::Spanned;
use swc_ecma_ast as ast;

use crate::compiler::js;
use crate::compiler::source::{Diagnostic, Source, Span, limits, threads};

/// A module whose named exports a program may use as if they were builtins.
#[derive(Clone, Debug)]
pub struct HostModule {
    pub(crate) specifier: String,
    pub(crate) exports: Vec<Export>,
    pub(crate) content: Content,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    JavaScript {
        /// `None` if only the names are known.
        source: Option<Source>,
        /// Whether it imports other modules, which might in turn import the program.
        may_form_cycle: bool,
    },
    /// `eggc/extras`, which the compiler knows as it knows the builtins.
    Extras,
    /// Another file of Egg, which is compiled along with the program.
    Egg(Source),
    /// Names that whoever runs the code has put into a global object `$host`.
    Global,
}

#[derive(Clone, Debug)]
pub(crate) struct Export {
    pub name: String,
    /// Its name inside a JavaScript module.
    pub local: Option<String>,
    pub is_function: bool,
    /// Imports are live, but Egg takes each value once, at the start. For a constant that is the
    /// same.
    pub is_constant: bool,
    /// Those of a function in Egg.
    pub parameters: Option<Vec<String>>,
}

impl Export {
    /// One of which nothing more is known.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            local: None,
            is_function: false,
            is_constant: false,
            parameters: None,
        }
    }
}

impl HostModule {
    /// Learns the exports of a JavaScript module from its text. A compiled module imports it from
    /// `specifier`, and a script or a page gets a copy of the text.
    ///
    /// # Errors
    ///
    /// The text is not an ES module, or its exports cannot be known without loading other files.
    pub fn parse(specifier: impl Into<String>, source: &Source) -> Result<Self, Diagnostic> {
        let text = source.text()?;
        check_nesting(text)?;
        let (exports, may_form_cycle) = threads::on_large_stack(|| {
            let module = parse(text)?;
            Ok((exports::exports(&module)?, module.body.iter().any(imports_other_file)))
        })?;
        let content = Content::JavaScript { source: Some(source.clone()), may_form_cycle };
        Ok(Self { specifier: specifier.into(), exports, content })
    }

    /// The same module, imported from somewhere else.
    #[must_use]
    pub fn with_specifier(&self, specifier: impl Into<String>) -> Self {
        Self { specifier: specifier.into(), ..self.clone() }
    }

    /// What to do about a package whose names cannot be learnt.
    pub(crate) fn wrapper_advice(package: &str) -> String {
        format!(
            "put the names that you need in a file host.mjs, as in `export {{ a, b }} from {package:?};`, and import that"
        )
    }

    /// A JavaScript module of which only the names are known.
    pub(crate) fn with_names(specifier: &str, names: &[String]) -> Self {
        let content =
            Content::JavaScript { source: None, may_form_cycle: !is_nodes_own(specifier) };
        Self { specifier: specifier.into(), content, ..Self::global(names) }
    }

    /// See [`Content::Global`].
    pub(crate) fn global(names: &[String]) -> Self {
        let exports = names.iter().map(|name| Export::named(name)).collect();
        Self { specifier: String::new(), exports, content: Content::Global }
    }

    /// A file of Egg as a module that the output imports, for where a bundler or Node can load Egg.
    #[cfg(feature = "wasm")]
    pub(crate) fn left_to_loader(self) -> Self {
        match self.content {
            Content::Egg(_) => Self {
                content: Content::JavaScript { source: None, may_form_cycle: false },
                ..self
            },
            _ => self,
        }
    }

    pub(crate) fn is_javascript(&self) -> bool {
        matches!(self.content, Content::JavaScript { .. })
    }

    /// Where a module first stands in a list. It runs only there, however often it is named.
    pub(crate) fn first_place(modules: &[Self], index: usize) -> usize {
        let specifier = &modules[index].specifier;
        modules.iter().position(|module| module.specifier == *specifier).unwrap_or(index)
    }

    /// The modules of a list in the order in which they run, each with its index.
    pub(crate) fn distinct(modules: &[Self]) -> impl Iterator<Item = (usize, &Self)> {
        modules.iter().enumerate().filter(|&(index, _)| Self::first_place(modules, index) == index)
    }

    /// The last part of its specifier, such as `turtle.mjs`.
    pub(crate) fn file_name(&self) -> &str {
        self.specifier.rsplit(['/', '\\']).next().unwrap_or_default()
    }
}

fn parse(text: &str) -> Result<ast::Module, Diagnostic> {
    js::parse_module(text).map_err(|error| {
        let message = format!("this is not a valid JavaScript module: {}", error.kind().msg());
        Diagnostic::error("import", message).at(span(error.span()), "")
    })
}

/// The specifier in an `import … from` or an `export … from`.
fn imported_specifier(item: &ast::ModuleItem) -> Option<&ast::Str> {
    match item.as_module_decl()? {
        ast::ModuleDecl::Import(import) => Some(&import.src),
        ast::ModuleDecl::ExportNamed(export) => export.src.as_deref(),
        ast::ModuleDecl::ExportAll(export) => Some(&export.src),
        _ => None,
    }
}

fn imports_other_file(item: &ast::ModuleItem) -> bool {
    imported_specifier(item)
        .is_some_and(|specifier| !is_nodes_own(&specifier.value.to_string_lossy()))
}

fn is_nodes_own(specifier: &str) -> bool {
    specifier.starts_with("node:")
}

/// swc's parser recurses without a limit. A rough count of brackets keeps it within the stack.
pub fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0_u32;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(limits::nested_too_deep(Span::new(offset, offset + 1)));
        }
    }
    Ok(())
}

/// swc counts bytes from 1.
fn span(span: swc_common::Span) -> Span {
    Span { start: span.lo.0.saturating_sub(1), end: span.hi.0.saturating_sub(1) }
}
