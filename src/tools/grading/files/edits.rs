//! The changes that make a reader's file safe to load many times. Each line keeps its number.
//!
//! | The file has | It becomes | Because |
//! | --- | --- | --- |
//! | `run("print(1)");` | `;` | a bug may make an example endless |
//! | `function run(text) {` | the same, but it returns at once while files load | so may an example inside a function |
//! | `forms.if = …;` | `if ($eggc.enter(…)) try { … } catch …` | one that throws or hangs must not stop the rest |
//! | `const a = f();` | `const a = $eggc.attempt(…, () => (f()));` | the same |
//! | `let tree` for a second time | `var tree` | the book's sandbox allows that |
//!
//! That goes for the top level, and for a function that is called on the spot to keep its names to itself.

use std::ops::Range;

use swc_common::{Span, Spanned};
use swc_ecma_ast::*;

use super::survey::{Item, Survey, awaits, declaration_in, names_of, top_level};
use crate::compiler::source::sort_by_number;

const EXAMPLE_CALLEES: [&str; 4] = ["run", "evaluate", "parse", "compile"];

/// Evaluates code in the scope where it stands. The object gives it a name, by which `places.js` knows it.
const SCOPE_FUNCTION: &str = "{ $eggcScope: ($code) => eval($code) }.$eggcScope";

struct Editor<'a> {
    survey: &'a Survey,
    /// Each puts a text in place of a range, which may be empty.
    edits: Vec<(Range<usize>, String)>,
    names: Vec<String>,
}

/// The code, and the names that the scopes which it exposes declare.
pub fn edited(
    survey: &Survey,
    is_declared_elsewhere: impl Fn(&String) -> bool,
) -> (String, Vec<String>) {
    let mut editor = Editor { survey, edits: Vec::new(), names: Vec::new() };
    let items: Vec<Item> = top_level(&survey.program).collect();
    // A page has a `window`, and a script may hang its interpreter on that.
    let has_window = survey.uses_undeclared("window") && !survey.looks_for_window;
    editor.scope(&items, 0, if has_window { "var window = globalThis;" } else { "" });

    let is_redeclared = |name: &String| {
        is_declared_elsewhere(name)
            || survey.declared.iter().filter(|other| *other == name).count() > 1
    };
    for declaration in items.iter().filter_map(|&item| declaration_in(item)) {
        if let Decl::Var(variables) = declaration
            && names_of(declaration).iter().any(is_redeclared)
        {
            let start = range_of(variables).start;
            editor.edits.push((start..start + variables.kind.to_string().len(), "var".into()));
        }
    }
    (editor.text(), editor.names)
}

impl Editor<'_> {
    fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.edits.push((offset..offset, text.into()));
    }

    /// Of several insertions in one place, the first comes first.
    fn text(&mut self) -> String {
        // By start, and for one start by end, so that an insertion comes before a replacement.
        sort_by_number(&mut self.edits, |(range, _)| range.end);
        sort_by_number(&mut self.edits, |(range, _)| range.start);
        let (mut text, mut done) = (String::new(), 0);
        for (range, new) in &self.edits {
            text += &self.survey.text[done..range.start];
            text += new;
            done = range.end;
        }
        text + &self.survey.text[done..] + "\n"
    }

    /// The statements of a scope that starts at this offset.
    fn scope(&mut self, items: &[Item], start: usize, opening: &str) {
        let directives: Vec<&Stmt> = items.iter().map_while(|&item| directive(item)).collect();
        let after_directives = directives.last().map_or(start, |last| range_of(*last).end);
        let name = quoted(&self.survey.name);
        self.insert(after_directives, format!(";{opening}$eggc.expose({name}, {SCOPE_FUNCTION});"));

        for &item in &items[directives.len()..] {
            match (item, declaration_in(item)) {
                (_, Some(declaration)) => self.declaration(declaration),
                (Item::Statement(statement), None) => self.statement(statement),
                (Item::Exported(_), None) => {}
            }
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        let range = range_of(statement);
        if is_example(statement) {
            let line_ends = "\n".repeat(self.survey.text[range.clone()].matches('\n').count());
            return self.edits.push((range, format!(";{line_ends}")));
        }
        let expr = statement.as_expr().map(|statement| &*statement.expr);
        let is_definition = expr.is_some_and(Expr::is_assign)
            || matches!(statement, Stmt::For(_) | Stmt::ForOf(_) | Stmt::ForIn(_));
        self.insert(
            range.start,
            format!(";if ($eggc.enter({})) try {{", self.place(statement.span())),
        );
        if let Some(expr) = expr {
            self.open_wrapper(expr);
        }
        let ending = format!(
            "}} catch ($thrown) {{ $eggc.note($thrown, {is_definition}); }} finally {{ $eggc.leave(); }}"
        );
        self.insert(range.end, ending);
    }

    fn declaration(&mut self, declaration: &Decl) {
        self.names.extend(names_of(declaration));
        match declaration {
            Decl::Fn(FnDecl { ident, function, .. }) if ident.sym == "run" => {
                self.keep_idle(function.body.as_ref())
            }
            Decl::Var(variables) => {
                variables.decls.iter().for_each(|declarator| self.declarator(declarator))
            }
            _ => {}
        }
    }

    fn declarator(&mut self, VarDeclarator { name, init, .. }: &VarDeclarator) {
        let Some(value) = init.as_deref() else { return };
        let is_run = name.as_ident().is_some_and(|name| name.sym == "run");
        match value {
            Expr::Fn(function) if is_run => self.keep_idle(function.function.body.as_ref()),
            Expr::Arrow(arrow) if is_run => match &*arrow.body {
                ArrowFunctionBody::FunctionBody(body) => self.keep_idle(Some(body)),
                ArrowFunctionBody::Expr(body) => {
                    self.insert(range_of(body).start, "$eggc.isLoading() ? 0 : ")
                }
            },
            Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_) | Expr::Lit(_) => {}
            _ if awaits(value) => {}
            _ => {
                self.insert(
                    range_of(value).start,
                    format!("$eggc.attempt({}, () => (", self.place(value.span())),
                );
                self.open_wrapper(value);
                // A pattern needs something to take apart.
                self.insert(range_of(value).end, if name.is_ident() { "))" } else { "), [])" });
            }
        }
    }

    fn keep_idle(&mut self, body: Option<&FunctionBody>) {
        let Some(body) = body else { return };
        let first =
            body.stmts.iter().find(|statement| directive(Item::Statement(statement)).is_none());
        if let Some(first) = first {
            self.insert(range_of(first).start, "if ($eggc.isLoading()) return;");
        }
    }

    fn open_wrapper(&mut self, expr: &Expr) {
        if let Some(body) = wrapped_body(expr) {
            let items: Vec<Item> = body.stmts.iter().map(Item::Statement).collect();
            self.scope(&items, range_of(body).start + "{".len(), "");
        }
    }

    /// A string such as `"egg.js:17 345"`: the place, and then the offset, which tells it from all others.
    fn place(&self, span: Span) -> String {
        quoted(&format!("{}:{} {}", self.survey.name, self.survey.line_at(span.lo.0), span.lo.0))
    }
}

/// Such as `"use strict";`.
fn directive(item: Item<'_>) -> Option<&Stmt> {
    match item {
        Item::Statement(statement @ Stmt::Expr(ExprStmt { expr, .. }))
            if matches!(**expr, Expr::Lit(Lit::Str(_))) =>
        {
            Some(statement)
        }
        _ => None,
    }
}

fn is_example(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(statement) => is_example_call(&statement.expr),
        Stmt::Try(attempt) => {
            !attempt.block.stmts.is_empty() && attempt.block.stmts.iter().all(is_example)
        }
        _ => false,
    }
}

fn is_example_call(expr: &Expr) -> bool {
    let callee = match expr {
        Expr::Await(wait) => return is_example_call(&wait.arg),
        Expr::Call(CallExpr { callee: Callee::Expr(callee), .. }) => callee,
        Expr::TaggedTpl(tagged) => &tagged.tag,
        _ => return false,
    };
    match &**callee {
        Expr::Ident(name) => EXAMPLE_CALLEES.contains(&&*name.sym),
        Expr::Member(member) => member.obj.is_ident_ref_to("console"),
        _ => false,
    }
}

/// The body of `(function () { … })()`, in any of its spellings.
fn wrapped_body(expr: &Expr) -> Option<&FunctionBody> {
    let callee = match expr.unwrap_parens() {
        Expr::Unary(unary) => return wrapped_body(&unary.arg),
        Expr::Assign(assignment) => return wrapped_body(&assignment.right),
        Expr::Call(call) => call.callee.as_expr()?.unwrap_parens(),
        _ => return None,
    };
    // `(function () { … }).call(this)`
    match callee.as_member().map_or(callee, |member| member.obj.unwrap_parens()) {
        Expr::Fn(function) => function.function.body.as_ref(),
        Expr::Arrow(arrow) => match &*arrow.body {
            ArrowFunctionBody::FunctionBody(body) => Some(body),
            ArrowFunctionBody::Expr(_) => None,
        },
        _ => None,
    }
}

fn range_of(node: &impl Spanned) -> Range<usize> {
    let span = node.span();
    span.lo.0 as usize - 1..span.hi.0 as usize - 1
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
