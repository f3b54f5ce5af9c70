//! `#import "./lib.egg"`.

use eggc::{HostModule, Options, Source};

use crate::support::{Outcome, Sandbox, eggc};

/// In these tests, `@lib.egg ` at the start of a text is short for an `#import` line.
fn project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for &(name, mut text) in files {
        let mut lines = String::new();
        while let Some((specifier, rest)) = text.strip_prefix('@').and_then(|it| it.split_once(' '))
        {
            lines += &format!("#import \"{specifier}\"\n");
            text = rest;
        }
        sandbox.write(name, lines + text);
    }
    sandbox
}

/// Asserts that the last file prints `expected` however it is run, and then perhaps fails.
#[track_caller]
fn check(files: &[(&str, &str)], expected: &str) {
    let (sandbox, main) = (project(files), files[files.len() - 1].0);
    let (printed, error) = expected.split_once("!! ").unwrap_or((expected, ""));
    let assert_run = |run: Outcome, how: &[&str]| {
        let ends_well =
            run.stderr.contains(error) && run.status == Some(i32::from(!error.is_empty()));
        assert!(run.stdout == printed && ends_well, "{how:?}: {run:#?}");
    };
    for flags in [&[][..], &["-O"], &["--interpret"]] {
        assert_run(sandbox.eggc(&[&["run", main], flags].concat()), flags);
    }
    for flags in
        [&["-o", "out/a.js"][..], &["-o", "out/a.mjs"], &["-o", "out/b.mjs", "-O", "--minify"]]
    {
        assert_eq!(sandbox.eggc(&[&["build", main], flags].concat()).status, Some(0));
        assert_run(sandbox.node(&[flags[1]]), flags);
    }
    assert!(sandbox.eggc(&["diff", main]).success().contains("1 agreed"));
}

const COUNTER: &str =
    "do(define(count, 0), define(tick, fun(set(count, +(count, 1)))), define(get, fun(count)))";

#[test]
fn a_variable_is_one_for_all_files() {
    let files = [
        ("lib/counter.egg", COUNTER),
        ("lib/double.egg", "@counter.egg define(double, fun(set(count, *(count, 2))))"),
        (
            "main.egg",
            "@.\\lib\\double.egg @./lib/../lib/counter.egg do(tick(), print(count), set(count, 5), double(), print(get()))",
        ),
    ];
    check(&files, "1\n10\n");
    let code = project(&files).eggc(&["build", "main.egg"]).success();
    assert!(code.matches("let ").count() == 1 && !code.contains("count2"), "{code}");
}

#[test]
fn define_makes_a_variable_of_the_importers_own() {
    let main = "@./a.egg do(tick(), define(count, +(count, 10)), tick(), set(count, +(count, 1)), print(array(count, get())))";
    check(&[("a.egg", COUNTER), ("main.egg", main)], "[ 12, 2 ]\n");
    let main = "@./a.egg do(set(count, 7), if(<(get(), 0), define(count, 1), 0), set(count, 8), print(array(count, get())))";
    check(&[("a.egg", COUNTER), ("main.egg", main)], "[ 8, 8 ]\n");
}

#[test]
fn a_name_whose_define_never_ran_does_not_exist() {
    let files = [
        ("a.egg", "define(x, 1)"),
        ("b.egg", "if(false, do(define(x, 2), define(length, 3), define(y, 4)), define(then, 5))"),
        ("main.egg", "@./a.egg @./b.egg do(print(array(x, length(\"ab\"), then)), y)"),
    ];
    check(&files, "[ 1, 2, 5 ]\n!! Undefined binding: y");
}

#[test]
fn imports_run_in_order_and_once_and_the_later_wins() {
    let files = [
        ("base.egg", "do(print(\"base\"), define(x, 1))"),
        ("h.mjs", "console.log('h'); export const x = 2, y = 3"),
        ("a.egg", "@./base.egg @./h.mjs print(x)"),
        ("b.egg", "@./h.mjs @./base.egg print(x)"),
        ("main.egg", "@./a.egg @./b.egg @./a.egg y"),
    ];
    check(&files, "base\nh\n2\n1\n!! Undefined binding: y");
}

#[test]
fn builtins_and_values_of_javascript_are_each_files_own() {
    let files = [
        ("h.mjs", "export let n = 0; export const bump = () => ++n, k = 1"),
        (
            "a.egg",
            "@eggc/extras @./h.mjs do(bump(), set(%, +), set(k, 9), define(f, fun(array(n, k, %(7, 4)))))",
        ),
        ("main.egg", "@eggc/extras @./h.mjs @./a.egg print(array(f(), n, k, %(7, 4)))"),
    ];
    check(&files, "[ [ 0, 9, 11 ], 1, 1, 3 ]\n");
}

#[test]
fn a_line_wins_over_the_copy_of_an_option() {
    let sandbox = project(&[
        ("a.egg", COUNTER),
        ("b.egg", "define(early, fun(count))"),
        ("main.egg", "@./a.egg @./b.egg do(tick(), print(array(count, early())))"),
    ]);
    for flags in [&[][..], &["--interpret"]] {
        assert_eq!(
            sandbox.eggc(&[&["run", "main.egg", "--import=a.egg"], flags].concat()).success(),
            "[ 1, 0 ]\n"
        );
    }
}

#[test]
fn what_cannot_be_imported_is_an_error_at_its_line() {
    for (specifier, message) in [
        ("./gone.egg", "cannot read gone.egg: there is no such file"),
        ("./lib", "it is a folder"),
        ("lib", "it is a folder"),
        ("", "names nothing"),
        ("./a", "did you mean `#import \"./a.egg\"`?"),
        ("lib/borad.egg", "did you mean `#import \"lib/board.egg\"`?"),
        ("./notes.egg", "the file is called notes.egg.txt"),
        ("eggc/extra", "eggc/extras"),
        ("./main.egg", "cannot import itself"),
        ("extras", "eggc/extras"),
        ("./s.seqalt", "seqalt"),
    ] {
        let main = format!("# A game.\n#import \"{specifier}\"\n1");
        let sandbox = Sandbox::with(&[
            ("main.egg", &main),
            ("a.egg", "1"),
            ("lib/board.egg", "1"),
            ("notes.egg.txt", "1"),
            ("s.seqalt", "1"),
        ]);
        for command in ["run", "build", "check", "diff"] {
            let outcome = sandbox.eggc(&[command, "main.egg"]);
            [message, "main.egg:2:1"].iter().for_each(|text| outcome.fails(1, text));
        }
    }
    let cycle =
        project(&[("a.egg", "@./b.egg 1"), ("b.egg", "@./c.egg 1"), ("c.egg", "@./b.egg 1")]);
    let run = cycle.eggc(&["run", "a.egg"]);
    ["b.egg → c.egg → b.egg", "--> c.egg:1:1"].iter().for_each(|text| run.fails(1, text));

    let broken = project(&[("a.egg", "@./b.egg 1"), ("b.egg", "do(1,\n (2))")]);
    for command in [&["run"][..], &["run", "--interpret"], &["build"], &["diff"]] {
        broken.eggc(&[command, &["a.egg"]].concat()).fails(1, "--> b.egg:2:2");
    }
}

#[test]
fn an_undefined_name_gets_the_line_to_write() {
    for (main, hint) in [
        (
            "# import lib.egg\nsquare(2)",
            "line 1 is only a comment; write exactly `#import \"lib.egg\"`",
        ),
        ("do(\n#import \"./lib.egg\"\nsquare(2))", "line 2 is only a comment"),
        ("do(import(\"lib.egg\"), 1)", "`#import \"lib.egg\"`"),
        ("import \"lib.egg\"\nsquare(2)", "`#import \"lib.egg\"`"),
        ("@./sub/other.egg square(2)", "start this one with `#import \"./lib.egg\"`"),
        ("@./lib.egg sqare(2)", "did you mean `square`?"),
        ("@./lib.egg square(1, 2)", "it is defined here: lib.egg:1:8"),
        ("@./h.mjs hidden()", "h.mjs has it, but does not export it"),
        (
            "@./needy.egg define(size, 1)",
            "main.egg has it, but a file cannot see the one that imports it",
        ),
        ("%(1, 2)", "start the file with `#import \"eggc/extras\"`"),
    ] {
        let files = [
            ("lib.egg", "define(square, fun(n, *(n, n)))"),
            ("sub/other.egg", "@../lib.egg 1"),
            ("h.mjs", "function hidden() {} export {}"),
            ("needy.egg", "fun(size)"),
            ("main.egg", main),
        ];
        project(&files).eggc(&["check", "main.egg"]).fails(1, hint);
    }
}

#[test]
fn a_folder_needs_no_option_and_no_import_is_overwritten() {
    let sandbox = project(&[
        ("a.egg", COUNTER),
        ("h.mjs", "export const h = 1"),
        ("h.egg", "1"),
        ("main.egg", "@./a.egg @./h.mjs print(+(h, tick()))"),
    ]);
    assert_eq!(sandbox.eggc(&["check", "."]).success(), "");
    for flags in [&["main.egg", "-o", "h.mjs"][..], &[".", "--out-dir", ".", "--format", "esm"]] {
        sandbox.eggc(&[&["build"], flags].concat()).fails(2, "would overwrite a source file");
    }
    assert_eq!(sandbox.read("h.mjs"), "export const h = 1");
}

#[test]
fn a_module_that_would_wait_for_ever_is_refused() {
    let sandbox = project(&[
        ("a.egg", "print(1)"),
        ("far.mjs", "import './out.mjs'; export {}"),
        ("h.mjs", "import './far.mjs'; export const h = 1"),
        ("late.egg", "@./a.egg @./h.mjs h"),
        ("early.egg", "@./h.mjs @./a.egg h"),
    ]);
    sandbox
        .eggc(&["build", "late.egg", "-o", "out.mjs"])
        .fails(1, "h.mjs imports out.mjs in a cycle");
    sandbox.eggc(&["build", "late.egg", "-o", "other.mjs"]).success();
    sandbox.eggc(&["build", "early.egg", "-o", "out.mjs"]).success();
    assert_eq!(sandbox.node(&["out.mjs"]).success(), "1\n");
}

#[test]
fn the_repl_shares_the_variables_too() {
    let sandbox = project(&[
        ("lib/a.egg", COUNTER),
        ("lib/b.egg", "@./a.egg @eggc/extras define(odd, fun(%(count, 2)))"),
    ]);
    let entries = ":load lib/b.egg\ntick()\ncount\nset(count, 6)\narray(get(), odd())\n#import \"lib/a.egg\"\ncount\n";
    assert_eq!(
        sandbox.pipe(&["repl"], entries).success(),
        "[Function: odd]\n1\n1\n6\n[ 6, 0 ]\n0\n"
    );
}

#[test]
fn the_repl_says_when_a_second_import_leaves_something_behind() {
    let sandbox = project(&[
        ("lib/state.egg", COUNTER),
        ("a.egg", "@./lib/state.egg 1"),
        ("b.egg", "@./lib/state.egg 2"),
        ("h.mjs", "import fs from 'node:fs'; fs.writeFileSync('h.mjs', 'export const h = 2');"),
    ]);
    let repl = |entries| sandbox.pipe(&["repl"], entries);
    let split = repl("#import \"a.egg\"\n#import \"b.egg\"\n").stderr;
    assert!(split.contains("state.egg runs again, and a.egg keeps"), "{split}");
    let changed = repl("#import \"h.mjs\"\n#import \"h.mjs\"\n").stderr;
    assert!(changed.contains("h.mjs has changed"), "{changed}");
    let harmless = "#import \"a.egg\"\n#import \"a.egg\"\n:load lib\\state.egg\n";
    assert_eq!(repl(harmless).success(), "[Function: get]\n");
}

#[test]
fn a_host_module_is_an_es_module_whatever_package_json_says() {
    for package in ["{ \"type\": \"commonjs\" }", "{}"] {
        let sandbox = project(&[
            ("package.json", package),
            ("h.js", "export const h = 1"),
            ("G.MJS", "export const g = 2"),
            ("main.egg", "@./h.js @./G.MJS print(+(g, h))"),
        ]);
        assert_eq!(sandbox.eggc(&["run", "main.egg"]).success(), "3\n");
        assert_eq!(sandbox.pipe(&["repl"], ":load main.egg\n").success(), "3\n3\n");
        assert!(sandbox.eggc(&["diff", "main.egg"]).success().contains("1 agreed"));
    }
}

#[test]
fn an_error_in_a_host_module_has_its_place() {
    let sandbox = project(&[
        ("h.mjs", "export function draw(f) {\n  f();\n  document.title = 1;\n}"),
        ("early.mjs", "\nexport const body = window.body;"),
        ("late.egg", "@./h.mjs draw(fun(1))"),
        ("own.egg", "@./h.mjs draw(fun(oops))"),
        ("early.egg", "@./early.mjs 1"),
        ("wide.egg", "@./wide.mjs 1"),
    ]);
    let late = sandbox.eggc(&["run", "late.egg"]);
    ["at h.mjs:3:3", "is a web page"].iter().for_each(|text| late.fails(1, text));
    assert!(!sandbox.eggc(&["run", "own.egg"]).stderr.contains("at h.mjs"));
    let early = sandbox.eggc(&["run", "early.egg"]);
    ["cannot load early.mjs:2:21", "is a web page"].iter().for_each(|text| early.fails(2, text));

    let utf16 = "\u{FEFF}export {}".encode_utf16().flat_map(u16::to_le_bytes);
    sandbox.write("wide.mjs", utf16.collect::<Vec<_>>());
    sandbox.eggc(&["run", "wide.egg"]).fails(2, "wide.mjs: Node reads only UTF-8");
}

#[test]
fn fmt_keeps_the_lines_and_the_output_drops_them() {
    let text = "#!/usr/bin/env eggc\n#import   \"eggc/extras\"\n\n# Why.\nprint(%(3, 2))\n";
    let sandbox = Sandbox::with(&[]);
    assert_eq!(sandbox.pipe(&["fmt", "-"], text).success(), text);
    let code = sandbox.pipe(&["build", "-", "--comments"], text).success();
    assert!(code.contains("// Why.") && !code.contains("import"), "{code}");
}

#[test]
fn a_text_never_makes_the_library_read_a_file() {
    let compile = |text: &str, imports: Vec<HostModule>| {
        let mut options = Options::default();
        options.imports = imports;
        eggc::compile(&Source::new("main.egg", text), &options)
    };
    let text = "#import \"./fixtures/examples/fractions/fractions.egg\"\n1";
    assert!(compile(text, Vec::new()).unwrap_err().message().contains("no file is read here"));

    let file = |name, text| HostModule::egg(name, &Source::new(name, text)).unwrap();
    let files = vec![
        file("lib/b.egg", "#import \"./a.egg\"\ndefine(y, x)"),
        file("lib/a.egg", "define(x, 1)"),
    ];
    let output =
        compile("#import \"eggc/extras\"\n#import \"./lib/a.egg\"\nset(x, %(y, 2))", files)
            .unwrap();
    assert!(output.code.contains("x = y % 2;") && output.warnings.is_empty(), "{output:?}");
}

#[test]
fn a_long_chain_of_files_links() {
    let sandbox = Sandbox::with(&[("0.egg", "define(n0, 0)")]);
    for number in 1..=3000 {
        let before = number - 1;
        sandbox.write(
            &format!("{number}.egg"),
            format!("#import \"./{before}.egg\"\ndefine(n{number}, +(n{before}, 1))"),
        );
    }
    sandbox.write("main.egg", "#import \"./3000.egg\"\nprint(n3000)");
    assert_eq!(sandbox.eggc(&["run", "main.egg"]).success(), "3000\n");
}

#[test]
fn a_program_for_a_browser_spoils_no_others_in_diff() {
    let report =
        eggc(&["diff", "fixtures/examples/clicker", "fixtures/examples/fractions"]).success();
    assert!(
        report.contains("widgets.mjs:3:15: ReferenceError")
            && report.contains("2 agreed, 0 mismatched"),
        "{report}"
    );
}
