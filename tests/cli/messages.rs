//! Errors and warnings, as people and as editors see them.

use serde_json::{Value, json};

use crate::support::{Sandbox, command_for, eggc, finish, programs};

#[test]
fn every_code_in_the_manual_has_an_example() {
    let mut json = String::new();
    for program in programs("diagnostics") {
        let args = command_for(&program);
        let args: Vec<&str> = args.iter().map(String::as_str).collect();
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
fn ordinary_programs_get_no_warnings() {
    assert_eq!(eggc(&["check", "fixtures/examples"]).success(), "");
    assert_eq!(
        eggc(&["check", "fixtures/bench", "--language=egg", "--import=eggc/extras"]).success(),
        ""
    );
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
fn check_reports_every_file_and_the_worst_status() {
    let sandbox = Sandbox::with(&[("a.egg", "x"), ("b.egg", "1"), ("c/d.egg", "(")]);
    let check = sandbox.eggc(&["check", "."]);
    ["a.egg:1:1", "d.egg:1:1", "2 of 3 files"].iter().for_each(|text| check.fails(1, text));
    let check = sandbox.eggc(&["check", "missing.egg", "a.egg"]);
    ["cannot read missing.egg", "a.egg:1:1"].iter().for_each(|text| check.fails(2, text));
}
