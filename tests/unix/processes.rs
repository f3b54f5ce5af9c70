//! Pipes and signals.

use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use crate::support::{EGGC, Running, Sandbox, eventually, finish};

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let large = format!("do({})", "print(1234567890),".repeat(50_000));
    let sandbox = Sandbox::with(&[("endless.egg", "while(true, print(1))"), ("large.egg", &large)]);
    for (command, first_line) in [
        ("run endless.egg", "1\n"),
        ("run --interpret endless.egg", "1\n"),
        ("repl < endless.egg", "1\n"),
        ("build large.egg", "(() => {\n"),
        ("ast large.egg", "{\n"),
    ] {
        assert_eq!(sandbox.shell(&format!("\"$EGGC\" {command} | head -1")).success(), first_line);
    }
}

#[test]
fn output_that_cannot_be_written_is_no_fault_of_the_program() {
    for command in ["run", "build"] {
        let script = format!("\"$EGGC\" {command} -e 'print(1)' > /dev/full");
        Sandbox::with(&[]).shell(&script).fails(2, "cannot write to standard output");
    }
}

#[test]
fn all_output_comes_before_the_error_through_a_slow_pipe() {
    let sandbox = Sandbox::with(&[(
        "a.egg",
        "do(define(i, 0), while(<(i, 50000), print(set(i, +(i, 1)))), oops)",
    )]);
    let run = sandbox.shell("\"$EGGC\" run a.egg 2>&1 | (sleep 1; cat)");
    let expected: String = (1..=50_000).map(|line| format!("{line}\n")).collect();
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.starts_with(&(expected + "error: ReferenceError: Undefined binding: oops")));
}

#[test]
fn output_streams_while_the_program_runs() {
    let sandbox = Sandbox::with(&[]);
    let mut run = sandbox.start(&["run", "-e", "do(print(\"early\"), while(true, 0))"]);
    assert_eq!(run.expect("early"), "early");
    run.signal("INT");
    run.wait();
}

#[test]
fn no_node_outlives_a_signal() {
    for (args, signal) in [
        (["diff", "a.egg"], "INT"),
        (["run", "a.egg"], "TERM"),
        (["fuzz", "--count=9999999"], "INT"),
    ] {
        let sandbox = Sandbox::with(&[
            ("a.egg", "while(true, 0)"),
            ("spy", "#!/bin/sh\necho $$ >> pids\nexec node \"$@\""),
            ("tmp/keep", ""),
        ]);
        std::fs::set_permissions(sandbox.path("spy"), std::fs::Permissions::from_mode(0o755))
            .unwrap();
        let mut command = sandbox.command(&EGGC, &args);
        let mut eggc =
            Running::start(command.env("EGGC_NODE", "./spy").env("TMPDIR", sandbox.path("tmp")));
        eventually(|| sandbox.read("pids").ends_with('\n'));
        eggc.signal(signal);
        eggc.wait();

        eventually(|| sandbox.read("pids").lines().all(|pid| is_gone(&sandbox, pid)));
        assert_eq!(sandbox.files(), ["a.egg", "pids", "spy", "tmp/keep"]);
    }
}

#[test]
fn natively_signals_that_the_parent_ignores_stay_ignored() {
    let sandbox = Sandbox::with(&[(
        "h.mjs",
        "export const hangUp = (k) => { process.kill(0, 'SIGHUP'); process.kill(0, 'SIGINT'); setTimeout(() => k(), 200) }",
    )]);
    let script = "trap '' HUP INT; exec \"$0\" run -e 'hangUp(fun(print(1)))' --import h.mjs";
    let mut command = sandbox.command("sh", &["-c", script, &EGGC]);
    assert_eq!(finish(command.process_group(0), b"").success(), "1\n");
}

#[test]
fn a_host_may_handle_a_signal() {
    let sandbox = Sandbox::with(&[(
        "h.mjs",
        "process.on('SIGTERM', () => process.exit(7)); export const x = setInterval(() => {}, 99)",
    )]);
    let mut run = sandbox.start(&["run", "-e", "print(\"ready\")", "--import", "h.mjs"]);
    run.expect("ready");
    run.signal("TERM");
    assert_eq!(run.wait(), Some(7));
}

#[test]
fn scratch_folders_are_private_and_may_have_a_space() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)"), ("my $tmp/keep", "")]);
    sandbox.write("egg.sh", "stat -c %a \"$TMPDIR\"/eggc-* >> modes; grep -q print && echo 1");
    for script in ["sh -c 'sh egg.sh < {}'", "sh -c \"sh egg.sh < '{}'\""] {
        let mut diff = sandbox.eggc_command(&["diff", "a.egg", "--interpreter", script]);
        let report = finish(diff.env("TMPDIR", sandbox.path("my $tmp")), b"").success();
        assert!(report.contains("1 agreed"), "{report}");
    }
    assert!(sandbox.read("modes").lines().eq(["700"; 8]), "{}", sandbox.read("modes"));
    assert_eq!(sandbox.files(), ["a.egg", "egg.sh", "modes", "my $tmp/keep"]);
}

#[test]
fn diff_and_the_repl_need_no_network() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    let alone = |command| {
        sandbox.shell(&format!("unshare --map-root-user --net \"$EGGC\" {command}")).success()
    };
    assert!(alone("diff a.egg").contains("1 agreed"));
    assert_eq!(alone("repl < a.egg"), "1\n1\n");
}

#[test]
fn what_a_slow_command_has_started_ends_with_it() {
    let sandbox =
        Sandbox::with(&[("a.egg", "print(2)"), ("slow.sh", "sleep 999 & echo $! > pid; wait")]);
    let report = sandbox.eggc(&["diff", "a.egg", "--timeout", "2", "--compiler", "sh slow.sh {}"]);
    assert!(report.success().contains("the time ran out"));
    eventually(|| is_gone(&sandbox, sandbox.read("pid").trim()));
}

/// A process that nobody has collected yet shows as a zombie.
fn is_gone(sandbox: &Sandbox, pid: &str) -> bool {
    let ps = sandbox.shell(&format!("ps -o stat= -p {pid} || test $? = 1")).success();
    ps.is_empty() || ps.trim().starts_with('Z')
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let steps = (0..3000).map(|n| format!("# Step {n}.\ndefine(f{n}, fun(a, print(+(a, {n})))),"));
    let sandbox = Sandbox::with(&[("a.egg", &format!("do({} f7(1))", steps.collect::<String>()))]);
    let build =
        "$EGGC build a.egg --comments --source-map -o a.js 2>/dev/null && cat a.js a.js.map";
    let one_core = "taskset -c $(taskset -cp $$ | grep -o '[0-9]*$')";
    assert!(
        sandbox.shell(build).success() == sandbox.shell(&format!("{one_core} {build}")).success()
    );
}

#[test]
fn the_diff_is_a_patch() {
    let tidy = include_str!("../../fixtures/examples/calculator.egg");
    let messy = tidy
        .replace("show(\"1", "\n\n\n show( \"1")
        .replace("text,\n", "text, ")
        .replace("number(0))", "number(0)\n)");
    let sandbox = Sandbox::with(&[("a.egg", messy.trim_end()), ("b.egg", &messy)]);
    let diff = sandbox.eggc(&["fmt", "--check", "a.egg"]).stdout;
    assert!(diff.matches("@@ -").count() == 3 && diff.lines().count() < 45, "{diff}");
    sandbox.write("diff", diff);
    sandbox.shell("git apply -p0 diff && \"$EGGC\" fmt b.egg").success();
    assert_eq!(sandbox.read("a.egg"), sandbox.read("b.egg"));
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
