//! `eggc build --explain`.

use crate::support::{Sandbox, eggc, root};

/// Each kind of guard, and the phrases that its reasons have.
const GUARDS: [(&str, &[&str]); 6] = [
    ("!== false", &["Egg counts", "a boolean"]),
    ("$callable(", &["checks for a function", "never a function", "a `this`"]),
    ("$isEqual(", &["`$isEqual` gives"]),
    ("typeof ", &["`typeof` finds"]),
    ("Defined = false", &["this flag says"]),
    ("new ReferenceError", &["only if the program gets this far"]),
];

fn explained(source: &str) -> String {
    let build = eggc(&["build", "--explain", "-e", source]);
    assert_eq!(build.status, Some(0), "{build:#?}");
    build.stdout
}

#[test]
fn the_code_stays_the_same_and_every_guard_has_a_reason() {
    let sandbox = Sandbox::with(&[]);
    let fixtures = ["egg", "examples", "bench"].map(|name| root().join("fixtures").join(name));
    let fixtures = fixtures.each_ref().map(|path| path.to_str().unwrap());
    for (name, flag) in [("script", "--format=script"), ("fast", "-O"), ("esm", "--format=esm")] {
        for (folder, flags) in [("plain", &[flag][..]), ("explained", &[flag, "--explain"])] {
            let out = format!("--out-dir={folder}/{name}");
            sandbox.eggc(&[&["build", "--language=egg", &out], flags, &fixtures].concat());
        }
    }
    let plain_files: Vec<_> =
        sandbox.files().into_iter().filter(|file| file.starts_with("plain")).collect();
    assert!(plain_files.len() > 300);
    let mut is_seen = [false; GUARDS.len()];
    for file in plain_files {
        let (plain, explained) =
            (sandbox.read(&file), sandbox.read(&file.replacen("plain", "explained", 1)));
        let code = |text: &str| -> Vec<String> {
            text.lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .map(Into::into)
                .collect()
        };
        assert_eq!(code(&plain), code(&explained), "{file}");

        // The helpers at the end have guards of their own, and each has a summary instead.
        // `==()` is no guard: it calls the builtin as the function that it is.
        let own_code = plain.split("function $").next().unwrap().replace("$isEqual()", "");
        let comments = explained.lines().filter_map(|line| line.trim_start().strip_prefix("// "));
        let comments = comments.collect::<Vec<_>>().join(" ");
        let reasons =
            |phrases: &[&str]| phrases.iter().map(|it| comments.matches(it).count()).sum::<usize>();
        let counts = ["any number of arguments", "this with "];
        assert_eq!(plain.matches("arguments.length").count(), reasons(&counts), "{file}");
        let source = root().join("fixtures").join(file.splitn(3, '/').last().unwrap());
        let source = std::fs::read_to_string(source.with_extension("egg")).unwrap();
        let compares_with_false = source.contains("=(") && source.contains(", false)");
        for (index, (guard, phrases)) in GUARDS.into_iter().enumerate() {
            let may_be_the_authors = guard == "!== false" && compares_with_false;
            if own_code.contains(guard) && !may_be_the_authors {
                assert!(reasons(phrases) > 0, "{file} does not explain {guard}");
                is_seen[index] = true;
            }
        }
    }
    assert_eq!(is_seen, [true; GUARDS.len()]);
}

#[test]
fn a_change_that_is_suggested_removes_the_guard() {
    let callback = "do(define(f, if(print(true), fun(1), false)), ";
    let list = "do(define(l, if(print(true), array(array(1)), false)), ";
    let flag = "fun(c, do(";
    for (start, guard, before, advice, after) in [
        (callback, "$callable", "f())", "Inside `if(f, …)`", "if(f, f(), 0))"),
        (
            list,
            "$isEqual",
            "print(==(l, false)))",
            "test it with `if`",
            "print(if(l, false, true)))",
        ),
        (
            flag,
            "xDefined",
            "if(c, define(x, 1), 0), x))",
            "sure to run first",
            "define(x, 0), if(c, define(x, 1), 0), x))",
        ),
        ("do(define(f, fun(n, n)), ", "arguments.length", "f(1, 2))", "so mend it", "f(1))"),
    ] {
        let first = explained(&format!("{start}{before}")).replace("\n", " ").replace("// ", "");
        let first = first.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(first.contains(guard) && first.contains(advice), "{first}");
        assert!(!explained(&format!("{start}{after}")).contains(guard), "{after}");
    }
}

#[test]
fn a_thing_is_said_once_in_each_function() {
    let body = "do(if(n, print(1), 0), if(n, print(2), 0))";
    let code = explained(&format!(
        "do(define(f, fun(n, {body})), define(g, fun(n, {body})), f(0), f(false), g(0), g(false))"
    ));
    assert_eq!(
        (code.matches("!== false").count(), code.matches("may be a number").count()),
        (4, 2),
        "{code}"
    );
}

#[test]
fn the_authors_text_stays_in_its_comment_and_an_import_is_named() {
    let sandbox =
        Sandbox::with(&[("lib.egg", "\ndefine(</script>, fun(x, if(\"a\u{2028}b1\", x, 0)))")]);
    let build =
        ["build", "--explain", "-e", "print(</script>(1))", "--import", "lib.egg", "-o", "a.js"];
    sandbox.eggc(&build).success();
    let code = sandbox.read("a.js");
    assert!(code.contains("// Line 2 of lib.egg:") && !code.contains("</script"), "{code}");
    assert_eq!(sandbox.node(&["a.js"]).success(), "1\n");
}

#[test]
fn it_is_refused_where_nobody_would_read_it() {
    eggc(&["build", "-e", "1", "--explain", "--minify"]).fails(2, "leave out --minify");
    eggc(&["build", "-e", "1", "--explain", "--language", "seqalt"]).fails(2, "--explain");
}
