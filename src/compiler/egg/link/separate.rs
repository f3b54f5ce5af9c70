//! Leaves files of Egg to a bundler or to Node, which then has each compiled as a module of its own.
//!
//! JavaScript may import such a file too, and must then meet the same variables. An `import` is live,
//! so it can share a variable for reading. It cannot `set` one, and it cannot tell that a `define` has
//! never run. A program that needs either gets its files linked into it after all.

use index_vec::{IndexVec, index_vec};

use super::{Offer, link_without_copies, offers, parse_files};
use crate::compiler::egg::exposure::UNEXPORTABLE;
use crate::compiler::egg::forms::Program;
use crate::compiler::egg::resolve::{Bindings, VarId};
use crate::compiler::egg::syntax;
use crate::compiler::imports::{Export, Graph, Kind, ModuleId};
use crate::compiler::source::Diagnostic;

/// The graph in which the files that can be left to the loader are.
pub fn leave_to_loader(graph: &Graph) -> Result<Graph, Diagnostic> {
    let trees = parse_files(graph, syntax::parse)?;
    let linked = link_without_copies(graph, &trees);
    let (program, bindings) = &linked.map_err(|error| graph.sources.attribute(error))?;

    // A module comes after those that it imports, so one pass from the end finds all that lines lead to.
    let mut is_reached: IndexVec<ModuleId, bool> = index_vec![false; graph.modules.len()];
    is_reached[graph.modules.last_idx()] = true;
    for (id, module) in graph.modules.iter_enumerated().rev() {
        for &line in &module.lines {
            is_reached[line] |= is_reached[id];
        }
    }
    let cannot_be_left = |id: ModuleId| {
        let needs_linking = |(word, offer)| match offer {
            Offer::Variable(var) => !can_be_imported(program, bindings, word, var),
            _ => false,
        };
        is_reached[id] && offers(program, bindings, id).into_iter().any(needs_linking)
    };
    let must_link = graph.files.iter().any(|&id| cannot_be_left(id));

    graph.with_compiled_files(|id| {
        let stays = id == graph.modules.last_idx() || (must_link && is_reached[id]);
        (!stays).then(|| Kind::CompiledEgg(exports(program, bindings, id).into()))
    })
}

fn can_be_imported(program: &Program, bindings: &Bindings, word: &str, var: VarId) -> bool {
    let home = program.file_at(bindings.scopes[var].name.start);
    let is_in_later_file = |&node: &_| node > program.files()[home];
    let is_set_there = bindings.writes[var].last().is_some_and(is_in_later_file);
    let is_read_there = bindings.reads[var].last().is_some_and(is_in_later_file);
    let is_exported_truly = bindings.is_bound_at_end(program, var) && !UNEXPORTABLE.contains(&word);
    !is_set_there && (is_exported_truly || !is_read_there)
}

fn exports(program: &Program, bindings: &Bindings, module: ModuleId) -> Vec<Export> {
    let mut exports = Vec::new();
    for (word, offer) in offers(program, bindings, module) {
        let Offer::Variable(var) = offer else { continue };
        if UNEXPORTABLE.contains(&word) {
            continue;
        }
        let is_bound = bindings.is_bound_at_end(program, var);
        let function = bindings.known_function(program, var).filter(|_| is_bound);
        let parameters = function.map(|function| {
            let names = program.parameters(function).iter();
            names.map(|name| program.spelling(name.symbol).into()).collect()
        });
        exports.push(Export {
            is_function: function.is_some(),
            is_constant: !bindings.traits[var].is_set_by_closure,
            parameters,
            ..Export::named(word)
        });
    }
    exports
}
