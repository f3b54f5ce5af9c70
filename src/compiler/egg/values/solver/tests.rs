use crate::compiler::egg::forms::MAIN;
use crate::compiler::egg::testing;
use crate::compiler::egg::values::Kinds;

/// All that the program's last step may yield.
#[track_caller]
fn check(steps: &str, expected: &str) {
    let names = [
        (Kinds::NUMBER, "number"),
        (Kinds::STRING, "string"),
        (Kinds::TRUE, "true"),
        (Kinds::FALSE, "false"),
        (Kinds::UNDEFINED, "undefined"),
        (Kinds::ARRAY, "array"),
        (Kinds::DICTIONARY, "dictionary"),
        (Kinds::FUNCTION, "function"),
        (Kinds::OTHER, "other"),
    ];
    testing::analyse(&format!("do(define(c, <(random(), 1)), {steps})"), |analysis| {
        let value = analysis.values[analysis.program.body(MAIN)];
        let found: Vec<_> =
            names.iter().filter(|(kinds, _)| value.may_be(*kinds)).map(|it| it.1).collect();
        assert_eq!(found.join(" "), expected, "{steps}");
    });
}

#[track_caller]
fn check_reaches_host(text: &str, expected: bool) {
    testing::analyse(text, |analysis| assert_eq!(analysis.values.reaches_host, expected, "{text}"));
}

#[test]
fn values_flow_through_branches_and_variables() {
    check("if(c, 1, \"a\")", "number string");
    check("define(x, 1), set(x, false), x", "number false");
    check("while(c, 1)", "false");
    check("nowhere", "");
}

#[test]
fn a_function_has_one_description_for_all_its_callers() {
    check("define(id, fun(x, x)), id(\"a\"), id(1)", "number string");
    check("define(apply, fun(f, f())), apply(fun(array()))", "array");
    check("define(loop, fun(loop())), loop()", "");
}

#[test]
fn a_short_array_has_a_description_for_each_element() {
    check("element(array(1, \"a\"), 1)", "string");
    check("element(array(1), 5)", "undefined");
    check(
        "define(cons, fun(a, b, array(a, b))), cons(\"a\", 1), element(cons(1, \"a\"), 0)",
        "number",
    );
}

#[test]
fn a_test_rules_false_out() {
    check("define(x, if(c, 1, false)), if(x, x, 2)", "number");
}

#[test]
fn a_test_rules_false_out_of_a_field_until_that_may_change() {
    let start = "define(p, array(if(c, 1, false))), define(clear, fun(put(p, 0, false)))";
    check(&format!("{start}, if(element(p, 0), element(p, 0), 2)"), "number");
    check(&format!("{start}, if(element(p, 0), do(clear(), element(p, 0)), 2)"), "number false");
}

#[test]
fn each_literal_key_has_its_own_description() {
    let start = r#"define(d, dict()), put(d, "a", 1), put(d, "b", "text")"#;
    check(&format!(r#"{start}, element(d, "a")"#), "number");
    check(&format!(r#"{start}, element(d, "c")"#), "undefined");
    check(&format!(r#"{start}, put(d, +("", c), true), element(d, "a")"#), "number true");
}

#[test]
fn the_common_methods_are_known() {
    check(r#"send("abc", "slice", 1)"#, "string");
    check(r#"element(send("a b", "split", " "), 0)"#, "string undefined");
    check(r#"send(array(1), "reduce", fun(sum, x, i, all, "a"), 0)"#, "number string");
}

#[test]
fn only_some_keys_lead_to_the_host() {
    check_reaches_host("element(array(1), 0)", false);
    check_reaches_host("element(array(1), \"constructor\")", true);
    check_reaches_host("document", true);
    check_reaches_host(r#"element(if(random(), dict(), false), "link")"#, false);
    check_reaches_host(r#"element("text", "link")"#, true);
    check_reaches_host(r#"send("text", "slice", 1)"#, false);
    check_reaches_host(r#"send("text", "match", 1)"#, true);
}
