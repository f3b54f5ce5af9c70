//! `eggc diff` and `eggc fuzz`, also against compilers that are wrong on purpose.

use serde_json::{Value, json};

use crate::support::{NATIVE, Sandbox, eggc};

/// A compiler that is eggc, but for an edit to its output.
fn miscompiler(sed_script: &str) -> Sandbox {
    Sandbox::with(&[(
        "wrong.sh",
        &format!("set -o pipefail; '{NATIVE}' build \"$1\" 2>/dev/null | sed '{sed_script}'"),
    )])
}

const WRONG: [&str; 2] = ["--compiler", "bash wrong.sh {}"];

#[test]
fn a_seeded_fuzz_is_clean_and_covers_what_it_should() {
    for (language, count, optimizations) in [
        (
            "egg",
            "2000",
            &[
                "checked entries",
                "copying",
                "inheritance",
                "inlining",
                "lifting",
                "splicing",
                "dispatching",
                "looping",
                "pruning",
                "procedures",
                "records",
                "tail calls",
                "unpacking",
            ][..],
        ),
        ("seqalt", "1000", &["direct calls", "static names"]),
    ] {
        let report =
            eggc(&["fuzz", "--seed", "1", "--count", count, "--language", language]).success();
        assert!(optimizations.iter().all(|name| report.contains(name)), "{report}");
        let share = |label| {
            report
                .split(label)
                .nth(1)
                .unwrap()
                .split('%')
                .next()
                .unwrap()
                .trim()
                .parse::<f64>()
                .unwrap()
        };
        assert!(
            share("terminated") > 99.0
                && share("ran to their end") > 80.0
                && share("printed") > 90.0,
            "{report}"
        );
        // Runs that are all cut short would show no mismatch either.
        let agreed = report.rsplit(": ").next().unwrap().split(' ').next().unwrap();
        let (agreed, count) = (agreed.parse::<f64>().unwrap(), count.parse::<f64>().unwrap());
        assert!(agreed > 0.99 * count && report.contains(", 0 mismatched"), "{report}");
    }
}

#[test]
fn diff_shows_what_a_wrong_compiler_does() {
    let sandbox = miscompiler("s/ !== false//; s/ReferenceError/TypeError/");
    sandbox.write("p/same.egg", "print(1)");
    sandbox.write("p/zero.egg", "do(print(1), print(if(0, \"yes\", \"no\")))");
    sandbox.write("p/class.egg", "missing");
    let diff = sandbox.eggc(&[&["diff", "p"][..], &WRONG].concat());
    assert_eq!(diff.status, Some(1));
    for text in [
        "mismatch: p/zero.egg",
        "   1\n  -yes\n  +no\n",
        "+(throws TypeError",
        "3 programs: 1 agreed, 2 mismatched",
    ] {
        assert!(diff.stdout.contains(text), "{}", diff.stdout);
    }

    let report: Value = serde_json::from_str(
        &sandbox.eggc(&[&["diff", "p", "--json"][..], &WRONG].concat()).stdout,
    )
    .unwrap();
    assert_eq!([&report["agreed"], &report["mismatched"], &report["inconclusive"]], [1, 2, 0]);
    assert_eq!(report["results"][1], json!({"file": "p/same.egg", "verdict": "agree"}));
    assert_eq!(report["results"][2]["compiled"]["output"], "1\nno\n");
}

#[test]
fn fuzz_shrinks_a_mismatch_to_a_few_nodes() {
    for (fault, most_nodes) in
        [("s/ !== false//", 8), ("s/ \\* / + /", 8), ("s/ReferenceError/Error/", 2)]
    {
        let fuzz = miscompiler(fault)
            .eggc(&[&["fuzz", "--seed", "3", "--count", "300"][..], &WRONG].concat());
        assert!(fuzz.status == Some(1) && fuzz.stdout.contains("--seed 3"), "{fuzz:#?}");
        let nodes: usize = fuzz
            .stdout
            .split("shrunk to ")
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!(nodes <= most_nodes, "{fault}: {}", fuzz.stdout);
    }
}

#[test]
fn a_right_compiler_passes_and_a_broken_one_does_not() {
    let fuzz = |sandbox: Sandbox| {
        sandbox.eggc(&[&["fuzz", "--seed", "1", "--count", "20"][..], &WRONG].concat())
    };
    assert!(fuzz(miscompiler("s/Undefined binding/No such name/")).success().contains("20 agreed"));
    assert!(fuzz(miscompiler("s/=>/=>=>/")).stdout.contains("is not valid JavaScript"));
    assert!(fuzz(Sandbox::with(&[("wrong.sh", "echo oops >&2; exit 3")])).stdout.contains("oops"));
    eggc(&["fuzz", "--compiler", "no-such-compiler {}"]).fails(2, "cannot run no-such-compiler");
    eggc(&["fuzz", "--compiler", "cat"]).fails(2, "put {}");
}

#[test]
fn file_names_are_never_shell_text() {
    let name = "a b; touch hacked; $(touch hacked) '.egg";
    let sandbox = miscompiler("");
    sandbox.write(name, "print(1)");
    for compiler in ["bash wrong.sh {}", "sh -c 'bash wrong.sh {}'"] {
        assert!(
            sandbox.eggc(&["diff", name, "--compiler", compiler]).success().contains("1 agreed")
        );
    }
    assert!(!sandbox.path("hacked").exists());
}

#[test]
fn endless_programs_are_inconclusive_and_spoil_no_others() {
    let sandbox = Sandbox::with(&[
        ("a-hang.egg", "while(true, 0)"),
        ("b-flood.egg", &format!("while(true, print(\"{}\"))", "x".repeat(1000))),
        ("c-overflow.egg", "do(define(f, fun(+(1, f()))), f())"),
        ("d-fine.egg", "print(1)"),
    ]);
    // Only the program that hangs is held to a short time.
    let report = sandbox.eggc(&["diff", "a-hang.egg", "d-fine.egg", "--timeout", "5"]).success()
        + &sandbox
            .eggc(&["diff", "b-flood.egg", "c-overflow.egg", "d-fine.egg", "--timeout", "60"])
            .success();
    for text in [
        "a-hang.egg: the time ran out",
        "1 agreed, 0 mismatched, 1 inconclusive",
        "b-flood.egg: the output went past",
        "c-overflow.egg: the stack",
        "1 agreed, 0 mismatched, 2 inconclusive",
    ] {
        assert!(report.contains(text), "{report}");
    }
    let stuck = sandbox
        .eggc(&["diff", "d-fine.egg", "--timeout", "1", "--compiler", "tail -f {}"])
        .success();
    assert!(stuck.contains("the time ran out (compiler)"), "{stuck}");
}

#[test]
fn what_the_language_leaves_open_is_no_mismatch() {
    let sandbox = Sandbox::with(&[
        ("looks.egg", "do(define(f, fun(a, a)), print(array(f, +)), print(+(f, \"\")), f)"),
        ("wording.egg", "element(element(array(), 0), 0)"),
        ("properties.egg", "print(length(fun(a, b, a)))"),
    ]);
    assert!(
        sandbox.eggc(&["diff", "."]).success().contains("2 agreed, 0 mismatched, 1 inconclusive")
    );
}

#[test]
fn programs_cannot_disturb_each_other() {
    let pollute = "do(print(element(array(), \"seen\")), element(element(array(), \"constructor\"), \"constructor\")(\"Array.prototype.seen = 1\")())";
    assert!(
        Sandbox::with(&[("a.egg", pollute), ("b.egg", pollute)])
            .eggc(&["diff", "."])
            .success()
            .contains("2 agreed")
    );
}

#[test]
fn both_runs_get_the_same_input() {
    let program = "appendFileSync(\"seen\", readFileSync(0, \"utf8\"))";
    let sandbox = Sandbox::with(&[("a.egg", program), ("input", "hen,")]);
    let diff = ["diff", "a.egg", "--import", "node:fs"];
    sandbox.pipe(&diff, "lost,").success();
    assert_eq!(sandbox.read("seen"), "");
    sandbox.eggc(&[&diff[..], &["--stdin", "input"]].concat()).success();
    sandbox.pipe(&[&diff[..], &["--stdin", "-"]].concat(), "egg,").success();
    // The third run of each is the one that yields the value.
    assert_eq!(sandbox.read("seen"), "hen,hen,hen,egg,egg,egg,");
}

#[test]
fn a_timeout_names_its_option() {
    let sandbox = Sandbox::with(&[("a.egg", "while(true, 1)")]);
    let report = sandbox.eggc(&["diff", "a.egg", "--timeout", "100ms"]).success();
    assert!(report.contains("--timeout SECONDS"), "{report}");
}
