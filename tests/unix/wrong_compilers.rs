//! `eggc diff` and `eggc fuzz`, against compilers that are wrong on purpose.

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
fn a_compiler_that_hangs_is_named() {
    let sandbox = Sandbox::with(&[("d-fine.egg", "print(1)")]);
    let stuck = sandbox
        .eggc(&["diff", "d-fine.egg", "--timeout", "1", "--compiler", "tail -f {}"])
        .success();
    assert!(stuck.contains("compiler hung: the time ran out"), "{stuck}");
}
