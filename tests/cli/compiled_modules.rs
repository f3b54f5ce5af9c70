//! Compiled modules, and host modules.

use crate::support::{Sandbox, eggc};

/// Imports `source` compiled as `egg`, and returns what `probe` prints.
fn import(source: &str, probe: &str) -> String {
    let sandbox = Sandbox::with(&[
        ("a.egg", source),
        ("probe.mjs", &format!("const egg = await import('./a.mjs'); {probe}")),
    ]);
    assert_eq!(sandbox.eggc(&["build", "a.egg", "-o", "a.mjs"]).status, Some(0));
    sandbox.node(&["probe.mjs"]).success()
}

#[test]
fn a_module_runs_and_exports_its_value_and_live_bindings() {
    let source = "do(print(\"ran\"), define(count, 0), define(bump!, fun(set(count, +(count, 1)))), define(class, 5), 42)";
    let probe =
        "egg['bump!'](); console.log(egg.default, egg.count, egg.class, Object.keys(egg).join())";
    assert_eq!(import(source, probe), "ran\n42 1 5 bump!,class,count,default\n");
}

#[test]
fn exported_functions_expect_anything() {
    let source = "do(define(depth, fun(n, if(n, +(1, depth(false)), 0))), define(call, fun(f, f())), call(fun(depth(true))), fun(x, x))";
    let probe = "console.log(egg.depth(0));
        for (const misuse of [() => egg.depth(), () => egg.default(1, 2), () => egg.call(1)])
          try { misuse() } catch (error) { console.log(error.message) }";
    assert_eq!(
        import(source, probe),
        "1\nWrong number of arguments\nWrong number of arguments\nApplying a non-function.\n"
    );
}

#[test]
fn a_name_whose_define_never_ran_is_exported_as_undefined() {
    let source = "do(if(false, do(define(never, 1), define(length, 2)), define(once, 3)), length(\"\"), fun(never))";
    assert_eq!(
        import(source, "console.log(egg.never, egg.length, egg.once)"),
        "undefined undefined 3\n"
    );
}

#[test]
fn names_that_would_break_importers_are_left_out() {
    let source = "do(define(then, fun(1)), define(default, 2), 3)";
    assert_eq!(import(source, "console.log(Object.keys(egg), egg.default)"), "[ 'default' ] 3\n");
    let warnings = eggc(&["build", "--format", "esm", "-e", source]).stderr;
    assert!(
        warnings.contains("`then` is left out") && warnings.contains("`default` is left out"),
        "{warnings}"
    );
}

/// Asserts that every way of running `source` with these host modules prints `expected`.
fn check_hosts(hosts: &[&str], source: &str, expected: &str) {
    let sandbox =
        Sandbox::with(&[("src/a.egg", source), ("lib/other.mjs", "export const far = 'far'")]);
    let names: Vec<_> = (0..hosts.len()).map(|index| format!("lib/хост #{index}%.mjs")).collect();
    names.iter().zip(hosts).for_each(|(name, text)| sandbox.write(name, text));
    let imports: Vec<&str> = names.iter().flat_map(|name| ["--import", name]).collect();
    let eggc = |args: &[&str]| sandbox.eggc(&[args, &["src/a.egg"], &imports].concat()).success();

    assert_eq!(eggc(&["check"]), "");
    assert_eq!(eggc(&["run"]), expected);
    assert_eq!(eggc(&["run", "--interpret"]), expected);
    assert!(eggc(&["diff"]).contains("1 agreed"));
    for flags in [&[][..], &["--minify"]] {
        eggc(&[&["build", "-o", "dist/deep/a.mjs"], flags].concat());
        assert!(sandbox.read("dist/deep/a.mjs").contains("\"../../lib/"));
        assert_eq!(sandbox.node(&["dist/deep/a.mjs"]).success(), expected);
        if !hosts.iter().any(|host| host.contains(" from ")) {
            eggc(&[&["build", "-o", "dist/a.js"], flags].concat());
            assert_eq!(sandbox.node(&["dist/a.js"]).success(), expected);
        }
    }
}

#[test]
fn every_form_of_named_export_joins_the_top_scope() {
    let host = "export const { a, b: [c] } = { a: 1, b: [2] }; export class K {} const mod = (x, y) => x % y;
        export { mod as '%' }; export { far } from './other.mjs'; export * as all from './other.mjs'; export default 0;";
    check_hosts(
        &[host],
        "print(array(a, c, %(7, 4), far, element(all, \"far\"), element(K, \"name\")))",
        "[ 1, 2, 3, 'far', 'far', 'K' ]\n",
    );
}

#[test]
fn later_modules_win_and_may_replace_builtins() {
    let hosts = [
        "export const x = 1; export const print = (v) => console.log('>', v)",
        "export const x = 2",
    ];
    check_hosts(&hosts, "print(x)", "> 2\n");
}

#[test]
fn imports_are_taken_once_and_can_be_set() {
    let host =
        "export let n = 0; export function f() { n++; f = null; return n } export const k = 1";
    check_hosts(&[host], "do(f(), set(k, 5), print(array(f(), n, k)))", "[ 2, 0, 5 ]\n");
}

#[test]
fn a_host_may_call_back_wrongly() {
    let host = "export function attempt(f) { try { return f(1, 2) } catch (error) { return error.message } }";
    check_hosts(&[host], "print(attempt(fun(x, x)))", "Wrong number of arguments\n");
}

#[test]
fn modules_are_parsed_and_never_run_to_build() {
    let sandbox = Sandbox::with(&[
        ("throws.mjs", "export const x = 1; throw new Error('boom')"),
        ("star.mjs", "\nexport * from './throws.mjs'"),
        ("broken.mjs", "export const = 1"),
        ("deep.mjs", &format!("export const x = {}", "[".repeat(1_000_000))),
        ("common.js", "module.exports = { x: 1 }"),
    ]);
    let build = |host| sandbox.eggc(&["build", "-e", "x", "--format", "esm", "--import", host]);
    assert!(build("throws.mjs").success().starts_with("import { x } from \"./throws.mjs\";"));
    build("star.mjs").fails(1, "star.mjs:2:1");
    build("broken.mjs").fails(1, "broken.mjs:1:14");
    build("common.js").fails(1, "write an ES module");
    build("deep.mjs").fails(1, "nesting limit");
    build("missing.mjs").fails(2, "cannot read missing.mjs");
    sandbox
        .eggc(&["run", "-e", "x", "--import", "throws.mjs"])
        .fails(2, "throws.mjs:1:27: Error: boom");
}
