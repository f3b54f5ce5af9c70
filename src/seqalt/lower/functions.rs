//! Lowers all that becomes a JavaScript function: the program, `=>`, thunks and tall sequences.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident, Stmt};

use super::values::Value;
use super::{Lowerer, Step, at};
use crate::js::{self, Owner, TALLEST_EXPRESSION};
use crate::seqalt::syntax;

/// The functions that a function's tall sequences were split off into, and the depth of its body.
#[derive(Default)]
pub struct Parts {
    functions: Vec<Stmt>,
    depth: usize,
}

impl<'e> Lowerer<'e> {
    pub(super) fn main(&mut self, program: &'e syntax::Expr<'e>, returns_value: bool) -> Vec<Stmt> {
        self.names.enter_function();
        self.blocks.open_function(program.span, false);
        let outer_parts = self.start_parts();
        let variables = self.enter_scope(&self.survey.root);
        let value = self.in_place(program, returns_value);
        match returns_value {
            true => self.blocks.push(js::return_statement(value.expr, DUMMY_SP)),
            false => self.discard(value),
        }
        let mut start = Vec::new();
        if self.survey.is_dynamic {
            start.push(js::const_declaration(
                Self::scope(),
                self.prelude.call("$rootScope", Vec::new(), DUMMY_SP),
                DUMMY_SP,
            ));
        } else if self.survey.passes_natives {
            let natives = self.prelude.call("$natives", Vec::new(), DUMMY_SP);
            start.push(js::const_declaration(js::ident("natives", DUMMY_SP), natives, DUMMY_SP));
        }
        start.extend(self.leave_scope(variables));
        self.close_function(start, outer_parts)
    }

    /// A user function is a JavaScript function of its left and its right.
    pub(super) fn function(&mut self, (arrow, body): Step<'e>) -> Value {
        let (scope, at) = (&self.survey.functions[&arrow.span.start], at(arrow));
        self.names.enter_function_needing_all();
        self.blocks.open_function(arrow.span, true);
        let outer_parts = self.start_parts();
        let variables = self.enter_scope(scope);
        let [left, right] = ["left", "right"]
            .map(|stem| js::ident(self.names.claim(stem, Owner::Temporary, |_| true), at));

        if scope.uses_args {
            let args =
                js::object(vec![("l", left.clone().into()), ("r", right.clone().into())], at);
            self.initialize("args", |_| args, true);
        }
        for (index, &(name, _)) in scope.parameters.iter().enumerate() {
            self.initialize(name, |earlier| parameter(&right, index, earlier, at), index == 0);
        }
        let value =
            self.apart(|this| body.map_or_else(Value::undefined, |body| this.in_place(body, true)));
        self.blocks.push(js::return_statement(value.expr, at));

        let declarations = self.leave_scope(variables);
        let body = self.close_function(declarations, outer_parts);
        self.names.leave_function();
        Value { expr: js::arrow(vec![left, right], body, at), height: TALLEST_EXPRESSION }
    }

    fn start_parts(&mut self) -> Parts {
        std::mem::replace(
            &mut self.parts,
            Parts { functions: Vec::new(), depth: self.blocks.depth() },
        )
    }

    fn close_function(&mut self, mut body: Vec<Stmt>, outer_parts: Parts) -> Vec<Stmt> {
        body.extend(self.blocks.close_function());
        body.extend(std::mem::replace(&mut self.parts, outer_parts).functions);
        body
    }

    /// A step's right, unevaluated.
    pub(super) fn thunk(&mut self, (operator, right): Step<'e>) -> Value {
        let body = self.deferred(operator, |this| this.right(right, true));
        Value {
            expr: js::arrow(self.thunk_parameters(), body, at(operator)),
            height: TALLEST_EXPRESSION,
        }
    }

    /// Moves a tall sequence into a function beside the current one's body, and calls that.
    pub(super) fn split_off(&mut self, sequence: &'e syntax::Expr<'e>) -> Value {
        let name = js::ident(self.names.claim("part", Owner::Temporary, |_| true), at(sequence));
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
        let value = self.apart(lower);
        self.blocks.push(js::return_statement(value.expr, at(place)));
        self.blocks.close_function()
    }

    /// Where `=>` is unknown until run time, any thunk may turn out to be a body, and get a new
    /// scope.
    fn thunk_parameters(&self) -> Vec<Ident> {
        self.survey.is_dynamic.then(Self::scope).into_iter().collect()
    }
}

/// An array is spread over the parameters. Anything else goes to the first, and leaves the rest as
/// they were.
fn parameter(right: &Ident, index: usize, earlier: Expr, at: Span) -> Expr {
    let right = || Expr::from(right.clone());
    let is_array =
        js::call(js::property(js::variable("Array", at), "isArray", at), vec![right()], at);
    let element = js::member(right(), js::number(index as f64, at), at);
    js::conditional(is_array, element, if index == 0 { right() } else { earlier }, at)
}
