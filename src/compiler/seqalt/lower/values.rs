//! Lowered expressions, and keeping them in their order of evaluation.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident, Stmt};

use super::Lowerer;
use crate::compiler::js::{self, Owner, TALLEST_EXPRESSION};
use crate::compiler::seqalt::syntax;

#[derive(Clone)]
pub struct Value {
    pub expr: Expr,
    /// How deep `expr` nests. A long sequence would otherwise grow too deep for V8's parser.
    pub height: u16,
    /// It means the same whenever it is evaluated, and does nothing.
    is_fixed: bool,
}

/// Code that runs only under some condition, and its value.
pub struct Branch {
    pub statements: Vec<Stmt>,
    pub value: Value,
}

impl Value {
    pub fn new(expr: impl Into<Expr>, height: u16) -> Self {
        Self { expr: expr.into(), height, is_fixed: false }
    }

    pub fn leaf(expr: impl Into<Expr>) -> Self {
        Self::new(expr, 0)
    }

    /// A literal or a temporary.
    pub fn fixed(expr: impl Into<Expr>) -> Self {
        Self { is_fixed: true, ..Self::leaf(expr) }
    }

    pub fn undefined() -> Self {
        Self::fixed(js::variable("undefined", DUMMY_SP))
    }

    pub fn combine<const N: usize>(
        parts: [Self; N],
        build: impl FnOnce([Expr; N]) -> Expr,
    ) -> Self {
        let height = parts.iter().map(|part| part.height.saturating_add(1)).max().unwrap_or(0);
        Self::new(build(parts.map(|part| part.expr)), height)
    }

    /// Whether it might be an array, or a dictionary that is still under construction.
    pub fn may_be_container(&self) -> bool {
        match &self.expr {
            Expr::Lit(_) | Expr::Unary(_) | Expr::Arrow(_) | Expr::Object(_) => false,
            Expr::Bin(binary) => binary.op.may_short_circuit(),
            Expr::Ident(name) => name.sym != "undefined",
            _ => true,
        }
    }
}

impl From<Value> for Branch {
    fn from(value: Value) -> Self {
        Self { statements: Vec::new(), value }
    }
}

impl<'e> Lowerer<'e> {
    /// Lowers `rest` after `values`. Where one of them appends statements, the values before it are
    /// saved ahead of those statements.
    pub(super) fn in_order(
        &mut self,
        mut values: Vec<Value>,
        rest: impl IntoIterator<Item = Option<&'e syntax::Expr<'e>>>,
    ) -> Vec<Value> {
        let mut saved = 0;
        for expr in rest {
            let mark = self.blocks.statements().len();
            let value = self.right(expr, true);
            let value = self.shallow(value);
            let overtaking = self.blocks.statements().split_off(mark);
            if !overtaking.is_empty() {
                let unsaved = values.split_off(saved);
                values.extend(unsaved.into_iter().map(|value| self.save(value)));
                saved = values.len();
            }
            self.blocks.statements().extend(overtaking);
            values.push(value);
        }
        values
    }

    /// The same for a left that is lowered, and a right that is not.
    pub(super) fn with_right(
        &mut self,
        left: Value,
        right: Option<&'e syntax::Expr<'e>>,
    ) -> [Value; 2] {
        self.in_order(vec![left], [right]).try_into().ok().expect("two went in")
    }

    pub(super) fn shallow(&mut self, value: Value) -> Value {
        if value.height > TALLEST_EXPRESSION { self.save(value) } else { value }
    }

    /// The same for the value so far of a sequence, which can go on using one variable.
    pub(super) fn carried(&mut self, value: Value, running: &mut Option<Ident>) -> Value {
        if value.height <= TALLEST_EXPRESSION {
            return value;
        }
        let name = running.clone().unwrap_or_else(|| self.temporary("value"));
        self.blocks.push(match running.replace(name.clone()) {
            Some(_) => js::expression_statement(js::assign(name.clone(), value.expr)),
            None => js::let_declaration(name.clone(), Some(value.expr), DUMMY_SP),
        });
        Value::fixed(name)
    }

    /// Evaluates `value` now, and returns an expression for it that never changes.
    pub(super) fn save(&mut self, value: Value) -> Value {
        if value.is_fixed {
            return value;
        }
        let name = self.temporary("value");
        self.blocks.push(js::const_declaration(name.clone(), value.expr, DUMMY_SP));
        Value::fixed(name)
    }

    pub(super) fn temporary(&mut self, stem: &str) -> Ident {
        let name = js::ident(self.names.local(stem, Owner::Temporary, |_| true), DUMMY_SP);
        self.blocks.count_local(&name);
        name
    }

    pub(super) fn discard(&mut self, value: Value) {
        self.blocks.statements().extend(effects(value.expr));
    }

    pub(super) fn branch(
        &mut self,
        place: &syntax::Expr,
        lower: impl FnOnce(&mut Self) -> Value,
    ) -> Branch {
        self.blocks.open(place.span);
        let value = lower(self);
        Branch { statements: self.blocks.close(), value }
    }

    /// A ternary if both branches are only expressions, and otherwise an `if`.
    pub(super) fn choose(
        &mut self,
        test: Value,
        branches: [Branch; 2],
        is_used: bool,
        at: Span,
    ) -> Value {
        if is_used && branches.iter().all(|branch| branch.statements.is_empty()) {
            let [then, otherwise] = branches.map(|branch| branch.value);
            return Value::combine([test, then, otherwise], |[a, b, c]| {
                js::conditional(a, b, c, at)
            });
        }
        let result = is_used.then(|| self.temporary("result"));
        self.blocks
            .statements()
            .extend(result.clone().map(|name| js::let_declaration(name, None, at)));
        let [then, otherwise] = branches.map(|Branch { mut statements, value }| {
            statements.extend(effects(match &result {
                Some(result) => js::assign(result.clone(), value.expr),
                None => value.expr,
            }));
            statements
        });
        self.blocks.push(if then.is_empty() && !otherwise.is_empty() {
            js::if_statement(js::not(test.expr, at), otherwise, then, at)
        } else {
            js::if_statement(test.expr, then, otherwise, at)
        });
        result.map_or_else(Value::undefined, Value::fixed)
    }
}

/// The statement that evaluates `expr`, unless nobody could tell.
fn effects(expr: Expr) -> Option<Stmt> {
    fn is_inert(expr: &Expr) -> bool {
        match expr {
            Expr::Array(array) => array.elems.iter().flatten().all(|item| is_inert(&item.expr)),
            other => matches!(other, Expr::Lit(_) | Expr::Ident(_) | Expr::Arrow(_)),
        }
    }
    (!is_inert(&expr)).then(|| js::expression_statement(expr))
}
