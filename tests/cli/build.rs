//! `eggc build`: what it makes, and where that goes.

use crate::support::{Sandbox, eggc};

#[test]
fn a_failed_build_leaves_the_old_output_and_no_litter() {
    let sandbox = Sandbox::with(&[("bad.egg", "("), ("warned.egg", "x"), ("out.js", "old")]);
    sandbox.eggc(&["build", "bad.egg", "-o", "out.js", "--source-map"]).fails(1, "error");
    sandbox.eggc(&["build", "warned.egg", "-o", "out.js", "--deny-warnings"]).fails(1, "warning");
    assert_eq!(sandbox.read("out.js"), "old");
    assert_eq!(sandbox.files(), ["bad.egg", "out.js", "warned.egg"]);

    let build = sandbox.eggc(&["build", "warned.egg", "-o", "out.js"]);
    assert!(build.status == Some(0) && build.stderr.contains("warning"));
    assert!(sandbox.read("out.js").contains("Undefined binding: x"));
}

#[test]
fn the_format_follows_the_extension_unless_given() {
    let sandbox = Sandbox::with(&[]);
    for (args, start) in [
        (&["-o", "a.js"][..], "(() =>"),
        (&["-o", "a.mjs"], "export default 1"),
        (&["-o", "a.html"], "<!doctype html>"),
        (&["-o", "b.mjs", "--format", "script"], "(() =>"),
    ] {
        sandbox.eggc(&[&["build", "-e", "1"], args].concat()).success();
        assert!(sandbox.read(args[1]).starts_with(start), "{args:?}");
    }
}

#[test]
fn a_script_leaks_no_globals_and_loads_as_a_module() {
    let sandbox =
        Sandbox::with(&[("a.egg", "do(define(f, fun(x, x)), define(y, f(+)), print(y(1, 2)))")]);
    sandbox.eggc(&["build", "a.egg", "-o", "a.mjs", "--format", "script"]).success();
    assert_eq!(sandbox.node(&["a.mjs"]).success(), "3\n");
    let probe = "const c = { console }; vm.runInNewContext(fs.readFileSync('a.mjs') + ';console.log(typeof y)', c); Object.keys(c).join()";
    assert_eq!(sandbox.node(&["-p", probe]).success(), "3\nundefined\nconsole\n");
}

#[test]
fn out_dir_keeps_the_layout_and_reports_every_failure() {
    let files = [
        ("src/a.egg", "1"),
        ("src/deep/b.v2.egg", "2"),
        ("src/bad.egg", "("),
        ("src/deep/bad.egg", ")"),
        ("src/.hidden/c.egg", "3"),
    ];
    let sandbox = Sandbox::with(&files);
    let build = sandbox.eggc(&["build", "src", "--out-dir", "dist"]);
    ["src/bad.egg:1:1", "src/deep/bad.egg:1:1", "2 of 4 files"]
        .iter()
        .for_each(|text| build.fails(1, text));
    sandbox
        .eggc(&[
            "build",
            "src/a.egg",
            "src/deep/b.v2.egg",
            "src/a.egg",
            "--out-dir",
            "esm",
            "--format",
            "esm",
        ])
        .success();
    assert_eq!(
        sandbox.files()[..4],
        ["dist/a.js", "dist/deep/b.v2.js", "esm/a.mjs", "esm/deep/b.v2.mjs"]
    );
}

#[test]
fn colliding_outputs_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::with(&[("a.egg", "1"), ("b.egg", "1"), ("b.seqalt", "2")]);
    sandbox.eggc(&["build", ".", "--out-dir", "dist"]).fails(2, "both ./b.egg and ./b.seqalt");
    assert!(!sandbox.path("dist").exists());
}

#[test]
fn options_that_do_not_go_together() {
    eggc(&["build", "fixtures/examples"]).fails(2, "--out-dir");
    eggc(&["build", "-e", "1", "--source-map"]).fails(2, "--source-map=inline");
    eggc(&["build", "README.md", "--watch"]).fails(2, "somewhere to write");
}

#[test]
fn minify_shortens_names() {
    let code = eggc(&["build", "fixtures/examples/triangle.egg", "--minify"]).success();
    assert_eq!(
        code,
        "(()=>{\"use strict\";function a(a){let b=0;for(;a>0;a--){b+=a;}return b;}console.log(a(4)<11?\"small\":\"big\");})();\n"
    );
}

#[test]
fn comments_go_with_their_statements() {
    let source = "#!/usr/bin/env eggc\n# Doubles.\ndo(define(double, fun(n,\n  # The work.\n  *(n, 2))),\n print(1), # One.\n print(+(1, # Inside.\n 2)))\n# The end.";
    let expected = "(() => {\n  \"use strict\";\n\n  // Doubles.\n  function double(n) {\n    // The work.\n    return n * 2;\n  }\n\n  // One.\n  console.log(1);\n\n  // Inside.\n  console.log(1 + 2);\n\n  // The end.\n})();\n";
    similar_asserts::assert_eq!(eggc(&["build", "--comments", "-e", source]).success(), expected);
}

#[test]
fn comments_stay_comments() {
    let source =
        "do(# */ </script><!-- \0\n## sourceMappingURL=x\n# @__PURE__\n# a\u{2028}print(1))";
    let sandbox = Sandbox::with(&[("a.egg", source)]);
    for flags in [&[][..], &["--minify"]] {
        sandbox.eggc(&[&["build", "a.egg", "--comments", "-o", "a.js"], flags].concat()).success();
        let code = sandbox.read("a.js");
        assert!(
            !["</script", "<!--", "sourceMappingURL=", "@__PURE__", "\0"]
                .iter()
                .any(|text| code.contains(text)),
            "{code}"
        );
        assert_eq!(sandbox.node(&["a.js"]).success(), "1\n");
    }
}
