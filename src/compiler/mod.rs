//! The compiler: text in, text out. This file hands a source to the front end for its language.
//! Egg's stages are in [`egg`].

// Text, places in it, and messages about it.
pub mod source;

// Builds and prints JavaScript.
pub mod js;

// The two languages. Neither uses the other.
pub mod egg;
pub mod seqalt;

use js::print::Output;
use js::{Options, Purpose};
use source::{Diagnostic, Language, Source, threads};

/// Compiles for any purpose, where the public API has only one.
pub fn compile(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    threads::on_large_stack(|| match source.language() {
        Language::Egg => egg::compile(purpose, source, options),
        Language::Seqalt => seqalt::compile(purpose, source, options),
    })
}

pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    let text = source.text()?;
    threads::on_large_stack(|| match source.language() {
        Language::Egg => egg::syntax::to_json(text),
        Language::Seqalt => Ok(seqalt::syntax::to_json(&seqalt::syntax::parse(text)?)),
    })
}
