//! The page's own script, made of modules of the runtime, since a page from disk can import nothing.
//! It has only the functions that it needs, and is minified.

use swc_atoms::Atom;
use swc_common::sync::Lrc;
use swc_ecma_ast::{Decl, Ident, ModuleItem};
use swc_ecma_codegen::text_writer::JsWriter;
use swc_ecma_codegen::{Config, Emitter, Node};
use swc_ecma_visit::{Visit, VisitWith};

use crate::compiler::js::parsing;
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

    let mut bytes = Vec::new();
    let map: Lrc<swc_common::SourceMap> = Lrc::default();
    let mut emitter = Emitter {
        cfg: Config::default().with_minify(true).with_inline_script(true),
        cm: map.clone(),
        comments: None,
        wr: JsWriter::new(map, "\n", &mut bytes, None),
    };
    for (_, declaration) in declarations.iter().filter(|(name, _)| needed.0.contains(name)) {
        declaration.emit_with(&mut emitter).expect("writing to memory cannot fail");
    }
    String::from_utf8(bytes).expect("swc writes UTF-8")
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
