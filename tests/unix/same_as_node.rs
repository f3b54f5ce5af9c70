//! A program under `run`, `repl` and `diff` behaves as its built module does under plain Node.

use crate::support::{Sandbox, eggc};

/// Compares the bytes of output and the exit status of each command with plain Node's.
#[track_caller]
fn check(host: &str, source: &str, expected: &str) {
    let sandbox = Sandbox::with(&[("a.egg", &format!("do({source}, 0)")), ("h.mjs", host)]);
    sandbox.eggc(&["build", "a.egg", "--import", "h.mjs", "-o", "a.mjs"]).success();
    let observe =
        |command: &str| sandbox.shell(&format!("({command}; echo status $?) | cat -v")).success();
    assert_eq!(observe("node a.mjs"), expected);
    assert_eq!(observe("\"$EGGC\" run a.egg --import h.mjs"), expected);
    assert_eq!(observe("\"$EGGC\" run a.egg --import h.mjs --interpret"), expected);
    let repl = observe("\"$EGGC\" repl --import h.mjs < a.egg");
    assert!(repl.replacen("0\n", "", 1) == expected || repl == expected, "{repl}");
    assert!(sandbox.eggc(&["diff", "a.egg", "--import", "h.mjs"]).success().contains("1 agreed"));
}

#[test]
fn standard_output_is_nodes_own() {
    check(
        "export const say = (s, k) => process.stdout.write(s, () => k())",
        "say(\"a\", fun(print(\"b\")))",
        "ab\nstatus 0\n",
    );
    check(
        "export const byte = (n) => process.stdout.write(Uint8Array.of(n))",
        "byte(200)",
        "M-Hstatus 0\n",
    );
    check(
        "export const hex = (s) => process.stdout.write(s, 'hex')",
        "hex(\"4142\")",
        "ABstatus 0\n",
    );
    check("export const { group } = console", "group(\"g\"), print(1)", "g\n  1\nstatus 0\n");
    check(
        "import { writeSync } from 'node:fs'; writeSync(1, '{\\n'); export const raw = (s) => writeSync(1, s)",
        "raw(\"x\"), print(1)",
        "{\nx1\nstatus 0\n",
    );
}

#[test]
fn the_process_is_nodes_own() {
    check("export const then = () => 5", "print(then())", "5\nstatus 0\n");
    check("export const { exit } = process", "print(1), exit(3), print(2)", "1\nstatus 3\n");
    check("console.log(1); process.exit(4); export const x = 1", "x", "1\nstatus 4\n");
    check("export const code = (n) => (process.exitCode = n)", "code(5)", "status 5\n");
    check(
        "export const later = (k) => setTimeout(() => k(), 50)",
        "later(fun(print(2))), print(1)",
        "1\n2\nstatus 0\n",
    );
    check(
        "process.on('uncaughtException', (e) => console.log(e.message)); export const later = (k) => setTimeout(() => k(), 50)",
        "later(fun(a, a))",
        "Wrong number of arguments\nstatus 0\n",
    );
}

#[test]
fn a_hosts_promises_wait_for_the_program() {
    let sandbox =
        Sandbox::with(&[("h.mjs", "Promise.resolve(2).then(console.log); export const x = 1")]);
    for mode in [&[][..], &["--interpret"]] {
        assert_eq!(
            sandbox
                .eggc(&[&["run", "-e", "print(x)", "--import", "h.mjs"], mode].concat())
                .success(),
            "1\n2\n"
        );
    }
}

#[test]
fn an_error_in_a_program_with_hosts_has_its_position() {
    let sandbox =
        Sandbox::with(&[("h.mjs", "export const x = 1"), ("bad.mjs", "export const y = z")]);
    sandbox.eggc(&["run", "-e", "+(x, oops)", "--import", "h.mjs"]).fails(1, "<code>:1:6");
    sandbox.write("a.egg", "1");
    for command in [&["run", "a.egg"][..], &["diff", "a.egg"], &["repl"]] {
        let outcome =
            sandbox.eggc(&[command, &["--import", "h.mjs", "--import", "bad.mjs"]].concat());
        outcome.fails(2, "bad.mjs:1:18: ReferenceError");
        assert!(!outcome.stderr.contains("Install"));
    }
}

#[test]
fn print_looks_console_log_up_last() {
    let hook = "const { log } = console; console.log = (v) => log(`>${v}`); return 1";
    check(&format!("export function hook() {{ {hook} }}"), "print(hook())", ">1\nstatus 0\n");
    let egg =
        format!("print(element(element(array(), \"constructor\"), \"constructor\")(\"{hook}\")())");
    let seqalt = format!("@print(@(\"\" ([] . constructor . constructor) \"{hook}\")())");
    let sandbox = Sandbox::with(&[("a.egg", &egg), ("b.seqalt", &seqalt)]);
    for file in ["a.egg", "b.seqalt"] {
        assert_eq!(sandbox.eggc(&["run", file]).success(), ">1\n");
    }
    assert!(sandbox.eggc(&["diff", "."]).success().contains("2 agreed"));
}

#[test]
fn a_function_that_the_host_reassigns_is_no_constant() {
    for change in [
        "(f) = null",
        "[(f)] = [0]",
        "({ a: ((f)) } = {})",
        "f++",
        "for ((f) of [0]);",
        "eval('f = 0')",
    ] {
        let host =
            format!("export function f() {{ return 1 }} export function spoil() {{ {change} }}");
        check(&host, "spoil(), print(f())", "1\nstatus 0\n");
    }
}

#[test]
fn current_syntax_is_accepted() {
    let host =
        "export async function f() { using a = null; await using b = null; return /[\\p{L}--a]/v }";
    Sandbox::with(&[("h.mjs", host)])
        .eggc(&["build", "-e", "f", "--format", "esm", "--import", "h.mjs"])
        .success();
}

#[test]
fn packages_are_imported_by_name() {
    let sandbox = Sandbox::with(&[
        ("node_modules/twice/package.json", r#"{"exports": {"import": "./lib.mjs"}}"#),
        ("node_modules/twice/lib.mjs", "export const twice = (s) => s + s"),
        ("node_modules/old/index.js", "exports.x = 1"),
        ("a.egg", "print(twice(basename(\"a/b\")))"),
    ]);
    let with_imports = |args: &[&str]| {
        sandbox
            .eggc(&[args, &["a.egg", "--import", "node:path", "--import", "twice"]].concat())
            .success()
    };
    assert_eq!([with_imports(&["run"]), with_imports(&["run", "--interpret"])], ["bb\n", "bb\n"]);
    assert!(with_imports(&["check"]).is_empty() && with_imports(&["diff"]).contains("1 agreed"));
    with_imports(&["build", "-o", "dist/a.mjs"]);
    assert!(sandbox.read("dist/a.mjs").contains("from \"twice\""));
    assert_eq!(sandbox.node(&["dist/a.mjs"]).success(), "bb\n");

    sandbox.eggc(&["run", "a.egg", "--import", "old"]).fails(1, "export { a, b } from \"old\";");
    sandbox.eggc(&["run", "a.egg", "--import", "absent"]).fails(2, "no such package");
}

#[test]
fn words_reach_process_argv() {
    let sandbox = Sandbox::with(&[
        ("h.mjs", "export const words = process.argv.slice(2)"),
        ("a.egg", "print(words)"),
    ]);
    for args in [
        &["a.egg", "x", "-5", "--import", "h.mjs", "--", "--y"][..],
        &["--import", "h.mjs", "--", "a.egg", "x", "-5", "--y"],
        &["-e", "print(words)", "--import", "h.mjs", "--", "x", "-5", "--y"],
    ] {
        assert_eq!(sandbox.eggc(&[&["run"], args].concat()).success(), "[ 'x', '-5', '--y' ]\n");
    }
}

#[test]
fn exports_are_undefined_in_an_import_cycle() {
    let sandbox = Sandbox::with(&[
        (
            "a.egg",
            "do(define(c, true), define(v, 1), set(v, 2), if(c, define(m, 3), 0), define(f, fun(n, if(n, +(1, f(false)), h))), f(true))",
        ),
        (
            "h.mjs",
            "import * as a from './a.mjs'; console.log(Object.values(a).join('|')); export const h = 1; setTimeout(() => console.log(a.default, a.v))",
        ),
    ]);
    sandbox.eggc(&["build", "a.egg", "--import", "h.mjs", "-o", "a.mjs"]).success();
    assert_eq!(sandbox.node(&["a.mjs"]).success(), "||||\n2 2\n");
}

#[test]
fn natively_a_node_that_is_there_is_not_called_missing() {
    let outcome = Sandbox::with(&[]).shell("NODE_OPTIONS=--no-such-option \"$EGGC\" repl");
    outcome.fails(2, "NODE_OPTIONS");
    assert!(!outcome.stderr.contains("Install"));
    eggc(&["repl", "--node", "no-such-node"]).fails(2, "Install Node");
}
