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
        ("export const count = () => arguments.length", "uses `arguments`"),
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
    let args = ["run", "greet.egg"];
    let run = finish(&mut command(&folder, &EGGC, &args), "\u{feff}Ada\r\n\nBjörn".as_bytes());
    assert_eq!(run.success(), "Hello, Ada\nHello, \nHello, Björn\n");
}

/// Each expression, in a module with each of the surroundings, has the value that it has when Node imports it.
#[test]
fn many_modules_do_the_same_embedded_and_imported() {
    let expressions = [
        "'</script>'",
        "`a\n  b${1}\n`",
        "((strings) => [strings.raw, Object.isFrozen(strings)])`</script>\\n<!--`",
        "(() => { const same = () => ((it) => it)`</script>`; return same() === same(); })()",
        "[/<!--/.source, /[</script>]/.source, /sourceURL=/.source]",
        "'a\0b'.charCodeAt(1)",
        "'a\u{2028}b'.length",
        "String(function f() {\n  // </script>\n\treturn  1;\n})",
        "(() => { let text; do { text = `a\nb`; } while (text === 'x'); return text; })()",
        "new (class extends ((name) => Object)('x') { f() { return '</script>'; } })().f()",
        "[typeof module, typeof require, typeof exports, this]",
        "'\\\\' + \"'\" + '\\u003c/' + '%%program%%'",
    ];
    let surroundings = [
        "export const value = @",
        "const $default = 1; export default 2; const value = [$default, @]\nexport { value }\n[0].length",
        "let name\nexport default class { static { name = this.name } }\nexport const value = [name, @]",
        "export default (1, 2) // so\nexport /* it */ let value = @ //# sourceMappingURL=x",
    ];
    for surrounding in surroundings {
        let sandbox = Sandbox::with(&[]);
        let mut program = String::new();
        for (index, expression) in expressions.iter().enumerate() {
            let host = surrounding.replace('@', expression);
            sandbox.write(&format!("{index}.mjs"), host);
            sandbox
                .write(&format!("{index}.egg"), format!("#import \"./{index}.mjs\"\nprint(value)"));
            program += &format!("#import \"./{index}.egg\"\n");
        }
        sandbox.write("a.egg", program + "0");
        let expected = sandbox.eggc(&["run", "a.egg"]).success();
        sandbox.eggc(&["build", "a.egg", "-o", "a.js"]).success();
        let code = sandbox.read("a.js").to_lowercase();
        assert!(
            ["</script", "<!--", "\0", "url="].iter().all(|text| !code.contains(text)),
            "{code}"
        );
        assert_eq!(sandbox.node(&["a.js"]).success(), expected, "{code}");
    }
}

#[test]
fn diff_runs_the_script_that_build_writes() {
    // Only a stack trace can tell where a module's code is.
    let host = "export const isInside = !new Error().stack.split('\\n')[1].includes('h.mjs')";
    let sandbox =
        Sandbox::with(&[("h.mjs", host), ("a.egg", "#import \"./h.mjs\"\nprint(isInside)")]);
    assert!(sandbox.eggc(&["diff", "a.egg"]).stdout.contains("-false\n  +true"));
}

#[test]
fn only_real_nesting_counts() {
    let build = |text: String| {
        Sandbox::with(&[("h.mjs", &format!("export const a = {text}"))])
            .eggc(&["build", "-e", "a", "--import", "h.mjs"])
    };
    build(format!("[{}]", "':-(',".repeat(6000))).success();
    for piece in ["x=>", "[')',", "!", "a=", "1+", "a?1:", "`${", "class extends "] {
        build(piece.repeat(500_000) + "1").fails(1, "nesting limit");
    }
}

#[test]
fn a_page_is_small() {
    let page = Sandbox::with(&[]).eggc(&["build", "-e", "print(1)", "--format", "html"]).success();
    assert!(page.len() < 4096 && !page.contains("/*"), "{page}");
}
