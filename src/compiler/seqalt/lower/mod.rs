//! Translates seqalt to a JavaScript AST.
//!
//! Lowering an expression appends whatever must run first, and returns a [`Value`] for the rest.

mod functions;
mod operators;
mod values;
mod variables;

use std::convert::Infallible;

use index_vec::IndexVec;
use swc_atoms::Atom;
use swc_common::{DUMMY_SP, Span};

use super::natives::Native;
use super::resolve::{Bindings, VarId};
use super::survey::{Step, Survey};
use super::syntax::{Expr, Kind};
use crate::compiler::js::print::Printer;
use crate::compiler::js::{self, Blocks, Names, Prelude};
use crate::compiler::source::Diagnostic;

use functions::Parts;
use values::Value;

/// Brackets that nest deeper than this are split off into functions, for the sake of V8's parser.
const TALLEST_SEQUENCE: u32 = 32;

/// The globals that the prelude uses, and the names that the output always gives the same thing.
const RESERVED: [&str; 7] = ["Array", "Map", "Object", "String", "Symbol", "natives", "scope"];

pub fn lower<'e>(
    program: &'e Expr<'e>,
    survey: &'e Survey<'e>,
    bindings: &'e Bindings<'e>,
    returns_value: bool,
    printer: &mut Printer,
) -> Result<(), Diagnostic> {
    let mut lowerer = Lowerer {
        survey,
        bindings,
        blocks: Blocks::default(),
        names: Names::new(printer.style.minify),
        variable_names: bindings.variables.iter().map(|_| Atom::default()).collect(),
        prelude: Prelude::new(vec![include_str!("prelude.js")]),
        parts: Parts::default(),
    };
    RESERVED.into_iter().for_each(|name| lowerer.names.reserve(name));
    lowerer.main(program, returns_value, printer)?;
    printer.helpers(lowerer.prelude.declarations())
}

struct Lowerer<'e> {
    survey: &'e Survey<'e>,
    bindings: &'e Bindings<'e>,
    blocks: Blocks,
    names: Names<VarId>,
    variable_names: IndexVec<VarId, Atom>,
    prelude: Prelude,
    parts: Parts,
}

fn at(expr: &Expr) -> Span {
    js::at(expr.span.start)
}

impl<'e> Lowerer<'e> {
    /// Unless the value `is_used`, the caller only discards what this returns.
    fn expr(&mut self, expr: &'e Expr<'e>, is_used: bool) -> Value {
        if expr.height > TALLEST_SEQUENCE {
            self.split_off(expr)
        } else {
            self.in_place(expr, is_used)
        }
    }

    fn right(&mut self, right: Option<&'e Expr<'e>>, is_used: bool) -> Value {
        right.map_or_else(Value::undefined, |right| self.expr(right, is_used))
    }

    fn in_place(&mut self, expr: &'e Expr<'e>, is_used: bool) -> Value {
        let at = at(expr);
        match &expr.kind {
            Kind::Number(value) => Value::fixed(js::number(*value, at)),
            Kind::String(text) => Value::fixed(js::string(text, at)),
            Kind::Symbol(name) => self.read(expr, name),
            Kind::Sequence(bracket, items) => match (*bracket, items.split_first()) {
                ("[", None) => Value::leaf(js::array(Vec::new(), at)),
                ("{", None) => Value::leaf(js::object(Vec::new(), at)),
                (_, None) => Value::undefined(),
                ("{", _) if let Some(entries) = self.survey.dictionary(items) => {
                    self.dictionary(entries, at)
                }
                ("{", Some((first, rest))) => match self.sequence(first, false, rest, is_used) {
                    value if is_used && self.survey.makes_drafts && value.may_be_container() => {
                        self.helper("$finish", [value], at)
                    }
                    value => value,
                },
                (bracket, Some((first, rest))) => {
                    self.sequence(first, bracket == "[", rest, is_used)
                }
            },
        }
    }

    fn sequence(
        &mut self,
        first: &'e Expr<'e>,
        is_array: bool,
        rest: &'e [Expr<'e>],
        is_used: bool,
    ) -> Value {
        let Ok(value) = self.fold(first, is_array, rest, is_used, |_| Ok::<_, Infallible>(()));
        value
    }

    /// Lowers a sequence, and calls `after_step` whenever the statements so far are final.
    fn fold<E>(
        &mut self,
        first: &'e Expr<'e>,
        is_array: bool,
        rest: &'e [Expr<'e>],
        is_used: bool,
        mut after_step: impl FnMut(&mut Self) -> Result<(), E>,
    ) -> Result<Value, E> {
        let survey = self.survey;
        let mut steps = survey.steps(rest).peekable();
        let is_used_by = |next: Option<&(Step, _)>| {
            next.map_or(is_used, |((operator, _), _)| {
                !survey.operator(operator).is_some_and(Native::ignores_left)
            })
        };
        let mut value = self.expr(first, is_array || is_used_by(steps.peek()));
        if is_array {
            value = Value::combine([value], |[item]| js::array(vec![item], at(first)));
        }
        let mut running = None;
        while let Some(next @ (step, colon)) = steps.next() {
            if is_used_by(Some(&next)) {
                value = self.carried(value, &mut running);
            }
            value = self.step(value, step, colon, is_used_by(steps.peek()));
            after_step(self)?;
        }
        Ok(value)
    }

    fn dictionary(&mut self, entries: Vec<(&str, &'e Expr<'e>)>, at: Span) -> Value {
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let values = self.in_order(Vec::new(), values.into_iter().map(Some));
        let height = values.iter().map(|value| value.height + 1).max().unwrap_or(0);
        let entries = keys.into_iter().zip(values.into_iter().map(|value| value.expr));
        Value::new(js::object(entries.collect(), at), height)
    }

    fn helper<const N: usize>(&mut self, name: &'static str, args: [Value; N], at: Span) -> Value {
        Value::combine(args, |args| self.prelude.call(name, args.into(), at))
    }

    /// The current scope object, in a program whose names are computed.
    fn scope() -> swc_ecma_ast::Ident {
        js::ident("scope", DUMMY_SP)
    }
}

#[test]
fn every_helper_has_a_summary_that_fits_on_a_line() {
    crate::compiler::js::assert_summaries_fit_on_a_line(include_str!("prelude.js"));
}
