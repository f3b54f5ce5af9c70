//! Joins a program and the files of Egg that it imports into one program. This is called linking.
//!
//! The later stages then see through all the files at once, so a function from another file needs no
//! more checks than one from this file. Each file has symbols of its own, which keeps the names apart.
//!
//! ```text
//! # counter.egg                          do(do(define(count₁, 0),
//! do(define(count, 0),                         define(tick₁, fun(set(count₁, +(count₁, 1))))),
//!    define(tick, fun(…)))
//!                                           do(set(count₂, count₁),
//! # main.egg                                   do(tick₁(), print(count₂))))
//! do(tick(), print(count))
//! ```
//!
//! An importer takes each value once, as it starts. So it gets a copy, such as `count₂`, in its top
//! scope. Where nobody could tell the copy from the original, as with `tick`, the two files share one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::exposure::Exposure;
use super::forms::{self, Builder, Form, Literal, MAIN, Name, Program, Symbol, Symbols, Synthetic};
use super::lint;
use super::resolve::{self, Bindings, Origin, Surroundings, VarId};
use crate::compiler::js::{Content, HostModule};
use crate::compiler::source::{Diagnostic, JoinedSources, Source, Span};

/// The program's text, after that of each file of Egg that it imports.
pub fn join(source: &Source, imports: &[HostModule]) -> Result<JoinedSources, Diagnostic> {
    let imported: Vec<_> =
        egg_files(imports).map(|(index, file)| (file, &*imports[index].specifier)).collect();
    JoinedSources::new(&imported, source)
}

fn egg_files(imports: &[HostModule]) -> impl Iterator<Item = (usize, &Source)> {
    HostModule::distinct(imports).filter_map(|(index, module)| match &module.content {
        Content::Egg(source) => Some((index, source)),
        _ => None,
    })
}

/// One file by itself.
struct File<'t> {
    /// In the joined text.
    span: Span,
    /// It sees the imports that stand before it.
    imports: &'t [HostModule],
    program: Program<'t>,
    bindings: Bindings,
}

/// Reads and resolves each file by itself, in order.
fn files<'t>(
    sources: &'t JoinedSources,
    imports: &'t [HostModule],
) -> Result<Vec<File<'t>>, Diagnostic> {
    let counts = egg_files(imports).map(|(index, _)| index).chain([imports.len()]);
    let mut files = Vec::new();
    for (file, count) in sources.files().iter().zip(counts) {
        let imports = &imports[..count];
        let program = forms::read(file.source.shown_text());
        let program = program.map_err(|error| error.in_file(&file.source))?;
        let bindings = resolve::resolve(&program, Surroundings::Closed(imports));
        let bindings = bindings.map_err(|error| error.in_file(&file.source))?;
        files.push(File { span: file.span(), imports, program, bindings });
    }
    Ok(files)
}

/// Each file gets the warnings that it would get by itself.
pub fn warnings(
    sources: &JoinedSources,
    imports: &[HostModule],
    exposure: Exposure,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (file, joined) in files(sources, imports).unwrap_or_default().iter().zip(sources.files()) {
        let File { program, bindings, imports, .. } = file;
        if joined.specifier.is_some() {
            let found = lint::warnings(program, bindings, imports, Exposure::MODULE);
            warnings.extend(found.into_iter().map(|warning| warning.in_file(&joined.source)));
        } else {
            warnings.extend(lint::warnings(program, bindings, imports, exposure));
        }
    }
    warnings
}

/// All the files as one program: a `do` with a step for each.
pub fn read<'t>(
    sources: &'t JoinedSources,
    imports: &'t [HostModule],
) -> Result<Program<'t>, Diagnostic> {
    let text = sources.text();
    if sources.files().len() == 1 {
        return forms::read(text);
    }
    let builder = Builder::new(text, Symbols::without_files(), 0);
    let mut linker =
        Linker { builder, imports, exports: FxHashMap::default(), comments: Vec::new() };
    let start = linker.builder.mark();
    for file in &files(sources, imports)? {
        linker.add_file(file)?;
    }
    linker.builder.steps(Span::new(0, text.len()), start);
    Ok(linker.builder.finish(linker.comments))
}

/// The variable of the linked program that holds an export.
#[derive(Clone, Copy)]
struct Holder {
    symbol: Symbol,
    /// Whether it is sure to be bound and never to change, once its file has run.
    is_settled: bool,
    /// If its `define` may not run, a variable that says whether it has.
    flag: Option<Name>,
}

struct Linker<'t> {
    builder: Builder<'t>,
    imports: &'t [HostModule],
    /// By the index of the module, and the name.
    exports: FxHashMap<(usize, &'t str), Holder>,
    comments: Vec<Span>,
}

impl<'t> Linker<'t> {
    fn add_file(&mut self, file: &File<'t>) -> Result<(), Diagnostic> {
        let start = self.builder.mark();
        self.builder.symbols().start_file(file.span.start, file.imports.len());
        let mut shared = Vec::new();
        let scopes = &file.bindings.scopes;
        let hidden: FxHashSet<VarId> =
            scopes.variables_of(MAIN).filter_map(|own| scopes[own].outer).collect();
        for var in scopes.top_variables() {
            shared.extend(self.take_import(file, var, hidden.contains(&var)));
        }
        let flags = self.offer_exports(file);

        self.comments.extend(forms::read_into(&mut self.builder, file.span, flags)?);
        self.builder.steps(file.span, start);
        for word in shared {
            self.builder.symbols().unshare(word);
        }
        Ok(())
    }

    /// Gives a variable of the file's top scope its value. Returns its word if it needs no copy.
    /// It `is_hidden` if the file also defines that name at its top level.
    fn take_import(&mut self, file: &File<'t>, var: VarId, is_hidden: bool) -> Option<&'t str> {
        let File { program, bindings, .. } = file;
        let Origin::Import { module, export } = bindings.scopes[var].origin else { return None };
        if bindings.reads[var].is_empty() && bindings.writes[var].is_empty() {
            return None;
        }
        let module = HostModule::first_place(self.imports, module as usize);
        let word = program.spelling(bindings.scopes[var].name.symbol);
        let leaves_it_alone = bindings.writes[var].is_empty() && !is_hidden;

        let Some(&holder) = self.exports.get(&(module, word)) else {
            // It is from JavaScript. Later files can share this file's variable for a constant.
            if leaves_it_alone && self.imports[module].exports[export as usize].is_constant {
                let symbol = self.builder.symbols().intern(word);
                self.exports
                    .insert((module, word), Holder { symbol, is_settled: true, flag: None });
            }
            return None;
        };
        if holder.is_settled && leaves_it_alone {
            self.builder.symbols().share(word, holder.symbol);
            return Some(word);
        }
        if !self.imports[module].is_javascript() {
            self.copy(holder, word, file.span.start);
        }
        None
    }

    /// `set(word, holder)`. A name whose `define` never ran is exported as `undefined`.
    fn copy(&mut self, holder: Holder, word: &'t str, start: u32) {
        let span = Span { start, end: start };
        if let Some(flag) = holder.flag {
            self.builder.word(span, flag.symbol);
            self.builder.word(span, holder.symbol);
            self.builder.leaf(span, Form::Literal(Literal::Synthetic(Synthetic::Undefined)));
            self.builder.branch(span);
        } else {
            self.builder.word(span, holder.symbol);
        }
        let symbol = self.builder.symbols().intern(word);
        self.builder.set(span, Name { symbol, start });
    }

    /// Notes the variables that later files can import. Returns the flags that `define`s have to raise.
    fn offer_exports(&mut self, file: &File<'t>) -> FxHashMap<Symbol, Name> {
        let File { program, bindings, span, .. } = file;
        let module = file.imports.len();
        let mut flags = FxHashMap::default();
        if module == self.imports.len() {
            return flags;
        }
        for var in bindings.scopes.variables_of(MAIN) {
            let word = program.spelling(bindings.scopes[var].name.symbol);
            let symbol = self.builder.symbols().intern(word);
            let flag = if bindings.is_bound_at_end(program, var) {
                None
            } else {
                Some(self.new_flag(span.start))
            };
            flags.extend(flag.map(|flag| (symbol, flag)));
            let is_settled = flag.is_none() && !bindings.traits[var].is_set_by_closure;
            self.exports.insert((module, word), Holder { symbol, is_settled, flag });
        }
        flags
    }

    fn new_flag(&mut self, start: u32) -> Name {
        let span = Span { start, end: start };
        let name = Name { symbol: self.builder.symbols().new_synthetic("exported?"), start };
        self.builder.leaf(span, Form::Literal(Literal::Synthetic(Synthetic::boolean(false))));
        self.builder.define(span, name);
        name
    }
}
