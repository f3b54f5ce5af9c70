//! For the tables of tests beside each stage.

use super::exposure::Exposure;
use super::resolve::Surroundings;
use super::{Analysis, link, syntax, values};
use crate::compiler::imports::{Graph, Import};
use crate::compiler::source::Source;

/// Runs the analyses on a script that has the extras, and hands their results to `check`.
pub fn analyse(text: &str, check: impl FnOnce(Analysis)) {
    let graph = &Graph::without_files(&Source::new("test.egg", text), &[Import::extras()]).unwrap();
    let trees = link::parse_files(graph, syntax::parse).unwrap();
    let (program, bindings) = &link::link(graph, trees, Surroundings::Closed).unwrap();
    let exposure = Exposure::default();
    let values = &values::infer(program, bindings, exposure);
    check(Analysis { program, bindings, values, exposure });
}
