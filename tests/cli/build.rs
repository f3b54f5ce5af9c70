//! `eggc build`: where its output goes, and what it must never destroy.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Sandbox, eggc, eventually};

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
fn a_source_is_never_overwritten() {
    let sandbox = Sandbox::with(&[
        ("a.txt", "1"),
        ("b.egg", "2"),
        ("x.js.map", "3"),
        ("h.mjs", "export const h = 1"),
    ]);
    symlink("a.txt", sandbox.path("link.js")).unwrap();
    for args in [
        &["a.txt", "-o", "a.txt"][..],
        &["a.txt", "-o", "./new/../a.txt"],
        &["a.txt", "-o", "link.js"],
        &["a.txt", "-o", "b.egg"],
        &["x.js.map", "-o", "x.js", "--source-map"],
        &["a.txt", "-o", "h.mjs", "--import", "h.mjs"],
    ] {
        sandbox.eggc(&[&["build"], args].concat()).fails(2, "would overwrite a source file");
    }
    assert_eq!(["a.txt", "b.egg", "x.js.map"].map(|name| sandbox.read(name)), ["1", "2", "3"]);
}

#[test]
fn replacing_keeps_links_permissions_and_devices() {
    let sandbox = Sandbox::with(&[("real.js", "old")]);
    std::fs::set_permissions(sandbox.path("real.js"), std::fs::Permissions::from_mode(0o750))
        .unwrap();
    symlink("real.js", sandbox.path("link.js")).unwrap();
    sandbox.eggc(&["build", "-e", "print(1)", "-o", "link.js"]).success();
    assert!(
        sandbox.path("link.js").is_symlink() && sandbox.read("real.js").contains("console.log(1)")
    );
    assert_eq!(sandbox.path("real.js").metadata().unwrap().permissions().mode() & 0o777, 0o750);

    let piped = sandbox
        .shell("mkfifo pipe; \"$EGGC\" build -e 'print(2)' -o pipe & cat pipe; test -p pipe");
    assert!(piped.success().contains("console.log(2)"));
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
    eggc(&["build", "-e", "1", "--import", "fixtures/examples/host/extras.mjs"])
        .fails(2, "--format esm");
}

#[test]
fn minify_shortens_names() {
    let code = eggc(&["build", "fixtures/examples/triangle.egg", "--minify"]).success();
    assert_eq!(
        code,
        "(()=>{\"use strict\";function a(a){let b=0;while(a>0){b=b+a;a=a-1;}return b;}console.log(a(4)<11?\"small\":\"big\");})();\n"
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

#[test]
fn watch_survives_errors_renames_and_new_files() {
    let sandbox = Sandbox::with(&[("src/a.egg", "print(1)"), ("h.mjs", "export const one = 1")]);
    let mut watcher = sandbox.start(&[
        "build",
        "src",
        "--out-dir",
        "dist",
        "--watch",
        "--format",
        "esm",
        "--import",
        "h.mjs",
    ]);
    let save = |name, text| {
        sandbox.write("draft", text);
        std::fs::rename(sandbox.path("draft"), sandbox.path(name)).unwrap();
    };
    watcher.expect("Built 1 file");
    save("src/a.egg", "print(");
    watcher.expect("The build failed");
    assert!(sandbox.read("dist/a.mjs").contains("log(1)"));

    save("src/a.egg", "print(two)");
    eventually(|| sandbox.read("dist/a.mjs").contains("Undefined binding: two"));
    save("h.mjs", "export const two = 2");
    eventually(|| sandbox.read("dist/a.mjs").contains("import { two }"));
    sandbox.write("src/new/b.egg", "print(3)");
    eventually(|| sandbox.read("dist/new/b.mjs").contains("log(3)"));
}

#[test]
fn watch_follows_one_file_that_goes_and_comes_back() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    let mut watcher = sandbox.start(&["build", "a.egg", "-o", "a.js", "--watch"]);
    watcher.expect("Built 1 file");
    std::fs::remove_file(sandbox.path("a.egg")).unwrap();
    watcher.expect("cannot read a.egg");
    sandbox.write("a.egg", "print(2)");
    eventually(|| sandbox.read("a.js").contains("log(2)"));
}
