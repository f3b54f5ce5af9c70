//! What `--import lib.egg` adds to linking: each file gets a copy of a variable, and not the variable.
//!
//! Mostly nobody could tell the two apart, as with a function that is defined once. So the linker first
//! lends each file the variable itself. Where that could be noticed, it links again, and starts the file
//! with a `define` that the file's word then stands for:
//!
//! ```text
//! do(tick(), print(count))        do(define(count₃, count₁), do(tick₁(), print(count₃)))
//! ```

use rustc_hash::FxHashMap;

use crate::compiler::egg::forms::{Builder, Form, MAIN, Meaning, Name, Program, Symbol};
use crate::compiler::egg::resolve::{Bindings, VarId};
use crate::compiler::source::{Span, sort_by_number};

/// A word of a file that is meant to have a copy, and so far has the variable itself.
#[derive(Clone, Copy)]
pub struct Loan<'t> {
    pub file: usize,
    pub word: &'t str,
    pub original: Symbol,
}

/// For each file, the words whose loans have to become copies.
pub type Copies<'t> = FxHashMap<usize, Vec<&'t str>>;

pub fn needed<'t>(program: &Program, bindings: &Bindings, loans: &[Loan<'t>]) -> Copies<'t> {
    let mut copies = Copies::default();
    if loans.is_empty() {
        return copies;
    }
    let scopes = &bindings.scopes;
    let variables: FxHashMap<Symbol, VarId> =
        scopes.variables_of(MAIN).map(|var| (scopes[var].name.symbol, var)).collect();
    // The output has them in this order, which must not depend on a hash.
    let mut loans = loans.to_vec();
    sort_by_number(&mut loans, |loan| loan.original.index());
    for Loan { file, word, original } in loans {
        let var = variables[&original];
        let home = program.file_at(scopes[var].name.start);
        let is_written_later =
            bindings.writes[var].last().is_some_and(|&write| write > program.files()[home]);
        let is_settled = bindings.is_bound_at_end(program, var)
            && !bindings.traits[var].is_set_by_closure
            && !is_written_later;
        if !is_settled && bindings.is_mentioned(var, program.extent(program.files()[file])) {
            copies.entry(file).or_default().push(word);
        }
    }
    copies
}

/// Defines a copy of a variable, for the file that begins at `start`. Returns the copy's symbol.
pub fn define<'t>(
    builder: &mut Builder<'t>,
    word: &'t str,
    original: Symbol,
    start: u32,
) -> Symbol {
    let symbols = builder.symbols();
    let copy = Name { symbol: symbols.new_synthetic(word), start };
    // If the original's `define` has never run, the copy is `undefined`.
    let read = Name { symbol: symbols.new_synthetic(word), start };
    symbols.top_scope.extend([(read, Meaning::Undefined), (read, Meaning::SameAs(original))]);

    let span = Span { start, end: start };
    builder.word(span, read.symbol);
    builder.define(span, copy);
    copy.symbol
}

/// The variable that this one is a copy of, if it is one. `-O` must not have run.
pub fn original_of(program: &Program, bindings: &Bindings, var: VarId) -> Option<VarId> {
    if !program.symbols.is_synthetic(bindings.scopes[var].name.symbol) {
        return None;
    }
    let Form::Define { value, .. } = program[*bindings.writes[var].first()?].form else {
        return None;
    };
    bindings.lookup(value).candidates().next()
}
