//! JavaScript modules inside a script.

use crate::support::{EGGC, Sandbox, command, finish, root};

/// What a script prints with this module in it, which must be what it prints with the real module.
#[track_caller]
fn printed(host: &str, program: &str) -> String {
    let sandbox = Sandbox::with(&[("h.mjs", host), ("a.egg", program)]);
    let expected = sandbox.eggc(&["run", "a.egg", "--import", "h.mjs"]).success();
    for flags in [&[][..], &["--minify"]] {
        sandbox
            .eggc(&[&["build", "a.egg", "--import", "h.mjs", "-o", "a.js"], flags].concat())
            .success();
        let code = sandbox.read("a.js").to_lowercase();
        assert!(!code.contains("</script") && !code.contains("<!--"), "{code}");
        assert_eq!(sandbox.node(&["a.js"]).success(), expected, "{code}");
    }
    expected
}

#[test]
fn every_form_of_export_is_kept() {
    let host = "#!/usr/bin/env node
export const { a, b: [c] } = { a: 1, b: [2] }
export class K {}
let hidden = 3, __proto__ = 4
export { hidden as 'odd?', __proto__, hidden as if }
[hidden] = [5]
export async function* later() { await 0 }
export default function () {}
(() => (hidden += 1))() // no line break after this";
    let program = "print(array(a, c, element(K, \"name\"), odd?, __proto__, if, length(later)))";
    assert_eq!(printed(host, program), "[\n  1, 2, 'K', 6,\n  4, 6, 0\n]\n");
}

#[test]
fn a_module_has_a_scope_of_its_own() {
    let host =
        "const count = 1; export const look = () => [count, typeof secret, typeof JSON, this]";
    let program = "do(define(count, 2), define(secret, 3), define(JSON, 4), print(look()))";
    assert_eq!(printed(host, program), "[ 1, 'undefined', 'object', undefined ]\n");
}

#[test]
fn text_stays_text() {
    let host = "// </script><!--\r
export const texts = ['</script>', \"<!--<SCRIPT>\", `a\r\n  </ScRiPt>${'<!--'}\n`, String.raw`</script>\\n`,\r
  /<!--/.test('<!--'), 1 </script/.exec('script').length];\r
//# sourceMappingURL=h.mjs.map\r\n";
    let expected = "</script>,<!--<SCRIPT>,a\n  </ScRiPt><!--\n,</script>\\n,true,false\n";
    assert_eq!(printed(host, "print(+(texts, \"\"))"), expected);
}

#[test]
fn what_cannot_be_embedded_is_refused_and_nothing_is_written() {
    for (host, reason) in [
        ("import 'node:fs'", "has imports of its own"),
        ("export { EOL } from 'node:os'", "has imports of its own"),
        ("export const load = () => import('./other.mjs')", "has imports of its own"),
        ("await 0", "`await` outside of any function"),
        ("for await (const x of []);", "`await` outside of any function"),
        ("export const url = () => import.meta.url", "uses `import.meta`"),
    ] {
        let sandbox = Sandbox::with(&[("h.mjs", &format!("export const one = 1;\n{host}"))]);
        for output in ["a.js", "a.html"] {
            let build = sandbox.eggc(&["build", "-e", "one", "--import", "h.mjs", "-o", output]);
            for part in [reason, "h.mjs:2:", "--format esm", "bundler"] {
                build.fails(1, part);
            }
        }
        assert_eq!(sandbox.files(), ["h.mjs"]);
        assert_eq!(sandbox.pipe(&["check", "-", "--import", "h.mjs"], "one").success(), "");
    }
    let sandbox = Sandbox::with(&[]);
    sandbox.eggc(&["build", "-e", "sep", "--import", "node:path"]).fails(1, "--format esm");
}

#[test]
fn only_functions_that_reach_the_host_keep_their_checks() {
    let program =
        "do(define(twice, fun(n, *(2, n))), define(given, fun(n, twice(n))), call(given))";
    let sandbox =
        Sandbox::with(&[("h.mjs", "export const call = (f) => f(1)"), ("a.egg", program)]);
    let build = |format| {
        sandbox.eggc(&["build", "a.egg", "--import", "h.mjs", "--format", format]).success()
    };
    assert_eq!(build("script").matches("arguments.length").count(), 1);
    assert!(build("esm").contains("function twice(n)"));
}

#[test]
fn the_example_reads_standard_input() {
    let folder = root().join("fixtures/examples/input");
    let args = ["run", "greet.egg", "--import", "input.mjs"];
    let run = finish(&mut command(&folder, &EGGC, &args), "\u{feff}Ada\r\n\nBjörn".as_bytes());
    assert_eq!(run.success(), "Hello, Ada\nHello, \nHello, Björn\n");
}
