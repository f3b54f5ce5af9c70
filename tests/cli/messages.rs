//! Errors and warnings, as people and as editors see them.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Sandbox, assert_golden, eggc, finish, programs, root};

#[test]
fn diagnostics() {
    let mut json = String::new();
    for program in programs("diagnostics") {
        let text = String::from_utf8_lossy(&fs::read(root().join(&program)).unwrap()).into_owned();
        let command = text.lines().next().and_then(|line| line.strip_prefix("# eggc "));
        let args: Vec<&str> = command.unwrap_or("check").split(' ').chain([&*program]).collect();
        let outcome = eggc(&args);
        outcome.fails(1, "fixtures/diagnostics");
        assert_golden(&program, "stderr", &outcome.stderr);

        let as_json = eggc(&[&args[..], &["--message-format=json"]].concat());
        json += &(as_json.stdout + &as_json.stderr);
    }
    let manual = include_str!("../../docs/messages.md").split("## Errors at run time").next();
    for row in manual.unwrap().lines().filter(|line| line.starts_with("| `")) {
        let code = row.split('`').nth(1).unwrap();
        assert!(json.contains(&format!(r#""code":"{code}""#)), "there is no example of {code}");
    }
}

#[test]
fn run_time_errors() {
    for program in programs("failures") {
        let run = eggc(&["run", &program]);
        assert_eq!(run.status, Some(1), "{program}");
        assert_golden(&program, "stderr", &run.stderr);
    }
}

#[test]
fn ordinary_programs_get_no_warnings() {
    let imports = [
        "--import=eggc/extras",
        "--import=fixtures/examples/canvas/turtle.mjs",
        "--import=fixtures/examples/clicker/widgets.mjs",
        "--import=fixtures/examples/fractions/fractions.egg",
        "--import=fixtures/examples/input/input.mjs",
    ];
    assert_eq!(eggc(&[&["check", "fixtures/examples"][..], &imports].concat()).success(), "");
    assert_eq!(eggc(&["check", "fixtures/bench", "--language=egg", imports[0]]).success(), "");
    assert_eq!(eggc(&["check", "fixtures/bench", "--language=seqalt"]).success(), "");
}

#[test]
fn json_has_positions_in_characters_and_in_utf16() {
    let sandbox = Sandbox::with(&[("a.egg", "do(1,\n \"😀\", pritn)")]);
    let check = sandbox.eggc(&["check", "a.egg", "--message-format", "json"]);
    assert_eq!((check.status, &*check.stderr), (Some(1), ""));
    let mut message: Value = serde_json::from_str(&check.stdout).unwrap();
    assert!(message["rendered"].take().as_str().unwrap().contains("a.egg:2:7"));
    let (start, end) = (
        json!({"line": 2, "column": 7, "utf16Column": 8}),
        json!({"line": 2, "column": 12, "utf16Column": 13}),
    );
    let expected = json!({
        "severity": "warning", "code": "undefined-name", "message": "`pritn` is not defined",
        "file": "a.egg", "line": 2, "column": 7, "help": "did you mean `print`?", "rendered": null,
        "labels": [{"message": "", "start": start, "end": end}],
    });
    assert_eq!(message, expected);
}

#[test]
fn colour_follows_the_environment() {
    let sandbox = Sandbox::with(&[("a.egg", "(")]);
    let is_coloured = |variables: &[&str]| {
        let mut command = sandbox.eggc_command(&["check", "a.egg"]);
        finish(command.envs(variables.iter().map(|name| (name, "1"))), b"").stderr.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sandbox = Sandbox::with(&[(
        "a\x1b[2J.egg",
        "do(define(f\x07, fun(+(1, x\x1b\u{9b}\u{202e}))), f\x07())",
    )]);
    for command in ["check", "run"] {
        let outcome = sandbox.eggc(&[command, "a\x1b[2J.egg"]);
        outcome.fails(1, "x\\u{1b}\\u{9b}\\u{202e}");
        assert!(!outcome.stderr.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{outcome:?}");
    }
}

#[test]
fn check_reports_every_file_and_the_worst_status() {
    let sandbox = Sandbox::with(&[("a.egg", "x"), ("b.egg", "1"), ("c/d.egg", "(")]);
    let check = sandbox.eggc(&["check", "."]);
    ["a.egg:1:1", "d.egg:1:1", "2 of 3 files"].iter().for_each(|text| check.fails(1, text));
    let check = sandbox.eggc(&["check", "missing.egg", "a.egg"]);
    ["cannot read missing.egg", "a.egg:1:1"].iter().for_each(|text| check.fails(2, text));
}
