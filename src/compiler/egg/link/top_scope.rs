//! Works out the top scope of each file: the builtins, then the names of each `--import`, and then those
//! of the file's own `#import` lines. The later wins.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::Loan;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::exposure::UNEXPORTABLE;
use crate::compiler::egg::forms::{Builder, Form, MAIN, Meaning, Name, Program, Symbol, Words};
use crate::compiler::egg::resolve::{Bindings, VarId};
use crate::compiler::imports::{Export, ExportId, Graph, Kind, ModuleId};

pub struct TopScopes<'t> {
    graph: &'t Graph,
    /// The names that each file so far defines at its top level.
    definitions: IndexVec<ModuleId, Vec<(&'t str, Symbol)>>,
    /// The builtins, and the names of the first few `--import`s.
    common: FxHashMap<&'t str, Meaning>,
    options_in_common: usize,
    /// The symbol under which a file has already taken a constant of JavaScript.
    constants: FxHashMap<ExportId, Symbol>,
    pub loans: Vec<Loan<'t>>,
}

impl<'t> TopScopes<'t> {
    pub fn new(graph: &'t Graph) -> Self {
        let builtins = Builtin::STANDARD.map(|(builtin, word)| (word, Meaning::Builtin(builtin)));
        Self {
            graph,
            definitions: index_vec![Vec::new(); graph.modules.len()],
            common: builtins.into_iter().collect(),
            options_in_common: 0,
            constants: FxHashMap::default(),
            loans: Vec::new(),
        }
    }

    /// Gives a file that has just been read its top scope. Its `define`s and `set`s are those of the
    /// program from `first_write` on.
    pub fn finish_file(
        &mut self,
        builder: &mut Builder<'t>,
        file: usize,
        words: &Words<'t>,
        copies: &Words<'t>,
        first_write: usize,
    ) {
        let id = self.graph.files[file];
        let written = self.note_writes(builder.so_far(), id, first_write);
        let mut from_lines = self.meanings_from_lines(id, words);

        let mut entries = Vec::new();
        for (&word, &symbol) in words {
            let mut meanings = from_lines.remove(word).unwrap_or_default();
            // The search may go on past a variable of Egg, since its `define` may not have run.
            if meanings.first().is_none_or(|first| matches!(first, Meaning::SameAs(_)))
                && let Some(meaning) = self.common_meaning(file, word, copies)
            {
                meanings.insert(0, meaning);
            }
            if let [meaning] = &mut meanings[..]
                && !written.contains(&symbol)
            {
                *meaning = self.shared_if_constant(*meaning, symbol);
            }
            if !meanings.is_empty() {
                entries.push((symbol, meanings));
            }
        }

        // The output declares them in this order.
        entries.sort_unstable_by_key(|(symbol, meanings)| match meanings[0] {
            Meaning::Builtin(builtin) => (0, builtin as usize, *symbol),
            Meaning::Export(export) => (1 + export.module.index(), export.index as usize, *symbol),
            Meaning::SameAs(_) | Meaning::Undefined => (usize::MAX, 0, *symbol),
        });
        let start = self.graph.sources.files()[file].start;
        for (symbol, meanings) in entries {
            let entry = |meaning| (Name { symbol, start }, meaning);
            builder.symbols().top_scope.extend(meanings.into_iter().map(entry));
        }
    }

    /// Notes what a file defines at its top level. Returns the symbols that it defines there, or sets.
    fn note_writes(
        &mut self,
        program: &Program<'t>,
        id: ModuleId,
        first: usize,
    ) -> FxHashSet<Symbol> {
        let (mut written, mut defined) = (FxHashSet::default(), FxHashSet::default());
        // Nothing comes after the last file, and so a lone one costs nothing here.
        if self.graph.files.len() == 1 {
            return written;
        }
        for &write in &program.writes[first..] {
            match program[write].form {
                Form::Set { name, .. } => _ = written.insert(name.symbol),
                Form::Define { name, .. } if program[write].function == MAIN => {
                    written.insert(name.symbol);
                    if defined.insert(name.symbol) {
                        self.definitions[id].push((program.spelling(name.symbol), name.symbol));
                    }
                }
                _ => {}
            }
        }
        written
    }

    /// The variable of Egg that a word gets from an `--import`.
    pub fn original(&self, word: &str) -> Symbol {
        match self.common[word] {
            Meaning::SameAs(original) => original,
            _ => unreachable!("only such a variable is lent"),
        }
    }

    /// Files come in the order in which they run, so each sees at least the options of the one before.
    pub fn start_file(&mut self, file: usize) {
        let count = self.graph.modules[self.graph.files[file]].options_seen;
        for &option in &self.graph.options[self.options_in_common..count] {
            let mut names = self.names_of(option, false);
            if self.graph.modules[option].import.is_egg() {
                names.retain(|(word, _)| !UNEXPORTABLE.contains(word));
            }
            self.common.extend(names);
        }
        self.options_in_common = count;
    }

    /// For each of a file's words, the meanings to try, from the last to the first.
    fn meanings_from_lines(&self, id: ModuleId, words: &Words) -> FxHashMap<&'t str, Vec<Meaning>> {
        let mut found: FxHashMap<&str, Vec<Meaning>> = FxHashMap::default();
        for &module in &self.graph.modules[id].lines {
            for (word, meaning) in self.names_of(module, true) {
                if words.contains_key(word) {
                    let meanings = found.entry(word).or_default();
                    if !matches!(meaning, Meaning::SameAs(_)) {
                        meanings.clear();
                    }
                    meanings.push(meaning);
                }
            }
        }
        found
    }

    fn names_of(&self, module: ModuleId, is_from_line: bool) -> Vec<(&'t str, Meaning)> {
        let import = &self.graph.modules[module].import;
        match &import.kind {
            Kind::Extras => {
                Builtin::EXTRAS.map(|(builtin, word)| (word, Meaning::Builtin(builtin))).into()
            }
            Kind::Egg(_) => {
                let definitions = self.definitions[module].iter();
                definitions.map(|&(word, symbol)| (word, Meaning::SameAs(symbol))).collect()
            }
            kind => {
                let shares = is_from_line && matches!(kind, Kind::CompiledEgg(_));
                let name = |(index, export): (u32, &'t Export)| {
                    let is_live = shares && !export.is_constant;
                    (export.name.as_str(), Meaning::Export(ExportId { module, index, is_live }))
                };
                (0..).zip(import.exports()).map(name).collect()
            }
        }
    }

    fn common_meaning(&mut self, file: usize, word: &'t str, copies: &Words) -> Option<Meaning> {
        let meaning = *self.common.get(word)?;
        let Meaning::SameAs(original) = meaning else { return Some(meaning) };
        if let Some(&copy) = copies.get(word) {
            return Some(Meaning::SameAs(copy));
        }
        self.loans.push(Loan { file, word, original });
        Some(meaning)
    }

    /// Nobody can tell one copy of a constant from another, so the files that leave theirs alone share one.
    fn shared_if_constant(&mut self, meaning: Meaning, symbol: Symbol) -> Meaning {
        let Meaning::Export(export) = meaning else { return meaning };
        if !self.graph.export(export).is_constant && !export.is_live {
            return meaning;
        }
        match *self.constants.entry(export).or_insert(symbol) {
            first if first == symbol => meaning,
            first => Meaning::SameAs(first),
        }
    }
}

/// A name that a module has for those that import it.
#[derive(Clone, Copy)]
pub enum Offer<'t> {
    Builtin(Builtin),
    Export(&'t Export),
    Variable(VarId),
}

/// All that a module of a linked program offers, each with its word.
pub fn offers<'t>(
    program: &Program<'t>,
    bindings: &Bindings,
    module: ModuleId,
) -> Vec<(&'t str, Offer<'t>)> {
    let graph = program.graph;
    let import = &graph.modules[module].import;
    match import.kind {
        Kind::Extras => {
            Builtin::EXTRAS.map(|(builtin, word)| (word, Offer::Builtin(builtin))).into()
        }
        Kind::Egg(_) => {
            let file = graph.files.partition_point(|&earlier| earlier < module);
            let mut offers = Vec::new();
            for var in bindings.scopes.top_level_of(program, file) {
                let symbol = bindings.scopes[var].name.symbol;
                if !program.symbols.is_synthetic(symbol) {
                    offers.push((program.spelling(symbol), Offer::Variable(var)));
                }
            }
            offers
        }
        _ => import.exports().iter().map(|export| (&*export.name, Offer::Export(export))).collect(),
    }
}
