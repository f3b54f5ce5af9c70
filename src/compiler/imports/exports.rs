//! Learns the names that a JavaScript module exports, by reading it.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use crate::compiler::js::parsing::span;
use crate::compiler::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    /// Its name inside a JavaScript module.
    pub local: Option<String>,
    /// Where a JavaScript module's `export` names it.
    pub span: Option<Span>,
    pub is_function: bool,
    /// Imports are live, but Egg takes each value once, at the start. For a constant that is the same.
    pub is_constant: bool,
    /// Those of a function in Egg.
    pub parameters: Option<Vec<String>>,
}

impl Export {
    /// One of which nothing more is known.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            local: None,
            span: None,
            is_function: false,
            is_constant: false,
            parameters: None,
        }
    }
}

/// The name that a module's default export has inside it.
pub fn default_export(module: &ast::Module) -> Option<String> {
    let name = module.body.iter().find_map(|item| match item.as_module_decl()? {
        ast::ModuleDecl::ExportDefaultExpr(export) => export.expr.as_ident(),
        ast::ModuleDecl::ExportDefaultDecl(export) => match &export.decl {
            ast::DefaultDecl::Fn(function) => function.ident.as_ref(),
            ast::DefaultDecl::Class(class) => class.ident.as_ref(),
            ast::DefaultDecl::TsInterfaceDecl(_) => None,
        },
        _ => None,
    });
    name.map(|name| name.sym.to_string())
}

pub fn own_names(module: &ast::Module) -> Vec<String> {
    let declarations = module.body.iter().filter_map(|item| item.as_stmt()?.as_decl());
    declarations.flat_map(declared_names).map(|name| name.sym.to_string()).collect()
}

pub fn exports(module: &ast::Module) -> Result<Vec<Export>, Diagnostic> {
    let declarations = || module.body.iter().filter_map(ast::ModuleItem::as_module_decl);
    if declarations().next().is_none() {
        return Err(Diagnostic::error("import", "this file exports nothing that eggc can see")
            .help(
                "write an ES module, as in `export function double(n) { return 2 * n; }`; \
                   `module.exports` is only known once it has run. A file that is just to be run needs `export {}`",
            ));
    }
    let constants = constants(module);
    let mut exports = Vec::new();
    let mut add = |name: &Atom, local: Option<&Atom>, place| {
        let known = local.and_then(|local| constants.get(local));
        if name != "default" {
            exports.push(Export {
                local: local.map(Atom::to_string),
                span: Some(span(place)),
                is_function: known == Some(&true),
                is_constant: known.is_some(),
                ..Export::named(name.as_str())
            });
        }
    };
    for declaration in declarations() {
        match declaration {
            ast::ModuleDecl::ExportDecl(export) => {
                for name in &declared_names(&export.decl) {
                    add(&name.sym, Some(&name.sym), name.span);
                }
            }
            ast::ModuleDecl::ExportNamed(export) => {
                for specifier in &export.specifiers {
                    match specifier {
                        ast::ExportSpecifier::Named(named) => {
                            let local = named.orig.atom();
                            let name = named.exported.as_ref().unwrap_or(&named.orig).atom();
                            add(&name, export.src.is_none().then_some(&*local), named.span);
                        }
                        ast::ExportSpecifier::Namespace(namespace) => {
                            add(&namespace.name.atom(), None, namespace.name.span())
                        }
                        ast::ExportSpecifier::Default(_) => {}
                    }
                }
            }
            ast::ModuleDecl::ExportAll(export) => {
                return Err(Diagnostic::error(
                    "import",
                    "the names behind `export *` cannot be known",
                )
                .at(span(export.span), "")
                .help(
                    "list them, as in `export { a, b } from \"...\"`, or import that module too",
                ));
            }
            _ => {}
        }
    }
    Ok(exports)
}

/// The top-level names that are never assigned, and for each whether it is a function.
fn constants(module: &ast::Module) -> FxHashMap<Atom, bool> {
    let mut assigned = Assigned::default();
    module.visit_with(&mut assigned);
    let mut constants = FxHashMap::default();
    for item in &module.body {
        let exported = item.as_module_decl().and_then(|item| Some(&item.as_export_decl()?.decl));
        match exported.or_else(|| item.as_stmt()?.as_decl()) {
            Some(ast::Decl::Fn(function)) if !assigned.may_include(&function.ident.sym) => {
                constants.insert(function.ident.sym.clone(), true);
            }
            Some(ast::Decl::Var(variables)) if variables.kind == ast::VarDeclKind::Const => {
                for declarator in &variables.decls {
                    let is_function = declarator
                        .init
                        .as_ref()
                        .is_some_and(|value| value.is_arrow() || value.is_fn_expr());
                    constants.extend(
                        declarator.name.as_ident().map(|name| (name.sym.clone(), is_function)),
                    );
                }
            }
            _ => {}
        }
    }
    constants
}

fn declared_names(declaration: &ast::Decl) -> Vec<ast::Ident> {
    let mut bound = Bound::default();
    match declaration {
        ast::Decl::Fn(function) => bound.0.push(function.ident.clone()),
        ast::Decl::Class(class) => bound.0.push(class.ident.clone()),
        other => other.visit_with(&mut bound),
    }
    bound.0
}

/// Collects the names that a pattern binds.
#[derive(Default)]
struct Bound(Vec<ast::Ident>);

impl Visit for Bound {
    fn visit_binding_ident(&mut self, name: &ast::BindingIdent) {
        self.0.push(name.id.clone());
    }

    fn visit_expr(&mut self, _default_value: &ast::Expr) {}
}

/// Collects every name that stands in the target of an assignment, in whatever scope.
#[derive(Default)]
struct Assigned {
    names: FxHashSet<Atom>,
    is_in_target: bool,
    /// `eval` can assign any name.
    has_eval: bool,
}

impl Assigned {
    fn may_include(&self, name: &Atom) -> bool {
        self.has_eval || self.names.contains(name)
    }

    fn visit_as(&mut self, is_in_target: bool, node: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.is_in_target, is_in_target);
        node.visit_children_with(self);
        self.is_in_target = outer;
    }
}

impl Visit for Assigned {
    fn visit_ident(&mut self, name: &ast::Ident) {
        self.has_eval |= name.sym == "eval";
        if self.is_in_target {
            self.names.insert(name.sym.clone());
        }
    }

    fn visit_assign_target(&mut self, target: &ast::AssignTarget) {
        self.visit_as(true, target);
    }

    fn visit_for_head(&mut self, head: &ast::ForHead) {
        self.visit_as(true, head);
    }

    fn visit_update_expr(&mut self, update: &ast::UpdateExpr) {
        self.visit_as(true, update);
    }

    /// `f.calls = 0` leaves `f` as it is.
    fn visit_member_expr(&mut self, member: &ast::MemberExpr) {
        self.visit_as(false, member);
    }
}
