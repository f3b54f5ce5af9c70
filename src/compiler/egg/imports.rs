//! The two kinds of import that only the compiler for Egg can describe: the extras, and Egg itself.

use super::builtins::Builtin;
use super::exposure::UNEXPORTABLE;
use super::forms::{self, MAIN};
use super::resolve::{self, Surroundings};
use crate::compiler::js::{Content, Export, HostModule};
use crate::compiler::source::{Diagnostic, Language, Source, threads};

impl HostModule {
    /// The name by which `--import` knows [`Self::extras`].
    pub(crate) const EXTRAS: &str = "eggc/extras";

    /// `eggc/extras`: `%`, `<=`, `floor`, `push`, dictionaries and more. The output imports nothing for it.
    pub fn extras() -> Self {
        let export = |(builtin, name): (Builtin, &str)| Export {
            is_function: builtin.is_function(),
            ..Export::named(name)
        };
        Self {
            specifier: Self::EXTRAS.into(),
            exports: Builtin::EXTRAS.map(export).into(),
            content: Content::Extras,
        }
    }

    /// Another file of Egg, whose top-level names the program may use. It is compiled into the same
    /// output, and a source map refers to it as `specifier`.
    ///
    /// # Errors
    ///
    /// The source cannot be decoded or parsed.
    pub fn egg(specifier: impl Into<String>, source: &Source) -> Result<Self, Diagnostic> {
        let exports = threads::on_large_stack(|| top_level_names(source.text()?))?;
        Ok(Self { specifier: specifier.into(), exports, content: Content::Egg(source.clone()) })
    }

    /// The extras, a file of Egg or JavaScript, going by the specifier and the source's name.
    pub(crate) fn by_file_name(specifier: &str, source: &Source) -> Result<Self, Diagnostic> {
        if specifier == Self::EXTRAS {
            Ok(Self::extras())
        } else if Language::of_file(source.name().as_ref()) == Some(Language::Egg) {
            Self::egg(specifier, source)
        } else {
            Self::parse(specifier, source)
        }
    }
}

fn top_level_names(text: &str) -> Result<Vec<Export>, Diagnostic> {
    let program = &forms::read(text)?;
    let bindings = resolve::resolve(program, Surroundings::Closed(&[]))?;
    let mut exports = Vec::new();
    for var in bindings.scopes.variables_of(MAIN) {
        let name = program.spelling(bindings.scopes[var].name.symbol);
        if UNEXPORTABLE.contains(&name) {
            continue;
        }
        let function = bindings
            .known_function(program, var)
            .filter(|_| bindings.is_bound_at_end(program, var));
        let parameters = function.map(|function| {
            program
                .parameters(function)
                .iter()
                .map(|name| program.spelling(name.symbol).into())
                .collect()
        });
        exports.push(Export { is_function: function.is_some(), parameters, ..Export::named(name) });
    }
    Ok(exports)
}
