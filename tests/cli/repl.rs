//! The REPL, through a pipe.

use crate::support::Sandbox;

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
fn an_interrupt_stops_the_entry_and_nothing_else() {
    let sandbox = Sandbox::with(&[]);
    let mut repl = sandbox.start(&["repl"]);
    for endless in ["do(print(\"looping\"), while(true, 0))", "while(true, print(\"looping\"))"] {
        repl.type_line("define(kept, 42)");
        repl.type_line(endless);
        repl.expect("looping");
        repl.signal("INT");
        repl.expect("interrupted");
        repl.type_line("+(kept, 1)");
        assert_eq!(repl.expect(""), "43");
    }
}
