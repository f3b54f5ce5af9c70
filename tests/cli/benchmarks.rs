//! The fixtures as a whole, and the benchmarks with their twins.

use crate::support::{Sandbox, command, eggc, finish, programs, root};

/// Each compiled run is held to its `.out` by a golden test, so the runs that agree with it are too.
/// `diff` needs no new Node for each.
#[test]
fn interpreted_and_optimised_runs_agree_with_the_compiled_ones() {
    let mut examples = programs("examples");
    examples.retain(|program| program.matches('/').count() == 2);
    let mut diff = vec!["diff", "fixtures/egg", "fixtures/seqalt", "--timeout", "60"];
    diff.extend(examples.iter().map(String::as_str));
    for flags in [&[][..], &["-O"]] {
        let report = eggc(&[&diff[..], flags].concat()).success();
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
            let run = eggc(&[&["run", program], flags].concat());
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
    for name in [
        "counters",
        "fib",
        "folds",
        "gcd",
        "loops",
        "mandelbrot",
        "shadowing",
        "strings",
        "trees",
        "classic/k-nucleotide",
        "classic/nbody",
    ] {
        let code = eggc(&["build", &format!("fixtures/bench/{name}.egg")]).success();
        assert!(
            !["$callable", "$is", "throw", "!== false", "Defined"]
                .iter()
                .any(|guard| code.contains(guard)),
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
