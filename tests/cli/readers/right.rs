//! Right implementations in unlike styles. None of `grade`, `diff` and `fuzz` may accuse them.

use super::card::{Card, whole};
use crate::support::{Sandbox, root};

pub const COMPILER: &str = include_str!("../../../fixtures/readers/right/compiler.js");
const CLOSURES: &str = include_str!("../../../fixtures/readers/right/closures.js");
const CLASSES: &str = include_str!("../../../fixtures/readers/right/classes.js");

pub const AS_COMMAND: &str =
    "console.log(compile(require('fs').readFileSync(process.argv[2], 'utf8')));";

fn assert_right(text: &str, option: [&str; 2], programs: &str) {
    let deep = "do(define(down, fun(n, if(==(n, 0), 0, do(print(n), down(-(n, 1)))))), down(30))";
    let sandbox = Sandbox::with(&[("egg.js", text), ("deep.egg", deep)]);
    let card = Card::of(&sandbox, &option);
    card.assert_perfect();
    assert_eq!(card.remarks(), "");

    let examples = root().join("fixtures/examples");
    sandbox.eggc(&[&["diff", examples.to_str().unwrap()][..], &option].concat()).success();
    assert!(
        sandbox.eggc(&[&["diff", "deep.egg"][..], &option].concat()).success().contains("1 agreed")
    );
    sandbox.eggc(&[&["fuzz", "--seed", "1", "--count", programs][..], &option].concat()).success();
}

const FILE: [&str; 2] = ["--interpreter", "egg.js"];

#[test]
fn scope_objects() {
    assert_right(&whole(), FILE, "300");
}

#[test]
fn closures() {
    assert_right(CLOSURES, FILE, "300");
}

#[test]
fn classes_and_maps() {
    assert_right(CLASSES, FILE, "300");
}

#[test]
fn a_compiler_through_compile() {
    assert_right(COMPILER, ["--compiler", "egg.js"], "300");
}

#[test]
fn a_compiler_through_run() {
    assert_right(
        &format!("{COMPILER}const run = (text) => Function(compile(text))();"),
        FILE,
        "300",
    );
}

#[test]
fn a_compiler_that_copies_the_text_of_its_print() {
    let copying = COMPILER.replace(
        "const HELPERS =",
        "const topScope = { print: (value) => (console.log(value), value) };\nconst helpers = () =>",
    );
    let copying = copying
        .replace(
            r#""print", (value) => (console.log(value), value)"#,
            r#""print", ${topScope.print}"#,
        )
        .replace("${HELPERS}", "${helpers()}");
    assert!(copying.contains("${topScope.print}"));
    assert_right(&copying, ["--compiler", "egg.js"], "50");
}

#[test]
fn a_compiler_as_a_command() {
    assert_right(&format!("{COMPILER}{AS_COMMAND}"), ["--compiler", "node egg.js {}"], "30");
}
