//! Each golden program compiles to its `.js`, and gives its `.out` compiled, optimised and interpreted.

use crate::support::{assert_golden, eggc, programs, root};

#[test]
fn egg_programs() {
    programs("egg").iter().for_each(|program| check(program, &[&[]]));
}

#[test]
fn programs_with_the_extras() {
    for program in programs("extras") {
        check(&program, &[&[], &["-O"], &["--interpret"]]);
    }
}

#[test]
fn seqalt_programs() {
    programs("seqalt").iter().for_each(|program| check(program, &[&[]]));
}

#[test]
fn examples() {
    let stands_alone = |program: &&String| program.matches('/').count() == 2;
    for program in programs("examples").iter().filter(stands_alone) {
        check(program, &[&[], &["-O"], &["--interpret"]]);
    }
}

/// Each compiled run is held to its `.out` above, so the runs that agree with it are too. `diff` needs
/// no new Node for each.
#[test]
fn interpreted_and_optimised_runs_agree_with_the_compiled_ones() {
    let diff = ["diff", "fixtures/egg", "fixtures/seqalt", "fixtures/examples", "--timeout", "60"];
    for flags in [&[][..], &["-O"]] {
        let report = eggc(&[&diff, flags].concat()).success();
        assert!(report.ends_with(" agreed, 0 mismatched, 0 inconclusive\n"), "{report}");
    }
}

#[test]
fn benchmarks_print_what_their_twins_print() {
    for program in programs("bench").iter().filter(|program| program.ends_with(".egg")) {
        let twin = root().join(program).with_extension("js");
        let expected =
            std::process::Command::new("node").arg(twin).output().expect("Node is needed");
        let expected = String::from_utf8(expected.stdout).unwrap();
        assert_eq!(eggc(&["run", program]).success(), expected, "{program}");
        assert_eq!(eggc(&["run", "-O", program]).success(), expected, "{program}");
    }
}

#[test]
fn plain_benchmarks_need_no_guard_or_helper() {
    for name in
        ["counters", "fib", "folds", "gcd", "loops", "mandelbrot", "shadowing", "strings", "trees"]
    {
        let code = eggc(&["build", &format!("fixtures/bench/{name}.egg")]).success();
        assert!(
            !["$", "throw", "!== false", "Defined"].iter().any(|guard| code.contains(guard)),
            "{code}"
        );
    }
}

#[test]
fn the_readme_shows_what_eggc_really_prints() {
    let readme = include_str!("../../README.md");
    assert!(readme.contains(include_str!("../../fixtures/examples/triangle.egg")));
    assert!(readme.contains(&eggc(&["build", "fixtures/examples/triangle.egg"]).success()));
}

/// A `.out` file is never rewritten: see docs/testing.md.
fn check(program: &str, modes: &[&[&str]]) {
    let expected =
        std::fs::read_to_string(root().join(program).with_extension("out")).expect(program);
    let flags = if program.contains("/rewriting/") { &["-O"][..] } else { &[] };
    let imports = if program.contains("/extras/") { &["--import", "eggc/extras"][..] } else { &[] };
    let build = eggc(&[&["build", program], flags, imports].concat());
    if build.status == Some(0) {
        assert_golden(program, "js", &build.stdout);
    }
    for &mode in modes {
        let run = eggc(&[&["run", program, "--message-format", "json"], mode, imports].concat());
        let actual = match serde_json::from_str::<serde_json::Value>(&run.stderr) {
            Err(_) => run.success(),
            Ok(error) => {
                assert_eq!(run.status, Some(1), "{program}");
                let message = error["message"].as_str().unwrap();
                let class = message.split(':').next().unwrap();
                let ending = match error["code"].as_str() {
                    // The engine's own wording is left open.
                    Some("run-time") if expected.ends_with(&format!("!! {class}\n")) => class,
                    Some("run-time") => message,
                    _ => "rejected",
                };
                format!("{}!! {ending}\n", run.stdout)
            }
        };
        similar_asserts::assert_eq!(expected: expected, actual: actual, "{program} {mode:?}");
    }
}
