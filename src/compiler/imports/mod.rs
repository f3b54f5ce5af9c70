//! What a program can import, and which of those things it needs. Nothing here reads a file: whoever
//! calls the compiler says how a specifier is found.

mod embedding;
mod exports;
mod graph;
mod javascript;
mod lines;
pub mod specifiers;

use std::sync::Arc;

use crate::compiler::source::{Diagnostic, Language, Source};

pub use exports::Export;
pub use graph::{ExportId, Graph, ModuleId};
pub use javascript::JavaScript;
pub use lines::{file_named_in, import_lines, near_miss};

/// Something whose names a program may use as if they were builtins: the extras, another file of Egg,
/// or a JavaScript module.
#[derive(Clone, Debug)]
pub struct Import {
    /// How the output refers to it.
    pub(crate) specifier: String,
    /// What tells it from all others, if its specifier does not. For a file, that is its URL.
    pub(crate) identity: Option<String>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// `eggc/extras`, which the compiler knows as it knows the builtins.
    Extras,
    /// A file of Egg, which is compiled along with the program.
    Egg(Source),
    /// A file of Egg that a bundler or Node loads as a module of its own.
    #[cfg_attr(not(feature = "wasm"), expect(dead_code))]
    CompiledEgg(Arc<[Export]>),
    /// A JavaScript module, which is also called a host module.
    JavaScript(Arc<JavaScript>),
    /// The names in an object `$host`, which the REPL or the npm package's `run` provides.
    Given(Arc<[Export]>),
}

impl Import {
    /// The specifier of [`Self::extras`].
    pub(crate) const EXTRAS: &str = "eggc/extras";

    /// `eggc/extras`: `%`, `<=`, `floor`, `push`, dictionaries and more. The output imports nothing for it.
    pub fn extras() -> Self {
        Self::new(Self::EXTRAS, Kind::Extras)
    }

    /// Learns the exports of a JavaScript module from its text. A compiled module imports it from
    /// `specifier`, and a script or a page gets a copy of the text.
    ///
    /// # Errors
    ///
    /// The text is not an ES module, or its exports cannot be known without loading other files.
    pub fn parse(specifier: impl Into<String>, source: &Source) -> Result<Self, Diagnostic> {
        Ok(Self::new(specifier, Kind::JavaScript(JavaScript::parse(source)?.into())))
    }

    /// The same module, imported from somewhere else.
    #[must_use]
    pub fn with_specifier(&self, specifier: impl Into<String>) -> Self {
        Self { specifier: specifier.into(), ..self.clone() }
    }

    pub(crate) fn new(specifier: impl Into<String>, kind: Kind) -> Self {
        Self { specifier: specifier.into(), identity: None, kind }
    }

    /// The program itself, which nothing can import.
    pub(crate) fn program(source: &Source) -> Self {
        Self::new("", Kind::Egg(source.clone()))
    }

    /// The extras, a file of Egg or JavaScript, going by the specifier and the source's name.
    pub(crate) fn by_file_name(specifier: &str, source: &Source) -> Result<Self, Diagnostic> {
        if specifier == Self::EXTRAS {
            Ok(Self::extras())
        } else if Language::of_file(source.name().as_ref()) == Some(Language::Egg) {
            source.text()?;
            Ok(Self::new(specifier, Kind::Egg(source.clone())))
        } else {
            let name = source.name().to_lowercase();
            let is_data = [".txt", ".json", ".csv"].iter().any(|ending| name.ends_with(ending));
            let help =
                "only Egg and JavaScript can be imported; let a JavaScript module export the data";
            Self::parse(specifier, source)
                .map_err(|error| error.help_if(is_data.then(|| help.into())))
        }
    }

    /// A JavaScript module of which only the names are known.
    pub(crate) fn with_names(specifier: &str, names: &[String]) -> Self {
        Self::new(specifier, Kind::JavaScript(JavaScript::with_names(specifier, names).into()))
    }

    /// See [`Kind::Given`]. Messages call it by the specifier.
    pub(crate) fn given(specifier: &str, names: &[String]) -> Self {
        Self::new(specifier, Kind::Given(names.iter().map(|name| Export::named(name)).collect()))
    }

    /// What to do about a package whose names cannot be learnt.
    pub(crate) fn wrapper_advice(package: &str) -> String {
        format!(
            "put the names that you need in a file host.mjs, as in `export {{ a, b }} from {package:?};`, and import that"
        )
    }

    pub(crate) fn identity(&self) -> &str {
        self.identity.as_deref().unwrap_or(&self.specifier)
    }

    pub(crate) fn is_egg(&self) -> bool {
        matches!(self.kind, Kind::Egg(_) | Kind::CompiledEgg(_))
    }

    /// Whether it is a JavaScript module by the time that the program runs.
    pub(crate) fn is_javascript(&self) -> bool {
        matches!(self.kind, Kind::JavaScript(_) | Kind::CompiledEgg(_))
    }

    /// The names that come from JavaScript. Those of Egg and of the extras are the linker's business.
    pub(crate) fn exports(&self) -> &[Export] {
        match &self.kind {
            Kind::JavaScript(module) => &module.exports,
            Kind::CompiledEgg(exports) | Kind::Given(exports) => exports,
            Kind::Extras | Kind::Egg(_) => &[],
        }
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        match &self.kind {
            Kind::Egg(source) => Some(source),
            Kind::JavaScript(module) => module.source.as_ref(),
            _ => None,
        }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        self.source().map_or(&self.specifier, Source::name)
    }

    /// The last part of its name, such as `turtle.mjs`.
    pub(crate) fn file_name(&self) -> &str {
        self.name().rsplit(['/', '\\']).next().unwrap_or_default()
    }
}
