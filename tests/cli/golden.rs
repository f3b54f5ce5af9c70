//! Each golden program compiles to its `.js`, and gives its `.out` compiled, optimised and interpreted.

use crate::support::{Sandbox, assert_golden, command, eggc, finish, programs, root};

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
    let is_script = |program: &&String| program.ends_with(".egg") && !program.contains("/modules/");
    for program in programs("bench").iter().filter(is_script) {
        let twin = root().join(program).with_extension("js");
        let expected = finish(&mut command(root(), "node", &[twin]), b"").success();
        for flags in [&[][..], &["-O"]] {
            let run = eggc(&[&["run", program], flags, imports_for(program)].concat());
            assert_eq!(run.success(), expected, "{program}");
        }
    }
}

#[test]
fn the_module_among_the_benchmarks_does_what_its_twin_does() {
    let sandbox = Sandbox::with(&[]);
    let path = |name| root().join("fixtures/bench/modules").join(name).display().to_string();
    let printed = |module: &str| sandbox.node(&[&path("sets-main.mjs"), module, "500"]).success();
    for flags in [&[][..], &["-O"]] {
        sandbox.eggc(&[&["build", &path("sets.egg"), "-o", "sets.mjs"], flags].concat()).success();
        assert_eq!(printed(sandbox.path("sets.mjs").to_str().unwrap()), printed(&path("sets.mjs")));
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

fn imports_for(program: &str) -> &'static [&'static str] {
    if program.contains("/extras/") { &["--import", "eggc/extras"] } else { &[] }
}

/// A `.out` file is never rewritten: see docs/testing.md.
fn check(program: &str, modes: &[&[&str]]) {
    let expected =
        std::fs::read_to_string(root().join(program).with_extension("out")).expect(program);
    let flags = if program.contains("/rewriting/") { &["-O"][..] } else { &[] };
    let imports = imports_for(program);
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
