//! Runs the stages one after another. This is the place to start reading.

use crate::egg::lower::Analysis;
use crate::egg::resolve::Surroundings;
use crate::egg::values::Exposure;
use crate::egg::{forms, lint, lower, optimize, resolve, syntax, values};
use crate::js::print::Printer;
use crate::seqalt;
use crate::tooling::Purpose;
use crate::{Diagnostic, Format, Language, Options, Output, Source};

pub fn compile(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    match source.language() {
        Language::Egg => compile_egg(purpose, source, options),
        Language::Seqalt => seqalt::compile(purpose, source, options),
    }
}

pub fn syntax_tree(source: &Source) -> Result<String, Diagnostic> {
    match source.language() {
        Language::Egg => Ok(syntax::to_json(&syntax::parse(source.text()?)?)),
        Language::Seqalt => Ok(seqalt::syntax::to_json(&seqalt::syntax::parse(source.text()?)?)),
    }
}

fn compile_egg(purpose: Purpose, source: &Source, options: &Options) -> Result<Output, Diagnostic> {
    let imports = &options.imports[..];
    let is_module = options.format == Format::Esm;
    let exposure =
        Exposure { value: is_module || purpose != Purpose::Use, top_level_variables: is_module };
    let surroundings = match purpose {
        Purpose::ReplEntry => Surroundings::Open,
        Purpose::Use | Purpose::Value => Surroundings::Closed(imports),
    };

    let tree = syntax::parse(source.text()?)?;
    let program = &forms::build(tree)?;
    let bindings = &resolve::resolve(program, surroundings)?;
    let warnings = lint::warnings(program, bindings, imports, is_module);
    let values = &values::infer(program, bindings, imports, exposure);
    let optimizations = &optimize::plan(program, bindings, values, exposure);

    let mut printer = Printer::new(source, options);
    lower::lower(
        Analysis { program, bindings, values, optimizations, imports, exposure },
        &mut printer,
    )?;
    let (code, source_map) = printer.finish();
    Ok(Output { code, warnings, source_map, optimizations: optimizations.applied() })
}
