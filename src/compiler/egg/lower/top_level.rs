//! Lowers the program as a whole: its files, the main function and exports.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident, ModuleItem, Stmt};

use super::{Destination, Lowerer, Why};
use crate::compiler::egg::exposure::UNEXPORTABLE;
use crate::compiler::egg::forms::{Form, MAIN, NodeId};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js;
use crate::compiler::js::print::Printer;
use crate::compiler::source::Diagnostic;

impl<'a> Lowerer<'a> {
    pub(super) fn main(&mut self, printer: &mut Printer) -> Result<(), Diagnostic> {
        let body = self.program.body(MAIN);
        self.names.enter_function();
        self.name_variables(self.bindings.scopes.variables_of(MAIN));
        self.blocks.open_function(self.program[body].span, false);
        let last = self.all_but_last_step(printer)?;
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
        self.comments_before(u32::MAX);
        self.flush(printer)?;
        printer.statements(self.blocks.close_function())?;
        printer.items(exports)?;
        printer.helpers(self.prelude.declarations())
    }

    /// Prints each file in turn, but for the program's very last step, which it returns.
    fn all_but_last_step(&mut self, printer: &mut Printer) -> Result<NodeId, Diagnostic> {
        let (program, scopes) = (self.program, &self.bindings.scopes);
        let mut top_scope = self.start_output(printer)?;
        let mut last = None;
        for (index, &file) in program.files().iter().enumerate() {
            if let Some(end_of_previous) = last {
                self.statement(end_of_previous, &Destination::Discard);
                self.comments_before(program[file].span.start);
                self.flush(printer)?;
            }
            if program.files().len() > 1 {
                printer.heading(&program.graph.short_name(program.graph.files[index]));
            }
            self.declare_top_scope(&mut top_scope, index);
            self.declare_hoisted(scopes.top_level_of(program, index));
            last = Some(self.leading_steps(file, printer)?);
        }
        Ok(last.expect("a program has a file"))
    }

    /// Lowers the last step of a module, and returns the exports of its value and its variables.
    fn exports(&mut self, last: NodeId) -> Vec<ModuleItem> {
        let mut names = self.exported_names();
        let mut default = None;
        self.with_comments(last, |this| {
            let value = this.value(last).expr;
            if !this.may_be_in_cycle {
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

    /// In a cycle, a module's exports can be read before it has run. Only a `var` is `undefined` then.
    pub(super) fn may_be_read_early(&self, var: VarId) -> bool {
        self.is_exported(var) && self.may_be_in_cycle
    }

    /// Declares one of the program's variables.
    pub(super) fn declaration(
        &mut self,
        var: VarId,
        name: Ident,
        value: Option<Expr>,
        is_constant: bool,
        at: Span,
    ) -> Stmt {
        let at = self.because(Why::Declaration(var), at);
        match value {
            _ if self.may_be_read_early(var) => js::var_declaration(name, value, at),
            Some(value) if is_constant => js::const_declaration(name, value, at),
            _ => js::let_declaration(name, value, at),
        }
    }

    fn only_computes(&self, node: NodeId) -> bool {
        match self.program[node].form {
            Form::Call { callee, .. } => {
                self.builtin(callee).is_some_and(|builtin| !builtin.effects().changes)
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
            self.statement(step, &Destination::Discard);
            self.flush(printer)?;
        }
        self.leading_steps(last, printer)
    }

    fn flush(&mut self, printer: &mut Printer) -> Result<(), Diagnostic> {
        self.blocks.check_depth()?;
        if let Some(explanations) = &mut self.explanations {
            printer.explain(explanations.waiting.drain(..));
        }
        printer.statements(self.blocks.statements().drain(..))?;
        printer.statements(std::mem::take(&mut self.lifted))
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
