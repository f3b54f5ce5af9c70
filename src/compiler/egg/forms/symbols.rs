//! Numbers the distinct words of a program, so that comparing two is comparing numbers. This is
//! called interning. The same word in another file is another symbol.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::Name;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::imports::ExportId;

index_vec::define_index_type! { pub struct Symbol = u32; }

#[derive(Clone, Default)]
pub struct Symbols<'t> {
    pub(super) spellings: IndexVec<Symbol, &'t str>,
    /// What the words mean that their file has not defined, which the linker fills in. The files are in
    /// order, and a name starts where its file does. Of two entries for one word, the later is tried first.
    pub top_scope: Vec<(Name, Meaning)>,
    /// See [`super::synthetic`].
    pub(super) synthetic: FxHashSet<Symbol>,
}

/// What a word of a file's top scope stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Builtin(Builtin),
    /// A value that comes from JavaScript.
    Export(ExportId),
    /// The very variable that this symbol of an earlier file has at the top level.
    SameAs(Symbol),
    /// A variable that only ever holds `undefined`.
    Undefined,
}

impl<'t> Symbols<'t> {
    pub fn add(&mut self, spelling: &'t str) -> Symbol {
        self.spellings.push(spelling)
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}
