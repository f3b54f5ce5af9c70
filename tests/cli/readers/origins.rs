//! The card says what it has graded, and which file has replaced or broken what.

use super::card::{CHAPTER, Card, EXERCISES, whole};
use crate::support::Sandbox;

#[test]
fn the_card_starts_with_the_function_and_its_file() {
    let (parser, rest) = CHAPTER.split_at(CHAPTER.find("// Evaluating").unwrap());
    let sandbox = Sandbox::with(&[
        ("parser.js", parser),
        ("rest.js", rest),
        ("no-run.js", &rest.replace("function run", "function unused")),
    ]);
    for (files, heading) in [
        (&["parser.js"][..], "Graded: parse(program), from parser.js\n"),
        (&["parser.js", "rest.js"], "Graded: run(program), from rest.js\n"),
        (&["parser.js", "no-run.js"], "Graded: evaluate(parse(program), scope), from no-run.js\n"),
    ] {
        let card = sandbox.eggc(&[&["grade"], files].concat()).stdout;
        assert!(card.starts_with(heading), "{card}");
    }
}

#[test]
fn of_two_whole_interpreters_the_one_that_is_not_graded_is_named() {
    let wrong = whole().replace("  return shown;\n", "");
    let sandbox = Sandbox::with(&[("wrong.js", &wrong), ("right.js", &whole())]);
    let card = Card::of(&sandbox, &["wrong.js", "right.js"]);
    assert_eq!(card.0["graded"]["file"], "right.js");
    let remarks = card.remarks();
    assert!(remarks.starts_with("right.js replaces these definitions of wrong.js"), "{remarks}");
    assert!(remarks.contains("`run`") && remarks.contains("`print`"), "{remarks}");

    for file in ["wrong.js", "right.js"] {
        sandbox.write(file, sandbox.read(file) + "module.exports = { run };");
    }
    let card = Card::of(&sandbox, &["right.js", "wrong.js"]);
    assert_eq!(card.remarks(), "wrong.js has another `run`, which was not graded.");
}

#[test]
fn a_file_that_breaks_what_has_passed_is_named() {
    let sandbox = Sandbox::with(&EXERCISES);
    sandbox.write("egg.js", CHAPTER);
    sandbox.write("comments.js", "const trim = (text) => text.replace(/^#.*/, '');");
    let card = Card::of(&sandbox, &["egg.js", "arrays.js", "comments.js", "set.js"]);
    assert_eq!(card.note(), "This program passes until comments.js is loaded.");
    assert!(
        card.remarks().starts_with("comments.js replaces the `trim` of egg.js."),
        "{:#}",
        card.0
    );
}

#[test]
fn a_bug_of_the_first_file_is_not_blamed_on_a_later_one() {
    let sandbox = Sandbox::with(&EXERCISES);
    sandbox.write("egg.js", CHAPTER.replace("  return shown;\n", ""));
    assert_eq!(Card::of(&sandbox, &["egg.js", "arrays.js", "set.js"]).note(), "");
}

#[test]
fn an_exercise_in_a_copy_of_the_chapter_is_not_lost_without_a_word() {
    let sandbox = Sandbox::with(&[]);
    for (name, exercise) in EXERCISES {
        sandbox.write(name, format!("{CHAPTER}{exercise}"));
    }
    let card = Card::of(&sandbox, &["arrays.js", "comments.js", "set.js"]);
    assert!(
        card.note().starts_with("This program passes until comments.js is loaded."),
        "{:#}",
        card.0
    );
    assert!(card.remarks().contains("`element`"), "{:#}", card.0);
}

#[test]
fn a_finding_names_the_file_of_the_form_that_it_is_about() {
    let sandbox = Sandbox::with(&EXERCISES);
    sandbox.write("egg.js", CHAPTER);
    sandbox.write(
        "set.js",
        EXERCISES[2].1.replace("throw new ReferenceError", "return new ReferenceError"),
    );
    assert_eq!(
        Card::of(&sandbox, &["egg.js", "arrays.js", "set.js"]).note(),
        "This `set` is from set.js."
    );
}
