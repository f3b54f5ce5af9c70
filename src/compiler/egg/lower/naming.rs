//! Gives variables their JavaScript names.

use std::borrow::Cow;

use swc_atoms::Atom;
use swc_common::Span;
use swc_ecma_ast::Ident;

use super::storage::Storage;
use super::{Companion, Lowerer};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js::{self, Owner};

impl Lowerer<'_> {
    /// Names variables of the current function. Words that JavaScript takes as they are go first,
    /// so that `a-b` never pushes `aB` out of its own name.
    pub(super) fn name_variables(&mut self, variables: impl Iterator<Item = VarId> + Clone) {
        let mut respelled = Vec::new();
        for var in variables.clone() {
            match js::mangle(self.program.spelling(self.bindings.scopes[var].name.symbol)) {
                Cow::Borrowed(word) => {
                    self.variable_names[var] = self.claim(word, Owner::Variable(var))
                }
                Cow::Owned(stem) => respelled.push((var, stem)),
            }
        }
        for (var, stem) in respelled {
            self.variable_names[var] = self.claim(&stem, Owner::Variable(var));
        }
        for var in variables {
            if let Some((companion, stem)) = self.needed_companion(var) {
                let name = self.claim(&stem, Owner::Variable(var));
                self.companions[var] = Some((companion, name));
            }
        }
    }

    fn needed_companion(&self, var: VarId) -> Option<(Companion, String)> {
        let name = &self.variable_names[var];
        match self.storage[var] {
            Storage::Flagged => Some((Companion::Flag, format!("{name}Defined"))),
            Storage::AtDefine if self.plan.checked_entries.contains(&var) => {
                Some((Companion::CheckedEntry, format!("$checked{}", js::capitalized(name))))
            }
            Storage::Given if self.plan.fresh_parameters.contains(&var) => {
                Some((Companion::Incoming, format!("next{}", js::capitalized(name))))
            }
            _ => None,
        }
    }

    pub(super) fn claim(&mut self, stem: &str, owner: Owner<VarId>) -> Atom {
        let bindings = self.bindings;
        let inside = self.program.function_extent(self.function);
        self.names.local(stem, owner, |var| bindings.is_mentioned(var, inside))
    }

    pub(super) fn name_of(&self, var: VarId, at: Span) -> Ident {
        js::ident(self.variable_names[var].clone(), at)
    }

    /// The variable's name, traced to the word that introduced it.
    pub(super) fn declared_name(&self, var: VarId) -> Ident {
        self.name_of(var, js::named_at(self.bindings.scopes[var].name.start))
    }

    pub(super) fn companion(&self, var: VarId, companion: Companion, at: Span) -> Option<Ident> {
        let (kind, name) = self.companions[var].as_ref()?;
        (*kind == companion).then(|| js::ident(name.clone(), at))
    }
}
