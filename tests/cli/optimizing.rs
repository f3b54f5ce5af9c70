//! What `-O` promises, beyond giving the same results.

use crate::support::{Sandbox, eggc, programs};

#[test]
fn mutual_tail_calls_reach_a_million() {
    let program = include_str!("../../fixtures/egg/rewriting/merge-mutual-tail-calls.egg");
    let sandbox = Sandbox::with(&[("a.egg", &program.replace("1001", "1000000"))]);
    assert_eq!(sandbox.eggc(&["run", "--optimize", "a.egg"]).success(), "true\n");
}

#[test]
fn errors_keep_their_class_message_and_position() {
    let sandbox = Sandbox::with(&[]);
    for (body, call) in [
        ("f(x)", "apply(1, 2)"),
        ("f(x)", "apply(fun(a, b, a), 2)"),
        ("f(x)", "apply(fun(a, a), 2)(3)"),
        ("+(f(x), missing)", "apply(fun(a, a), 2)"),
        ("set(missing, f(x))", "apply(print, 2)"),
        ("if(f(x))", "apply(print, 2)"),
        ("f(x)", "apply(print)"),
        ("f(x)", "apply(length, element(array(), 0))"),
    ] {
        sandbox.write("a.egg", format!("do(define(apply, fun(f, x,\n  {body})),\n  {call})"));
        let [plain, optimized] = [&[][..], &["-O"]].map(|flags| {
            let run =
                sandbox.eggc(&[&["run", "--message-format", "json", "a.egg"], flags].concat());
            assert_eq!(run.status, Some(1), "{call}");
            (run.stdout, run.stderr)
        });
        assert_eq!(plain, optimized, "{body} in {call}");
    }
    for program in programs("failures").iter().filter(|program| program.ends_with(".egg")) {
        let [plain, optimized] = [&[][..], &["-O"]].map(|flags| {
            eggc(&[&["run", "--message-format", "json", program], flags].concat()).stderr
        });
        assert_eq!(plain, optimized, "{program}");
    }
}

#[test]
fn output_stays_within_three_times_the_default() {
    // Inlining all of this would double its size forty times.
    let levels = (1..=40).map(|n| format!("define(f{n}, fun(g, f{0}(fun(f{0}(g))))),", n - 1));
    let program = format!("do(define(f0, fun(g, g())), {} f40(print))", levels.collect::<String>());
    let sandbox = Sandbox::with(&[("a.egg", &program)]);
    let size =
        |flags: &[&str]| sandbox.eggc(&[&["build", "a.egg"], flags].concat()).success().len();
    assert!(size(&["-O"]) <= 3 * size(&[]) + 2000);
}

#[test]
fn other_options_combine_with_it() {
    let sandbox = Sandbox::with(&[(
        "a.egg",
        "do(# Doubles.\n define(twice, fun(n, *(n, 2))), define(i, 0),\n # Counts.\n \
         while(<(i, 2), do(print(twice(i)), # Steps.\n define(i, +(i, 1)))))",
    )]);
    for flags in [&["--comments"][..], &["--minify"], &["--source-map"], &["--format", "esm"]] {
        for optimize in [&[][..], &["-O"]] {
            sandbox.eggc(&[&["build", "a.egg", "-o", "a.mjs"], flags, optimize].concat()).success();
            assert_eq!(sandbox.node(&["a.mjs"]).success(), "0\n2\n", "{flags:?} {optimize:?}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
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
