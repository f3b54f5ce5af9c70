//! Names that are known at compile time, as JavaScript variables.
//!
//! A variable holds the marker `$unbound` until it is bound. Where it surely is, nothing tests
//! that.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use swc_common::DUMMY_SP;
use swc_ecma_ast::{BinaryOp, Expr, Ident, Stmt};

use super::Lowerer;
use super::values::Value;
use crate::diagnostic::Diagnostic;
use crate::js::{self, Owner};
use crate::lint;
use crate::seqalt::natives::{NATIVES, Native};
use crate::seqalt::survey::{Name, Scope};
use crate::seqalt::syntax::{self, Kind};
use crate::source::Span;

index_vec::define_index_type! { pub struct VarId = u32; }

#[derive(Default)]
pub struct Variables<'e> {
    /// Those of the open scopes, outermost first.
    open: IndexVec<VarId, Variable<'e>>,
    innermost: FxHashMap<&'e str, VarId>,
    /// The variables that became sure, in order, so that a branch can take its own back.
    made_sure: Vec<VarId>,
    /// The first reads of names that nothing binds, and how many there are in all.
    undefined: Vec<Diagnostic>,
    undefined_count: usize,
}

struct Variable<'e> {
    word: &'e str,
    name: Ident,
    outer: Option<VarId>,
    is_sure: bool,
    is_used: bool,
    is_tested: bool,
    initial: Option<Expr>,
}

impl Variables<'_> {
    pub fn warnings(self) -> Vec<Diagnostic> {
        lint::capped(self.undefined, self.undefined_count)
    }

    /// The variables to test for a name, innermost first, and the one that needs no test.
    fn lookup(&mut self, word: &str) -> (Vec<VarId>, Option<VarId>) {
        let (mut maybes, mut next) = (Vec::new(), self.innermost.get(word).copied());
        while let Some(var) = next {
            self.open[var].is_used = true;
            if self.open[var].is_sure {
                break;
            }
            maybes.push(var);
            next = self.open[var].outer;
        }
        (maybes, next)
    }

    fn make_sure(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.open[var].is_sure, true) {
            self.made_sure.push(var);
        }
    }

    fn name(&self, var: VarId, offset: u32) -> Ident {
        js::ident(self.open[var].name.sym.clone(), js::named_at(offset))
    }

    fn note_undefined(&mut self, word: &str, span: Span) {
        self.undefined_count += 1;
        if self.undefined.len() < lint::MOST_WARNINGS {
            let known =
                self.open.iter().map(|variable| variable.word).chain(NATIVES.map(|(name, _)| name));
            self.undefined
                .push(lint::not_defined(word, span).help_if(lint::did_you_mean(word, known)));
        }
    }
}

impl<'e> Lowerer<'e> {
    pub(super) fn enter_scope(&mut self, scope: &'e Scope<'e>) -> Range<VarId> {
        let first = self.variables.open.next_idx();
        let is_root = std::ptr::eq(scope, &self.survey.root);
        let args = (scope.uses_args && !is_root).then_some(("args", None, false));
        let written = scope
            .parameters
            .iter()
            .chain(&scope.variables)
            .map(|&(word, offset)| (word, Some(offset), false));
        // The root also backs up locals that hide a native, or that `=` may find unbound.
        let natives =
            NATIVES.into_iter().map(|(word, _)| word).filter(|word| self.survey.is_rebound(word));
        let backups = natives.chain(self.survey.fallbacks.iter().map(|&(word, _)| word));
        let backups =
            is_root.then_some(backups).into_iter().flatten().map(|word| (word, None, true));
        for (word, offset, is_backup) in args.into_iter().chain(written).chain(backups) {
            let outer = self.variables.innermost.get(word).copied();
            if outer.is_some_and(|var| var >= first) {
                continue;
            }
            let var = self.variables.open.next_idx();
            let stem = js::mangle(word);
            let stem =
                if is_backup { format!("root{}", js::capitalized(&stem)).into() } else { stem };
            let name = self.names.claim(&stem, Owner::Variable(var), |_| true);
            let name = js::ident(name, offset.map_or(DUMMY_SP, js::named_at));
            let initial =
                Native::named(word).filter(|_| is_root).map(|native| native_value(word, native));
            let is_sure = initial.is_some();
            self.variables.open.push(Variable {
                word,
                name,
                outer,
                is_sure,
                is_used: false,
                is_tested: false,
                initial,
            });
            self.variables.innermost.insert(word, var);
        }
        first..self.variables.open.next_idx()
    }

    /// Returns the declarations of the scope's variables.
    pub(super) fn leave_scope(&mut self, scope: Range<VarId>) -> Vec<Stmt> {
        let mut declarations = Vec::new();
        for variable in self.variables.open.split_off(scope.start) {
            match variable.outer {
                Some(outer) => self.variables.innermost.insert(variable.word, outer),
                None => self.variables.innermost.remove(variable.word),
            };
            if variable.is_used {
                let initial =
                    variable.initial.or_else(|| variable.is_tested.then(|| self.unbound()));
                self.blocks.count_local(&variable.name);
                declarations.push(js::let_declaration(variable.name, initial, DUMMY_SP));
            }
        }
        declarations
    }

    /// Gives a variable of the scope just entered its first value. `value` gets what it held so
    /// far.
    pub(super) fn initialize(
        &mut self,
        word: &str,
        value: impl FnOnce(Expr) -> Expr,
        is_sure: bool,
    ) {
        let var = self.variables.innermost[word];
        let earlier = self.variables.open[var].initial.take();
        let earlier = earlier
            .unwrap_or_else(|| if is_sure { Value::undefined().expr } else { self.unbound() });
        let variable = &mut self.variables.open[var];
        variable.initial = Some(value(earlier));
        variable.is_sure |= is_sure;
    }

    /// Lowers code that may not run, or not now, and forgets what it has bound.
    pub(super) fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.variables.made_sure.len();
        let result = lower(self);
        for var in self.variables.made_sure.split_off(before) {
            self.variables.open[var].is_sure = false;
        }
        result
    }

    pub(super) fn read(&mut self, symbol: &syntax::Expr, word: &'e str) -> Value {
        let (offset, at) = (symbol.span.start, super::at(symbol));
        if let Some(native) = self.survey.native(symbol) {
            return Value::leaf(native_value(word, native));
        }
        if self.survey.is_dynamic {
            return Value::leaf(self.prelude.call(
                "$read",
                vec![Self::scope().into(), js::string(word, at)],
                at,
            ));
        }
        let (maybes, sure) = self.variables.lookup(word);
        if maybes.is_empty() && sure.is_none() {
            self.variables.note_undefined(word, symbol.span);
        }
        let last = match sure {
            Some(var) => self.variables.name(var, offset).into(),
            None => self.prelude.call("$unbound", vec![js::string(word, at)], at),
        };
        maybes.into_iter().rev().fold(Value::leaf(last), |otherwise, var| {
            let (test, name) = (self.is_bound(var, offset), self.variables.name(var, offset));
            Value::combine([otherwise], |[otherwise]| {
                js::conditional(test, name.into(), otherwise, at)
            })
        })
    }

    /// `var "name"`.
    pub(super) fn declare(&mut self, (word, offset): Name<'e>) -> Value {
        let var = self.variables.innermost[word];
        self.variables.open[var].is_used = true;
        self.variables.make_sure(var);
        let name = self.variables.name(var, offset);
        self.blocks.push(js::expression_statement(js::assign(name, js::null(js::at(offset)))));
        Value::leaf(js::string(word, js::at(offset)))
    }

    /// `"name" = right`. The scope is chosen before the right is evaluated.
    pub(super) fn assign(
        &mut self,
        (word, offset): Name<'e>,
        right: Option<&'e syntax::Expr<'e>>,
    ) -> Value {
        let (mut maybes, sure) = self.variables.lookup(word);
        // Every assigned name has a variable in the root, which takes the value if no other does.
        let last = sure.or_else(|| maybes.pop()).expect("the root has the name");
        if maybes.is_empty() {
            // A function cannot run before it is stored, so its body finds the name bound.
            if right.is_some_and(|right| self.is_function(right)) {
                self.variables.make_sure(last);
            }
            let mut value = self.right(right, true);
            if let Expr::Arrow(function) = &mut value.expr {
                function.span = js::named_at(offset);
            }
            self.variables.make_sure(last);
            return Value::combine([value], |[value]| {
                js::assign(self.variables.name(last, offset), value)
            });
        }
        let tests: Vec<_> =
            maybes.iter().map(|&var| Value::leaf(self.is_bound(var, offset))).collect();
        let tests: Vec<_> = tests.into_iter().map(|test| self.save(test).expr).collect();
        let value = self.right(right, true);
        let value = self.save(value);
        let store = |var| {
            js::expression_statement(js::assign(
                self.variables.name(var, offset),
                value.expr.clone(),
            ))
        };
        let choice =
            tests.into_iter().zip(maybes).rev().fold(store(last), |otherwise, (test, var)| {
                js::if_statement(test, vec![store(var)], vec![otherwise], js::at(offset))
            });
        self.blocks.push(choice);
        value
    }

    /// Whether the expression is `(parameters => body)` and evaluates nothing else.
    fn is_function(&self, expr: &syntax::Expr) -> bool {
        let Kind::Sequence("(", items) = &expr.kind else { return false };
        let is_literal = |item: &syntax::Expr| {
            matches!(item.kind, Kind::String(_))
                || self.survey.operator(item) == Some(Native::Comma)
        };
        matches!(&items[..], [parameters, arrow, _] if self.survey.operator(arrow) == Some(Native::Arrow)
        && match &parameters.kind {
            Kind::Sequence(_, names) => names.iter().all(is_literal),
            _ => is_literal(parameters),
        })
    }

    fn is_bound(&mut self, var: VarId, offset: u32) -> Expr {
        self.variables.open[var].is_tested = true;
        js::binary(
            self.variables.name(var, offset).into(),
            BinaryOp::NotEqEq,
            self.unbound(),
            js::at(offset),
        )
    }

    fn unbound(&mut self) -> Expr {
        self.prelude.helper("$unbound", DUMMY_SP)
    }
}

fn native_value(word: &str, native: Native) -> Expr {
    match native {
        Native::Null => js::null(DUMMY_SP),
        _ => js::property(js::variable("natives", DUMMY_SP), word, DUMMY_SP),
    }
}
