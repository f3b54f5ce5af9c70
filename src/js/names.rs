//! Hands out JavaScript names so that none hides another that is still needed.
//!
//! Names that start with `$` belong to the prelude, and are never handed out for the author's
//! words.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::mangle::is_reserved;

/// After this many taken spellings, a claim skips to those that no function has tried yet.
const PATIENCE: usize = 64;

/// What a name stands for. `V` is the language's own idea of a variable.
#[derive(Clone, Copy)]
pub enum Owner<V> {
    Variable(V),
    /// Used by its own function only.
    Temporary,
    /// Declared at the top level, and used from anywhere.
    Global,
}

/// A name's owner, and the depth of its function.
type Holder<V> = (Owner<V>, usize);

pub struct Names<V> {
    minify: bool,
    /// The innermost holder of each name.
    holders: FxHashMap<Atom, Holder<V>>,
    /// The first stands for the globals; the others are the open functions.
    scopes: Vec<Scope<V>>,
    /// For each crowded stem, the first spelling that no claim has skipped to.
    untried: FxHashMap<Atom, usize>,
}

struct Scope<V> {
    /// Each name taken here, and the holder that it hides.
    taken: Vec<(Atom, Option<Holder<V>>)>,
    /// How many spellings of each stem are used up. Going on from there keeps naming linear.
    attempts: FxHashMap<Atom, usize>,
}

impl<V: Copy> Names<V> {
    pub fn new(minify: bool) -> Self {
        let mut names = Self {
            minify,
            holders: FxHashMap::default(),
            scopes: Vec::new(),
            untried: FxHashMap::default(),
        };
        names.enter_function();
        names
    }

    pub fn enter_function(&mut self) {
        self.scopes.push(Scope { taken: Vec::new(), attempts: FxHashMap::default() });
    }

    /// The same for a function that needs all outer names, and so would step over each short one.
    pub fn enter_function_needing_all(&mut self) {
        let short = Atom::default();
        let used = self.scopes.last().and_then(|scope| scope.attempts.get(&short)).copied();
        self.scopes.push(Scope {
            taken: Vec::new(),
            attempts: used.map(|used| (short, used)).into_iter().collect(),
        });
    }

    pub fn leave_function(&mut self) {
        for (name, hidden) in self.scopes.pop().into_iter().flat_map(|scope| scope.taken) {
            match hidden {
                Some(holder) => self.holders.insert(name, holder),
                None => self.holders.remove(&name),
            };
        }
    }

    /// Takes `stem`, or failing that `stem2`, `stem3` and so on. An outer variable gives up its
    /// name if the current function has no need of it.
    pub fn claim(&mut self, stem: &str, owner: Owner<V>, is_needed: impl Fn(V) -> bool) -> Atom {
        let is_global = matches!(owner, Owner::Global);
        let depth = if is_global { 0 } else { self.scopes.len() - 1 };
        let is_short = self.minify && !stem.starts_with('$');
        // Short globals have a prefix of their own, or every function would have to step over them.
        let stem = Atom::from(if !is_short {
            stem
        } else if is_global {
            "_"
        } else {
            ""
        });

        let scope = &mut self.scopes[depth];
        let mut attempt = scope.attempts.get(&stem).copied().unwrap_or(0);
        let gives_up = attempt + PATIENCE;
        let name = loop {
            if attempt >= gives_up {
                let untried = self.untried.entry(stem.clone()).or_default();
                attempt = attempt.max(*untried);
                *untried = attempt + 1;
            }
            let name = spelling(&stem, attempt, is_short);
            let is_free = match self.holders.get(&name) {
                None => !is_reserved(&name),
                Some(&(_, held_at)) if is_global || held_at == depth => false,
                Some(&(Owner::Variable(variable), _)) => !is_needed(variable),
                Some(&(Owner::Temporary, _)) => true,
                Some(&(Owner::Global, _)) => false,
            };
            if is_free {
                break name;
            }
            attempt += 1;
        };
        if attempt > 0 {
            scope.attempts.insert(stem, attempt + 1);
        }
        scope.taken.push((name.clone(), self.holders.insert(name.clone(), (owner, depth))));
        name
    }

    /// Keeps a name from ever being handed out.
    pub fn reserve(&mut self, name: &str) {
        self.holders.insert(name.into(), (Owner::Global, 0));
    }

    /// The variable that a name means in the current function.
    pub fn variable_named(&self, name: &Atom) -> Option<V> {
        match self.holders.get(name)? {
            &(Owner::Variable(variable), _) => Some(variable),
            _ => None,
        }
    }
}

fn spelling(stem: &Atom, attempt: usize, is_short: bool) -> Atom {
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    if is_short {
        let digits =
            std::iter::successors(Some(attempt), |rest| (rest / LETTERS.len()).checked_sub(1));
        let letters = digits.map(|digit| char::from(LETTERS[digit % LETTERS.len()]));
        stem.chars().chain(letters).collect::<String>().into()
    } else if attempt == 0 {
        stem.clone()
    } else if stem.ends_with(|c: char| c.is_ascii_digit()) {
        format!("{stem}_{}", attempt + 1).into()
    } else {
        format!("{stem}{}", attempt + 1).into()
    }
}
