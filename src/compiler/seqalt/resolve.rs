//! Works out which variables each name may mean, in a program whose names are all known.
//!
//! A scope has one variable for each name that it may bind. The walk follows the order of
//! evaluation, and keeps track of which variables are *sure* to be bound. A use tests the others,
//! from the innermost outward, until it meets a sure one.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::natives::{NATIVES, Native};
use super::survey::{NAMELESS, Name, Scope, Step, Survey};
use super::syntax::{Expr, Kind};
use crate::compiler::source::Diagnostic;
use crate::compiler::source::Span;
use crate::compiler::source::hints;
use crate::compiler::source::limits;

index_vec::define_index_type! { pub struct VarId = u32; }

#[derive(Default)]
pub struct Bindings<'e> {
    pub variables: IndexVec<VarId, Variable<'e>>,
    pub root: Range<usize>,
    /// The variables of each `=>`, by its offset.
    pub functions: FxHashMap<u32, Range<usize>>,
    /// What each symbol, `=` and `var` refers to, by its offset.
    pub lookups: FxHashMap<u32, Lookup>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Variable<'e> {
    pub word: &'e str,
    /// Where it is first written, if anywhere.
    pub offset: Option<u32>,
    /// What it starts with, unless it is a parameter that gets a value.
    pub start: Start,
    /// The element of the right that it gets, if the right is an array.
    pub element: Option<usize>,
    /// Whether it gets the right, if that is no array.
    pub takes_lone_right: bool,
    /// It is a root variable only to back up locals of the same name.
    pub is_backup: bool,
    pub is_used: bool,
    /// Some use cannot tell whether it is bound.
    pub is_maybe_bound: bool,
    outer: Option<VarId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Unbound,
    Native(Native),
    Args,
}

pub struct Lookup {
    /// The variables to test first, innermost first.
    pub maybes: Vec<VarId>,
    /// Where the search ends if none of those is bound.
    pub last: Option<VarId>,
}

pub fn resolve<'e>(
    program: &'e Expr<'e>,
    survey: &'e Survey<'e>,
) -> Result<Bindings<'e>, Diagnostic> {
    let mut walk = Walk {
        survey,
        bindings: Bindings::default(),
        visible: FxHashMap::default(),
        is_sure: IndexVec::new(),
        made_sure: Vec::new(),
        undefined: 0,
        further_tests: 0,
    };
    if !survey.is_dynamic {
        walk.enter_root();
        walk.expr(program)?;
    }
    Ok(Bindings {
        warnings: hints::capped(walk.bindings.warnings, walk.undefined),
        ..walk.bindings
    })
}

struct Walk<'e> {
    survey: &'e Survey<'e>,
    bindings: Bindings<'e>,
    /// The innermost variable of each name.
    visible: FxHashMap<&'e str, VarId>,
    is_sure: IndexVec<VarId, bool>,
    /// The variables that became sure, in order, so that a branch can take its own back.
    made_sure: Vec<VarId>,
    undefined: usize,
    further_tests: usize,
}

type Walked = Result<(), Diagnostic>;

impl<'e> Walk<'e> {
    fn expr(&mut self, expr: &'e Expr<'e>) -> Walked {
        match &expr.kind {
            Kind::Symbol(word) if self.survey.native(expr).is_none() => self.read(word, expr.span),
            Kind::Sequence("{", items) if let Some(entries) = self.survey.dictionary(items) => {
                entries.into_iter().try_for_each(|(_, value)| self.expr(value))
            }
            Kind::Sequence(_, items) if let Some((first, rest)) = items.split_first() => {
                self.expr(first)?;
                self.survey.steps(rest).try_for_each(|(step, colon)| self.step(step, colon))
            }
            _ => Ok(()),
        }
    }

    fn step(&mut self, (operator, right): Step<'e>, colon: Option<Step<'e>>) -> Walked {
        let (survey, offset) = (self.survey, operator.span.start);
        match survey.operator(operator) {
            None => self.expr(operator).and_then(|()| self.perhaps(right)),
            Some(Native::Length) => Ok(()),
            Some(Native::Dot) if right.and_then(Expr::symbol).is_some() => Ok(()),
            Some(Native::Logical(_) | Native::Question | Native::Colon) => {
                self.perhaps(right)?;
                self.perhaps(colon.and_then(|(_, otherwise)| otherwise))
            }
            Some(Native::Arrow) => self.function(&survey.functions[&offset], offset, right),
            Some(Native::Var) => {
                self.surely(right)?;
                let (word, _) = survey.targets[&offset];
                self.make_sure(self.visible[word]);
                let lookup = self.lookup(word);
                self.record(operator.span, lookup)
            }
            Some(Native::Assign) if let Some(&name) = survey.targets.get(&offset) => {
                self.assign(name, operator.span, right)
            }
            Some(_) => self.surely(right),
        }
    }

    fn surely(&mut self, right: Option<&'e Expr<'e>>) -> Walked {
        right.map_or(Ok(()), |right| self.expr(right))
    }

    /// Walks code that may not run, or not now, and forgets what it has bound.
    fn perhaps(&mut self, right: Option<&'e Expr<'e>>) -> Walked {
        let before = self.made_sure.len();
        self.surely(right)?;
        self.made_sure.drain(before..).for_each(|var| self.is_sure[var] = false);
        Ok(())
    }

    fn read(&mut self, word: &str, span: Span) -> Walked {
        let lookup = self.lookup(word);
        if lookup.maybes.is_empty() && lookup.last.is_none() {
            self.undefined += 1;
            if self.undefined <= hints::MOST_WARNINGS {
                let mut visible: Vec<VarId> = self.visible.values().copied().collect();
                visible.sort_unstable();
                let known = visible.into_iter().map(|var| self.bindings.variables[var].word);
                let similar = hints::closest(word, known.chain(NATIVES.map(|(name, _)| name)));
                self.bindings.warnings.push(hints::did_you_mean(
                    hints::not_defined(word, span),
                    span,
                    similar,
                ));
            }
        }
        self.record(span, lookup)
    }

    /// `=` chooses the scope before it evaluates its right.
    fn assign(&mut self, (word, _): Name<'e>, span: Span, right: Option<&'e Expr<'e>>) -> Walked {
        let Lookup { mut maybes, last } = self.lookup(word);
        // Every assigned name has a variable in the root, which takes the value if no other does.
        let last = last.or_else(|| maybes.pop());
        let certain = last.filter(|_| maybes.is_empty());
        self.record(span, Lookup { maybes, last })?;
        let Some(var) = certain else { return self.surely(right) };
        // A function cannot run before it is stored, so its body finds the name bound.
        if right.is_some_and(|right| self.is_function(right)) {
            self.make_sure(var);
        }
        self.surely(right)?;
        self.make_sure(var);
        Ok(())
    }

    /// Whether the expression is `(parameters => body)` and evaluates nothing else.
    fn is_function(&self, expr: &Expr) -> bool {
        let is = |item: &Expr, native| self.survey.operator(item) == Some(native);
        let is_literal =
            |item: &Expr| matches!(item.kind, Kind::String(_)) || is(item, Native::Comma);
        let Kind::Sequence("(", items) = &expr.kind else { return false };
        let [parameters, arrow, _] = &items[..] else { return false };
        is(arrow, Native::Arrow)
            && match &parameters.kind {
                Kind::Sequence(_, names) => names.iter().all(is_literal),
                _ => is_literal(parameters),
            }
    }

    fn lookup(&self, word: &str) -> Lookup {
        let (mut maybes, mut last) = (Vec::new(), self.visible.get(word).copied());
        while let Some(var) = last.filter(|&var| !self.is_sure[var]) {
            maybes.push(var);
            last = self.bindings.variables[var].outer;
        }
        Lookup { maybes, last }
    }

    fn record(&mut self, span: Span, lookup: Lookup) -> Walked {
        let variables = &mut self.bindings.variables;
        lookup.maybes.iter().for_each(|&var| variables[var].is_maybe_bound = true);
        lookup.maybes.iter().chain(&lookup.last).for_each(|&var| variables[var].is_used = true);
        self.further_tests += lookup.maybes.len().saturating_sub(1);
        self.bindings.lookups.insert(span.start, lookup);
        if self.further_tests > limits::SCOPE_TESTS {
            Err(limits::too_many_scope_tests(span))
        } else {
            Ok(())
        }
    }

    fn make_sure(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.is_sure[var], true) {
            self.made_sure.push(var);
        }
    }

    fn enter_root(&mut self) {
        let survey = self.survey;
        for &(word, offset) in &survey.root.variables {
            self.variable(0, word, Some(offset));
        }
        // The root also backs up locals that hide a native, or that `=` may find unbound.
        let natives =
            NATIVES.into_iter().map(|(word, _)| word).filter(|word| survey.is_rebound(word));
        for word in natives.chain(survey.fallbacks.iter().map(|&(word, _)| word)) {
            self.variable(0, word, None);
        }
        for (var, variable) in self.bindings.variables.iter_mut_enumerated() {
            variable.is_backup = variable.offset.is_none();
            variable.start = Native::named(variable.word).map_or(Start::Unbound, Start::Native);
            self.is_sure[var] = variable.start != Start::Unbound;
        }
        self.bindings.root = 0..self.bindings.variables.len();
    }

    fn function(
        &mut self,
        scope: &'e Scope<'e>,
        offset: u32,
        body: Option<&'e Expr<'e>>,
    ) -> Walked {
        let first = self.bindings.variables.len();
        if scope.uses_args {
            self.variable(first, "args", None).start = Start::Args;
        }
        for (index, &(word, offset)) in scope.parameters.iter().enumerate() {
            self.variable(first, word, Some(offset)).element = Some(index);
        }
        let lone = scope.parameters.first().map_or(NAMELESS, |&(word, _)| word);
        self.variable(first, lone, None).takes_lone_right = true;
        for &(word, offset) in &scope.variables {
            self.variable(first, word, Some(offset));
        }

        let own = first..self.bindings.variables.len();
        for var in own.clone().map(VarId::new) {
            let Variable { start, element, takes_lone_right, .. } = self.bindings.variables[var];
            self.is_sure[var] = start == Start::Args || (takes_lone_right && element.is_some());
        }
        self.perhaps(body)?;
        for variable in &self.bindings.variables.raw[own.clone()] {
            match variable.outer {
                Some(outer) => self.visible.insert(variable.word, outer),
                None => self.visible.remove(variable.word),
            };
        }
        self.bindings.functions.insert(offset, own);
        Ok(())
    }

    /// The variable for a word in the scope whose variables start at `first`, made if need be.
    fn variable(&mut self, first: usize, word: &'e str, offset: Option<u32>) -> &mut Variable<'e> {
        let outer = self.visible.get(word).copied();
        let var = outer.filter(|var| var.index() >= first).unwrap_or_else(|| {
            self.is_sure.push(false);
            self.bindings.variables.push(Variable {
                word,
                offset,
                outer,
                start: Start::Unbound,
                element: None,
                takes_lone_right: false,
                is_backup: false,
                is_used: false,
                is_maybe_bound: false,
            })
        });
        self.visible.insert(word, var);
        &mut self.bindings.variables[var]
    }
}
