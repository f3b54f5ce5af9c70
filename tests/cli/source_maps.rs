//! Source maps, tested through Node's own stack traces.

use crate::support::Sandbox;

const PROGRAM: &str = "do(define(odd?, fun(n,\n  do(print(\"😀😀\"), +(n, missing)))),\n  print(\"😀\"), print(+(1, odd?(1))))";

#[test]
fn node_traces_lead_to_the_source() {
    let sandbox = Sandbox::with(&[("src/my #1.egg", PROGRAM)]);
    for output in ["dist/a b.js", "dist/a.mjs"] {
        for flags in [
            &["--source-map"][..],
            &["--source-map=inline"],
            &["--source-map", "--minify"],
            &["--source-map", "--comments"],
        ] {
            assert_eq!(
                sandbox.eggc(&[&["build", "src/my #1.egg", "-o", output], flags].concat()).status,
                Some(0)
            );
            let trace = sandbox.node(&["--enable-source-maps", output]).stderr;
            let frames: Vec<_> = trace.lines().filter(|line| line.starts_with("    at ")).collect();
            // Columns count UTF-16 code units, two for each emoji.
            assert!(
                frames[0].starts_with("    at odd? (")
                    && frames[0].ends_with("/src/my #1.egg:2:26)"),
                "{flags:?} {trace}"
            );
            assert!(frames[1].ends_with("/src/my #1.egg:3:27)"), "{flags:?} {trace}");
        }
    }
}

#[test]
fn seqalt_traces_too() {
    let sandbox = Sandbox::with(&[("a.seqalt", "\"😀\";\n\"😀\"; @ . key")]);
    sandbox.eggc(&["build", "a.seqalt", "-o", "a.js", "--source-map", "--minify"]).success();
    sandbox.node(&["--enable-source-maps", "a.js"]).fails(1, "a.seqalt:2:9)");
}

#[test]
fn a_map_carries_the_source_and_its_names() {
    let sandbox = Sandbox::with(&[("a.egg", PROGRAM)]);
    sandbox.eggc(&["build", "a.egg", "-o", "out/a.js", "--source-map", "--minify"]);
    let map: serde_json::Value = serde_json::from_str(&sandbox.read("out/a.js.map")).unwrap();
    assert_eq!(
        (&map["version"], &map["sources"][0], &map["sourcesContent"][0]),
        (&3.into(), &"../a.egg".into(), &PROGRAM.into())
    );
    assert_eq!(map["names"], serde_json::json!(["odd?", "n"]));
    assert!(sandbox.read("out/a.js").ends_with("\n//# sourceMappingURL=a.js.map\n"));
}

#[test]
fn a_helpers_frame_is_not_traced_to_the_source() {
    let sandbox = Sandbox::with(&[("a.egg", "element(array(1), 0)()")]);
    sandbox.eggc(&["build", "a.egg", "-o", "a.js", "--source-map"]).success();
    let trace = sandbox.node(&["--enable-source-maps", "a.js"]).stderr;
    let first = trace.lines().find(|line| line.starts_with("    at ")).unwrap();
    assert!(first.contains("$callable") && first.contains("a.js:"), "{trace}");
}

#[test]
fn the_top_level_of_a_module_has_no_name() {
    let sandbox = Sandbox::with(&[("a.egg", "do(define(first, fun(x, x)), oops)")]);
    sandbox.eggc(&["build", "a.egg", "-o", "a.mjs", "--source-map"]);
    let trace = sandbox.node(&["--enable-source-maps", "a.mjs"]).stderr;
    assert!(trace.contains("a.egg:1:30") && !trace.contains("at first"), "{trace}");
}
