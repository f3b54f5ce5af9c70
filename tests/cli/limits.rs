//! Whatever is accepted runs in Node.

use crate::support::{Sandbox, list, nest};

#[track_caller]
fn check(name: &str, source: &str, expected: &str) {
    let sandbox = Sandbox::with(&[(name, source)]);
    sandbox.eggc(&["build", name, "-o", "out.js"]).success();
    assert_eq!(sandbox.node(&["out.js"]).success(), format!("{expected}\n"));
}

#[track_caller]
fn check_value(expression: &str, expected: &str) {
    check(
        "a.egg",
        &format!("do(define(id, fun(x, x)), define(go, true), print({expression}))"),
        expected,
    );
}

#[test]
fn expressions_nest_to_the_limit() {
    check_value(&nest(4990, "+(1, ", "0", ")"), "4990");
    check_value(&nest(4990, "-(", "0", ", 1)"), "-4990");
    check_value(&nest(4990, "id(", "7", ")"), "7");
    check_value(&nest(4990, "do(id(0), ", "7", ")"), "7");
    check_value(&nest(4990, "set(go, ", "7", ")"), "7");
    check_value(&format!("id{}(7)", "(id)".repeat(4990)), "7");
}

#[test]
fn branches_nest_to_the_limit() {
    let chain =
        list(4000, |n| format!("if(==(n, {n}), \"is {n}\", "), "") + "false" + &")".repeat(4000);
    check_value(&format!("fun(n, {chain})(3999)"), "is 3999");
    check_value(&format!("do(define(n, 3998), {chain})"), "is 3998");
    check_value(&nest(4990, "if(go, ", "7", ", 0)"), "7");
    check_value(&nest(4990, "if(", "go", ", 7, false)"), "7");
    check_value(&nest(2400, "if(false, 0, do(id(0), ", "7", "))"), "7");
}

#[test]
fn blocks_nest_to_the_limit_around_a_tall_expression() {
    let tall = nest(63, "id(", "7", ")");
    check_value(&nest(499, "fun(", &tall, ")()"), "7");
    check_value(&nest(499, "do(define(f, fun(", &tall, ")), f())"), "7");
    check_value(&nest(499, "element(array(fun(", &tall, ")), 0)()"), "7");
    check_value(&nest(499, "while(go, ", &format!("set(go, ==(0, {tall}))"), ")"), "false");
    check_value(&nest(200, "fun(while(go, ", "set(go, false)", "))()"), "false");
}

#[test]
fn wide_programs() {
    check_value(&format!("length(array({}))", list(100_000, |n| n.to_string(), ",")), "100000");
    check_value(
        &format!(
            "fun({}, p29999)({})",
            list(30_000, |n| format!("p{n}"), ","),
            list(30_000, |n| n.to_string(), ",")
        ),
        "29999",
    );
    check_value(&format!("do({}, v5)", list(200_000, |n| format!("define(v{n}, {n})"), ",")), "5");
}

#[test]
fn a_tail_call_takes_no_stack() {
    check_value(
        "do(define(down, fun(n, if(==(n, 0), \"done\", down(-(n, 1))))), down(1000000))",
        "done",
    );
}

#[test]
fn the_end_of_a_long_list_is_found_without_its_text() {
    for (nil, item) in [
        ("false", "i"),
        ("0", "i"),
        ("\"nil\"", "i"),
        ("false", "array(0)"),
        ("0", "element(id(names), id(0))"),
    ] {
        let program = format!(
            "do(define(nil, {nil}), define(names, array(id(\"a\"))), define(list, nil), define(i, 0),
                while(<(i, 50000), do(define(list, array({item}, list)), define(i, +(i, 1)))),
                while(if(==(list, nil), false, true),
                  do(define(i, -(i, 1)), define(list, element(list, if(go, 1, 0))))),
                i)"
        );
        check_value(&program.replace("if(go, 1, 0)", "1"), "0");
        check_value(&program, "0");
    }
}

#[test]
fn a_function_with_many_variables_recurses_as_deep_as_in_the_interpreter() {
    let variables = list(1000, |n| format!("define(v{n}, n)"), ",");
    let source = format!(
        "do(define(f, fun(n, do({variables}, if(==(n, 0), 0, +(1, f(-(v999, 1))))))), print(f(700)))"
    );
    check("a.egg", &source, "700");
    assert_eq!(
        Sandbox::with(&[("a.egg", &source)]).eggc(&["run", "--interpret", "a.egg"]).success(),
        "700\n"
    );
}

#[test]
fn the_interpreter_manages_what_the_books_does() {
    let sandbox = Sandbox::with(&[
        ("deep.egg", &format!("print({})", nest(2000, "+(1, ", "0", ")"))),
        ("wide.egg", &format!("print(length(array({})))", "1,".repeat(100_000))),
    ]);
    assert!(sandbox.eggc(&["diff", "."]).success().contains("2 agreed"));
}

#[test]
fn seqalt_programs_long_and_deep() {
    let count = format!("{}; @print(n)", list(10_000, |_| "\"n\" = (n + 1)".into(), "; "));
    check("a.seqalt", &format!("\"n\" = 0; {count}"), "10000");
    check("a.seqalt", &format!("(\"n\" + \"\") = 0; {count}"), "10000");
    check("a.seqalt", &format!("@print(0{})", " + 1".repeat(100_000)), "100000");
    check(
        "a.seqalt",
        &format!("@print([{}] length)", list(100_000, |n| n.to_string(), ", ")),
        "100000",
    );
    check("a.seqalt", &format!("@print{}", nest(4990, "(1 + ", "0", ")")), "4990");
    check("a.seqalt", &format!("@print{}", nest(4990, "(0 ? 1 : ", "7", ")")), "7");
    check("a.seqalt", &format!("@print{}", nest(200, "(@(() => ", "7", ")())")), "7");
}

#[test]
fn operands_in_a_base_case_leave_room_to_recurse() {
    let wide = |count| {
        format!(
            "fun({}, 0)({})",
            list(count, |n| format!("p{n}"), ","),
            list(count, |_| "n".into(), ",")
        )
    };
    for base in [
        wide(150),
        wide(5000),
        nest(60, "*(n, ", "0", ")"),
        nest(30, "g(n, n, n, n, n, n, n, ", "0", ")"),
    ] {
        let f = format!("fun(n, if(==(n, 0), {base}, +(1, f(-(n, 1)))))");
        check_value(
            &format!("do(define(g, fun(a, a, a, a, a, a, a, a, a)), define(f, {f}), f(3000))"),
            "3000",
        );
    }
}

#[test]
fn a_script_may_use_very_many_imported_names() {
    let count = 150_000;
    let sandbox = Sandbox::with(&[
        ("h.mjs", &list(count, |n| format!("export const a{n} = 1;"), "\n")),
        (
            "lib.egg",
            &format!("do({})", list(count, |n| format!("if(true, define(a{n}, 1), 0)"), ",")),
        ),
        ("main.egg", &format!("print(length(array({})))", list(count, |n| format!("a{n}"), ","))),
    ]);
    for import in ["h.mjs", "lib.egg"] {
        sandbox.eggc(&["build", "main.egg", "--import", import, "-o", "out.js"]).success();
        assert_eq!(sandbox.node(&["out.js"]).success(), format!("{count}\n"));
    }
}
