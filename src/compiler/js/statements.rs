//! Builds statements, imports and exports.

use swc_common::{DUMMY_SP, Span};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::expressions::{boolean, function, ident, item, string_literal, unmistakable};
use super::mangle::is_plain_identifier;

pub fn expression_statement(expr: Expr) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr: unmistakable(expr) }.into()
}

pub fn const_declaration(name: Ident, value: Expr, span: Span) -> Stmt {
    declaration(VarDeclKind::Const, name, Some(value), span)
}

pub fn let_declaration(name: Ident, value: Option<Expr>, span: Span) -> Stmt {
    declaration(VarDeclKind::Let, name, value, span)
}

pub fn var_declaration(name: Ident, value: Option<Expr>, span: Span) -> Stmt {
    declaration(VarDeclKind::Var, name, value, span)
}

fn declaration(kind: VarDeclKind, name: Ident, value: Option<Expr>, span: Span) -> Stmt {
    let declarator =
        VarDeclarator { span: DUMMY_SP, name: name.into(), init: value.map(item), definite: false };
    VarDecl { span, kind, decls: vec![declarator], ..Default::default() }.into()
}

pub fn function_declaration(name: Ident, parameters: Vec<Ident>, body: Vec<Stmt>) -> Stmt {
    FnDecl { function: function(parameters, body, name.span), ident: name, declare: false }.into()
}

pub fn return_statement(value: Expr, span: Span) -> Stmt {
    ReturnStmt { span, arg: Some(item(value)) }.into()
}

pub fn throw(error: Expr, span: Span) -> Stmt {
    ThrowStmt { span, arg: error.into() }.into()
}

pub fn break_statement(label: Option<Ident>) -> Stmt {
    BreakStmt { span: DUMMY_SP, label }.into()
}

pub fn continue_statement() -> Stmt {
    ContinueStmt { span: DUMMY_SP, label: None }.into()
}

/// An `if` in the shape that a person would write: no empty branch, `else if` for a chain, and a
/// lone jump on the same line. Every other branch has braces, so no `else` can dangle.
pub fn if_statement(test: Expr, mut then: Vec<Stmt>, mut otherwise: Vec<Stmt>, span: Span) -> Stmt {
    let is_lone_jump = then.len() == 1
        && ends_in_jump(&then)
        && otherwise.is_empty()
        && !has_function_body(&then[0]);
    let cons = if is_lone_jump { then.remove(0) } else { block(then) };
    let alt = match &otherwise[..] {
        [] => None,
        [Stmt::If(_)] => otherwise.pop(),
        _ => Some(block(otherwise)),
    };
    IfStmt { span, test: test.into(), cons: cons.into(), alt: alt.map(Box::new) }.into()
}

fn has_function_body(statement: &Stmt) -> bool {
    struct Finder(bool);
    impl Visit for Finder {
        fn visit_function_body(&mut self, _: &FunctionBody) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    statement.visit_with(&mut finder);
    finder.0
}

pub fn while_loop(test: Expr, body: Vec<Stmt>, span: Span) -> Stmt {
    WhileStmt { span, test: test.into(), body: block(body).into() }.into()
}

pub fn endless_loop(body: Vec<Stmt>, span: Span) -> Stmt {
    while_loop(boolean(true, span), body, span)
}

/// `for (start; test; step)`. The start is a declaration or an expression statement.
pub fn for_loop(start: Option<Stmt>, test: Expr, step: Expr, body: Vec<Stmt>, span: Span) -> Stmt {
    let init = start.map(|start| match start {
        Stmt::Decl(Decl::Var(declaration)) => VarDeclOrExpr::VarDecl(declaration),
        other => VarDeclOrExpr::Expr(other.expect_expr().expr),
    });
    ForStmt {
        span,
        init,
        test: Some(test.into()),
        update: Some(step.into()),
        body: block(body).into(),
    }
    .into()
}

/// A loop that only a `return` ends. If it starts with `if (done) return x;`, the `opposite` of that
/// becomes its test: `while (!done) { … } return x;`.
pub fn loop_until_return(
    mut body: Vec<Stmt>,
    opposite: impl FnOnce(Expr) -> Expr,
    span: Span,
) -> Vec<Stmt> {
    match body.first() {
        Some(Stmt::If(IfStmt { cons, alt: None, .. })) if cons.is_return_stmt() => {
            let exit = body.remove(0).expect_if_stmt();
            vec![while_loop(opposite(*exit.test), body, span), *exit.cons]
        }
        _ => vec![endless_loop(body, span)],
    }
}

/// Leaves only the effects of a `return` at the end, for a function whose value nobody reads.
pub fn drop_last_return(body: &mut Vec<Stmt>) {
    let Some(Stmt::Return(ReturnStmt { arg: Some(value), .. })) = body.last() else { return };
    if value.is_ident() || value.is_lit() {
        body.pop();
    } else if value.is_call() {
        let call = body.pop().and_then(|last| last.expect_return_stmt().arg);
        body.extend(call.map(|call| expression_statement(*call)));
    }
}

pub fn labeled_block(label: Ident, body: Vec<Stmt>) -> Stmt {
    LabeledStmt { span: DUMMY_SP, label, body: block(body).into() }.into()
}

fn block(stmts: Vec<Stmt>) -> Stmt {
    BlockStmt { stmts, ..Default::default() }.into()
}

/// A place for the comment that starts at `span`. The printer writes it and no `;`, or a blank line
/// if there is none.
pub fn comment(span: Span) -> Stmt {
    EmptyStmt { span }.into()
}

pub fn declares_function(statement: &Stmt) -> bool {
    match statement.as_decl() {
        Some(Decl::Var(var)) if var.kind == VarDeclKind::Var => {
            var.decls[0].init.as_ref().is_some_and(|value| value.is_fn_expr())
        }
        declaration => declaration.is_some_and(Decl::is_fn_decl),
    }
}

/// Sets off each function declaration, with the comments above it, by blank lines.
pub(super) fn spaced_out(statements: Vec<Stmt>) -> Vec<Stmt> {
    if !statements.iter().any(declares_function) {
        return statements;
    }
    let mut spaced = Vec::new();
    let mut comments = Vec::new();
    let mut follows_function = false;
    for statement in statements {
        if statement.is_empty() {
            comments.push(statement);
            continue;
        }
        if !spaced.is_empty() && (follows_function || declares_function(&statement)) {
            spaced.push(comment(DUMMY_SP));
        }
        follows_function = declares_function(&statement);
        spaced.append(&mut comments);
        spaced.push(statement);
    }
    spaced.extend(comments);
    spaced
}

/// Whether control plainly never runs off the end of these statements.
pub fn ends_in_jump(statements: &[Stmt]) -> bool {
    matches!(
        statements.last(),
        Some(Stmt::Return(_) | Stmt::Throw(_) | Stmt::Break(_) | Stmt::Continue(_))
    )
}

/// `import { name as local, … } from "specifier"`.
pub fn import(names: Vec<(&str, Ident)>, specifier: &str) -> ModuleItem {
    let specifiers = names.into_iter().map(|(name, local)| {
        let imported = alias(name, &local);
        ImportNamedSpecifier { span: DUMMY_SP, local, imported, is_type_only: false }.into()
    });
    let (specifiers, src) = (specifiers.collect(), string_literal(specifier, DUMMY_SP).into());
    let phase = ImportPhase::Evaluation;
    ImportDecl { span: DUMMY_SP, specifiers, src, type_only: false, with: None, phase }.into()
}

/// `export { local as name, … }`.
pub fn export(names: Vec<(&str, Ident)>) -> ModuleItem {
    let specifiers = names.into_iter().map(|(name, local)| {
        let exported = alias(name, &local);
        ExportNamedSpecifier { span: DUMMY_SP, orig: local.into(), exported, is_type_only: false }
            .into()
    });
    let specifiers = specifiers.collect();
    NamedExport { span: DUMMY_SP, specifiers, src: None, type_only: false, with: None }.into()
}

pub fn export_default(value: Expr) -> ModuleItem {
    ExportDefaultExpr { span: DUMMY_SP, expr: unmistakable(value) }.into()
}

/// The other side of an `as`, unless it is the same as the local name.
fn alias(name: &str, local: &Ident) -> Option<ModuleExportName> {
    if local.sym == name {
        None
    } else if is_plain_identifier(name) {
        Some(ident(name, DUMMY_SP).into())
    } else {
        Some(string_literal(name, DUMMY_SP).into())
    }
}
