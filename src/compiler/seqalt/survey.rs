//! Finds out which names a program can bind, and so which natives it leaves alone.
//!
//! Names are run-time strings. But in most programs every `=`, `var` and `=>` gets a literal, and
//! then the names are known. The survey first assumes that no native is rebound. If it finds one
//! that is, it starts again without relying on that one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::natives::Native;
use super::syntax::{Expr, Kind};

/// A name, and where it is written.
pub type Name<'e> = (&'e str, u32);

/// An operator, and its right if it has one.
pub type Step<'e> = (&'e Expr<'e>, Option<&'e Expr<'e>>);

/// What a lone right is bound to in a function whose parameters are `[]`.
pub const NAMELESS: &str = "undefined";

#[derive(Default)]
pub struct Survey<'e> {
    /// Some name is computed, or some choice is left pending. So any native may be rebound, and
    /// scopes are needed at run time.
    pub is_dynamic: bool,
    /// A native may be used as a value, so an unknown operator may want its right unevaluated.
    pub passes_natives: bool,
    /// A dictionary may be built step by step, rather than as a literal.
    pub makes_drafts: bool,
    /// A `.` may lead to `Function`, and so to all of JavaScript.
    pub reaches_host: bool,
    /// The names given to each `var` and `=`, by the operator's offset. An `=` with none stores
    /// into a pair.
    pub targets: FxHashMap<u32, Name<'e>>,
    /// The scope of each `=>`, by its offset.
    pub functions: FxHashMap<u32, Scope<'e>>,
    pub root: Scope<'e>,
    /// Names that `=` gives to the root only if a local of that name turns out to be unbound.
    pub fallbacks: Vec<Name<'e>>,
    rebound: FxHashSet<&'e str>,
}

#[derive(Default)]
pub struct Scope<'e> {
    pub parameters: Vec<Name<'e>>,
    /// What `var` may bind here, and in the root also what `=` may. A name can come many times.
    pub variables: Vec<Name<'e>>,
    pub uses_args: bool,
    words: FxHashSet<&'e str>,
}

pub fn survey<'e>(program: &'e Expr<'e>) -> Survey<'e> {
    let mut rebound = FxHashSet::default();
    loop {
        let mut walk = Walk {
            assumed: &Survey { rebound: rebound.clone(), ..Survey::default() },
            survey: Survey { rebound: rebound.clone(), ..Survey::default() },
            open: Vec::new(),
        };
        walk.expr(program);
        let survey = walk.survey;
        if survey.is_dynamic {
            return Survey {
                is_dynamic: true,
                passes_natives: true,
                makes_drafts: true,
                reaches_host: true,
                ..Survey::default()
            };
        }
        let scopes = survey.functions.values().chain([&survey.root]);
        let bound = scopes.flat_map(|scope| scope.parameters.iter().chain(&scope.variables));
        rebound.extend(bound.map(|&(name, _)| name).filter(|name| Native::named(name).is_some()));
        if rebound == survey.rebound {
            return survey;
        }
    }
}

impl Survey<'_> {
    pub fn is_rebound(&self, native: &str) -> bool {
        self.rebound.contains(native)
    }

    /// The native that an expression is sure to be.
    pub fn native(&self, expr: &Expr) -> Option<Native> {
        Native::named(expr.symbol().filter(|name| !self.is_dynamic && !self.is_rebound(name))?)
    }

    /// The same for an operator. `@` is none, and throws like any other `null`.
    pub fn operator(&self, expr: &Expr) -> Option<Native> {
        self.native(expr).filter(|&native| native != Native::Null)
    }

    /// Splits what follows a sequence's first value into steps, leaving out comments. A `?` comes
    /// with the `:` after it, if there is one.
    pub fn steps<'e>(
        &self,
        rest: &'e [Expr<'e>],
    ) -> impl Iterator<Item = (Step<'e>, Option<Step<'e>>)> {
        let is = |step: &Step, native| self.operator(step.0) == Some(native);
        let steps = rest.chunks(2).map(|step| (&step[0], step.get(1)));
        let mut steps = steps.filter(move |step| !is(step, Native::Comment)).peekable();
        std::iter::from_fn(move || {
            let step = steps.next()?;
            Some((
                step,
                steps.next_if(|next| is(&step, Native::Question) && is(next, Native::Colon)),
            ))
        })
    }

    /// The entries of `{ "key": value, "key": value }`, if the items are just that.
    pub fn dictionary<'e>(&self, items: &'e [Expr<'e>]) -> Option<Vec<(&'e str, &'e Expr<'e>)>> {
        let is = |item: &Expr, native| self.operator(item) == Some(native);
        let entry = |entry: &'e [Expr<'e>]| match entry {
            [Expr { kind: Kind::String(key), .. }, colon, value, comma @ ..]
                if key != "__proto__"
                    && is(colon, Native::Colon)
                    && comma.iter().all(|comma| is(comma, Native::Comma)) =>
            {
                Some((&**key, value))
            }
            _ => None,
        };
        (items.len() % 4 == 3).then(|| items.chunks(4).map(entry).collect())?
    }
}

/// As much of a value as naming needs.
enum Known<'e> {
    String(Name<'e>),
    /// `undefined` or `null`, which as a name is that word.
    Nothing(Name<'e>),
    /// An array, with the name that each element spells if that is known.
    Array(Vec<Option<Name<'e>>>),
    Unknown,
}

impl<'e> Known<'e> {
    fn name(&self) -> Option<Name<'e>> {
        match *self {
            Self::String(name) | Self::Nothing(name) => Some(name),
            Self::Array(_) | Self::Unknown => None,
        }
    }
}

struct Walk<'a, 'e> {
    /// Says which natives this round relies on.
    assumed: &'a Survey<'e>,
    survey: Survey<'e>,
    /// The scopes of the functions being walked.
    open: Vec<Scope<'e>>,
}

impl<'e> Walk<'_, 'e> {
    fn expr(&mut self, expr: &'e Expr<'e>) -> Known<'e> {
        let (assumed, offset) = (self.assumed, expr.span.start);
        match &expr.kind {
            Kind::Number(_) => Known::Unknown,
            Kind::String(text) => Known::String((text, offset)),
            Kind::Symbol(_) if assumed.native(expr) == Some(Native::Null) => {
                Known::Nothing(("null", offset))
            }
            Kind::Symbol(name) => {
                let native = Native::named(name).filter(|&native| native != Native::Null);
                self.survey.passes_natives |= native.is_some();
                self.survey.makes_drafts |= native == Some(Native::Colon);
                self.survey.reaches_host |= native == Some(Native::Dot);
                self.survey.is_dynamic |= native.is_some_and(Native::needs_scope);
                self.scope().uses_args |= *name == "args";
                Known::Unknown
            }
            Kind::Sequence(bracket, items) => match (*bracket, items.split_first()) {
                ("[", None) => Known::Array(Vec::new()),
                ("{", None) => Known::Unknown,
                (_, None) => Known::Nothing(("undefined", offset)),
                ("{", _) if let Some(entries) = assumed.dictionary(items) => {
                    entries.into_iter().for_each(|(_, value)| _ = self.expr(value));
                    Known::Unknown
                }
                (bracket, Some((first, rest))) => {
                    let first = self.expr(first);
                    let first =
                        if bracket == "[" { Known::Array(vec![first.name()]) } else { first };
                    assumed.steps(rest).fold(first, |left, (step, colon)| {
                        if self.survey.is_dynamic {
                            Known::Unknown
                        } else {
                            self.step(left, step, colon)
                        }
                    })
                }
            },
        }
    }

    fn step(
        &mut self,
        left: Known<'e>,
        step @ (operator, right): Step<'e>,
        colon: Option<Step<'e>>,
    ) -> Known<'e> {
        let offset = operator.span.start;
        match self.assumed.operator(operator) {
            Some(Native::Then) => return self.right(step),
            Some(Native::Length) => {}
            Some(Native::Dot) => {
                let key = match right.and_then(Expr::symbol) {
                    Some(key) => Some(key),
                    None => self.right(step).name().map(|(key, _)| key),
                };
                let is_index = right.is_some_and(|right| matches!(right.kind, Kind::Number(_)));
                self.survey.reaches_host |= !is_index && key.is_none_or(|key| key == "constructor");
            }
            Some(Native::Comma) => {
                let last = self.right(step).name();
                return match left {
                    Known::Array(mut items) => {
                        items.push(last);
                        Known::Array(items)
                    }
                    Known::String(first) | Known::Nothing(first) => {
                        Known::Array(vec![Some(first), last])
                    }
                    Known::Unknown => Known::Unknown,
                };
            }
            Some(Native::Var) => match self.right(step) {
                Known::String(name) => {
                    self.scope().variables.push(name);
                    self.scope().words.insert(name.0);
                    self.survey.targets.insert(offset, name);
                    return Known::String(name);
                }
                _ => self.survey.is_dynamic = true,
            },
            Some(Native::Assign) => {
                match left {
                    Known::String(name) => self.assign(name, offset),
                    Known::Array(pair) if pair.len() == 2 => {}
                    _ => self.survey.is_dynamic = true,
                }
                self.right(step);
            }
            Some(Native::Question) => {
                self.right(step);
                match colon {
                    Some(colon) => _ = self.right(colon),
                    None => self.survey.is_dynamic = true,
                }
            }
            Some(Native::Arrow) => self.function(left, step),
            Some(native) => {
                self.survey.makes_drafts |= native == Native::Colon;
                self.right(step);
            }
            None => {
                self.expr(operator);
                self.right(step);
            }
        }
        Known::Unknown
    }

    fn assign(&mut self, name: Name<'e>, offset: u32) {
        self.scope().uses_args |= name.0 == "args";
        if self.open.iter().any(|scope| scope.words.contains(name.0)) {
            self.survey.fallbacks.push(name)
        } else {
            self.survey.root.variables.push(name)
        }
        self.survey.targets.insert(offset, name);
    }

    fn function(&mut self, left: Known<'e>, step @ (arrow, _): Step<'e>) {
        let names = match left {
            Known::Array(names) => names,
            lone => vec![lone.name()],
        };
        let Some(parameters) = names.into_iter().collect::<Option<Vec<_>>>() else {
            return self.survey.is_dynamic = true;
        };
        let words = parameters.iter().map(|&(word, _)| word).collect();
        self.open.push(Scope { parameters, words, ..Scope::default() });
        self.right(step);
        self.survey.functions.extend(self.open.pop().map(|scope| (arrow.span.start, scope)));
    }

    fn right(&mut self, (operator, right): Step<'e>) -> Known<'e> {
        right.map_or(Known::Nothing(("undefined", operator.span.start)), |right| self.expr(right))
    }

    fn scope(&mut self) -> &mut Scope<'e> {
        self.open.last_mut().unwrap_or(&mut self.survey.root)
    }
}
