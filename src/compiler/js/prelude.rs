//! Helper functions from JavaScript files, of which a program gets only those that it uses.

use swc_atoms::Atom;
use swc_common::Span;
use swc_ecma_ast::{Expr, FnDecl, Ident, ModuleItem};
use swc_ecma_visit::{Visit, VisitWith};

use crate::compiler::js;

pub struct Prelude {
    /// Files of function declarations. Being hoisted, those can come after the program. Of two with
    /// one name, the first is taken.
    texts: Vec<&'static str>,
    used: Vec<&'static str>,
}

pub struct Helper {
    /// The first sentence of its doc comment.
    pub summary: &'static str,
    pub declaration: FnDecl,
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
    pub fn declarations(&self) -> Vec<Helper> {
        if self.used.is_empty() {
            return Vec::new();
        }
        let mut helpers: Vec<Helper> = Vec::new();
        for helper in self.texts.iter().flat_map(|text| helpers_in(text)) {
            if helpers.iter().all(|earlier| earlier.name() != helper.name()) {
                helpers.push(helper);
            }
        }

        let mut needed = Mentions(self.used.iter().map(|&name| name.into()).collect());
        // The list grows while we go through it.
        let mut visited = 0;
        while let Some(name) = needed.0.get(visited) {
            if let Some(helper) = helpers.iter().find(|helper| helper.name() == name) {
                helper.declaration.visit_with(&mut needed);
            }
            visited += 1;
        }
        helpers.retain(|helper| needed.0.contains(helper.name()));
        helpers
    }
}

impl Helper {
    fn name(&self) -> &Atom {
        &self.declaration.ident.sym
    }
}

fn helpers_in(text: &'static str) -> impl Iterator<Item = Helper> {
    let module = js::parsing::module(text).expect("the prelude is valid JavaScript");
    let functions = module.body.into_iter().filter_map(|item| match item {
        ModuleItem::ModuleDecl(export) => export.export_decl()?.decl.fn_decl(),
        ModuleItem::Stmt(statement) => statement.decl()?.fn_decl(),
    });
    functions.map(|declaration| {
        let before = &text[..declaration.ident.span.lo.0 as usize];
        Helper { summary: summary_of_last_comment(before), declaration }
    })
}

fn summary_of_last_comment(text: &str) -> &str {
    let (_, comment) = text.rsplit_once("\n/**").expect("every helper has a doc comment");
    let comment = comment.trim_start_matches([' ', '\n', '*']);
    let ends = [". ", ".\n"].into_iter().filter_map(|end| comment.find(end));
    &comment[..=ends.min().expect("it starts with a sentence")]
}

/// Collects the distinct helper names in some code.
struct Mentions(Vec<Atom>);

impl Visit for Mentions {
    fn visit_ident(&mut self, name: &Ident) {
        if name.sym.starts_with('$') && !self.0.contains(&name.sym) {
            self.0.push(name.sym.clone());
        }
    }
}

/// Each front end holds its own files to this.
#[cfg(test)]
pub fn assert_summaries_fit_on_a_line(text: &'static str) {
    let mut summaries = Vec::new();
    for helper @ Helper { summary, .. } in helpers_in(text) {
        let is_sound = summary.len() <= 93 && !summary.contains(['\n', '@', '{']);
        assert!(is_sound && !summaries.contains(&summary), "{}: {summary}", helper.name());
        summaries.push(summary);
    }
    assert!(!summaries.is_empty());
}
