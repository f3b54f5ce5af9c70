//! Lowers the program as a whole: the top scope, imports, the main function and exports.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident, ModuleItem, Stmt};

use super::{Destination, Lowerer};
use crate::egg::builtins::Builtin;
use crate::egg::exposure::UNEXPORTABLE;
use crate::egg::forms::{Form, MAIN, NodeId};
use crate::egg::resolve::{Origin, VarId};
use crate::js;
use crate::js::print::Printer;
use crate::source::Diagnostic;

impl<'a> Lowerer<'a> {
    pub(super) fn main(&mut self, printer: &mut Printer) -> Result<(), Diagnostic> {
        let body = self.program.body(MAIN);
        self.names.enter_function();
        self.name_variables(self.bindings.scopes.variables_of(MAIN));
        self.blocks.open_function(self.program[body].span, false);
        self.top_scope(printer)?;
        self.declare_hoisted();

        let last = self.leading_steps(body, printer)?;
        let mut exports = Vec::new();
        if self.exposure.top_level_variables {
            exports = self.exports(last);
        } else if self.exposure.value {
            self.statement(last, &Destination::Return);
        } else if self.only_computes(last) {
            // Nothing uses the value, but whoever compiles `+(1, 2)` wants to see `1 + 2`.
            self.with_comments(last, |this| this.evaluate(last));
        } else {
            self.statement(last, &Destination::Discard);
        }
        self.remaining_comments();
        self.flush(printer)?;
        printer.statements(self.blocks.close_function())?;
        printer.items(exports)?;
        printer.helpers(self.prelude.declarations())
    }

    /// Lowers the last step of a module, and returns the exports of its value and its variables.
    fn exports(&mut self, last: NodeId) -> Vec<ModuleItem> {
        let mut names = self.exported_names();
        let mut default = None;
        self.with_comments(last, |this| {
            let value = this.value(last).expr;
            if this.imports.is_empty() {
                default = Some(js::export_default(value));
            } else {
                let name = js::ident(this.temporary_name("result"), DUMMY_SP);
                this.blocks.push(js::var_declaration(name.clone(), Some(value), this.at(last)));
                names.push(("default", name));
            }
        });
        let named = if names.is_empty() { None } else { Some(js::export(names)) };
        named.into_iter().chain(default).collect()
    }

    /// A module with imports may be part of a cycle, in which its exports are read before it has
    /// run. Only a `var` is `undefined` then.
    pub(super) fn may_be_read_early(&self, var: VarId) -> bool {
        !self.imports.is_empty() && self.is_exported(var)
    }

    /// Declares one of the program's variables.
    pub(super) fn declaration(
        &self,
        var: VarId,
        name: Ident,
        value: Option<Expr>,
        is_constant: bool,
        at: Span,
    ) -> Stmt {
        match value {
            _ if self.may_be_read_early(var) => js::var_declaration(name, value, at),
            Some(value) if is_constant => js::const_declaration(name, value, at),
            _ => js::let_declaration(name, value, at),
        }
    }

    fn only_computes(&self, node: NodeId) -> bool {
        match self.program[node].form {
            Form::Call { callee, .. } => {
                self.builtin(callee).is_some_and(|builtin| builtin != Builtin::Print)
            }
            Form::Fun(_) => true,
            _ => false,
        }
    }

    /// Prints all but the last step of a top-level `do`, and returns that one.
    fn leading_steps(&mut self, node: NodeId, printer: &mut Printer) -> Result<NodeId, Diagnostic> {
        let Some((&last, steps)) = self.steps(node) else { return Ok(node) };
        for &step in steps {
            let step = self.leading_steps(step, printer)?;
            self.program.prefetch(step);
            self.statement(step, &Destination::Discard);
            self.flush(printer)?;
        }
        self.leading_steps(last, printer)
    }

    fn flush(&mut self, printer: &mut Printer) -> Result<(), Diagnostic> {
        self.blocks.check_depth()?;
        printer.statements(self.blocks.statements().drain(..))?;
        printer.statements(std::mem::take(&mut self.lifted))
    }

    /// Declares the imports that the program uses, and the builtins that it sets.
    fn top_scope(&mut self, printer: &mut Printer) -> Result<(), Diagnostic> {
        let bindings = self.bindings;
        let needs_variable = |&var: &VarId| {
            bindings.fixed_builtin(var).is_none()
                && bindings.reads[var].len() + bindings.writes[var].len() > 0
        };
        let variables = bindings.scopes.top_variables().filter(needs_variable);
        self.name_variables(variables.clone());

        let mut imported: Vec<Vec<(&str, Ident)>> = vec![Vec::new(); self.imports.len()];
        for var in variables {
            let name = self.name_of(var, DUMMY_SP);
            let is_set = !bindings.writes[var].is_empty();
            let initial: Expr = match bindings.scopes[var].origin {
                Origin::Builtin(builtin) => self.builtin_value(builtin, DUMMY_SP),
                Origin::Import { module, export } => {
                    let export = &self.imports[module as usize].exports[export as usize];
                    if !self.exposure.top_level_variables {
                        // A script cannot import, so whoever runs it provides `$host`.
                        js::property(js::variable("$host", DUMMY_SP), &export.name, DUMMY_SP)
                    } else if export.is_constant && !is_set {
                        imported[module as usize].push((&export.name, name));
                        continue;
                    } else {
                        let stem = format!("host{}", js::capitalized(&name.sym));
                        let local = js::ident(self.temporary_name(&stem), DUMMY_SP);
                        imported[module as usize].push((&export.name, local.clone()));
                        local.into()
                    }
                }
                Origin::Parameter(_) | Origin::Defined(_) => unreachable!("not of the top scope"),
            };
            self.blocks.push(if is_set {
                js::let_declaration(name, Some(initial), DUMMY_SP)
            } else {
                js::const_declaration(name, initial, DUMMY_SP)
            });
        }
        if !self.exposure.top_level_variables {
            return Ok(());
        }
        let imports = imported.into_iter().zip(self.imports);
        printer.items(imports.map(|(names, module)| js::import(names, &module.specifier)).collect())
    }

    fn exported_names(&self) -> Vec<(&'a str, Ident)> {
        let mut exports = Vec::new();
        for var in self.bindings.scopes.variables_of(MAIN) {
            let name = self.bindings.scopes[var].name;
            let word = self.program.spelling(name.symbol);
            if self.is_exported(var) && !UNEXPORTABLE.contains(&word) {
                exports.push((word, self.public_name_of(var, js::named_at(name.start))));
            }
        }
        exports
    }
}
