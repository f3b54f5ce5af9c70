//! What the code around a program can get hold of.

use super::forms::{MAIN, Program};
use super::resolve::{Origin, Variable};
use crate::compiler::js::Format;
use crate::compiler::options::{Options, Purpose};

/// `default` holds the program's value, and `await import(…)` would call a `then`.
pub const UNEXPORTABLE: [&str; 2] = ["default", "then"];

#[derive(Clone, Copy, Default)]
pub struct Exposure {
    /// The value of the program as a whole.
    pub value: bool,
    pub top_level_variables: bool,
}

impl Exposure {
    pub const MODULE: Self = Self { value: true, top_level_variables: true };

    pub fn of(purpose: Purpose, options: &Options) -> Self {
        if options.format == Format::Esm {
            return Self::MODULE;
        }
        Self { value: purpose.yields_value(), top_level_variables: false }
    }

    /// Whether importers can see the variable.
    pub fn exports(self, program: &Program, variable: &Variable) -> bool {
        self.top_level_variables
            && variable.origin == Origin::Defined(MAIN)
            && !program.symbols.is_synthetic(variable.name.symbol)
            && program.is_in_main_file(variable.name)
    }
}
