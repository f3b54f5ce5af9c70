//! The compiler: text in, text out. This file hands a program to the front end for its language.
//! Egg's stages are in [`egg`].

// Text, places in it, and messages about it.
pub mod source;

// Builds and prints JavaScript.
pub mod js;

// What a program can import, and the graph of what it does.
pub mod imports;

// What the compiler is asked to make.
mod options;

// The two languages. Neither uses the other.
pub mod egg;
pub mod seqalt;

// A web page around a script.
mod page;

use imports::{Graph, Import, Kind};
use js::Format;
use js::print::Output;
use source::{Diagnostic, Language, Source, threads};

pub use options::{Options, Purpose};

/// Compiles a program with all that it imports. The graph takes the place of `options.imports`.
pub fn compile(purpose: Purpose, graph: &Graph, options: &Options) -> Result<Output, Diagnostic> {
    threads::on_large_stack(|| {
        let mut output = match graph.program().language() {
            Language::Egg => egg::compile(purpose, graph, options)?,
            Language::Seqalt => seqalt::compile(purpose, graph, options)?,
        };
        if options.format == Format::Html
            && let Some(map) = &output.source_map
        {
            output.code = page::around(&output, map, graph);
        }
        output.source_map.take_if(|_| !options.source_map);
        Ok(output)
    })
}

/// The same for a text that can import only the extras and `options.imports`.
pub fn compile_text(
    purpose: Purpose,
    source: &Source,
    options: &Options,
) -> Result<Output, Diagnostic> {
    compile(purpose, &Graph::without_files(source, &options.imports)?, options)
}

pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    let text = source.text()?;
    threads::on_large_stack(|| match source.language() {
        Language::Egg => Ok(egg::syntax::to_json(&egg::syntax::parse(text)?)),
        Language::Seqalt => Ok(seqalt::syntax::to_json(&seqalt::syntax::parse(text)?)),
    })
}

impl Import {
    /// Another file of Egg, whose top-level names the program may use. It is compiled into the same
    /// output, and a source map refers to it as `specifier`.
    ///
    /// # Errors
    ///
    /// The source cannot be decoded or parsed.
    pub fn egg(specifier: impl Into<String>, source: &Source) -> Result<Self, Diagnostic> {
        threads::on_large_stack(|| egg::syntax::parse(source.text()?).map(drop))?;
        Ok(Self::new(specifier, Kind::Egg(source.clone())))
    }
}
