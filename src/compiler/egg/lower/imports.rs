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

use rustc_hash::FxHashMap;
use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::{Expr, Ident};

use super::{Lowerer, Why};
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::js::print::Printer;
use crate::compiler::js::{self, Content, Export, HostModule, Purpose};
use crate::compiler::source::Diagnostic;

#[derive(Default)]
pub struct TopScope {
    /// Those of its variables that need a declaration, in order.
    variables: Vec<VarId>,
    /// The modules that are yet to run, by their indices, with the expression that runs each.
    waiting: Vec<(usize, Expr)>,
    /// The variable that holds each module that has run.
    loaded: FxHashMap<usize, Ident>,
    /// In an ES module, the imports that are copied, with the names under which they come in.
    incoming: FxHashMap<VarId, Ident>,
}

impl<'a> Lowerer<'a> {
    /// Prints all that stands before the program's own code.
    pub(super) fn start_output(&mut self, printer: &mut Printer) -> Result<TopScope, Diagnostic> {
        let bindings = self.bindings;
        let mut top = TopScope::default();
        for var in bindings.scopes.top_variables() {
            let is_used = !bindings.reads[var].is_empty() || !bindings.writes[var].is_empty();
            if is_used && bindings.fixed_builtin(var).is_none() {
                top.variables.push(var);
            }
        }
        self.name_variables(top.variables.iter().copied());

        if self.exposure.top_level_variables {
            self.import_declarations(&mut top, printer)?;
        } else if self.task.purpose == Purpose::Use {
            printer.open_script(false);
            self.embed_modules(&mut top, printer)?;
        } else {
            top.waiting =
                self.javascript_modules().map(|(index, _)| (index, js::yielded())).collect();
            printer.open_script(!top.waiting.is_empty());
        }
        Ok(top)
    }

    fn javascript_modules(&self) -> impl Iterator<Item = (usize, &'a HostModule)> + use<'a> {
        HostModule::distinct(&self.task.options.imports)
            .filter(|(_, module)| module.is_javascript())
    }

    /// The module that a variable is imported from, by its index, and the export there.
    fn import_of(&self, var: VarId) -> Option<(usize, &'a Export)> {
        let imports = &self.task.options.imports;
        let Origin::Import { module, export } = self.bindings.scopes[var].origin else {
            return None;
        };
        let index = HostModule::first_place(imports, module as usize);
        Some((index, &imports[module as usize].exports[export as usize]))
    }

    fn import_declarations(
        &mut self,
        top: &mut TopScope,
        printer: &mut Printer,
    ) -> Result<(), Diagnostic> {
        let first_late = self.first_late_import();
        let (early, late): (Vec<_>, Vec<_>) =
            self.javascript_modules().partition(|&(index, _)| index < first_late);
        for (index, module) in late {
            top.waiting.push((index, js::awaited_import(&module.specifier)));
        }

        let mut names: FxHashMap<usize, Vec<(&str, Ident)>> = FxHashMap::default();
        for var in std::mem::take(&mut top.variables) {
            let Some((module, export)) = self
                .import_of(var)
                .filter(|&(module, _)| early.iter().any(|&(index, _)| index == module))
            else {
                top.variables.push(var);
                continue;
            };
            let mut name = self.name_of(var, DUMMY_SP);
            // An import is live and cannot be assigned, where Egg has a variable of its own.
            if !export.is_constant || !self.bindings.writes[var].is_empty() {
                let stem = format!("host{}", js::capitalized(&name.sym));
                name = js::ident(self.temporary_name(&stem), DUMMY_SP);
                top.incoming.insert(var, name.clone());
                top.variables.push(var);
            }
            names.entry(module).or_default().push((&export.name, name));
        }
        let declaration = |(index, module): (usize, &HostModule)| {
            js::import(names.remove(&index).unwrap_or_default(), &module.specifier)
        };
        printer.items(early.into_iter().map(declaration).collect())
    }

    /// The index of the first file that does more than define names. Later imports must wait for it.
    fn first_late_import(&self) -> usize {
        let program = self.program;
        let imported = &program.files()[..program.files().len() - 1];
        let first_active = imported.iter().position(|&file| !self.only_defines(file));
        first_active.map_or(usize::MAX, |file| program.symbols.files[file].import_count)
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
        for (index, module) in self.javascript_modules() {
            let loader = self.names.global(&format!("$load{}", js::capitalized(&name_for(module))));
            printer.embed(module, &loader)?;
            top.waiting
                .push((index, js::call(js::variable(loader, DUMMY_SP), Vec::new(), DUMMY_SP)));
        }
        if !top.waiting.is_empty() {
            printer.open_scope();
        }
        Ok(())
    }

    /// Runs the modules that stand before a file, and gives the file's top scope its values.
    pub(super) fn declare_top_scope(&mut self, top: &mut TopScope, file: usize) {
        let symbols = &self.program.symbols;
        let due =
            top.waiting.partition_point(|&(index, _)| index < symbols.files[file].import_count);
        for (index, load) in top.waiting.drain(..due) {
            let is_used = top
                .variables
                .iter()
                .any(|&var| self.import_of(var).is_some_and(|(module, _)| module == index));
            if is_used {
                let name = js::ident(
                    self.temporary_name(&name_for(&self.task.options.imports[index])),
                    DUMMY_SP,
                );
                self.blocks.push(js::const_declaration(name.clone(), load, DUMMY_SP));
                top.loaded.insert(index, name);
            } else {
                self.blocks.push(js::expression_statement(load));
            }
        }

        for &var in &top.variables {
            if symbols.file_at(self.bindings.scopes[var].name.start) != file {
                continue;
            }
            let name = self.name_of(var, DUMMY_SP);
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

    /// A copy from another file of Egg has none. The linker has put in a `set` for that.
    fn initial_value(&mut self, top: &TopScope, var: VarId) -> Option<Expr> {
        if let Origin::Builtin(builtin) = self.bindings.scopes[var].origin {
            return Some(self.builtin_value(builtin, DUMMY_SP));
        }
        if let Some(incoming) = top.incoming.get(&var) {
            return Some(incoming.clone().into());
        }
        let (module, export) = self.import_of(var)?;
        let owner = match self.task.options.imports[module].content {
            Content::Global => js::variable("$host", DUMMY_SP),
            _ => top.loaded.get(&module)?.clone().into(),
        };
        Some(js::property(owner, &export.name, DUMMY_SP))
    }
}

/// `turtle` for `./lib/turtle.mjs`.
fn name_for(module: &HostModule) -> String {
    let stem = module.file_name().split('.').next().filter(|stem| !stem.is_empty());
    js::mangle(stem.unwrap_or("module")).into()
}
