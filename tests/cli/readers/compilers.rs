//! What the card tells the author of a compiler.

use super::card::{Card, whole};
use super::right::{AS_COMMAND, COMPILER};
use crate::support::Sandbox;

fn with_slip(right: &str, wrong: &str) -> String {
    assert!(COMPILER.contains(right), "{right}");
    COMPILER.replace(right, wrong)
}

#[test]
fn a_finding_shows_the_code_and_the_place_of_its_error() {
    let compiler = with_slip("; return false; })()", "; return fals; })()");
    let skipped = ["--without", "arrays,comments,set,javascript,errors"];
    for (ending, args) in [
        ("", &["egg.js"][..]),
        ("const run = (text) => new Function(compile(text))();", &["egg.js"]),
        ("const run = (text) => eval(`(() => {${compile(text)}})()`);", &["egg.js"]),
        (AS_COMMAND, &["--compiler", "node egg.js {}"]),
    ] {
        let sandbox = Sandbox::with(&[("egg.js", &format!("{compiler}{ending}"))]);
        let card = Card::of(&sandbox, &[args, &skipped].concat());
        let code = card.0["findings"][0]["code"].as_str().expect(ending);
        let lines: Vec<&str> = code.lines().collect();
        let caret = lines.iter().position(|line| line.contains('^')).expect(code);
        assert!(
            lines[caret - 1][lines[caret].find('^').unwrap()..].starts_with("return fals;"),
            "{code}"
        );
        assert!(code.starts_with("  …\n") && !code.contains("builtins"), "{code}");
        assert!(card.note().contains("`eggc build try.egg`"), "{:#}", card.0);
    }
}

#[test]
fn an_error_in_the_code_is_not_placed_in_the_compiler() {
    let compiler = with_slip(r#"["false", ...parts].join(", ")"#, r#"parts.join(", ")"#);
    let card = Sandbox::with(&[("egg.js", &compiler)]).eggc(&["grade", "egg.js"]).stdout;
    assert!(card.contains("^ the error is here") && !card.contains("egg.js:"), "{card}");
}

#[test]
fn only_the_programs_code_is_shown_as_the_compilers() {
    let compiler = with_slip("; return false; })()", "; })()").replace(
        "function write(tree) {",
        "const same = (it) => it;\nfunction write(tree) { Function('same(1)')();",
    );
    let card = Card::of(&Sandbox::with(&[("egg.js", &compiler)]), &["egg.js"]);
    assert!(card.0["findings"][0]["code"].as_str().unwrap().contains("while ("), "{:#}", card.0);
}

#[test]
fn a_string_that_is_not_escaped_is_told_as_that() {
    let compiler = with_slip("JSON.stringify(tree.value)", r#"`"${tree.value}"`"#);
    let card = Card::of(&Sandbox::with(&[("egg.js", &compiler)]), &["egg.js"]);
    assert!(card.rules().len() == 1 && card.note().contains("JSON.stringify"), "{:#}", card.0);
}

#[test]
fn later_rows_need_only_a_call_of_print() {
    let inline = r#"if (form === "print") return `console.log(${parts[0]})`;
        if (form === "do")"#;
    let compiler =
        with_slip(r#"if (form === "do")"#, inline).replace(r#"set("print""#, r#"set("unused""#);
    let card = Card::of(&Sandbox::with(&[("egg.js", &compiler)]), &["egg.js"]);
    assert_eq!(card.rows("failed"), "environment", "{:#}", card.0);
    assert!(
        card.rows("ok").contains("special forms") && card.0["passed"].as_u64() > Some(200),
        "{:#}",
        card.0
    );
}

#[test]
fn a_compile_beside_run_is_pointed_out() {
    let sandbox = Sandbox::with(&[("egg.js", &(whole() + "const compile = () => '';"))]);
    assert!(Card::of(&sandbox, &["egg.js"]).remarks().contains("There is a `compile` too"));
}

#[test]
fn a_compilers_commonest_bugs_get_their_own_rules() {
    let compiler = |string: &str, operation: &str| {
        let write = format!(
            "function write({{ type, value, name, operator, args }}) {{
               if (type == 'value') return typeof value == 'string' ? {string} : value;
               if (type == 'word') return `scope[${{JSON.stringify(name)}}]`;
               const parts = args.map(write);
               if (/^[-+*]$/.test(operator.name) && args.length == 2) return {operation};
               if (specialForms[operator.name]) return `evaluate(${{JSON.stringify(arguments[0])}}, scope)`;
               return `${{write(operator)}}(${{parts}})`;
             }}
             const compile = (tree) => `const scope = Object.create(topScope); return ${{write(tree)}}`;"
        );
        Card::of(&Sandbox::with(&[("egg.js", &(whole() + &write))]), &["--compiler", "egg.js"])
    };
    let (quoted, grouped) = ("JSON.stringify(value)", "`(${parts.join(operator.name)})`");
    assert!(compiler("value", grouped).rules().contains(&"A string evaluates to its text."));
    let ungrouped = compiler(quoted, "parts.join(operator.name)");
    assert!(ungrouped.rules().iter().any(|rule| rule.contains("as if it stood in parentheses")));
}

#[test]
fn a_compiler_may_take_text_or_trees() {
    let helpers = whole().replace("function run(", "function unused(").replace("evaluate", "walk");
    let of_trees =
        "const compile = (tree) => `return walk(${literal(tree)}, Object.create(topScope))`;";
    let of_text = of_trees.replace("literal(tree)", "literal(parse(tree))");
    let literal = "const literal = (tree) => JSON.stringify(tree, (_, it) => it === Infinity ? '∞' : it).replaceAll('\"∞\"', '1e999');";
    for compiler in [of_trees, &of_text] {
        let sandbox = Sandbox::with(&[("egg.js", &format!("{helpers}{literal}\n{compiler}"))]);
        Card::of(&sandbox, &["egg.js"]).assert_perfect();
    }
}
