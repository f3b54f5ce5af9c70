//! The REPL, through a pipe.

use crate::support::{EGGC, Sandbox, finish};

#[test]
fn entries_behave_as_one_do() {
    let entries = "define(f, fun(x, +(x, later)))\ndefine(later, 2)\nf(5)\ndefine(+, *)\nf(5)\nset(later, 3)\nfun(set(true, f(5)))()\ntrue\n";
    let lines = Sandbox::with(&[]).pipe(&["repl"], entries).success();
    assert_eq!(lines, "[Function: f]\n2\n7\n[Function: $multiply]\n10\n3\n15\n15\n");
}

#[test]
fn an_entry_goes_on_while_a_call_or_a_string_is_open() {
    let entries =
        "print(+(1, # one\n\n  2))\n\n# only a comment\nlength(\"a\n\nb\")\ndefine(:x, 1)\n:x";
    assert_eq!(Sandbox::with(&[]).pipe(&["repl"], entries).success(), "3\n3\n4\n1\n1\n");
}

#[test]
fn errors_keep_the_bindings() {
    let repl = Sandbox::with(&[])
        .pipe(&["repl"], "do(define(x, 1), oops)\nprnt(x)\n1 2\n:load nowhere.egg\n:js\nx\nprint(");
    assert_eq!((repl.status, &*repl.stdout), (Some(1), "1\n"));
    for text in [
        "Undefined binding: oops",
        "did you mean `print`",
        "<entry>:1:3",
        "cannot read nowhere.egg",
        ":js needs",
        "never closed",
    ] {
        assert!(repl.stderr.contains(text), "{}", repl.stderr);
    }
}

#[test]
fn commands_and_imports() {
    let sandbox = Sandbox::with(&[
        ("my lib.egg", "define(n, twice(2))"),
        ("h.mjs", "console.log('loaded'); export const twice = (n) => 2 * n"),
    ]);
    let entries = ":load my lib.egg\n:js *(n,\n 2)\n:ast n\n:help\n:quit\nprint(\"too late\")";
    let output = sandbox.pipe(&["repl", "--import", "h.mjs"], entries).success();
    assert!(output.starts_with("loaded\n4\n") && !output.contains("too late"), "{output}");
    for text in ["return n * 2;", "{\"type\": \"word\", \"name\": \"n\"}", ":load FILE"] {
        assert!(output.contains(text), "{output}");
    }
}

#[test]
fn a_timer_prints_without_waiting_for_an_entry() {
    let sandbox =
        Sandbox::with(&[("h.mjs", "export const later = (k) => void setTimeout(() => k(), 20)")]);
    let mut repl = sandbox.start(&["repl", "--import", "h.mjs"]);
    repl.type_line("later(fun(print(\"ring\")))");
    assert_eq!(repl.expect("ring"), "ring");
}

#[test]
fn piped_input_is_decoded_as_a_file_is() {
    let text = "define(é, \"a\n上\")\nlength(é)\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect()
    };
    let sandbox = Sandbox::with(&[]);
    let repl = |args: &[&str], input: &[u8]| {
        finish(&mut sandbox.command(&EGGC, &[&["repl"], args].concat()), input)
    };
    for input in [
        format!("\u{FEFF}{text}").into_bytes(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(repl(&[], &input).success(), "'a\\n上'\n3\n");
    }
    assert_eq!(repl(&["--encoding", "latin1"], b"\"caf\xE9\"").success(), "'café'\n");

    let bad = repl(&[], b"define(x, 1)\ndo(\"\xE9\",\n set(x, 2))\nx\n");
    assert!(bad.stdout == "1\n1\n" && bad.stderr.contains("byte 0xE9"), "{bad:?}");
}

#[test]
fn load_takes_what_tab_completes() {
    let sandbox = Sandbox::with(&[("home/a.egg", "1"), ("my file.egg", "2")]);
    let entries = ":load ~/a.egg\n:load my\\ file.egg\n:load \"my file.egg\n:load 'my file.egg'\n";
    let mut command = sandbox.command(&EGGC, &["repl"]);
    assert_eq!(
        finish(
            command.envs(["HOME", "USERPROFILE"].map(|name| (name, sandbox.path("home")))),
            entries.as_bytes()
        )
        .success(),
        "1\n2\n2\n2\n"
    );
}
