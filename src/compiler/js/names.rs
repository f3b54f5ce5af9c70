//! Hands out JavaScript names so that none hides another that is still needed.
//!
//! ```text
//! define(x, 1),                       const x = 1;
//! fun(x, x),                          (x) => x;        the outer x is of no use in here
//! fun(do(define(x, +(x, 1)), x))      () => { const x2 = x + 1; return x2; };
//! ```
//!
//! Every name in sight has a *holder*. A new name is the first spelling of its [`Series`] that is
//! *free*: for a global, one without a holder; for a local, also one whose holder belongs to an
//! outer function and is of no use in this one.
//!
//! Names that start with `$` are the compiler's, and are never handed out for the author's words.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::mangle::is_reserved;
use super::spelling::Series;

/// With `x` to `x9000` all in use, every function that wants an `x` would try each of them. So after
/// this many tries, a search skips to the spellings that no other has reached.
const MOST_TRIES: usize = 64;

/// The depth of the scope that holds the globals.
const GLOBAL: usize = 0;

/// What a local name stands for. `V` is the language's own idea of a variable.
#[derive(Clone, Copy)]
pub enum Owner<V> {
    Variable(V),
    /// Used by its own function only.
    Temporary,
}

#[derive(Clone, Copy)]
struct Holder<V> {
    owner: Owner<V>,
    depth: usize,
}

pub struct Names<V> {
    minify: bool,
    /// The innermost holder of each name.
    holders: FxHashMap<Atom, Holder<V>>,
    /// That of the globals, then those of the open functions.
    scopes: Vec<Scope<V>>,
    /// For each crowded series, the first spelling that no search has skipped to.
    unreached: FxHashMap<Series, usize>,
}

struct Scope<V> {
    /// Each name taken here, and the holder that it hides.
    taken: Vec<(Atom, Option<Holder<V>>)>,
    /// How many spellings of each series are used up. Going on from there keeps naming linear.
    used_up: FxHashMap<Series, usize>,
}

impl<V: Copy> Names<V> {
    pub fn new(minify: bool) -> Self {
        let mut names = Self {
            minify,
            holders: FxHashMap::default(),
            scopes: Vec::new(),
            unreached: FxHashMap::default(),
        };
        names.enter_function();
        names
    }

    pub fn enter_function(&mut self) {
        self.scopes.push(Scope { taken: Vec::new(), used_up: FxHashMap::default() });
    }

    /// The same for a function that needs all outer names, and so would step over each short one.
    pub fn enter_function_needing_all(&mut self) {
        let mut used_up = FxHashMap::default();
        if let Some(outer) = self.scopes.last()
            && let Some(&count) = outer.used_up.get(&Series::SHORT_LOCALS)
        {
            used_up.insert(Series::SHORT_LOCALS, count);
        }
        self.scopes.push(Scope { taken: Vec::new(), used_up });
    }

    pub fn leave_function(&mut self) {
        for (name, hidden) in self.scopes.pop().into_iter().flat_map(|scope| scope.taken) {
            match hidden {
                Some(holder) => self.holders.insert(name, holder),
                None => self.holders.remove(&name),
            };
        }
    }

    /// A name in the current function. `is_needed` says which outer variables that uses.
    pub fn local(&mut self, stem: &str, owner: Owner<V>, is_needed: impl Fn(V) -> bool) -> Atom {
        let depth = self.scopes.len() - 1;
        let can_hide = |holder: Holder<V>| match holder.owner {
            _ if holder.depth == depth || holder.depth == GLOBAL => false,
            Owner::Variable(variable) => !is_needed(variable),
            Owner::Temporary => true,
        };
        self.take(self.series(stem, Series::SHORT_LOCALS), Holder { owner, depth }, can_hide)
    }

    /// A name that is declared at the top level, and may be used from anywhere.
    pub fn global(&mut self, stem: &str) -> Atom {
        let holder = Holder { owner: Owner::Temporary, depth: GLOBAL };
        self.take(self.series(stem, Series::SHORT_GLOBALS), holder, |_| false)
    }

    /// Keeps a name from ever being handed out.
    pub fn reserve(&mut self, name: &str) {
        self.holders.insert(name.into(), Holder { owner: Owner::Temporary, depth: GLOBAL });
    }

    /// Stack traces go by the `$`, so the compiler's names are never shortened.
    fn series(&self, stem: &str, short: Series) -> Series {
        if self.minify && !stem.starts_with('$') { short } else { Series::Numbered(stem.into()) }
    }

    /// Gives `holder` the first free spelling.
    fn take(
        &mut self,
        series: Series,
        holder: Holder<V>,
        can_hide: impl Fn(Holder<V>) -> bool,
    ) -> Atom {
        let scope = &mut self.scopes[holder.depth];
        let first = scope.used_up.get(&series).copied().unwrap_or(0);
        let mut attempt = first;
        let name = loop {
            if attempt >= first + MOST_TRIES {
                let unreached = self.unreached.entry(series.clone()).or_default();
                attempt = attempt.max(*unreached);
                *unreached = attempt + 1;
            }
            let name = series.spelling(attempt);
            let is_free = match self.holders.get(&name) {
                Some(&present) => can_hide(present),
                None => !is_reserved(&name),
            };
            if is_free {
                break name;
            }
            attempt += 1;
        };
        if attempt > 0 {
            scope.used_up.insert(series, attempt + 1);
        }
        let hidden = self.holders.insert(name.clone(), holder);
        scope.taken.push((name.clone(), hidden));
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Follows steps that are separated by spaces, and compares the names that they give.
    ///
    /// `(` and `)` enter and leave a function. `x` asks for a variable's name, and `x!` does so in a
    /// function that needs all outer variables. `^x` asks for a global name.
    #[track_caller]
    fn check(minify: bool, steps: &str, expected: &str) {
        let mut names = Names::new(minify);
        names.enter_function();
        let mut given = Vec::new();
        for step in steps.split(' ') {
            match step {
                "(" => names.enter_function(),
                ")" => names.leave_function(),
                _ if let Some(stem) = step.strip_prefix('^') => given.push(names.global(stem)),
                _ => {
                    let needs_outer = |()| step.ends_with('!');
                    given.push(names.local(
                        step.trim_end_matches('!'),
                        Owner::Variable(()),
                        needs_outer,
                    ));
                }
            }
        }
        assert_eq!(given.iter().map(Atom::as_str).collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn names_in_one_function_differ() {
        check(false, "x y x x", "x y x2 x3");
        check(false, "x2 x x", "x2 x x3");
        check(false, "a1 a1", "a1 a1_2");
    }

    #[test]
    fn an_outer_name_is_hidden_only_where_it_is_not_needed() {
        check(false, "x ( x )", "x x");
        check(false, "x ( x! )", "x x2");
        check(false, "x ( x! ) ( x! )", "x x2 x2");
        check(false, "( x ) x", "x x");
    }

    #[test]
    fn a_global_neither_hides_nor_is_hidden() {
        check(false, "^f ( f )", "f f2");
        check(false, "( f ^f ) f2", "f f2 f2_2");
    }

    #[test]
    fn minified_names_are_short_but_the_compilers_own_stay() {
        check(true, "first second ( third ) ( fourth! )", "a b a c");
        check(true, "^helper $checked", "_a $checked");
    }

    #[test]
    fn no_short_name_is_a_keyword() {
        let mut names = Names::<()>::new(true);
        let all: Vec<Atom> =
            (0..3000).map(|_| names.local("x", Owner::Temporary, |()| true)).collect();
        assert!(all.contains(&"id".into()));
        assert!(["if", "in", "do"].iter().all(|&keyword| !all.contains(&keyword.into())));
    }
}
