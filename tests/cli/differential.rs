//! `eggc diff` and `eggc fuzz`.

use crate::support::{Sandbox, eggc};

#[test]
fn a_seeded_fuzz_is_clean_and_covers_what_it_should() {
    for (language, count, optimizations) in [
        (
            "egg",
            "2000",
            &[
                "checked entries",
                "specialization",
                "inheritance",
                "inlining",
                "lifting",
                "splicing",
                "dispatching",
                "looping",
                "dead code",
                "procedures",
                "records",
                "tail calls",
                "scalar replacement",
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

#[test]
fn a_timer_looks_the_same_in_both_runs() {
    let source = r#"#import "eggc/extras"
        do(print(send(globalThis, "setImmediate", fun(0))),
           send(globalThis, "setTimeout", fun(print("late")), 1))"#;
    let report = Sandbox::with(&[("a.egg", source)]).eggc(&["diff", "a.egg"]).success();
    assert!(report.contains("1 agreed"), "{report}");
}
