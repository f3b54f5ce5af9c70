//! What the code around a program can get hold of.

use super::forms::{MAIN, Program};
use super::resolve::{Origin, Variable};
use crate::js::{Format, Options, Purpose};

/// `default` holds the program's value, and `await import(…)` would call a `then`.
pub const UNEXPORTABLE: [&str; 2] = ["default", "then"];

#[derive(Clone, Copy, Default)]
pub struct Exposure {
    /// The value of the program as a whole.
    pub value: bool,
    pub top_level_variables: bool,
}

impl Exposure {
    pub fn of(purpose: Purpose, options: &Options) -> Self {
        let is_module = options.format == Format::Esm;
        Self { value: is_module || purpose != Purpose::Use, top_level_variables: is_module }
    }

    /// Whether importers can see the variable.
    pub fn exports(self, program: &Program, variable: &Variable) -> bool {
        self.top_level_variables
            && variable.origin == Origin::Defined(MAIN)
            && !program.symbols.is_synthetic(variable.name.symbol)
    }
}
