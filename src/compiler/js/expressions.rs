//! Builds expressions. swc's printer adds no parentheses, so each builder adds those it needs.

use swc_atoms::Atom;
use swc_common::{DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;

use super::mangle::is_plain_identifier;
use super::statements::spaced_out;
use crate::compiler::source::is_blank;

/// How tightly expressions bind. Binary operators lie between `CONDITIONAL` and `UNARY`.
const ASSIGNMENT: u8 = 0;
const CONDITIONAL: u8 = 1;
const UNARY: u8 = 20;
const MEMBER: u8 = 21;

fn precedence(expr: &Expr) -> u8 {
    match expr {
        Expr::Assign(_) | Expr::Arrow(_) => ASSIGNMENT,
        Expr::Cond(_) => CONDITIONAL,
        Expr::Bin(binary) => CONDITIONAL + binary.op.precedence(),
        // Functions and objects would be misread at the start of a statement, and numbers before a
        // dot.
        Expr::Unary(_) | Expr::Lit(Lit::Num(_)) => UNARY,
        // Without parentheses, what follows `a?.()` would be skipped along with the call.
        Expr::OptChain(_) => UNARY,
        Expr::Fn(_) | Expr::Object(_) => ASSIGNMENT,
        _ => MEMBER,
    }
}

/// `expr`, in parentheses if it binds less tightly than `needed`.
fn operand(expr: Expr, needed: u8) -> Box<Expr> {
    Box::new(if precedence(&expr) < needed { parenthesized(expr) } else { expr })
}

fn parenthesized(expr: Expr) -> Expr {
    ParenExpr { span: expr.span(), expr: expr.into() }.into()
}

/// `expr`, made safe where `function` or `{` would start a declaration or a block.
pub(super) fn unmistakable(expr: Expr) -> Box<Expr> {
    Box::new(if expr.is_fn_expr() || expr.is_object() { parenthesized(expr) } else { expr })
}

pub fn ident(name: impl Into<Atom>, span: Span) -> Ident {
    Ident::new_no_ctxt(name.into(), span)
}

pub fn variable(name: impl Into<Atom>, span: Span) -> Expr {
    ident(name, span).into()
}

pub fn number(value: f64, span: Span) -> Expr {
    if value.is_infinite() {
        return variable("Infinity", span);
    }
    Lit::Num(Number { span, value, raw: None }).into()
}

pub fn string(value: &str, span: Span) -> Expr {
    Lit::Str(string_literal(value, span)).into()
}

pub(super) fn string_literal(value: &str, span: Span) -> Str {
    Str { span, value: value.into(), raw: None }
}

/// A part of a template literal.
pub enum Piece<'t> {
    Text(&'t str),
    Value(Expr),
}

/// Whether text can stand in a template with no escapes but those of line ends and tabs, even on a page.
pub fn is_template_text(text: &str) -> bool {
    text.chars().all(|character| match character {
        '`' | '\\' | '{' | '<' => false,
        ' ' | '\n' | '\t' => true,
        _ => !character.is_control() && !is_blank(character),
    })
}

pub fn template(pieces: Vec<Piece>, span: Span) -> Expr {
    // A template has a text, perhaps an empty one, before and after each value.
    let text_element = |raw: String| TplElement { raw: raw.into(), ..Default::default() };
    let (mut quasis, mut exprs) = (Vec::new(), Vec::new());
    let mut raw = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => raw += &text.replace('\n', "\\n").replace('\t', "\\t"),
            Piece::Value(value) => {
                quasis.push(text_element(std::mem::take(&mut raw)));
                exprs.push(value.into());
            }
        }
    }
    quasis.push(text_element(raw));
    Tpl { span, exprs, quasis }.into()
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Lit::Bool(Bool { span, value }).into()
}

pub fn null(span: Span) -> Expr {
    Lit::Null(Null { span }).into()
}

/// An object literal. No key may be `__proto__`, which means something else there.
pub fn object(entries: Vec<(&str, Expr)>, span: Span) -> Expr {
    let property = |(key, value): (&str, Expr)| {
        if value.as_ident().is_some_and(|name| name.sym == key) {
            return Prop::Shorthand(value.expect_ident()).into();
        }
        Prop::from(KeyValueProp { key: property_name(key, span), value: item(value) }).into()
    };
    // swc looks for comments just before the end of an empty one, and our spans have no end.
    let span = if entries.is_empty() { DUMMY_SP } else { span };
    ObjectLit { span, props: entries.into_iter().map(property).collect() }.into()
}

fn property_name(key: &str, span: Span) -> PropName {
    if is_plain_identifier(key) {
        PropName::Ident(IdentName::new(key.into(), span))
    } else {
        PropName::Str(string_literal(key, span))
    }
}

pub fn array(items: Vec<Expr>, span: Span) -> Expr {
    ArrayLit { span, elems: items.into_iter().map(|value| Some(item(value).into())).collect() }
        .into()
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr, span: Span) -> Expr {
    let own = CONDITIONAL + op.precedence();
    // `a - (b - c)` needs its parentheses, but `a && (b && c)` means the same without.
    let regroups = op.may_short_circuit() && right.as_bin().is_some_and(|right| right.op == op);
    let for_right = if regroups { own } else { own + 1 };
    let (left, right) = (binary_operand(left, op, own), binary_operand(right, op, for_right));
    BinExpr { span, op, left, right }.into()
}

fn binary_operand(inner: Expr, outer: BinaryOp, needed: u8) -> Box<Expr> {
    match inner.as_bin() {
        Some(binary) if would_puzzle(outer, binary.op) => parenthesized(inner).into(),
        _ => operand(inner, needed),
    }
}

/// Whether readers need parentheses where JavaScript does not: `(a < b) == c`, `(a / b) * c`,
/// `(a % b) + c` and `a || (b && c)`.
fn would_puzzle(outer: BinaryOp, inner: BinaryOp) -> bool {
    let is_comparison = |op: BinaryOp| {
        [op!("=="), op!("<")].iter().any(|kind| kind.precedence() == op.precedence())
    };
    let is_product = |op: BinaryOp| op.precedence() == op!("*").precedence();
    (is_comparison(outer) && is_comparison(inner))
        || (is_product(outer) && is_product(inner) && outer != inner)
        || (inner == op!("%") && outer.precedence() >= op!(bin, "+").precedence())
        || (outer, inner) == (op!("||"), op!("&&"))
}

/// The opposite of a boolean expression. `!(a < b)` stays, since NaN sets it apart from `a >= b`.
pub fn negated(expr: Expr) -> Expr {
    let flipped = |op| match op {
        op!("==") => Some(op!("!=")),
        op!("!=") => Some(op!("==")),
        op!("===") => Some(op!("!==")),
        op!("!==") => Some(op!("===")),
        _ => None,
    };
    match expr {
        Expr::Bin(binary) if let Some(op) = flipped(binary.op) => BinExpr { op, ..binary }.into(),
        // `typeof a !== "object" && a == b` becomes `typeof a === "object" || a != b`.
        Expr::Bin(BinExpr { op: op @ (op!("&&") | op!("||")), left, right, span })
            if is_type_test(&left)
                && right.as_bin().is_some_and(|right| flipped(right.op).is_some()) =>
        {
            let op = if op == op!("&&") { op!("||") } else { op!("&&") };
            binary(negated(*left), op, negated(*right), span)
        }
        Expr::Unary(UnaryExpr { op: op!("!"), arg, .. }) => without_parentheses(*arg),
        other => not(other, DUMMY_SP),
    }
}

/// `typeof value !== "object"`.
pub fn is_no_object(value: Expr, span: Span) -> Expr {
    let type_name = UnaryExpr { span, op: op!("typeof"), arg: operand(value, UNARY) };
    binary(type_name.into(), op!("!=="), string("object", span), span)
}

fn is_type_test(expr: &Expr) -> bool {
    let left = expr.as_bin().and_then(|comparison| comparison.left.as_unary());
    left.is_some_and(|left| left.op == op!("typeof"))
}

pub fn negative(number: Expr, span: Span) -> Expr {
    UnaryExpr { span, op: op!(unary, "-"), arg: number.into() }.into()
}

pub fn not(expr: Expr, span: Span) -> Expr {
    UnaryExpr { span, op: op!("!"), arg: operand(expr, UNARY) }.into()
}

fn without_parentheses(expr: Expr) -> Expr {
    match expr {
        Expr::Paren(inner) => *inner.expr,
        other => other,
    }
}

pub fn conditional(test: Expr, then: Expr, otherwise: Expr, span: Span) -> Expr {
    let branch = |expr: Expr, needed| {
        if is_function_or_object(&expr) { expr.into() } else { operand(expr, needed) }
    };
    let (cons, alt) = (branch(then, CONDITIONAL + 1), branch(otherwise, CONDITIONAL));
    CondExpr { span, test: operand(test, CONDITIONAL + 1), cons, alt }.into()
}

fn is_function_or_object(expr: &Expr) -> bool {
    matches!(expr, Expr::Arrow(_) | Expr::Fn(_) | Expr::Object(_))
}

/// An assignment inside something else gets parentheses, to show that it is meant.
pub(super) fn item(expr: Expr) -> Box<Expr> {
    Box::new(if expr.is_assign() { parenthesized(expr) } else { expr })
}

/// The `+=` for a value that is `target + rest`, and so on.
fn compound_operator(value: &Expr, is_target: impl Fn(&Expr) -> bool) -> Option<AssignOp> {
    match value.as_bin().filter(|binary| is_target(&binary.left))?.op {
        op!(bin, "+") => Some(op!("+=")),
        op!(bin, "-") => Some(op!("-=")),
        op!("*") => Some(op!("*=")),
        op!("/") => Some(op!("/=")),
        op!("%") => Some(op!("%=")),
        _ => None,
    }
}

/// `target = value`, or `target += rest` if the value is `target + rest`, and so on.
pub fn update(target: Ident, value: Expr) -> Expr {
    let is_target = |left: &Expr| left.as_ident().is_some_and(|left| left.sym == target.sym);
    let Some(op) = compound_operator(&value, is_target) else { return assign(target, value) };
    let BinExpr { span, right, .. } = value.expect_bin();
    let mut right = without_parentheses(*right);
    // V8 reports a failure of `a += b` at `b`, and reading a variable cannot fail by itself.
    if let Expr::Ident(name) = &mut right {
        name.span = span;
    }
    AssignExpr { span, op, left: target.into(), right: right.into() }.into()
}

/// `target++` or `target--`.
pub fn count(target: Ident, is_up: bool, span: Span) -> Expr {
    let op = if is_up { op!("++") } else { op!("--") };
    UpdateExpr { span, op, prefix: false, arg: target.into() }.into()
}

pub fn assign(target: Ident, value: Expr) -> Expr {
    AssignExpr { span: target.span, op: op!("="), left: target.into(), right: value.into() }.into()
}

/// `place = value`. If it `may_shorten`, that becomes `place += rest` where it can.
pub fn assign_member(place: MemberExpr, value: Expr, may_shorten: bool) -> Expr {
    let is_place = |left: &Expr| {
        may_shorten && left.as_member().is_some_and(|left| is_same_place(left, &place))
    };
    let Some(op) = compound_operator(&value, is_place) else {
        return AssignExpr {
            span: place.span,
            op: op!("="),
            left: place.into(),
            right: value.into(),
        }
        .into();
    };
    // It is the read that may fail, so the place keeps the position of that.
    let BinExpr { span, left, right, .. } = value.expect_bin();
    AssignExpr {
        span,
        op,
        left: left.expect_member().into(),
        right: without_parentheses(*right).into(),
    }
    .into()
}

/// Whether two expressions such as `a.b[i]` are the same, and are made only of names and literals.
fn is_same_place(a: &MemberExpr, b: &MemberExpr) -> bool {
    let are_same = |a: &Expr, b: &Expr| match (a, b) {
        (Expr::Ident(a), Expr::Ident(b)) => a.sym == b.sym,
        (Expr::Lit(Lit::Num(a)), Expr::Lit(Lit::Num(b))) => a.value == b.value,
        (Expr::Lit(Lit::Str(a)), Expr::Lit(Lit::Str(b))) => a.value == b.value,
        (Expr::Member(a), Expr::Member(b)) => is_same_place(a, b),
        _ => false,
    };
    are_same(&a.obj, &b.obj)
        && match (&a.prop, &b.prop) {
            (MemberProp::Ident(a), MemberProp::Ident(b)) => a.sym == b.sym,
            (MemberProp::Computed(a), MemberProp::Computed(b)) => are_same(&a.expr, &b.expr),
            _ => false,
        }
}

/// `callee?.(args)`.
pub fn optional_call(callee: Expr, args: Vec<Expr>, span: Span) -> Expr {
    let args = args.into_iter().map(|arg| item(arg).into()).collect();
    let call = OptCall { span, callee: operand(callee, MEMBER), args, ..Default::default() };
    OptChainExpr { span, optional: true, base: OptChainBase::Call(call).into() }.into()
}

pub fn call(callee: Expr, args: Vec<Expr>, span: Span) -> Expr {
    let callee = Callee::Expr(operand(callee, MEMBER));
    CallExpr {
        span,
        callee,
        args: args.into_iter().map(|arg| item(arg).into()).collect(),
        ..Default::default()
    }
    .into()
}

/// `callee(...list)`.
pub fn spread_call(callee: Expr, list: Expr, span: Span) -> Expr {
    let args = vec![ExprOrSpread { spread: Some(DUMMY_SP), expr: list.into() }];
    CallExpr { args, ..call(callee, Vec::new(), span).expect_call() }.into()
}

/// `new Class("message")`.
pub fn error(class: &str, message: &str, span: Span) -> Expr {
    let args = Some(vec![string(message, span).into()]);
    NewExpr { span, callee: variable(class, span).into(), args, ..Default::default() }.into()
}

/// `object.key` where the key is a fitting string, and `object[key]` otherwise.
pub fn member(object: Expr, key: Expr, span: Span) -> Expr {
    let prop = match &key {
        Expr::Lit(Lit::Str(key))
            if let Some(name) = key.value.as_str().filter(|name| is_plain_identifier(name)) =>
        {
            MemberProp::Ident(IdentName::new(name.into(), span))
        }
        _ => MemberProp::Computed(ComputedPropName { span, expr: item(key) }),
    };
    MemberExpr { span, obj: operand(object, MEMBER), prop }.into()
}

pub fn property(object: Expr, name: &str, span: Span) -> Expr {
    member(object, string(name, span), span)
}

/// `Math.floor` and the like.
pub fn global_method(object: &str, method: &str, span: Span) -> Expr {
    property(variable(object, span), method, span)
}

pub fn console_log(value: Expr, span: Span) -> Expr {
    call(global_method("console", "log", span), vec![value], span)
}

/// An arrow function, without braces if its body only returns.
pub fn arrow(parameters: Vec<Ident>, mut body: Vec<Stmt>, span: Span) -> Expr {
    let value = match &mut body[..] {
        [Stmt::Return(statement)] => statement.arg.take(),
        _ => None,
    };
    let body = match value {
        Some(value) if value.is_assign() || value.is_cond() => {
            ArrowFunctionBody::Expr(parenthesized(*value).into())
        }
        Some(value) if value.is_fn_expr() => ArrowFunctionBody::Expr(value),
        Some(value) => ArrowFunctionBody::Expr(unmistakable(*value)),
        None => ArrowFunctionBody::FunctionBody(FunctionBody {
            span: DUMMY_SP,
            stmts: spaced_out(body),
        }),
    };
    let params = parameters.into_iter().map(Pat::from).collect();
    ArrowExpr { span, params, body: body.into(), ..Default::default() }.into()
}

/// `function* () { … }`.
pub(super) fn generator(body: Vec<Stmt>) -> Expr {
    let function = Function { is_generator: true, ..*function(Vec::new(), body, DUMMY_SP) };
    FnExpr { ident: None, function: function.into() }.into()
}

/// A bare `yield`, for the value of a declaration.
pub fn yielded() -> Expr {
    YieldExpr { span: DUMMY_SP, arg: None, delegate: false }.into()
}

/// `await import("specifier")`.
pub fn awaited_import(specifier: &str) -> Expr {
    let load = call(variable("import", DUMMY_SP), vec![string(specifier, DUMMY_SP)], DUMMY_SP);
    AwaitExpr { span: DUMMY_SP, arg: Box::new(load) }.into()
}

pub fn function_expression(parameters: Vec<Ident>, body: Vec<Stmt>, span: Span) -> Expr {
    FnExpr { ident: None, function: function(parameters, body, span) }.into()
}

pub(super) fn function(parameters: Vec<Ident>, body: Vec<Stmt>, span: Span) -> Box<Function> {
    let params = parameters.into_iter().map(|name| Param::from(Pat::from(name))).collect();
    let body = Some(FunctionBody { span: DUMMY_SP, stmts: spaced_out(body) });
    Box::new(Function { span, params, body, ..Default::default() })
}
