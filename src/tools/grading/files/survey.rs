//! What a reader's file declares, and what it uses.

use std::collections::BTreeSet;

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::{File, Kind, parsing};
use crate::compiler::source::LineTable;

/// The chapter's globals that an exercise uses, in all editions of the book.
const CHAPTERS_NAMES: [&str; 7] =
    ["parse", "parseExpression", "evaluate", "run", "specialForms", "topScope", "topEnv"];

pub struct Survey {
    pub name: String,
    pub text: String,
    pub program: Program,
    pub kind: Kind,
    /// At its top level, in order. A name that is declared twice is here twice.
    pub declared: Vec<String>,
    /// Every variable that it mentions.
    pub identifiers: BTreeSet<String>,
    /// Those that it mentions outside of any function, and so needs as it loads.
    pub used_at_once: BTreeSet<String>,
    /// Those that it declares anywhere, or imports.
    bound: BTreeSet<String>,
    pub throwing_lines: Vec<usize>,
    pub has_imports: bool,
    /// Whether it asks `typeof window`, to find out where it runs.
    pub looks_for_window: bool,
    lines: LineTable,
}

impl Survey {
    pub fn of(File { name, text }: &File) -> Result<Self, String> {
        // JavaScript reads all line ends alike, even in a template.
        let mut text =
            text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        if text.starts_with("#!") {
            text.replace_range(.."#!".len(), "//");
        }
        let program = parsing::parse(name, &text)?;
        let mut walk = Walk::default();
        program.visit_with(&mut walk);

        let exports = walk.identifiers.contains("module") || walk.identifiers.contains("exports");
        let kind = if program.is_module() || walk.needs_module || name.ends_with(".mjs") {
            Kind::Module
        } else if exports || walk.has_imports || walk.returns_at_top_level {
            Kind::CommonJs
        } else {
            Kind::Script
        };
        let mut survey = Self {
            name: name.clone(),
            lines: LineTable::new(&text),
            text,
            kind,
            declared: top_level(&program).filter_map(declaration_in).flat_map(names_of).collect(),
            program,
            identifiers: walk.identifiers,
            used_at_once: walk.used_at_once,
            bound: walk.bound,
            throwing_lines: Vec::new(),
            has_imports: walk.has_imports,
            looks_for_window: walk.looks_for_window,
        };
        let lines = |span: &Span| survey.line_at(span.lo.0)..=survey.line_at(span.hi.0);
        survey.throwing_lines = walk.throws.iter().flat_map(lines).collect();
        Ok(survey)
    }

    pub fn uses_undeclared(&self, name: &str) -> bool {
        self.identifiers.contains(name) && !self.bound.contains(name)
    }

    pub fn uses_chapter(&self) -> bool {
        let is_comments_exercise = self.declared.iter().any(|name| name == "skipSpace");
        is_comments_exercise || CHAPTERS_NAMES.iter().any(|name| self.uses_undeclared(name))
    }

    pub fn declares_part_of_chapter(&self) -> bool {
        self.declared
            .iter()
            .any(|name| CHAPTERS_NAMES.contains(&name.as_str()) || name == "compile")
    }

    /// Both count from 1.
    pub fn line_at(&self, position: u32) -> usize {
        1 + self.lines.line(position.saturating_sub(1))
    }
}

/// A statement, or the declaration after an `export`.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Statement(&'a Stmt),
    Exported(&'a Decl),
}

pub fn top_level(program: &Program) -> Box<dyn Iterator<Item = Item<'_>> + '_> {
    match program {
        Program::Script(script) => Box::new(script.body.iter().map(Item::Statement)),
        Program::Module(module) => Box::new(module.body.iter().filter_map(|item| match item {
            ModuleItem::Stmt(statement) => Some(Item::Statement(statement)),
            ModuleItem::ModuleDecl(other) => Some(Item::Exported(&other.as_export_decl()?.decl)),
        })),
    }
}

pub fn declaration_in(item: Item<'_>) -> Option<&Decl> {
    match item {
        Item::Statement(statement) => statement.as_decl(),
        Item::Exported(declaration) => Some(declaration),
    }
}

pub fn names_of(declaration: &Decl) -> Vec<String> {
    match declaration {
        Decl::Fn(FnDecl { ident, .. }) | Decl::Class(ClassDecl { ident, .. }) => {
            vec![ident.sym.to_string()]
        }
        Decl::Var(variables) => {
            let mut walk = Walk::default();
            variables.decls.iter().for_each(|declarator| declarator.name.visit_with(&mut walk));
            walk.bound.into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Whether an expression has an `await` outside of any function.
pub fn awaits(expr: &Expr) -> bool {
    let mut walk = Walk::default();
    expr.visit_with(&mut walk);
    walk.awaits_at_top_level
}

#[derive(Default)]
struct Walk {
    function_depth: usize,
    identifiers: BTreeSet<String>,
    used_at_once: BTreeSet<String>,
    bound: BTreeSet<String>,
    throws: Vec<Span>,
    has_imports: bool,
    needs_module: bool,
    awaits_at_top_level: bool,
    returns_at_top_level: bool,
    looks_for_window: bool,
}

impl Walk {
    fn in_function(&mut self, function: &impl VisitWith<Self>) {
        self.function_depth += 1;
        function.visit_children_with(self);
        self.function_depth -= 1;
    }

    fn bind(&mut self, name: &Ident) {
        self.bound.insert(name.sym.to_string());
    }

    fn note_specifier(&mut self, specifier: &Str) {
        self.has_imports |= specifier.value.to_string_lossy().starts_with('.');
    }
}

impl Visit for Walk {
    fn visit_ident(&mut self, name: &Ident) {
        self.identifiers.insert(name.sym.to_string());
        if self.function_depth == 0 {
            self.used_at_once.insert(name.sym.to_string());
        }
    }

    fn visit_binding_ident(&mut self, name: &BindingIdent) {
        self.bind(&name.id);
        self.visit_ident(&name.id);
    }

    /// `trim = …` uses a name, although swc calls that a binding.
    fn visit_simple_assign_target(&mut self, target: &SimpleAssignTarget) {
        match target {
            SimpleAssignTarget::Ident(name) => self.visit_ident(&name.id),
            other => other.visit_children_with(self),
        }
    }

    fn visit_fn_decl(&mut self, function: &FnDecl) {
        self.bind(&function.ident);
        function.visit_children_with(self);
    }

    fn visit_class_decl(&mut self, class: &ClassDecl) {
        self.bind(&class.ident);
        class.visit_children_with(self);
    }

    fn visit_import_decl(&mut self, import: &ImportDecl) {
        self.note_specifier(&import.src);
        import.specifiers.iter().for_each(|specifier| self.bind(specifier.local()));
    }

    fn visit_function(&mut self, function: &Function) {
        self.in_function(function);
    }

    fn visit_constructor(&mut self, constructor: &Constructor) {
        self.in_function(constructor);
    }

    fn visit_getter_prop(&mut self, getter: &GetterProp) {
        self.in_function(getter);
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.in_function(arrow);
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        if call.callee.as_expr().is_some_and(|callee| callee.is_ident_ref_to("require"))
            && let Some(Expr::Lit(Lit::Str(specifier))) = call.args.first().map(|arg| &*arg.expr)
        {
            self.note_specifier(specifier);
        }
        call.visit_children_with(self);
    }

    fn visit_new_expr(&mut self, new: &NewExpr) {
        if new.callee.as_ident().is_some_and(|class| class.sym.ends_with("Error")) {
            self.throws.push(new.span);
        }
        new.visit_children_with(self);
    }

    fn visit_throw_stmt(&mut self, throw: &ThrowStmt) {
        self.throws.push(throw.span());
        throw.visit_children_with(self);
    }

    fn visit_return_stmt(&mut self, statement: &ReturnStmt) {
        self.returns_at_top_level |= self.function_depth == 0;
        statement.visit_children_with(self);
    }

    fn visit_await_expr(&mut self, wait: &AwaitExpr) {
        self.awaits_at_top_level |= self.function_depth == 0;
        self.needs_module |= self.function_depth == 0;
        wait.visit_children_with(self);
    }

    fn visit_meta_prop_expr(&mut self, meta: &MetaPropExpr) {
        self.needs_module |= meta.kind == MetaPropKind::ImportMeta;
    }

    fn visit_unary_expr(&mut self, unary: &UnaryExpr) {
        self.looks_for_window |= unary.op == UnaryOp::TypeOf && unary.arg.is_ident_ref_to("window");
        unary.visit_children_with(self);
    }
}
