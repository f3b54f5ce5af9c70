//! The page's own script, made of modules of the runtime, since a page from disk can import nothing.
//! It has only the functions that it needs, and is minified.

use swc_atoms::Atom;
use swc_ecma_ast::{Decl, Ident, ModuleItem};
use swc_ecma_visit::{Visit, VisitWith};

use crate::compiler::js::{parsing, print};
use crate::runtime;

/// The declarations that `showOnPage` needs.
pub fn for_page(shows_objects: bool) -> String {
    let mut declarations: Vec<(Atom, Decl)> = Vec::new();
    for text in runtime::for_page(shows_objects) {
        let module = parsing::module(text).expect("the runtime is valid JavaScript");
        for item in module.body {
            let declaration = match item {
                ModuleItem::ModuleDecl(other) => other.export_decl().map(|export| export.decl),
                ModuleItem::Stmt(statement) => statement.decl(),
            };
            declarations.extend(declaration.map(|it| (Names::of(&it).remove(0), it)));
        }
    }

    // The list grows while we go through it.
    let mut needed = Names(vec!["showOnPage".into()]);
    let mut visited = 0;
    while let Some(name) = needed.0.get(visited) {
        if let Some((_, declaration)) = declarations.iter().find(|(own, _)| own == name) {
            declaration.visit_with(&mut needed);
        }
        visited += 1;
    }

    let needed = declarations.iter().filter(|(name, _)| needed.0.contains(name));
    print::minified(needed.map(|(_, declaration)| declaration))
}

/// Collects the distinct names in some code. The first in a declaration is the one that it declares.
struct Names(Vec<Atom>);

impl Names {
    fn of(declaration: &Decl) -> Vec<Atom> {
        let mut names = Self(Vec::new());
        declaration.visit_with(&mut names);
        names.0
    }
}

impl Visit for Names {
    fn visit_ident(&mut self, name: &Ident) {
        if !self.0.contains(&name.sym) {
            self.0.push(name.sym.clone());
        }
    }
}
