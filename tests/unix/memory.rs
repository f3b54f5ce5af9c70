//! What is too large is refused by name, within a bounded amount of memory.

use crate::support::{Sandbox, list, nest, root};

/// Limits the address space to 4 GB. WebAssembly reserves more than that, and can use no more.
const CAP: &str = "[ -n \"${EGGC_PACKAGE:-}\" ] || ulimit -v 4000000;";

#[test]
fn past_a_limit_the_message_is_short_and_names_it() {
    let wide = "1,".repeat(30_001);
    for (name, source, limit) in [
        ("a.egg", nest(1_000_000, "f(", "0", ")"), "nesting limit of 5000"),
        ("a.egg", format!("f{}", "()".repeat(1_000_000)), "nesting limit of 5000"),
        ("a.seqalt", "(".repeat(1_000_000), "nesting limit of 5000"),
        ("a.egg", nest(501, "fun(", "0", ")"), "nesting limit of 500"),
        ("a.egg", nest(501, "while(1, ", "0", ")"), "nesting limit of 500"),
        ("a.seqalt", nest(501, "(() => ", "0", ")"), "nesting limit of 500"),
        ("a.egg", format!("do(set(array, +), array({wide}))"), "limit of 30000 arguments"),
        ("a.egg", format!("array({})", "1,".repeat(30_000_000)), "limit of 1000000 arguments"),
        ("a.egg", format!("print({wide})"), "limit of 30000 arguments"),
        ("a.egg", format!("fun({}0)", "a,".repeat(30_001)), "limit of 30000 arguments"),
        ("a.egg", " ".repeat((64 << 20) + 1), "size limit of 64 MiB"),
    ] {
        let build =
            Sandbox::with(&[(name, &source)]).shell(&format!("{CAP} \"$EGGC\" build {name}"));
        build.fails(1, limit);
        assert!(build.stderr.len() < 600, "{}", build.stderr);
    }
    Sandbox::with(&[]).shell("\"$EGGC\" build - < /dev/zero").fails(1, "size limit");
}

#[test]
fn shapes_that_invite_quadratic_growth_load_or_name_a_limit() {
    let shapes = root().join("scripts/benchmark/growth.js");
    let script = "for (const [name, [end, n, make]] of Object.entries((await import(process.argv[1])).GROWTH))
        fs.writeFileSync(`${name}.${end}`, make(n))";
    let sandbox = Sandbox::with(&[]);
    sandbox
        .node(&[
            "--input-type=module",
            "-e",
            &format!("import fs from 'fs'; {script}"),
            shapes.to_str().unwrap(),
        ])
        .success();
    assert_eq!(sandbox.files().len(), 12);
    for file in sandbox.files() {
        let flag = if file.ends_with(".egg") { "-O" } else { "" };
        let build = sandbox.shell(&format!("{CAP} \"$EGGC\" build {flag} {file} -o out.js"));
        if file == "deep-maybe-chain.egg" {
            build.fails(1, "limit of 2000000 tests");
            continue;
        }
        if file == "nested-tests-of-one-name.egg" {
            assert_eq!(build.status, Some(0), "{build:#?}");
            assert!(build.stderr.starts_with("warning: this test always passes"), "{build:#?}");
        } else {
            build.success();
        }
        sandbox.node(&["out.js"]).success();
        assert!(sandbox.read("out.js").len() < 50 * sandbox.read(&file).len(), "{file}");
    }
}

#[test]
fn long_chains_of_arrays_and_large_files_to_format_fit_in_memory() {
    let chain = nest(600, "if(x,array(1,2),", "array(3,4)", ")");
    let steps = list(1300, |i| format!("define(a{i},{chain}),print(element(a{i},0))"), ",");
    let function = |i| format!("define(f{i},fun(x,if(<(x,1),1,+(x,{i})))),print(f{i}(1))");
    let sandbox = Sandbox::with(&[
        ("chains.egg", &format!("do(define(x,<(print(1),2)),{steps})")),
        ("large.egg", &format!("do({})", list(700_000, function, ",\n"))),
    ]);
    sandbox.shell(&format!("{CAP} \"$EGGC\" build chains.egg -o out.js")).success();
    sandbox.shell(&format!("{CAP} \"$EGGC\" fmt - < large.egg > out.egg")).success();
}

#[test]
fn running_out_of_memory_is_told_natively() {
    let sandbox = Sandbox::with(&[("a.egg", &format!("do({})", "1,".repeat(30_000_000)))]);
    sandbox.shell("ulimit -v 800000; \"$EGGC\" build a.egg").fails(1, "limit of memory");
}

#[test]
fn the_output_limit_holds_within_one_statement() {
    let source = nest(499, "while(false, ", &format!("do({})", "print(1),".repeat(300_000)), ")");
    let build = Sandbox::with(&[("a.egg", &source)]).shell(&format!("{CAP} \"$EGGC\" build a.egg"));
    build.fails(1, "size limit of 256 MiB");
}
