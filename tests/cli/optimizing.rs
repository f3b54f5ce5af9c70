//! What `-O` promises, beyond giving the same results.

use crate::support::{Sandbox, eggc, programs};

#[test]
fn mutual_tail_calls_reach_a_million() {
    let spliced = include_str!("../../fixtures/egg/optimized/splice-mutual-tail-calls.egg");
    let dispatched =
        include_str!("../../fixtures/egg/optimized/dispatch-among-members-with-loops.egg");
    let state = |n| {
        let [a, b, c] = [1, 2, 3].map(|step| format!("s{}(-(n, 1))", (n + step) % 40));
        format!("define(s{n}, fun(n, if(<(n, 1), 7, if(<(n, 9), {a}, if(<(n, 99), {b}, {c}))))),")
    };
    let machine = format!("do({} print(s0(1001)))", (0..40).map(state).collect::<String>());
    for (program, expected) in
        [(spliced, "true\n"), (&dispatched.replace("101", "1001"), "4\n-8\n"), (&machine, "7\n")]
    {
        let sandbox = Sandbox::with(&[("a.egg", &program.replace("1001", "1000000"))]);
        assert_eq!(sandbox.eggc(&["run", "--optimize", "a.egg"]).success(), expected);
    }
}

#[test]
fn a_circle_with_a_wide_member_recurses_as_deep_as_in_the_book() {
    let parameters: String = (0..32).map(|n| format!("p{n}, ")).collect();
    let wide = format!("wide({})", "left, ".repeat(32));
    // Members with loops of their own cannot be spliced.
    for (again, wide_again) in [("0", "0"), ("narrow()", &*wide)] {
        let program = format!(
            "do(define(left, 2000), define(never, <(left, 0)),
                define(narrow, fun(if(never, if(never, {again}, {wide}),
                  if(<(set(left, -(left, 1)), 0), 0, +(1, narrow()))))),
                define(wide, fun({parameters} if(<(p0, p31), if(never, {wide_again}, array({parameters})), narrow()))),
                print(narrow()))"
        );
        assert_eq!(eggc(&["run", "-O", "-e", &program]).success(), "2000\n");
    }
}

#[test]
fn nothing_dead_is_left_behind() {
    let code = eggc(&["build", "-O", "fixtures/bench/streams.egg"]).success();
    assert!(
        !code.contains("(f,") && !code.contains("(x) =>") && !code.contains("$subtract"),
        "{code}"
    );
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
