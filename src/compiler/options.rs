//! What kind of JavaScript to make.

use crate::compiler::imports::Import;
use crate::compiler::js::{Format, Style};
use crate::compiler::source::Source;

/// How to compile. Start from [`Options::default`], which makes a readable script.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What kind of file to make.
    pub format: Format,
    /// Print compactly, with short local names.
    pub minify: bool,
    /// Put speed before looks: copy and inline functions, and keep short-lived arrays in variables.
    /// The program does the same. This changes only Egg.
    pub optimize: bool,
    /// Carry the source's comments over.
    pub comments: bool,
    /// Add comments that say why the code is as it is. This is for Egg, and not with `minify`.
    pub explain: bool,
    /// Fill in [`crate::Output::source_map`].
    pub source_map: bool,
    /// Modules whose exports join the top scope; of two with one name the later wins. They run
    /// in this order, before the program. An `#import` line can name one of these, or `eggc/extras`.
    pub imports: Vec<Import>,
    /// Put the sentences of `explain` into the output's tables, even if not into its code.
    pub(crate) keeps_explanations: bool,
}

impl Options {
    pub(crate) fn writes_explanations(&self) -> bool {
        self.explain && !self.minify
    }

    pub(crate) fn style(&self) -> Style {
        Style {
            format: self.format,
            minify: self.minify,
            has_comments: self.comments,
            has_explanations: self.writes_explanations(),
            // A page carries a map of its own, to tell where its errors are.
            has_source_map: self.source_map || self.format == Format::Html,
        }
    }

    /// Refuses those that do not go together, or that the source's language has no use for.
    pub(crate) fn check_for(&self, source: &Source) -> Result<(), String> {
        let features = [
            ("--import", !self.imports.is_empty()),
            ("the esm format", self.format == Format::Esm),
            ("--comments", self.comments),
            ("--explain", self.explain),
        ];
        if self.explain && self.minify {
            return Err("--explain is for reading the code, so leave out --minify".into());
        }
        for (name, is_used) in features {
            if is_used {
                source.require_egg(name)?;
            }
        }
        Ok(())
    }
}

/// What a script is compiled for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To be written to a file. It carries the text of the JavaScript that it imports.
    Use,
    /// To be run by eggc, which has Node load that JavaScript. If there is any, the script's value is
    /// a generator, and each `yield` gets the next module.
    Run,
    /// The same, and it ends in the program's value.
    Value,
    /// The same, and top-level names live in a global table `$scope`.
    ReplEntry,
    /// For the npm package's `run`. It is one expression, which carries the text of its imports and yields
    /// the program's value.
    #[cfg_attr(not(feature = "wasm"), expect(dead_code))]
    Evaluate,
}

impl Purpose {
    pub fn yields_value(self) -> bool {
        matches!(self, Self::Value | Self::ReplEntry | Self::Evaluate)
    }

    pub fn embeds_modules(self) -> bool {
        matches!(self, Self::Use | Self::Evaluate)
    }
}
