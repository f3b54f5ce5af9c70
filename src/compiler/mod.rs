//! Hands a source to the front end for its language. Egg's stages are in [`crate::egg`].

use crate::js::print::Output;
use crate::js::{Options, Purpose};
use crate::source::{Diagnostic, Language, Source, threads};
use crate::{egg, seqalt};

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
