//! Numbers the distinct words of a program, so that comparing two is comparing numbers. This is
//! called interning.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

index_vec::define_index_type! { pub struct Symbol = u32; }

#[derive(Clone, Default)]
pub struct Symbols<'t> {
    pub(super) spellings: IndexVec<Symbol, &'t str>,
    by_spelling: FxHashMap<&'t str, Symbol>,
    /// See [`super::synthetic`].
    pub(super) synthetic: FxHashSet<Symbol>,
}

impl<'t> Symbols<'t> {
    pub(super) fn intern(&mut self, word: &'t str) -> Symbol {
        *self.by_spelling.entry(word).or_insert_with(|| self.spellings.push(word))
    }

    /// The symbol of a word, if the program has that word.
    pub fn get(&self, word: &str) -> Option<Symbol> {
        self.by_spelling.get(word).copied()
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}
