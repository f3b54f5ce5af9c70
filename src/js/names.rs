//! Hands out JavaScript names so that none hides another that is still needed.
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

/// After this many taken spellings, a search skips to those that no other has reached.
const PATIENCE: usize = 64;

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
        let outer = self.scopes.last().and_then(|scope| scope.used_up.get(&Series::SHORT_LOCALS));
        let used_up = outer.map(|&count| (Series::SHORT_LOCALS, count)).into_iter().collect();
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
            if attempt >= first + PATIENCE {
                let unreached = self.unreached.entry(series.clone()).or_default();
                attempt = attempt.max(*unreached);
                *unreached = attempt + 1;
            }
            let name = series.spelling(attempt);
            if self.holders.get(&name).map_or_else(|| !is_reserved(&name), |&it| can_hide(it)) {
                break name;
            }
            attempt += 1;
        };
        if attempt > 0 {
            scope.used_up.insert(series, attempt + 1);
        }
        scope.taken.push((name.clone(), self.holders.insert(name.clone(), holder)));
        name
    }
}
