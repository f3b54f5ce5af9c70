//! Joins the trees of a program's files into one program. This is called linking.
//!
//! The later stages then see through all the files at once, so a function from another file needs no
//! more checks than one from this file. Each file has symbols of its own, which keeps the names apart.
//! Its top scope says which of them stand for the variables of other files.
//!
//! ```text
//! # counter.egg                          do(do(define(count₁, 0),
//! do(define(count, 0),                         define(tick₁, fun(set(count₁, +(count₁, 1))))),
//!    define(tick, fun(…)))                  do(tick₂(), print₂(count₂)))
//!
//! # main.egg
//! #import "./counter.egg"                tick₂  is the same as tick₁
//! do(tick(), print(count))               count₂ is the same as count₁
//! ```

mod copies;
#[cfg(feature = "wasm")]
pub mod separate;
mod top_scope;

use super::forms::{self, Builder, Program, Symbols, Words};
use super::resolve::{self, Bindings, Surroundings};
use super::syntax::Tree;
use crate::compiler::imports::Graph;
use crate::compiler::source::{Diagnostic, Span};
use copies::{Copies, Loan};
use top_scope::TopScopes;

pub use copies::original_of;
pub use top_scope::{Offer, offers};

/// Parses each file of Egg, in order.
pub fn parse_files<'t>(
    graph: &'t Graph,
    parse: impl Fn(&'t str) -> Result<Tree<'t>, Diagnostic>,
) -> Result<Vec<Tree<'t>>, Diagnostic> {
    let mut trees = Vec::new();
    for file in graph.sources.files() {
        let tree = parse(file.source.shown_text());
        let is_imported = file.specifier.is_some();
        trees.push(
            tree.map_err(|error| if is_imported { error.in_file(&file.source) } else { error })?,
        );
    }
    Ok(trees)
}

/// Makes one program of the files, and resolves its names.
pub fn link<'t>(
    graph: &'t Graph,
    trees: Vec<Tree<'t>>,
    surroundings: Surroundings,
) -> Result<(Program<'t>, Bindings), Diagnostic> {
    let (program, loans) = join(graph, &trees, &Copies::default())?;
    // Only a copy makes it necessary to read the trees again.
    let trees = if loans.is_empty() { Vec::new() } else { trees };
    let bindings = resolve::resolve(&program, surroundings)?;

    let copies = copies::needed(&program, &bindings, &loans);
    if copies.is_empty() {
        return Ok((program, bindings));
    }
    let (program, _) = join(graph, &trees, &copies)?;
    let bindings = resolve::resolve(&program, surroundings)?;
    Ok((program, bindings))
}

/// The same without copies, so that every imported word leads to the place that defines it.
pub fn link_without_copies<'t>(
    graph: &'t Graph,
    trees: &[Tree<'t>],
) -> Result<(Program<'t>, Bindings), Diagnostic> {
    let (program, _) = join(graph, trees, &Copies::default())?;
    let bindings = resolve::resolve(&program, Surroundings::Closed)?;
    Ok((program, bindings))
}

/// Several files become a `do` with a step for each.
fn join<'t>(
    graph: &'t Graph,
    trees: &[Tree<'t>],
    copies: &Copies<'t>,
) -> Result<(Program<'t>, Vec<Loan<'t>>), Diagnostic> {
    let size: usize = trees.iter().map(Tree::size).sum();
    let mut builder = Builder::new(graph, Symbols::default(), size + 1);
    let mut top_scopes = TopScopes::new(graph);
    let mut comments = Vec::new();
    let has_several = trees.len() > 1;

    let first_file = builder.mark();
    for (index, (tree, file)) in trees.iter().zip(graph.sources.files()).enumerate() {
        let first_step = builder.mark();
        top_scopes.start_file(index);
        let mut own_copies = Words::default();
        for &word in copies.get(&index).into_iter().flatten() {
            let original = top_scopes.original(word);
            own_copies.insert(word, copies::define(&mut builder, word, original, file.start));
        }
        let first_write = builder.so_far().writes.len();
        let words = forms::read(tree, file.start, &mut builder)?;
        top_scopes.finish_file(&mut builder, index, &words, &own_copies, first_write);
        comments.extend(tree.comments.iter().map(|comment| comment.moved_by(file.start)));
        if has_several {
            builder.steps(file.span(), first_step);
        }
    }
    if has_several {
        builder.steps(Span::new(0, graph.sources.text().len()), first_file);
    }
    Ok((builder.finish(comments), top_scopes.loans))
}
