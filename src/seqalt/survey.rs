//! Finds out which names a program can bind, and so which natives it leaves alone.
//!
//! Names are run-time strings. But in most programs every `=`, `var` and `=>` gets a literal, and
//! then the names are known. The survey first assumes that no native is rebound. If it finds one
//! that is, it starts again without relying on that one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::natives::Native;
use super::syntax::{Expr, Kind, steps};

/// A name, and where its string literal starts.
pub type Name<'e> = (&'e str, u32);

#[derive(Default)]
pub struct Survey<'e> {
    /// Some name is computed, so any native may be rebound and scopes are needed at run time.
    pub is_dynamic: bool,
    /// A native may be used as a value, so an unknown operator may want its right unevaluated.
    pub passes_natives: bool,
    /// A dictionary may be built step by step, rather than as a literal.
    pub makes_drafts: bool,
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
    Nothing,
    Name(Name<'e>),
    Names(Vec<Name<'e>>),
    /// An array of other things, or a dictionary under construction.
    Container,
    /// A pending choice.
    Choice,
    Unknown,
}

struct Walk<'e> {
    survey: Survey<'e>,
    /// The scopes of the functions being walked.
    open: Vec<Scope<'e>>,
}

impl<'e> Walk<'e> {
    fn expr(&mut self, expr: &'e Expr<'e>) -> Known<'e> {
        match &expr.kind {
            Kind::Number(_) => Known::Unknown,
            Kind::String(text) => Known::Name((text, expr.span.start)),
            Kind::Symbol(_) if self.survey.native(expr) == Some(Native::Null) => Known::Nothing,
            Kind::Symbol(name) => {
                let native = Native::named(name).filter(|&native| native != Native::Null);
                self.survey.passes_natives |= native.is_some();
                self.survey.makes_drafts |= native == Some(Native::Colon);
                self.survey.is_dynamic |= native.is_some_and(Native::binds);
                self.scope().uses_args |= *name == "args";
                Known::Unknown
            }
            Kind::Sequence(bracket, items) => match (*bracket, items.split_first()) {
                ("[", None) => Known::Names(Vec::new()),
                ("{", None) => Known::Container,
                (_, None) => Known::Nothing,
                ("{", _) if let Some(entries) = self.survey.dictionary(items) => {
                    entries.into_iter().for_each(|(_, value)| _ = self.expr(value));
                    Known::Container
                }
                (bracket, Some((first, rest))) => {
                    let first = self.expr(first);
                    let first = if bracket == "[" { appended(Vec::new(), first) } else { first };
                    steps(rest)
                        .fold(first, |left, (operator, right)| self.step(left, operator, right))
                }
            },
        }
    }

    fn step(
        &mut self,
        left: Known<'e>,
        operator: &'e Expr<'e>,
        right: Option<&'e Expr<'e>>,
    ) -> Known<'e> {
        let offset = operator.span.start;
        match (self.survey.operator(operator), left) {
            (Some(Native::Then), _) => return self.right(right),
            (Some(Native::Comment), left) => return left,
            (Some(Native::Length), _) => {}
            (Some(Native::Dot), _) if right.is_some_and(|right| right.symbol().is_some()) => {}
            (Some(Native::Comma), left) => {
                return match (left, self.right(right)) {
                    (Known::Names(names), right) => appended(names, right),
                    (Known::Name(name), right) => appended(vec![name], right),
                    _ => Known::Container,
                };
            }
            (Some(Native::Var), _) => match self.right(right) {
                Known::Name(name) => {
                    self.scope().variables.push(name);
                    self.scope().words.insert(name.0);
                    self.survey.targets.insert(offset, name);
                    return Known::Name(name);
                }
                _ => self.survey.is_dynamic = true,
            },
            (Some(Native::Assign), left) => {
                match left {
                    Known::Name(name) => {
                        self.scope().uses_args |= name.0 == "args";
                        let is_local = self.open.iter().any(|scope| scope.words.contains(name.0));
                        if is_local {
                            &mut self.survey.fallbacks
                        } else {
                            &mut self.survey.root.variables
                        }
                        .push(name);
                        self.survey.targets.insert(offset, name);
                    }
                    Known::Names(_) | Known::Container => {}
                    Known::Nothing | Known::Choice | Known::Unknown => {
                        self.survey.is_dynamic = true
                    }
                }
                self.right(right);
            }
            (Some(Native::Question), _) => {
                self.right(right);
                return Known::Choice;
            }
            (Some(Native::Colon), left) => {
                self.survey.makes_drafts |= !matches!(left, Known::Choice);
                self.right(right);
            }
            (Some(Native::Arrow), left) => self.function(left, offset, right),
            (Some(_), _) => _ = self.right(right),
            (None, _) => {
                self.expr(operator);
                self.right(right);
            }
        }
        Known::Unknown
    }

    fn function(&mut self, left: Known<'e>, offset: u32, body: Option<&'e Expr<'e>>) {
        let parameters = match left {
            Known::Nothing => Vec::new(),
            Known::Name(name) => vec![name],
            Known::Names(names) => names,
            Known::Container | Known::Choice | Known::Unknown => {
                return self.survey.is_dynamic = true;
            }
        };
        let words = parameters.iter().map(|&(word, _)| word).collect();
        self.open.push(Scope { parameters, words, ..Scope::default() });
        self.right(body);
        self.survey.functions.extend(self.open.pop().map(|scope| (offset, scope)));
    }

    fn right(&mut self, right: Option<&'e Expr<'e>>) -> Known<'e> {
        right.map_or(Known::Nothing, |right| self.expr(right))
    }

    fn scope(&mut self) -> &mut Scope<'e> {
        self.open.last_mut().unwrap_or(&mut self.survey.root)
    }
}

fn appended<'e>(mut names: Vec<Name<'e>>, last: Known<'e>) -> Known<'e> {
    let Known::Name(name) = last else { return Known::Container };
    names.push(name);
    Known::Names(names)
}
