//! Lowers all that becomes a JavaScript function: the program, `=>`, thunks and tall sequences.

use swc_common::DUMMY_SP;
use swc_ecma_ast::{Expr, Ident, Stmt};

use super::values::Value;
use super::{Lowerer, Step, at};
use crate::compiler::js::print::Printer;
use crate::compiler::js::{self, Owner, TALLEST_EXPRESSION};
use crate::compiler::seqalt::syntax::{self, Kind};
use crate::compiler::source::Diagnostic;

/// The functions that a function's tall sequences were split off into, and the depth of its body.
#[derive(Default)]
pub struct Parts {
    functions: Vec<Stmt>,
    depth: usize,
}

impl<'e> Lowerer<'e> {
    /// Prints the program step by step, so that the whole AST never exists at once.
    pub(super) fn main(
        &mut self,
        program: &'e syntax::Expr<'e>,
        returns_value: bool,
        printer: &mut Printer,
    ) -> Result<(), Diagnostic> {
        self.names.enter_function();
        self.blocks.open_function(program.span, false);
        let outer_parts = self.start_parts();
        let table = if self.survey.is_dynamic {
            Some((Self::scope(), "$rootScope"))
        } else {
            self.reads_natives().then(|| (js::ident("natives", DUMMY_SP), "$natives"))
        };
        if let Some((name, maker)) = table {
            let table = self.prelude.call(maker, Vec::new(), DUMMY_SP);
            self.blocks.push(js::const_declaration(name, table, DUMMY_SP));
        }
        self.name_variables(&self.bindings.root);
        self.declare_variables(&self.bindings.root, None);

        let value = match &program.kind {
            Kind::Sequence(_, items) if let Some((first, rest)) = items.split_first() => self
                .fold(first, false, rest, returns_value, |this| {
                    this.blocks.check_depth()?;
                    printer.statements(this.blocks.statements().drain(..))
                })?,
            _ => Value::undefined(),
        };
        if returns_value {
            self.blocks.push(js::return_statement(value.expr, DUMMY_SP))
        } else {
            self.discard(value)
        }
        self.blocks.check_depth()?;
        printer.statements(self.close_function(outer_parts))
    }

    /// A user function is a JavaScript function of its left and its right.
    pub(super) fn function(&mut self, (arrow, body): Step<'e>) -> Value {
        let (scope, at) = (&self.bindings.functions[&arrow.span.start], at(arrow));
        self.names.enter_function_needing_all();
        self.blocks.open_function(arrow.span, true);
        let outer_parts = self.start_parts();
        self.name_variables(scope);
        let operands = ["left", "right"]
            .map(|stem| js::ident(self.names.local(stem, Owner::Temporary, |_| true), at));
        self.declare_variables(scope, Some(&operands));

        let value = body.map_or_else(Value::undefined, |body| self.in_place(body, true));
        self.blocks.push(js::return_statement(value.expr, at));
        let body = self.close_function(outer_parts);
        self.names.leave_function();
        Value::new(js::arrow(operands.into(), body, at), TALLEST_EXPRESSION)
    }

    fn start_parts(&mut self) -> Parts {
        std::mem::replace(
            &mut self.parts,
            Parts { functions: Vec::new(), depth: self.blocks.depth() },
        )
    }

    fn close_function(&mut self, outer_parts: Parts) -> Vec<Stmt> {
        let mut body = self.blocks.close_function();
        body.extend(std::mem::replace(&mut self.parts, outer_parts).functions);
        body
    }

    /// A step's right, unevaluated.
    pub(super) fn thunk(&mut self, (operator, right): Step<'e>) -> Value {
        let body = self.deferred(operator, |this| this.right(right, true));
        let is_literal =
            right.is_some_and(|it| matches!(it.kind, Kind::Number(_) | Kind::String(_)));
        let parameters = if is_literal { Vec::new() } else { self.thunk_parameters() };
        Value::new(js::arrow(parameters, body, at(operator)), TALLEST_EXPRESSION)
    }

    /// Moves a tall sequence into a function beside the current one's body, and calls that.
    pub(super) fn split_off(&mut self, sequence: &'e syntax::Expr<'e>) -> Value {
        let name = js::ident(self.names.local("part", Owner::Temporary, |_| true), at(sequence));
        let depth = self.blocks.depth();
        self.blocks.set_depth(self.parts.depth);
        let body = self.deferred(sequence, |this| this.in_place(sequence, true));
        self.blocks.set_depth(depth);
        self.parts.functions.push(js::function_declaration(
            name.clone(),
            self.thunk_parameters(),
            body,
        ));
        let args = self.thunk_parameters().into_iter().map(Expr::from).collect();
        Value::leaf(js::call(name.into(), args, at(sequence)))
    }

    fn deferred(
        &mut self,
        place: &syntax::Expr,
        lower: impl FnOnce(&mut Self) -> Value,
    ) -> Vec<Stmt> {
        self.blocks.open_function(place.span, true);
        let value = lower(self);
        self.blocks.push(js::return_statement(value.expr, at(place)));
        self.blocks.close_function()
    }

    /// Where `=>` is unknown until run time, any thunk may turn out to be a body, and get a new
    /// scope.
    fn thunk_parameters(&self) -> Vec<Ident> {
        self.survey.is_dynamic.then(Self::scope).into_iter().collect()
    }
}
