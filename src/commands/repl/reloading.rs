//! Tells when importing something again does not do what one would think.

use std::collections::BTreeMap;

use crate::compiler::imports::{Graph, Import, Kind};

/// What the entries so far have imported, by identity.
#[derive(Default)]
pub struct Imported(BTreeMap<String, Earlier>);

struct Earlier {
    import: Import,
    /// What its own lines name.
    lines: Vec<Import>,
}

impl Imported {
    /// Takes note of the imports of a graph that is about to run, and returns the warnings about them.
    pub fn add(&mut self, graph: &Graph) -> Vec<String> {
        let modules = &graph.modules.raw[..graph.modules.len() - 1];
        let runs_now =
            |it: &Import| modules.iter().any(|module| module.import.identity() == it.identity());

        let mut warnings = Vec::new();
        for Earlier { import, lines } in self.0.values().filter(|it| !runs_now(&it.import)) {
            for shared in lines.iter().filter(|line| line.is_egg() && runs_now(line)) {
                warnings.push(format!(
                    "{} runs again, and {} keeps the variables of its last run. To share them, `:load` a file that has all the `#import` lines",
                    shared.name(),
                    import.name()
                ));
            }
        }
        for module in modules {
            let import = module.import.clone();
            match (self.0.get(import.identity()), &import.kind) {
                (Some(earlier), Kind::JavaScript(_)) if text(&earlier.import) != text(&import) => {
                    let name = import.name();
                    warnings.push(format!(
                        "{name} has changed, but Node loads it only once. Start the REPL again"
                    ));
                }
                _ => {
                    let lines = module.lines.iter().map(|&id| graph.modules[id].import.clone());
                    let lines = lines.collect();
                    self.0.insert(import.identity().into(), Earlier { import, lines });
                }
            }
        }
        warnings
    }
}

fn text(import: &Import) -> Option<&str> {
    import.source().map(|source| source.shown_text())
}
