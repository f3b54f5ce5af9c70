//! Lowers the top scope: the imports that the program uses, and the builtins that it sets.
//!
//! How the code gets hold of a JavaScript module depends on what it is for:
//!
//! | Output | `--import turtle.mjs` becomes |
//! | --- | --- |
//! | a module | `import { draw } from "./turtle.mjs";` |
//! | a script or a page | `const turtle = $loadTurtle();`, with the module's text in that function |
//! | what `eggc run` runs | `const turtle = yield;`, and Node loads the module |
//!
//! An `import` declaration runs before all else. So in a module, one that has to wait for a file of
//! Egg becomes `const turtle = await import("./turtle.mjs");`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident};

use super::{Lowerer, Why};
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::imports::{ExportId, Import, Kind, ModuleId};
use crate::compiler::js;
use crate::compiler::js::print::Printer;
use crate::compiler::source::Diagnostic;

#[derive(Default)]
pub struct TopScope {
    /// Those of its variables that are yet to be declared, in order.
    variables: VecDeque<VarId>,
    /// The modules that any of those comes from.
    used_modules: FxHashSet<ModuleId>,
    /// The modules that are yet to run, with the expression that runs each.
    waiting: VecDeque<(ModuleId, Expr)>,
    /// The variable that holds each module that has run.
    loaded: FxHashMap<ModuleId, Ident>,
    /// In an ES module, the imports that are copied, with the names under which they come in.
    incoming: FxHashMap<VarId, Ident>,
}

impl Lowerer<'_> {
    /// Prints all that stands before the program's own code.
    pub(super) fn start_output(&mut self, printer: &mut Printer) -> Result<TopScope, Diagnostic> {
        let bindings = self.bindings;
        let mut top = TopScope::default();
        for var in bindings.scopes.top_variables() {
            let is_used = !bindings.reads[var].is_empty() || !bindings.writes[var].is_empty();
            if is_used && bindings.fixed_builtin(var).is_none() {
                top.variables.push_back(var);
                top.used_modules.extend(self.import_of(var).map(|export| export.module));
            }
        }
        self.name_variables(top.variables.iter().copied());

        if self.exposure.top_level_variables {
            self.import_declarations(&mut top, printer)?;
        } else if self.task.purpose.embeds_modules() {
            printer.open_script(false);
            self.embed_modules(&mut top, printer)?;
        } else {
            top.waiting =
                self.program.graph.javascript().map(|(id, _)| (id, js::yielded())).collect();
            printer.open_script(!top.waiting.is_empty());
        }
        Ok(top)
    }

    fn import_of(&self, var: VarId) -> Option<ExportId> {
        match self.bindings.scopes[var].origin {
            Origin::Import(export) => Some(export),
            _ => None,
        }
    }

    fn import_declarations(
        &mut self,
        top: &mut TopScope,
        printer: &mut Printer,
    ) -> Result<(), Diagnostic> {
        let graph = self.program.graph;
        let first_to_wait_for = self.first_file_to_wait_for(top);
        let (early, late): (Vec<_>, Vec<_>) =
            graph.javascript().partition(|&(id, _)| id < first_to_wait_for);
        for (id, module) in late {
            if module.exports().iter().any(|export| export.name == "then") {
                return Err(cannot_be_awaited(module));
            }
            top.waiting.push_back((id, js::awaited_import(&module.specifier)));
            printer.awaited_imports.push(module.specifier.clone());
        }

        let mut names: FxHashMap<ModuleId, Vec<(&str, Ident)>> = FxHashMap::default();
        for var in std::mem::take(&mut top.variables) {
            let Some(id) = self.import_of(var).filter(|id| id.module < first_to_wait_for) else {
                top.variables.push_back(var);
                continue;
            };
            let mut name = self.name_of(var, DUMMY_SP);
            // An import is live and cannot be assigned, where Egg has a variable of its own.
            if self.takes_value_at_start(var) || !self.bindings.writes[var].is_empty() {
                let stem = format!("host{}", js::capitalized(&name.sym));
                name = js::ident(self.temporary_name(&stem), DUMMY_SP);
                top.incoming.insert(var, name.clone());
                top.variables.push_back(var);
            }
            names.entry(id.module).or_default().push((&graph.export(id).name, name));
        }
        let declaration = |(id, module): (ModuleId, &Import)| {
            js::import(names.remove(&id).unwrap_or_default(), &module.specifier)
        };
        printer.items(early.into_iter().map(declaration).collect())
    }

    /// The first file that could tell if a later module ran before it: one that does more than define
    /// names, or takes a value which that module might change.
    fn first_file_to_wait_for(&self, top: &TopScope) -> ModuleId {
        let program = self.program;
        let taken = top.variables.iter().find(|&&var| self.takes_value_at_start(var));
        let imported = &program.files()[..program.files().len() - 1];
        let first_active = imported.iter().position(|&file| !self.only_defines(file));
        let first_taking = taken.map(|&var| program.file_at(self.bindings.scopes[var].name.start));
        program.graph.files
            [first_active.into_iter().chain(first_taking).min().unwrap_or(imported.len())]
    }

    /// Whether a variable of the top scope is a copy of something that may change.
    fn takes_value_at_start(&self, var: VarId) -> bool {
        match self.bindings.scopes[var].origin {
            Origin::Import(export) => {
                !export.is_live && !self.program.graph.export(export).is_constant
            }
            Origin::Builtin(builtin) => builtin.is_from_host(),
            _ => false,
        }
    }

    fn only_defines(&self, node: NodeId) -> bool {
        match self.program[node].form {
            Form::Do(steps) => self.program.list(steps).iter().all(|&step| self.only_defines(step)),
            Form::Define { value, .. } => self.only_defines(value),
            _ => self.is_inert(node),
        }
    }

    /// The modules stand outside the program's function, so that none of its names can hide a global
    /// from them.
    fn embed_modules(
        &mut self,
        top: &mut TopScope,
        printer: &mut Printer,
    ) -> Result<(), Diagnostic> {
        for (id, module) in self.program.graph.javascript() {
            let loader = self.names.global(&format!("$load{}", js::capitalized(&name_for(module))));
            let body = module.embedded()?;
            let name = self.program.graph.short_name(id);
            printer.heading(&name);
            let lines = printer.function_of_text(&loader, &body.text);
            if body.keeps_lines {
                printer.embedded_lines.push((name, lines));
            }
            top.waiting
                .push_back((id, js::call(js::variable(loader, DUMMY_SP), Vec::new(), DUMMY_SP)));
        }
        if !top.waiting.is_empty() {
            printer.open_scope(self.exposure.value);
        }
        Ok(())
    }

    /// Runs the modules that stand before a file, and gives the file's top scope its values.
    pub(super) fn declare_top_scope(&mut self, top: &mut TopScope, file: usize) {
        let (program, scopes) = (self.program, &self.bindings.scopes);
        let graph = program.graph;
        while let Some((id, load)) = top.waiting.pop_front_if(|(id, _)| *id < graph.files[file]) {
            if top.used_modules.contains(&id) {
                let name =
                    js::ident(self.temporary_name(&name_for(&graph.modules[id].import)), DUMMY_SP);
                self.blocks.count_local(&name);
                self.blocks.push(js::const_declaration(name.clone(), load, DUMMY_SP));
                top.loaded.insert(id, name);
            } else {
                self.blocks.push(js::expression_statement(load));
            }
        }

        while let Some(var) =
            top.variables.pop_front_if(|var| program.file_at(scopes[*var].name.start) == file)
        {
            let name = self.name_of(var, DUMMY_SP);
            self.count_in_frame(&name);
            let at = self.why_declared(var);
            let declaration = match self.initial_value(top, var) {
                Some(value) if self.bindings.writes[var].is_empty() => {
                    js::const_declaration(name, value, at)
                }
                value => js::let_declaration(name, value, at),
            };
            self.blocks.push(declaration);
        }
    }

    /// The declaration has no place in the source, but its explanation needs one.
    fn why_declared(&mut self, var: VarId) -> Span {
        let mention = self.bindings.reads[var].first().or(self.bindings.writes[var].first());
        match mention {
            Some(&node) if self.explanations.is_some() => {
                self.because(Why::Declaration(var), self.at(node))
            }
            _ => DUMMY_SP,
        }
    }

    fn initial_value(&mut self, top: &TopScope, var: VarId) -> Option<Expr> {
        if let Origin::Builtin(builtin) = self.bindings.scopes[var].origin {
            return Some(self.builtin_value(builtin, DUMMY_SP));
        }
        if let Some(incoming) = top.incoming.get(&var) {
            return Some(incoming.clone().into());
        }
        let (graph, export) = (self.program.graph, self.import_of(var)?);
        let owner = match graph.modules[export.module].import.kind {
            Kind::Given(_) => js::variable("$host", DUMMY_SP),
            _ => top.loaded.get(&export.module)?.clone().into(),
        };
        Some(js::property(owner, &graph.export(export).name, DUMMY_SP))
    }
}

fn cannot_be_awaited(module: &Import) -> Diagnostic {
    let message =
        format!("{} exports `then`, so a module cannot wait for it to load", module.name());
    Diagnostic::error("import", message)
        .help("import it before the files of Egg, or rename that export")
}

/// `turtle` for `./lib/turtle.mjs`.
fn name_for(module: &Import) -> String {
    let stem = module.file_name().split('.').next().filter(|stem| !stem.is_empty());
    js::mangle(stem.unwrap_or("module")).into()
}
