//! `--import lib.egg`.

use crate::support::{Sandbox, eggc};

/// Asserts that the last file, with the others as its imports, prints `expected` however it is run.
/// Building each import as a module and importing that must print the same.
#[track_caller]
fn check(files: &[(&str, &str)], expected: &str) {
    let sandbox = Sandbox::with(files);
    let [imported @ .., (main, _)] = files else { panic!("no files") };
    let imports: Vec<&str> = imported.iter().flat_map(|(name, _)| ["--import", name]).collect();
    let eggc = |args: &[&str]| {
        let outcome = sandbox.eggc(&[args, &[main], &imports].concat());
        assert_eq!(outcome.status, Some(0), "{outcome:#?}");
        outcome.stdout
    };
    for flags in [&[][..], &["-O"], &["--interpret"]] {
        assert_eq!(eggc(&[&["run"], flags].concat()), expected, "{flags:?}");
    }
    assert!(eggc(&["diff"]).contains("1 agreed"));
    for flags in [&["-o", "out/a.js"][..], &["-o", "out/a.mjs"], &["-o", "out/b.js", "--minify"]] {
        eggc(&[&["build"], flags].concat());
        assert_eq!(sandbox.node(&[flags[1]]).success(), expected, "{flags:?}");
    }

    let mut modules: Vec<String> = Vec::new();
    for (name, _) in files {
        let module = name.replace(".egg", ".mjs");
        if module != *name {
            let flags = modules.iter().flat_map(|module| ["--import", module]);
            let args: Vec<&str> = ["build", name, "-o", &module].into_iter().chain(flags).collect();
            assert_eq!(sandbox.eggc(&args).status, Some(0));
        }
        modules.push(module);
    }
    assert_eq!(sandbox.node(&[modules.last().unwrap()]).success(), expected, "as modules");
}

#[test]
fn imports_run_first_and_in_order_and_see_those_before_them() {
    check(
        &[
            ("a.egg", "do(print(\"a\"), define(one, 1))"),
            ("h.mjs", "console.log('h'); export const two = 2"),
            ("b.egg", "do(print(\"b\"), define(three, +(one, two)))"),
            ("main.egg", "print(array(one, two, three))"),
        ],
        "a\nh\nb\n[ 1, 2, 3 ]\n",
    );
}

#[test]
fn a_module_waits_to_import_only_where_the_order_can_be_seen() {
    let sandbox = Sandbox::with(&[
        ("quiet.egg", "do(define(list, array(1, 2)), define(f, fun(print(1))))"),
        ("loud.egg", "print(1)"),
        ("h.mjs", "export const two = 2"),
    ]);
    let build = |library| {
        let imports = ["--import", library, "--import", "h.mjs"];
        sandbox.eggc(&[&["build", "-e", "two", "--format", "esm"], &imports[..]].concat()).success()
    };
    assert!(build("quiet.egg").starts_with("import { two } from \"./h.mjs\";"));
    assert!(build("loud.egg").contains("await import(\"./h.mjs\")"));
}

#[test]
fn each_file_has_a_top_scope_of_its_own() {
    let counter = "do(define(count, 0), define(tick, fun(set(count, +(count, 1)))), tick())";
    let main = "do(print(tick()), print(count), set(count, 10), set(+, -), print(tick()), print(+(count, 1)))";
    check(&[("counter.egg", counter), ("main.egg", main)], "2\n1\n3\n9\n");

    let library =
        "do(define(helper, fun(1)), define(use, fun(helper())), define(length, fun(x, 7)))";
    let main =
        "do(print(helper()), define(helper, fun(2)), print(array(use(), helper(), length(\"\"))))";
    check(&[("lib.egg", library), ("main.egg", main)], "1\n[ 1, 2, 7 ]\n");
}

#[test]
fn a_name_whose_define_never_ran_is_undefined() {
    let library = "do(if(false, do(define(never, 1), define(length, 2)), define(once, 3)))";
    let main = "print(array(never, length, once))";
    check(&[("lib.egg", library), ("main.egg", main)], "[ undefined, undefined, 3 ]\n");
}

#[test]
fn a_file_that_is_named_twice_runs_once() {
    let sandbox = Sandbox::with(&[("lib.egg", "define(x, print(1))")]);
    let run = ["run", "-e", "print(+(x, 1))", "--import", "lib.egg", "--import", "./lib.egg"];
    assert_eq!(sandbox.eggc(&run).success(), "1\n2\n");
    assert_eq!(sandbox.eggc(&[&run[..], &["--interpret"]].concat()).success(), "1\n2\n");
}

#[test]
fn a_module_exports_its_own_names_alone() {
    let sandbox = Sandbox::with(&[
        ("lib.egg", "define(twice, fun(n, *(2, n)))"),
        ("a.egg", "define(four, twice(2))"),
        ("probe.mjs", "console.log({ ...(await import('./a.mjs')) })"),
    ]);
    sandbox.eggc(&["build", "a.egg", "--import", "lib.egg", "-o", "a.mjs"]).success();
    assert_eq!(sandbox.node(&["probe.mjs"]).success(), "{ default: 4, four: 4 }\n");
}

#[test]
fn messages_name_the_right_file_and_line() {
    let sandbox = Sandbox::with(&[
        ("lib/é.egg", "\u{feff}do(1,\r\n   define(f, fun(x,\r\n     +(x, later))))"),
        ("broken.egg", "do(1,\n  (2))"),
        ("a.egg", "do(define(later, 1),\n   f(1))"),
        ("b.egg", "f(1, 2)"),
    ]);
    let with_library = |args: &[&str]| sandbox.eggc(&[args, &["--import", "lib/é.egg"]].concat());
    let run = with_library(&["run", "a.egg"]);
    run.fails(1, "Undefined binding: later\n --> lib/é.egg:3:11");
    run.fails(1, "    at f (lib/é.egg:3:11)\n    at a.egg:2:4\n");
    with_library(&["run", "b.egg"]).fails(1, "`fun` at lib/é.egg:2:14 takes 1 and was given 2");

    let warnings = with_library(&["check", "a.egg", "b.egg"]).stderr;
    assert_eq!(warnings.matches("--> lib/é.egg:3:11").count(), 1, "{warnings}");
    assert!(warnings.contains("--> b.egg:1:1"), "{warnings}");
    let json = with_library(&["check", "a.egg", "--message-format", "json"]);
    assert!((json.stdout + &json.stderr).contains(r#""file":"lib/é.egg""#));
    sandbox.eggc(&["run", "a.egg", "--import", "broken.egg"]).fails(1, "--> broken.egg:2:3");
}

#[test]
fn node_follows_the_source_map_into_both_files() {
    let sandbox = Sandbox::with(&[
        ("lib/a.egg", "define(f,\n  fun(oops))"),
        ("src/main.egg", "\n\nprint(f())"),
    ]);
    let build = ["build", "src/main.egg", "--import=lib/a.egg", "--source-map", "-o", "out/a.js"];
    assert_eq!(sandbox.eggc(&build).status, Some(0));
    let run = sandbox.node(&["--enable-source-maps", "out/a.js"]);
    run.fails(1, &format!("{}:2:7", sandbox.path("lib/a.egg").display()));
    run.fails(1, &format!("{}:3:7", sandbox.path("src/main.egg").display()));
}

#[test]
fn a_file_cannot_import_itself() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)"), ("b.seqalt", "1")]);
    for command in ["run", "build", "check", "diff"] {
        sandbox.eggc(&[command, "a.egg", "--import", "./a.egg"]).fails(2, "cannot import itself");
    }
    sandbox.eggc(&["run", "a.egg", "--import", "b.seqalt"]).fails(2, "--import");
    sandbox.eggc(&["run", "a.egg", "--import", "gone.egg"]).fails(2, "cannot read gone.egg");
}

#[test]
fn an_import_may_lie_in_the_folder_that_is_built_and_is_never_overwritten() {
    let sandbox = Sandbox::with(&[("src/lib.egg", "define(x, 1)"), ("src/a.egg", "print(x)")]);
    sandbox.eggc(&["build", "src", "--out-dir", "out", "--import", "src/lib.egg"]).success();
    assert_eq!(sandbox.node(&["out/a.js"]).success(), "1\n");

    let build =
        sandbox.eggc(&["build", "src/a.egg", "--import", "src/lib.egg", "-o", "src/lib.egg"]);
    assert_eq!((build.status, sandbox.read("src/lib.egg")), (Some(2), "define(x, 1)".into()));
}

#[test]
fn the_repl_has_its_names() {
    let sandbox =
        Sandbox::with(&[("lib.egg", "do(print(\"ran\"), define(twice, fun(n, *(2, n))))")]);
    let output = sandbox.pipe(&["repl", "--import", "lib.egg"], "twice(2)\ntwice(3)\n").success();
    assert_eq!(output, "ran\n4\n6\n");
}

#[test]
fn a_function_from_another_file_needs_no_checks() {
    let eggc = |command| eggc(&[command, "fixtures/examples/fractions/harmonic.egg"]).success();
    assert_eq!(eggc("run"), "1/1\n3/2\n11/6\n25/12\n137/60\n");
    let code = eggc("build");
    assert!(
        !["$callable", "throw", "!== false"].iter().any(|guard| code.contains(guard)),
        "{code}"
    );
}

#[test]
fn a_copy_that_can_go_stale_gets_a_warning() {
    let library =
        "do(define(score, 0), define(size, 9), define(bump, fun(set(score, +(score, size)))))";
    let sandbox = Sandbox::with(&[
        ("lib/a.egg", library),
        ("main.egg", "do(bump(),\n print(+(size, score)))"),
    ]);
    let check = sandbox.eggc(&["check", "main.egg", "--import", "lib/a.egg"]);
    for text in ["this `score` is a copy", "main.egg:2:16", "#import \"./lib/a.egg\""] {
        check.fails(1, text);
    }
    assert_eq!(check.stderr.matches("warning").count(), 1, "{}", check.stderr);
}

#[test]
fn a_file_takes_each_value_before_a_later_module_runs() {
    check(
        &[
            ("a.mjs", "export let count = 0; globalThis.bump = () => count++"),
            ("lib.egg", "define(seen, count)"),
            ("b.mjs", "bump(); export const b = 1"),
            ("main.egg", "print(array(seen, count))"),
        ],
        "[ 0, 1 ]\n",
    );
}

#[test]
fn hints_know_of_the_order_and_of_default_exports() {
    let sandbox =
        Sandbox::with(&[("lib.egg", "%(4, 2)"), ("h.mjs", "export default function twice() {}")]);
    sandbox
        .eggc(&["run", "-e", "1", "--import", "lib.egg", "--import", "eggc/extras"])
        .fails(1, "put it first");
    sandbox.eggc(&["run", "-e", "twice()", "--import", "h.mjs"]).fails(1, "export { twice };");
}
