//! `--interpreter`, `--without`, `--keep-going` and `eggc grade`, on interpreters with planted flaws.

use std::sync::LazyLock;

use serde_json::Value;

use crate::support::{NATIVE, Outcome, Sandbox, root};

const NODE: [&str; 2] = ["--interpreter", "node egg.mjs {}"];
/// The same interpreter without a process for each program, which is far quicker.
const FILE: [&str; 2] = ["--interpreter", "file.mjs"];
const PYTHON: [&str; 4] = ["--interpreter", "./python -S egg.py {}", "--without", "javascript"];

/// `python3` may be a version manager's script, which takes ten times as long to start.
static PYTHON_ITSELF: LazyLock<String> = LazyLock::new(|| {
    Sandbox::with(&[]).shell("python3 -c 'import sys; print(sys.executable)'").success()
});

/// Pairs of a text in an interpreter, and what to put in its place.
type Flaw = &'static [(&'static str, &'static str)];

const ZERO_IS_FALSE: Flaw = &[("evaluate(args[0], scope) === false", "!evaluate(args[0], scope)")];
const DEFINE_REACHES_OUT: Flaw =
    &[("scope.names.set(", "(ownerOf(target.name, scope) ?? scope).names.set(")];
const DYNAMIC_SCOPE: Flaw = &[
    ("return operator(", "globalThis.caller = scope; return operator("),
    ("outer: scope }", "outer: globalThis.caller }"),
];
const NO_SET: Flaw = &[("SPECIAL_FORMS.set(\"set\"", "void (\"set\"")];
const NO_ARRAYS: Flaw = &[("array: (", "array2: (")];
const NO_COMMENTS: Flaw = &[("\\s+|#.*", "\\s+")];
const PYTHON_RIGHT_TO_LEFT: Flaw = &[(
    "*[value(arg, scopes) for arg in args]",
    "*[value(arg, scopes) for arg in args[::-1]][::-1]",
)];

/// The reference interpreter as `egg.mjs` and one in Python as `egg.py`, one of them with the flaw.
fn interpreters(flaw: &[(&str, &str)]) -> Sandbox {
    let main = "run(parse((await import('node:fs')).readFileSync(process.argv[2], 'utf8')));";
    let as_run = "export { interpret as run }; const interpret = (text) => run(parse(text));";
    let mut texts: [String; 2] = [
        include_str!("../../src/runtime/reference/egg.js").into(),
        include_str!("interpreter.py").into(),
    ];
    for (right, wrong) in flaw {
        let text = texts.iter_mut().find(|text| text.contains(right)).expect(right);
        *text = text.replace(right, wrong);
    }
    let sandbox = Sandbox::with(&[
        ("egg.mjs", &format!("{}{main}", texts[0])),
        ("file.mjs", &format!("{}{as_run}", texts[0].replace("export function", "function"))),
        ("egg.py", &texts[1]),
    ]);
    std::os::unix::fs::symlink(PYTHON_ITSELF.trim(), sandbox.path("python")).unwrap();
    sandbox
}

fn failing_rows(sandbox: &Sandbox, args: &[&str]) -> Vec<String> {
    let grade = sandbox.eggc(&[&["grade", "--json"], args].concat());
    let card: Value = serde_json::from_str(&grade.stdout).expect(&grade.stderr);
    let rows = card["topics"].as_array().unwrap().iter().filter(|it| it["failure"].is_object());
    let rows: Vec<String> = rows.map(|row| row["topic"].as_str().unwrap().into()).collect();
    assert_eq!(grade.status, Some(i32::from(!rows.is_empty())));
    rows
}

fn fuzz(sandbox: &Sandbox, count: &str, args: &[&str]) -> Outcome {
    sandbox.eggc(&[&["fuzz", "--seed", "1", "--count", count], args].concat())
}

#[test]
fn right_interpreters_pass_everything() {
    let sandbox = interpreters(&[]);
    let card = sandbox.eggc(&[&["grade"][..], &NODE].concat()).success();
    let topics: Vec<_> = card.lines().skip(2).take(11).map(|row| row[..16].trim()).collect();
    assert_eq!(
        topics.join(", "),
        "parsing, evaluation, special forms, environment, functions, scope, errors, javascript, \
         arrays, comments, set"
    );
    assert_eq!(failing_rows(&sandbox, &PYTHON), [""; 0]);
    for args in [&FILE[..], &NODE, &PYTHON] {
        let report = fuzz(&sandbox, "100", &[args, &["--timeout", "60"]].concat()).success();
        assert!(report.ends_with("100 agreed, 0 mismatched, 0 inconclusive\n"), "{report}");
    }
}

#[test]
fn each_flaw_fails_its_row_first_and_shrinks_to_a_short_program() {
    for (flaw, args, row) in [
        (ZERO_IS_FALSE, &FILE[..], "special forms"),
        (DEFINE_REACHES_OUT, &FILE, "scope"),
        (DYNAMIC_SCOPE, &FILE, "scope"),
        (NO_SET, &FILE, "set"),
        (PYTHON_RIGHT_TO_LEFT, &PYTHON, "evaluation"),
    ] {
        let sandbox = interpreters(flaw);
        let rows = failing_rows(&sandbox, args);
        assert_eq!(rows[0], row, "{flaw:?}: {rows:?}");
        let report = fuzz(&sandbox, "500", args).stdout;
        let nodes = report.split("shrunk to ").nth(1).and_then(|it| it.split(' ').next());
        assert!(nodes.expect(&report).parse::<u32>().unwrap() < 15, "{report}");
    }
}

#[test]
fn a_missing_exercise_fails_one_row_and_can_be_left_out() {
    for (flaw, name) in [(NO_ARRAYS, "arrays"), (NO_COMMENTS, "comments"), (NO_SET, "set")] {
        let sandbox = interpreters(flaw);
        assert_eq!(failing_rows(&sandbox, &FILE), [name]);
        assert_eq!(fuzz(&sandbox, "60", &FILE).status, Some(1), "{name}");
        fuzz(&sandbox, "60", &[&FILE[..], &["--without", name]].concat()).success();
    }
}

#[test]
fn an_interpreter_that_hides_its_errors_passes_without_them() {
    let sandbox = interpreters(&[]);
    let hiding = "{ try { run(parse(text)) } catch {} }";
    sandbox.write("file.mjs", sandbox.read("file.mjs").replace("run(parse(text))", hiding));
    let without = [&FILE[..], &["--without", "errors"]].concat();
    assert_eq!(failing_rows(&sandbox, &FILE), ["errors"]);
    assert_eq!(failing_rows(&sandbox, &without), [""; 0]);
    fuzz(&sandbox, "60", &without).success();
}

#[test]
fn the_card_shows_the_rule_and_the_smallest_failing_program() {
    let card = interpreters(ZERO_IS_FALSE).eggc(&[&["grade"][..], &FILE].concat()).stdout;
    let failure = "== special forms\nOnly the value `false` fails a test, so `0` and `\"\"` pass.\n\n\
        Program:\n  print(if(0, \"true\", \"false\"))\n\
        Expected:\n  true\n  (ends normally)\nActual:\n  false\n  (ends normally)\n";
    assert!(card.contains(failure), "{card}");
}

#[test]
fn a_crash_of_a_command_is_told_in_two_lines() {
    for (flaw, args, error, place) in [
        (
            ("return node.value;", "return node.value === 42 ? oops : node.value;"),
            &NODE[..],
            "ReferenceError: oops is not defined",
            "at evaluate (file:",
        ),
        (
            ("else int(node)", "else oops if node == '42' else int(node)"),
            &PYTHON,
            "NameError: name 'oops' is not defined",
            "File \"",
        ),
    ] {
        let card = interpreters(&[flaw]).eggc(&[&["grade"], args].concat()).stdout;
        let actual: Vec<_> = card.split("Actual:\n").nth(1).expect(&card).lines().collect();
        assert!(actual[0].contains(error) && actual[1].trim().starts_with(place), "{card}");
        assert_eq!((actual[2], card.matches("== ").count()), ("", 1), "{card}");
    }
}

#[test]
fn keep_going_reports_each_distinct_program_once() {
    let sandbox = interpreters(&[
        ("operator.mul", "operator.add"),
        ("(\"define\", \"set\")", "(\"define\",)"),
    ]);
    let run = fuzz(&sandbox, "24", &[&PYTHON[..], &["--keep-going"]].concat());
    let mut programs: Vec<_> =
        run.stdout.split("nodes:\n\n").skip(1).map(|it| it.lines().next()).collect();
    let reported = programs.len();
    programs.sort();
    programs.dedup();
    assert!(run.status == Some(1) && reported > 1 && programs.len() == reported, "{run:#?}");
    assert!(run.stdout.contains("24 programs of seed 1"), "{run:#?}");
}

#[test]
fn what_is_left_open_never_counts() {
    let sandbox = interpreters(&[]);
    sandbox.write("p/printed.egg", "print(array(fun(1), +))");
    sandbox.write("p/as-text.egg", "print(length(+(fun(1), \"\")))");
    sandbox.write("p/by-the-host.egg", "print(element(\"\", \"constructor\")(print))");
    sandbox.write("p/line-ends.egg", "\u{FEFF}print(length(\"a\r\nb\"))");
    sandbox.write(
        "p/deep.egg",
        "do(define(f, fun(n, if(<(n, 1), 0, +(1, f(-(n, 1)))))), print(f(900)))",
    );
    for command in ["node egg.mjs {}", "node --stack-size=100 egg.mjs {}"] {
        let report = sandbox.eggc(&["diff", "p", "--interpreter", command]).success();
        assert!(report.contains(" 0 mismatched"), "{report}");
    }
    let report = sandbox.eggc(&["diff", "p/deep.egg", PYTHON[0], PYTHON[1]]).success();
    assert!(report.contains("the stack overflowed (interpreter)"), "{report}");
}

#[test]
fn a_command_that_does_not_work_is_a_usage_error() {
    let sandbox = Sandbox::with(&[("a.egg", "1"), ("egg.py", "import no_such_module")]);
    for command in [&["diff", "a.egg"][..], &["fuzz"], &["grade"]] {
        let with = |other| sandbox.eggc(&[command, &["--interpreter", other]].concat());
        with("python3 egg.py {}").fails(2, "No module named 'no_such_module'");
        with("./missing {}").fails(2, "cannot run");
        with("python3 egg.py").fails(2, "put {} where");
    }
    sandbox.eggc(&["grade"]).fails(2, "--interpreter");
    sandbox.eggc(&["fuzz", "--without", "loops"]).fails(2, "arrays, comments, set");
}

#[test]
fn a_compiler_may_print_a_function_body() {
    let body =
        format!("set -e; code=$('{NATIVE}' build \"$1\"); printf %s \"return $code // end\"");
    let sandbox = Sandbox::with(&[("body.sh", &body)]);
    let compiler = ["--compiler", "sh body.sh {}"];
    assert_eq!(failing_rows(&sandbox, &compiler), [""; 0]);
    fuzz(&sandbox, "40", &compiler).success();
    let hosted = root().join("fixtures/egg/recorded/calls/no-receiver.egg");
    sandbox.eggc(&[&["diff", hosted.to_str().unwrap()][..], &compiler].concat()).success();
}
