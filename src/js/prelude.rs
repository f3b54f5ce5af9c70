//! Helper functions from JavaScript files, of which a program gets only those that it uses.

use swc_common::Span;
use swc_ecma_ast::{Expr, FnDecl, Ident, ModuleItem, Stmt};
use swc_ecma_visit::{Visit, VisitWith};

use crate::js;

pub struct Prelude {
    /// Files of function declarations. Being hoisted, those can come after the program. Of two with
    /// one name, the first is taken.
    texts: Vec<&'static str>,
    used: Vec<&'static str>,
}

impl Prelude {
    pub fn new(texts: Vec<&'static str>) -> Self {
        Self { texts, used: Vec::new() }
    }

    pub fn helper(&mut self, name: &'static str, span: Span) -> Expr {
        if !self.used.contains(&name) {
            self.used.push(name);
        }
        js::variable(name, span)
    }

    pub fn call(&mut self, name: &'static str, args: Vec<Expr>, span: Span) -> Expr {
        js::call(self.helper(name, span), args, span)
    }

    /// The helpers in use, and those that they use in turn, in the order of the files.
    pub fn declarations(&self) -> Vec<Stmt> {
        if self.used.is_empty() {
            return Vec::new();
        }
        let mut declarations: Vec<FnDecl> = Vec::new();
        for function in self.texts.iter().flat_map(|text| functions_in(text)) {
            if declarations.iter().all(|earlier| earlier.ident.sym != function.ident.sym) {
                declarations.push(function);
            }
        }

        let mut needed = Mentions(self.used.iter().map(|&name| name.into()).collect());
        // The list grows while we go through it.
        let mut visited = 0;
        while let Some(name) = needed.0.get(visited) {
            if let Some(function) = declarations.iter().find(|function| function.ident.sym == *name)
            {
                function.visit_with(&mut needed);
            }
            visited += 1;
        }
        declarations.retain(|function| needed.0.contains(&function.ident.sym));
        declarations.into_iter().map(Stmt::from).collect()
    }
}

fn functions_in(text: &str) -> impl Iterator<Item = FnDecl> {
    let module = js::parse_module(text).expect("the prelude is valid JavaScript");
    module.body.into_iter().filter_map(|item| match item {
        ModuleItem::ModuleDecl(export) => export.export_decl()?.decl.fn_decl(),
        ModuleItem::Stmt(statement) => statement.decl()?.fn_decl(),
    })
}

/// Collects the distinct helper names in some code.
struct Mentions(Vec<swc_atoms::Atom>);

impl Visit for Mentions {
    fn visit_ident(&mut self, name: &Ident) {
        if name.sym.starts_with('$') && !self.0.contains(&name.sym) {
            self.0.push(name.sym.clone());
        }
    }
}
