//! Numbers the distinct words of a program, so that comparing two is comparing numbers. This is
//! called interning.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

index_vec::define_index_type! { pub struct Symbol = u32; }

#[derive(Clone)]
pub struct Symbols<'t> {
    pub(super) spellings: IndexVec<Symbol, &'t str>,
    /// One, unless the program is linked from several. The program's own file is the last.
    pub files: Vec<FileWords<'t>>,
    /// See [`super::synthetic`].
    pub(super) synthetic: FxHashSet<Symbol>,
}

/// The words of one file. The same word in another file is another symbol.
#[derive(Clone)]
pub struct FileWords<'t> {
    /// Where the file starts in the text.
    pub start: u32,
    /// It sees no more than this many of the imports.
    pub import_count: usize,
    by_spelling: FxHashMap<&'t str, Symbol>,
}

impl FileWords<'_> {
    /// The symbol of a word, if the file has that word.
    pub fn get(&self, word: &str) -> Option<Symbol> {
        self.by_spelling.get(word).copied()
    }
}

impl<'t> Symbols<'t> {
    pub fn without_files() -> Self {
        Self { spellings: IndexVec::new(), files: Vec::new(), synthetic: FxHashSet::default() }
    }

    pub fn of_one_file() -> Self {
        let mut symbols = Self::without_files();
        symbols.start_file(0, usize::MAX);
        symbols
    }

    pub fn start_file(&mut self, start: u32, import_count: usize) {
        self.files.push(FileWords { start, import_count, by_spelling: FxHashMap::default() });
    }

    /// The symbol for a word of the file that was started last.
    pub fn intern(&mut self, word: &'t str) -> Symbol {
        let file = self.files.last_mut().expect("a file is being read");
        *file.by_spelling.entry(word).or_insert_with(|| self.spellings.push(word))
    }

    /// Lets a word of that file stand for an earlier file's symbol, while it is being read.
    pub fn share(&mut self, word: &'t str, symbol: Symbol) {
        self.files.last_mut().expect("a file is being read").by_spelling.insert(word, symbol);
    }

    /// Ends that, so that the word gets no variable in the file's own top scope.
    pub fn unshare(&mut self, word: &str) {
        self.files.last_mut().expect("a file is being read").by_spelling.remove(word);
    }

    /// The index of the file that an offset of the text lies in.
    pub fn file_at(&self, offset: u32) -> usize {
        self.files.partition_point(|file| file.start <= offset) - 1
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}
