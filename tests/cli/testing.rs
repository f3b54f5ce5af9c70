//! `eggc test`.

use serde_json::Value;

use crate::support::Sandbox;

const READER: &str = include_str!("../../fixtures/readers/chapter.js");
const COMMENTS: &str = include_str!("../../fixtures/readers/comments.js");

#[test]
fn each_program_with_an_out_file_is_compared_with_it() {
    let sandbox = Sandbox::with(&[
        ("sum.egg", "#import \"./lib.egg\"\nprint(+(one, 2))"),
        ("sum.out", "3\n"),
        ("lib.egg", "define(one, 1)"),
        ("more/wrong.egg", "do(print(1), print(2))"),
        ("more/wrong.out", "1\n3\n"),
    ]);
    let run = sandbox.eggc(&["test"]);
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.contains("wrong.egg\n  --- expected\n  +++ actual\n"), "{run:#?}");
    assert!(run.stdout.contains("   1\n  -3\n  +2\n"), "{run:#?}");
    assert!(
        run.stdout.ends_with("2 tests: 1 passed, 1 failed; 1 program without a .out file\n"),
        "{run:#?}"
    );
    for mode in [&[][..], &["-O"], &["--interpret"]] {
        let passed = sandbox.eggc(&[&["test", "sum.egg"], mode].concat()).success();
        assert_eq!(passed, "1 test: 1 passed, 0 failed\n");
    }

    let report: Value = serde_json::from_str(&sandbox.eggc(&["test", "--json"]).stdout).unwrap();
    assert_eq!([&report["passed"], &report["failed"], &report["withoutOut"]], [1, 1, 1]);
    assert_eq!(report["results"][0]["actual"]["output"], "1\n2\n");
}

#[test]
fn the_last_line_says_how_a_program_ends() {
    for (program, out, passes) in [
        ("do(print(1), x)", "1\n!! ReferenceError: Undefined binding: x\n", true),
        ("do(print(1), x)", "1\n!! ReferenceError\n\n", true),
        ("do(print(1), x)", "1\n!! ReferenceError: Undefined binding: y\n", false),
        ("do(print(1), x)", "1\n!! TypeError\n", false),
        ("do(print(1), x)", "1\n", false),
        ("print(1)", "1\n!! TypeError\n", false),
        ("print(1", "!! rejected\n", true),
        ("print(1", "", false),
        ("print(\"!! TypeError\")", "!! TypeError\n", true),
        ("do(print(1), print(\"é\"))", "\u{FEFF}1\r\né", true),
        ("print(1)", "1\n\n", false),
    ] {
        let run = Sandbox::with(&[("a.egg", program), ("a.out", out)]).eggc(&["test"]);
        assert_eq!(run.status, Some(i32::from(!passes)), "{program} {out:?} {run:#?}");
    }
    let sandbox = Sandbox::with(&[("a.egg", "print(\"é\")")]);
    sandbox.write(
        "a.out",
        "\u{FEFF}é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    sandbox.eggc(&["test"]).success();
}

#[test]
fn an_in_file_is_the_standard_input() {
    let sandbox = Sandbox::with(&[
        (
            "io.mjs",
            "import { readFileSync } from 'node:fs'; export const all = () => readFileSync(0, 'utf8');",
        ),
        ("a.egg", "#import \"./io.mjs\"\nprint(length(all()))"),
        ("a.in", "\u{FEFF}four"),
        ("a.out", "4\n"),
        ("b.egg", "print(length(all()))"),
        ("b.out", "0\n"),
    ]);
    sandbox.eggc(&["test", "--import", "io.mjs"]).success();
}

#[test]
fn what_a_difference_cannot_show_is_told() {
    let sandbox =
        Sandbox::with(&[("a.egg", "print(1)"), ("a.out", "1 \r\n"), ("b.egg", "print(\"é\")")]);
    sandbox.write("b.out", b"\xE9\n");
    let told = sandbox.eggc(&["test"]).stdout;
    assert!(
        told.contains(r#"it is "1\n", not "1 \n""#) && told.contains("save it as UTF-8"),
        "{told}"
    );
}

#[test]
fn how_a_readers_function_looks_never_counts() {
    let sandbox = Sandbox::with(&[("egg.js", READER), ("a.egg", "print(print)"), ("b.egg", "1")]);
    sandbox.eggc(&["test", "--update", "a.egg", "b.egg"]).success();
    assert!(sandbox.eggc(&["test", "--interpreter", "egg.js"]).success().contains("1 skipped"));
}

#[test]
fn a_hang_fails_and_is_never_recorded() {
    let sandbox = Sandbox::with(&[("a.egg", "do(print(1), while(true, 1))"), ("a.out", "1\n")]);
    for update in [&[][..], &["--update"]] {
        let run = sandbox.eggc(&[&["test", "a.egg", "--timeout", "1"], update].concat());
        assert!(
            run.status == Some(1) && run.stdout.starts_with("failed: a.egg: the time ran out"),
            "{run:#?}"
        );
    }
    assert_eq!(sandbox.read("a.out"), "1\n");
}

#[test]
fn finding_no_test_is_no_success() {
    let sandbox = Sandbox::with(&[("a.egg", "1")]);
    sandbox.eggc(&["test"]).fails(2, "found no test");
    sandbox.eggc(&["test", "--update"]).fails(2, "found no test");
    sandbox.eggc(&["test", "missing.egg"]).fails(2, "cannot read missing.egg");
    assert_eq!(sandbox.files(), ["a.egg"]);
}

#[test]
fn update_writes_for_named_files_and_for_those_that_have_one() {
    let sandbox = Sandbox::with(&[
        ("new.egg", "do(print(1), x)"),
        ("all/old.egg", "print(2)"),
        ("all/old.out", "1\n"),
        ("all/same.egg", "print(3)"),
        ("all/same.out", "3\r\n"),
        ("all/lib.egg", "1"),
    ]);
    let told = sandbox.eggc(&["test", "--update", "new.egg", "all"]).success();
    assert!(
        told.starts_with("updated: new.out, which now ends in `!! Ref")
            && told.contains("old.out\n"),
        "{told}"
    );
    assert!(
        told.ends_with("3 tests: 2 updated, 1 unchanged; 1 program without a .out file\n"),
        "{told}"
    );
    assert_eq!(sandbox.read("new.out"), "1\n!! ReferenceError: Undefined binding: x\n");
    assert_eq!([sandbox.read("all/old.out"), sandbox.read("all/same.out")], ["2\n", "3\r\n"]);
    assert!(!sandbox.path("all/lib.out").exists());
    sandbox.eggc(&["test"]).success();

    sandbox.eggc(&["test", "--update", "new.out"]).fails(2, "name new.egg instead");
    sandbox.write("new.seqalt", "1");
    sandbox.eggc(&["test", "--update"]).fails(2, "two programs would share it");
}

#[test]
fn a_readers_egg_is_judged_as_on_the_card() {
    let sandbox = Sandbox::with(&[
        ("egg.js", READER),
        ("more.js", &format!("{READER}{COMMENTS}topScope['%'] = (a, b) => a % b;")),
        ("typo.js", &READER.replace("new ReferenceError", "new ReferenceEror")),
        ("fails.egg", "do(print(1), x)"),
        ("fails.out", "1\n!! ReferenceError: Undefined binding: x\n"),
        ("rest.egg", "#import \"eggc/extras\"\nprint(%(7, 4))"),
        ("rest.out", "3\n"),
    ]);
    let told = sandbox.eggc(&["test", "--interpreter", "egg.js"]).success();
    assert!(told.ends_with("1 passed, 0 failed, 1 skipped\n"), "{told}");
    let extras = |file| sandbox.eggc(&["test", "--interpreter", file, "--import", "eggc/extras"]);
    assert_eq!(extras("more.js").success(), "2 tests: 2 passed, 0 failed\n");
    assert_eq!(extras("egg.js").status, Some(1));
    let run = sandbox.eggc(&["test", "fails.egg", "--interpreter", "typo.js"]);
    assert!(
        run.status == Some(1) && run.stdout.contains("ReferenceEror is not defined"),
        "{run:#?}"
    );
}
