use super::{ExprId, ExprKind, Tree, parse, recovery};

/// A tree in the manner of Lisp, where `#` marks a number and `_` is a hole.
fn shown(tree: &Tree, id: ExprId) -> String {
    let text = tree[id].span.of(tree.text);
    match tree[id].kind {
        ExprKind::Number if text.is_empty() => "_".into(),
        ExprKind::Number => format!("#{text}"),
        ExprKind::String | ExprKind::Word => text.into(),
        ExprKind::Apply { operator, args } => {
            let parts = [&operator].into_iter().chain(tree.args(args));
            format!("({})", parts.map(|&part| shown(tree, part)).collect::<Vec<_>>().join(" "))
        }
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let actual = match parse(text) {
        Ok(tree) => shown(&tree, tree.root()),
        Err(error) => format!("error: {error}"),
    };
    assert_eq!(actual, expected, "{text}");
}

#[track_caller]
fn check_mended(text: &str, expected: &str) {
    let tree = recovery::parse(text).unwrap();
    assert_eq!(shown(&tree, tree.root()), expected, "{text}");
}

#[test]
fn atoms() {
    check("12", "#12");
    check("2nd", "2nd");
    check("-1", "-1");
    check("\"a, (b) # c\"", "\"a, (b) # c\"");
    check("  even? # a comment", "even?");
}

#[test]
fn applications() {
    check("f()", "(f)");
    check("+(a, *(2, b))", "(+ a (* #2 b))");
    check("f(1)(2)", "((f #1) #2)");
    check("f (a,)", "(f a)");
    check("1(2)", "(#1 #2)");
}

#[test]
fn special_forms_are_applications_like_any_other() {
    check("define(x, 1)", "(define x #1)");
    check("if()", "(if)");
}

#[test]
fn errors() {
    check("", "error: there is no program here");
    check("f(1 2)", "error: expected `,` or `)`, found `2`");
    check("f(,)", "error: expected an expression, found `,`");
    check("f(1", "error: this `f` is never closed");
    check("f(1))", "error: this `)` has nothing to close");
    check("\"a", "error: this string is never closed");
}

#[test]
fn text_that_is_being_typed_gets_holes() {
    check_mended("", "(_)");
    check_mended("f(1 2", "(f #1 #2)");
    check_mended("if(a", "(if a _ _)");
    check_mended("while(a, b, c)", "(while a (_ b c))");
    check_mended("a b", "(_ a b)");
}
