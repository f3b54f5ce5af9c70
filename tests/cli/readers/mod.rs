//! `eggc grade FILE...`, on the interpreter in `fixtures/readers` in each shape that readers save.

mod card;
mod compilers;
mod origins;
mod right;

use crate::support::{Sandbox, finish};
use card::{CHAPTER, Card, EXERCISES, part, whole, with_slips};

/// A text in the interpreter, a slip in typing it, and part of the rule that the slip breaks.
#[rustfmt::skip]
const SLIPS: &[(&str, &str, &str)] = &[
    (r#"/^"([^"]*)"/"#, r#"/^"(.*)"/"#, "A string is the text from one"),
    (r#"/^"([^"]*)"/"#, r#"/^"([^"]+)"/"#, "A string may be empty"),
    ("value: found[1]", "value: found[0]", "A string is the text from one"),
    ("Number(found[0])", "found[0]", "It is not kept as text"),
    (r"/^\d+\b/", r"/^\d\b/", "A run of digits is a number"),
    (r"/^\d+\b/", r"/^\d+/", "Digits with a letter"),
    (r##"/^[^\s(),#"]+/"##, r"/^\w+/", "A word may have any character"),
    (r##"/^[^\s(),#"]+/"##, r##"/^[^\s()#"]+/"##, "A word ends at a comma"),
    ("const text = trim(source)", "const text = source", "at both ends of the program"),
    (r"/^(\s|#.*)*/", r"/^( |#.*)*/", "Line breaks and tabs"),
    ("args.push(arg.tree)", "args.unshift(arg.tree)", "separated by commas"),
    ("args.push(arg.tree)", "args.push(arg)", "is an application"),
    (r#"while (rest[0] == "(")"#, r#"if (rest[0] == "(")"#, "applied in turn"),
    (r#"else if (rest[0] != ")") throw"#, "else if (false) throw", "anything but `,` or `)`"),
    (r#"if (rest != "") throw"#, "if (false) throw", "Text after the program"),
    ("tree.name in scope", "scope[tree.name]", "bound all the same"),
    ("tree.name in scope", "Object.hasOwn(scope, tree.name)", "`print`"),
    ("throw new ReferenceError(`${tree.name} has", "return new Error(`${tree.name} has", "no scope has is an error"),
    ("return callee(...", "callee(...", "A call yields what its function returns"),
    ("callee(...tree", "callee(tree", "passes the values of its arguments"),
    (r#"if (typeof callee != "function") throw"#, "if (false) throw", "before it evaluates the arguments"),
    ("(parts[0], scope) !== false", "(parts[0], scope)", "Only the value `false` fails"),
    ("(test, scope) !== false", "(test, scope) != false", "Only the value `false` fails"),
    ("? parts[1] : parts[2]", "? parts[2] : parts[1]", "When its test passes"),
    ("return evaluate(evaluate(", "evaluate(evaluate(", "`if` yields the value"),
    ("while (evaluate(test, scope) !== false)", "while (test !== false)", "`while` evaluates its test"),
    ("evaluate(body, scope);", "evaluate(body, Object.create(scope));", "`while` repeats its body"),
    ("  return false;\n", "", "`while` yields `false`"),
    ("let last = false", "let last", "`do` yields `false`"),
    ("const step of steps", "const step in steps", "`do` evaluates each"),
    ("  return last;\n", "", "`do` yields the value"),
    ("scope[parts[0].name] = bound", "scope[parts[0]] = bound", "`define` binds a word"),
    ("scope[parts[0].name] = bound", "topScope[parts[0].name] = bound", "`define` binds in the scope of the current call"),
    ("  return bound;\n", "", "`define` yields"),
    ("topScope.false = false", "topScope.false = \"false\"", "the two booleans"),
    ("`return left ${sign} right`", "`left ${sign} right`", "add, subtract and multiply"),
    (r#""==", "<", ">""#, r#""==", "<""#, "less or greater"),
    ("  return shown;\n", "", "`print` yields the value"),
    ("console.log(shown)", "console.log(shown, \"\")", "`print` shows"),
    ("Object.create(topScope));", "Object.create(null));", "runs inside a top scope"),
    ("const topScope = Object.create(null)", "const topScope = {}", "JavaScript's objects inherit"),
    ("specialForms.fun =", "specialForms.func =", "`fun` is the special form"),
    ("return part.name", "return param.name", "binds each parameter"),
    ("parts[parts.length - 1]", "parts[parts.length]", "evaluates its body"),
    ("inner = Object.create(scope)", "inner = scope", "A call has a scope of its own"),
    ("inner = Object.create(scope)", "inner = Object.create(topScope)", "sees the words of the scopes around it"),
    ("evaluate(body, inner)", "evaluate(body, scope)", "binds each parameter"),
    ("values.length != names.length", "false", "too few or too many"),
    ("(...items) => items", "(items) => items", "`array` makes an array"),
    ("items[index]", "items[index - 1]", "counts from 0"),
    (r"/^(\s|#.*)*/", r"/^\s*(#.*)?\s*/", "Any number of comments"),
    ("!Object.hasOwn(owner, name)", "!(name in owner)", "`set` looks outward"),
    ("if (!owner) throw new", "if (!owner) return new", "`set` of a word that no scope has"),
    ("Object.create(topScope));", "topScope);", "Each program runs in a new scope"),
    ("new SyntaxError(", "new SytaxError(", "anything else is a syntax error"),
    ("form(tree.args, scope)", "form(tree.arg, scope)", "is a special form"),
    ("readExpression(source);", r#"readExpression(source.replace(/\s/g, ""));"#, "may hold any character"),
    ("readExpression(source);", r#"readExpression(source.replace(/("[^"]*"|#.*\s?)|\s+/g, "$1"));"#, "`1 2` is not `12`"),
    ("readExpression(source);", r#"readExpression(source.replace(/'/g, '"'));"#, "its other quotes"),
    ("console.log(shown)", "console.log('egg> ' + shown)", "`print` shows"),
    ("console.log(shown)", "console.log(JSON.stringify(shown))", "`print` shows"),
    ("console.log(shown)", "document.body.append(shown)", "`print` shows"),
    ("  console.log(shown);\n", "", "`print` shows"),
];

#[test]
fn each_slip_is_one_finding_which_names_the_broken_rule() {
    let missed = SLIPS.iter().filter_map(|&(right, wrong, rule)| {
        let card = Card::of(&with_slips(&[(right, wrong)]), &["egg.js"]);
        let is_named = matches!(card.rules()[..], [only] if only.contains(rule));
        (!is_named).then(|| format!("{right} as {wrong}: {:?}", card.rules()))
    });
    assert_eq!(missed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn independent_slips_each_get_their_finding() {
    let sandbox = with_slips(&[
        ("  return shown;\n", ""),
        ("(parts[0], scope) !== false", "(parts[0], scope)"),
        ("return part.name", "return param.name"),
        ("items[index]", "items[index - 1]"),
    ]);
    let card = Card::of(&sandbox, &["egg.js"]);
    assert_eq!(card.rows("failed"), "special forms, environment, functions, arrays");
    assert_eq!(card.rules().len(), 4);
    assert!(card.rows("not reached").contains("scope"));
}

#[test]
fn scripts_are_graded_as_they_are_saved() {
    let old_edition = whole()
        .replace("topScope", "topEnv")
        .replace("run(source) {", "run(...lines) {\n  const source = lines.join(\"\\n\");");
    let without_run = whole().replace("function run(", "function unused(");
    let with_empty_run = whole() + "function run(program) {\n  // to do\n}";
    let asking_for_a_file = format!(
        "#!/usr/bin/env node\n'use strict'\nif (!process.argv[2]) process.exit(2)\n{}\nsetInterval(() => {{}}, 9)",
        whole().replace(";\n", "\n")
    );
    let with_own_trees = whole().replace("\"apply\"", "\"call\"").replace("operator", "callee");
    let of_a_file = whole().replace("parse(source), Object", "parse(readFileSync(source)), Object");
    let one_line: String = whole().lines().filter(|line| !line.starts_with("//")).collect();
    let with_a_demo = whole() + "function demo() { run('while(true, 1)') }\ndemo()";
    let with_hash_in_words = whole().replace("(),#\"]", "(),\"]");
    let with_comment_before_body = whole().replace("run(source) {", "run(source) // Runs it.\n{");
    let with_global_helper = whole()
        .replace("`return left ${sign} right`", "`return same(left ${sign} right)`")
        + "const same = (value) => value;";
    let with_snippets = whole() + "let tree = parse('1');\nlet tree = parse('2');";
    let in_an_object = format!(
        "function make() {{{}return {{ run }} }}\nwindow.Egg = make();",
        whole().replace("\nrun(", "\n0 && run(")
    );
    let with_a_prompt = whole() + "function run() { process.stdout.write('> ') }";
    let with_print_for_later = whole().replace("console.log(shown)", "lines.push(shown)").replace(
        "return evaluate(parse(source), Object.create(topScope));",
        "lines = [];
            try { evaluate(parse(source), Object.create(topScope)) }
            finally { for (const line of lines) console.log(line) }",
    );
    let with_added_forms = whole() + "specialForms.call = specialForms.say = () => null.oops;";
    let with_added_builtins = whole()
        .replace("  const bound =", "  if (added.has(parts[0].name)) throw 0;\n  const bound =")
        + "const added = new Set(['sum', 'f', 'nowhere']);\nfor (const name of added) topScope[name] = () => 0;";
    let with_javascripts_names =
        whole() + "function Set() {}\nvar Map = 0, Promise = 0, Proxy = 0;";
    let with_late_examples = whole()
        + "setTimeout(() => run('print(5)'));\nPromise.resolve().then(() => console.log(6));";
    for text in [
        whole(),
        with_hash_in_words,
        with_comment_before_body,
        with_global_helper,
        with_snippets,
        in_an_object,
        with_a_prompt,
        with_print_for_later,
        with_added_forms,
        with_added_builtins,
        with_javascripts_names,
        with_late_examples,
        old_edition,
        without_run,
        with_empty_run,
        asking_for_a_file,
        with_own_trees,
        of_a_file,
        one_line,
        with_a_demo,
    ] {
        Card::of(&Sandbox::with(&[("my egg #1.js", &text)]), &["my egg #1.js"]).assert_perfect();
    }
    let notepad = format!("\u{FEFF}{}", whole().replace('\n', "\r\n"));
    let utf16: Vec<u8> = notepad.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox = Sandbox::with(&[("a.js", &notepad), ("package.json", r#"{"type": "module"}"#)]);
    sandbox.write("b.js", utf16);
    Card::of(&sandbox, &["a.js"]).assert_perfect();
    Card::of(&sandbox, &["b.js"]).assert_perfect();
}

#[test]
fn an_interpreter_may_hide_in_a_function_that_is_called_on_the_spot() {
    let private = whole().replace("run(", "interpret(").replace("topScope", "top_env");
    let (parser, rest) = CHAPTER.split_at(CHAPTER.find("// Evaluating").unwrap());
    let [(_, arrays), (_, comments), (_, set)] = EXERCISES;
    for text in [
        format!("(function () {{\n{}run('while(true, 1)') }})();", whole()),
        format!("(async () => {{{}}})()", whole()),
        format!("!function main(Egg) {{{}}}(this.Egg || {{}});", whole()),
        format!("const run = (() => {{{private}return interpret }})();"),
        format!("const go = (function () {{{private}return interpret }}());"),
        format!(
            "const parse = (() => {{{parser}{comments}return parse }})();\n\
             const Egg = (() => {{{rest}{arrays}{set}return {{ run }} }})();"
        ),
    ] {
        Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]).assert_perfect();
    }
}

#[test]
fn a_constant_stays_constant() {
    let counting = "const steps = 0;\nfunction evaluate(tree, scope) { steps++;";
    let card =
        with_slips(&[("function evaluate(tree, scope) {", counting)]).eggc(&["grade", "egg.js"]);
    assert!(card.status == Some(1) && card.stdout.contains("Assignment to constant"), "{card:#?}");
}

#[test]
fn what_is_written_beside_print_hides_no_bug() {
    let bug = ("  return bound;\n", "");
    let debugging = (
        "  if (tree.type == \"value\")",
        "  console.log('at', tree);\n  if (tree.type == \"value\")",
    );
    let line = CHAPTER.lines().position(|line| line.starts_with(debugging.0)).unwrap() + 1;
    let card = Card::of(&with_slips(&[bug, debugging]), &["egg.js"]);
    assert_eq!(card.rules(), ["`define` yields the value that it has bound."]);
    assert!(
        card.remarks().starts_with(&format!("egg.js:{line} writes something besides")),
        "{:#}",
        card.0
    );

    let card = Card::of(&with_slips(&[bug, ("log(shown)", "log('egg>', shown)")]), &["egg.js"]);
    assert_eq!((card.rules().len(), &*card.rows("failed")), (2, "special forms, environment"));
    // Only the three programs about what `print` shows are lost to it.
    let passed = |card: &Card| card.0["passed"].as_u64().unwrap();
    assert!(passed(&card) + 3 >= passed(&Card::of(&with_slips(&[bug]), &["egg.js"])));
}

#[test]
fn where_print_is_out_of_reach_stray_output_is_one_finding_with_its_line() {
    let hidden = format!(
        "function make() {{{}return run }}\nconst run = make();",
        whole().replace("\nrun(", "\n0 && run(")
    );
    for spots in
        [&["  if (tree.type == \"value\")"][..], &["  const [test, body]", "  const body ="]]
    {
        let debug =
            |text: String, spot: &&str| text.replace(spot, &format!("console.log('here');{spot}"));
        let card = Card::of(
            &Sandbox::with(&[("egg.js", &spots.iter().fold(hidden.clone(), debug))]),
            &["egg.js"],
        );
        let line = CHAPTER.lines().position(|line| line.starts_with(spots[0])).unwrap() + 1;
        assert_eq!(card.rules().len(), 1, "{:#}", card.0);
        assert!(
            card.note().starts_with(&format!("egg.js:{line} writes something besides")),
            "{:#}",
            card.0
        );
    }
}

#[test]
fn nothing_that_a_program_does_to_javascript_lasts() {
    let meddling = "run(source) {
        if (({}).get || typeof process != 'object' || !Array.isArray) throw 'spoilt';
        try { return plainRun(source) }
        finally { Object.prototype.get = 1; Array.isArray = 0; Array.prototype.map = 0; process = Error = Object = globalThis = 0 }
    }
    function plainRun(source) {";
    let card = Card::of(&with_slips(&[("run(source) {", meddling)]), &["egg.js"]);
    // Only this rule runs a program twice without our cleaning up in between.
    assert!(
        matches!(card.rules()[..], [only] if only.starts_with("Each program runs in a new scope")),
        "{:#}",
        card.0
    );
}

#[test]
fn print_keeps_its_name_and_its_length() {
    let checking =
        "run(source) {\n  if (topScope.print.length != 1 || topScope.print.name) throw 'wrapped';";
    Card::of(&with_slips(&[("run(source) {", checking)]), &["egg.js"]).assert_perfect();
}

#[test]
fn after_an_endless_loop_few_more_programs_hang() {
    let noting = "const hang = () => { require('fs').appendFileSync('hangs', '.'); for (;;); };";
    let text = whole()
        .replace("  const [test, body]", "  hang();\n  const [test, body]")
        .replace("  const body =", "  hang();\n  const body =")
        .replace("=> items.length", "=> hang()");
    let sandbox = Sandbox::with(&[("egg.js", &format!("{noting}{text}"))]);
    let card = Card::of(&sandbox, &["egg.js", "--timeout", "2"]);
    assert!(matches!(card.rules()[..], [only] if only.starts_with("`while`")), "{:#}", card.0);
    assert!((2..=5).contains(&sandbox.read("hangs").len()));
}

#[test]
fn diff_says_which_side_has_hung() {
    let sandbox = with_slips(&[("  const [test, body]", "  for (;;);\n  const [test, body]")]);
    sandbox.write("a.egg", "while(false, 1)");
    let report =
        sandbox.eggc(&["diff", "a.egg", "--interpreter", "egg.js", "--timeout", "2"]).success();
    assert!(report.contains("interpreter egg.js hung"), "{report}");
}

#[test]
fn there_is_one_next_step() {
    let unfinished = part("//", "// Functions").replace("  return shown;\n", "");
    let card = Card::of(&Sandbox::with(&[("egg.js", &unfinished)]), &["egg.js"]);
    assert_eq!(card.rules(), ["`print` yields the value that it has printed."]);

    let misnamed = whole().replace("specialForms.fun =", "specialForms.func =");
    let note = Card::of(&Sandbox::with(&[("egg.js", &misnamed)]), &["egg.js"]).note();
    assert!(note.contains("  fun(1)\n") && note.ends_with("if while do define func set"), "{note}");
}

#[test]
fn exercises_without_the_chapter_get_ours() {
    let sandbox = Sandbox::with(&EXERCISES);
    sandbox.write("comments.js", EXERCISES[1].1.replace("trim", "skipSpace"));
    let card = Card::of(&sandbox, &["arrays.js", "comments.js", "set.js"]);
    card.assert_perfect();
    assert!(card.remarks().contains("a chapter of its own"), "{:#}", card.0);

    sandbox.write(
        "old.js",
        EXERCISES[0].1.replace("topScope", "topEnv").replace("[index]", "[index + 1]"),
    );
    assert_eq!(Card::of(&sandbox, &["old.js"]).rows("failed"), "arrays");
    assert_eq!(Card::of(&sandbox, &["comments.js"]).rows("not written yet"), "arrays, set");

    let renamed = Card::of(&Sandbox::with(&EXERCISES), &["arrays.js", "comments.js", "set.js"]);
    renamed.assert_perfect();
    assert!(renamed.remarks().contains("your `trim` was given that name"), "{:#}", renamed.0);
}

#[test]
fn a_starter_may_load_the_chapter_with_eval() {
    let sandbox = Sandbox::with(&EXERCISES);
    sandbox.write("chapter.js", CHAPTER.replace("\nconst ", "\nvar "));
    sandbox.write(
        "load.js",
        "module.exports = (name) => (0, eval)(require('fs').readFileSync(name, 'utf8'));",
    );
    sandbox.write("start.js", "require('./load')('chapter.js');");
    Card::of(&sandbox, &["start.js", "arrays.js", "comments.js", "set.js"]).assert_perfect();
}

#[test]
fn a_parser_that_lacks_parse_is_graded() {
    let text = part("//", "function parse(").replace("readExpression", "parseExpression");
    let text =
        text.replace("{ tree, rest }", "{ expr: tree, rest }").replace("arg.tree", "arg.expr");
    let card = Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]);
    assert_eq!((&*card.rows("ok"), &*card.rows("failed")), ("parsing", ""));
    assert!(
        card.remarks().contains("Write `parse` next") && card.rules().is_empty(),
        "{:#}",
        card.0
    );
}

#[test]
fn an_evaluator_under_another_name_is_pointed_out() {
    let text = part("//", "function run").replace("evaluate", "interpret");
    let card = Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]);
    assert!(card.remarks().contains("return interpret(parse(program), "), "{:#}", card.0);
}

#[test]
fn a_statement_that_never_ends_is_named_and_skipped() {
    let sandbox = Sandbox::with(&[("egg.js", &format!("\n\nwhile (true);\n{}", whole()))]);
    let card = Card::of(&sandbox, &["egg.js"]);
    card.assert_perfect();
    assert_eq!(card.remarks(), "The statement at egg.js:3 never ends, so it was skipped.");
}

#[test]
fn files_in_a_wrong_order_are_told_the_right_one() {
    let (start, rest) = CHAPTER.split_at(CHAPTER.find("specialForms.if").unwrap());
    let rest = EXERCISES.iter().fold(rest.to_owned(), |text, (_, exercise)| text + exercise);
    let card = Card::of(&Sandbox::with(&[("a.js", &rest), ("b.js", start)]), &["a.js", "b.js"]);
    card.assert_perfect();
    assert!(card.remarks().contains("in another order:\n  b.js a.js"), "{:#}", card.0);
}

#[test]
fn two_faults_that_reach_one_throw_are_two() {
    let text = CHAPTER.replace(r"\d+\b", r"\d+").replace("(),#\"]", "(),\"]");
    let card = Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]);
    assert_eq!(
        (&*card.rows("failed"), &*card.rows("not written yet")),
        ("parsing", "arrays, comments, set")
    );
}

#[test]
fn a_misspelling_shows_although_its_message_is_added_to() {
    let adding = "const plainRun = run;
        run = (text) => { try { plainRun(text) } catch (error) { error.message += '!'; throw error } };";
    let text = whole().replace("new SyntaxError(\"if", "new SytaxError(\"if") + adding;
    assert_eq!(
        Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]).rows("failed"),
        "errors"
    );
}

#[test]
fn array_is_not_blamed_for_what_is_missing_beside_it() {
    let text = format!("{CHAPTER}topScope.array = (...items) => items;");
    let card = Card::of(&Sandbox::with(&[("egg.js", &text)]), &["egg.js"]);
    assert!(card.rules()[0].starts_with("`length` yields"), "{:?}", card.rules());
}

#[test]
fn strict_code_stays_strict() {
    let undeclared = whole().replace("const bound =", "bound =");
    let line = undeclared.lines().position(|it| it.contains("bound =")).unwrap() + 2;
    for (before, after) in [("// Egg\n'use strict';", ""), ("(() => {\n'use strict';", "})()")] {
        let sandbox = Sandbox::with(&[("egg.js", &format!("{before}{undeclared}{after}"))]);
        let card = sandbox.eggc(&["grade", "egg.js"]).stdout;
        assert!(card.contains(&format!("bound is not defined\n    at egg.js:{line})")), "{card}");
    }
}

#[test]
fn exercises_use_the_globals_of_the_chapter_in_any_order() {
    let sandbox = Sandbox::with(&EXERCISES);
    for ending in ["", "module.exports = { run };", "export { run };"] {
        sandbox.write("egg.js", CHAPTER.replace("function trim", "var trim = function") + ending);
        sandbox.write("comments.js", EXERCISES[1].1.replace("function trim", "trim = function"));
        Card::of(&sandbox, &["arrays.js", "comments.js", "egg.js", "set.js"]).assert_perfect();
    }
    sandbox.write("egg.js", CHAPTER);
    sandbox.write("comments.js", EXERCISES[1].1);
    Card::of(&sandbox, &["egg.js", "arrays.js", "comments.js", "set.js"]).assert_perfect();
}

#[test]
fn modules_are_graded_from_their_entry() {
    let parser = format!("{}{}", EXERCISES[1].1, part("function readAtom", "// Evaluating"));
    let rest = whole().replace(part("function trim", "// Evaluating"), "");
    let rest = rest.replace(EXERCISES[1].1, "");
    let commonjs = ("const { parse } = require(\"./lib/parser\");", "exports.parse = parse;");
    let es = ("import {\n  parse,\n} from './lib/parser.js'", "export { parse };");
    let renamed = rest.replace("run(", "interpret(");
    for ((import, export), body, ending) in [
        (commonjs, &rest, "module.exports = { run };"),
        (commonjs, &renamed, "module.exports = interpret;"),
        (commonjs, &rest, ""),
        (es, &rest, "export { run };"),
        (es, &renamed, "export default interpret;"),
        (es, &rest, "await import(\"node:os\");"),
        (("import { parse } from \"./lib/parser\";", commonjs.1), &rest, "export default { run };"),
    ] {
        let sandbox = Sandbox::with(&[
            ("src/main.js", &format!("{import}\n{body}\n{ending}")),
            ("src/lib/parser.js", &format!("{parser}\n{export}")),
        ]);
        Card::of(&sandbox, &["src/main.js"]).assert_perfect();
    }
}

#[test]
fn unfinished_work_is_graded_as_far_as_it_goes() {
    let up_to = |end| Card::of(&Sandbox::with(&[("egg.js", part("//", end))]), &["egg.js"]);
    let parser = up_to("// Evaluating");
    assert_eq!((&*parser.rows("ok"), &*parser.rows("failed")), ("parsing", ""));
    assert!(parser.rows("not written yet").starts_with("evaluation, special forms, environment"));
    assert_eq!(
        (parser.rules().len(), &parser.0["findings"][0]["topic"]),
        (1, &"evaluation".into())
    );
    for (end, next) in
        [("// The top scope", "environment"), ("function run", "functions"), ("run(", "arrays")]
    {
        let card = up_to(end);
        assert_eq!((card.rules().len(), &*card.rows("failed")), (1, ""), "{:#}", card.0);
        assert_eq!(card.0["findings"][0]["topic"], next);
    }

    let wrong = part("//", "// Evaluating").replace("Number(found[0])", "found[0]");
    let card = Sandbox::with(&[("egg.js", &wrong)]).eggc(&["grade", "egg.js"]).stdout;
    let trees = "Expected tree:\n  {type: \"value\", value: 42}\n\
        Actual tree:\n  {type: \"value\", value: \"42\"}\n";
    assert!(card.contains(trees), "{card}");
}

#[test]
fn an_exercise_that_is_not_begun_is_no_failure() {
    let stubs = "topScope.array = topScope.length = topScope.element = '...';\nspecialForms.set = () => {};";
    let sandbox = Sandbox::with(&[("egg.js", CHAPTER), ("stubs.js", stubs)]);
    for files in [&["egg.js"][..], &["egg.js", "stubs.js"]] {
        let card = Card::of(&sandbox, files);
        assert_eq!(card.rows("not written yet"), "arrays, comments, set");
        assert_eq!((&*card.rows("failed"), &*card.rows("not reached")), ("", ""));
        assert_eq!(card.rules().len(), 1);
    }
    let card = Card::of(&sandbox, &["egg.js", "--without", "arrays,comments,set"]);
    assert_eq!(card.0["passed"], card.0["total"]);
    sandbox.write("egg.js", CHAPTER.replace("  return shown;\n", ""));
    assert_eq!(
        Card::of(&sandbox, &["egg.js"]).rules(),
        ["`print` yields the value that it has printed."]
    );
}

#[test]
fn what_no_exercise_asks_for_is_in_the_javascript_row() {
    let sandbox = with_slips(&[
        ("=> items[index]", "=> (Array.isArray(items) ? items[index] : null.items)"),
        ("  return value;\n", ""),
    ]);
    let card = Card::of(&sandbox, &["egg.js"]);
    assert_eq!((&*card.rows("failed"), &*card.rows("not reached")), ("javascript", ""));
}

#[test]
fn a_run_that_goes_wild_fails_one_program() {
    for (wild, kind) in [
        ("for (;;);", "timeout"),
        ("for (;;) console.log(source);", "flood"),
        ("process.exit(0);", "exit"),
        ("process.exit(3);", "failed"),
        ("run(source);", "overflow"),
    ] {
        let run = format!("run(source) {{\n  if (source == 'print(print(3))') {wild}");
        let limit = if kind == "timeout" { "3" } else { "60" };
        let card =
            Card::of(&with_slips(&[("run(source) {", &run)]), &["egg.js", "--timeout", limit]);
        assert_eq!(card.0["findings"][0]["actual"]["end"]["kind"], kind);
        assert_eq!((card.rules().len(), &*card.rows("failed")), (1, "environment"));
    }
}

#[test]
fn a_program_that_timed_out_is_tried_once_more() {
    let once = "run(source) {
        const fs = require('fs');
        if (source == '42' && !fs.existsSync('hung')) for (fs.writeFileSync('hung', ''); ; );";
    let sandbox = with_slips(&[("run(source) {", once)]);
    Card::of(&sandbox, &["egg.js", "--timeout", "3"]).assert_perfect();
    assert_eq!(sandbox.files(), ["egg.js", "hung"]);
}

#[test]
fn no_program_sees_what_an_earlier_one_did() {
    let once = "run(source) {\n  if (globalThis.first ??= source, first != source) throw 'again';\n  Buffer = 0;";
    Card::of(&with_slips(&[("run(source) {", once)]), &["egg.js"]).assert_perfect();
}

#[test]
fn a_finding_shows_the_place_and_what_is_invisible() {
    let card = |slip| with_slips(&[slip]).eggc(&["grade", "egg.js"]).stdout;
    let line = |text| CHAPTER.lines().position(|it| it.contains(text)).unwrap() + 1;
    for (slip, shown) in [
        (
            ("return part.name", "return param.name"),
            format!(
                "Actual:\n  (fails: ReferenceError: param is not defined\n    at egg.js:{})\n",
                line("part.name")
            ),
        ),
        (
            ("specialForms.while =", "specialForm.while ="),
            format!(
                "While loading:\n  ReferenceError: specialForm is not defined\n    at egg.js:{}\n",
                line(".while =")
            ),
        ),
        (("log(shown)", "log(shown, '')"), "Line 1 has a trailing space".into()),
        (("log(shown)", "log('\\t' + shown)"), "Actual:\n  \t42\n".into()),
    ] {
        assert!(card(slip).contains(&shown), "{}", card(slip));
    }
}

#[test]
fn a_file_that_is_of_no_use_gets_a_reason() {
    let sandbox = Sandbox::with(&[
        ("empty.js", ""),
        ("throws.js", "\nconst run = makeRun();"),
        ("typo.js", "function run() {\n  return 1 1;\n}"),
        ("typo.mjs", "import 'node:os';\nexport function run() {\n  return 1 1;\n}"),
        ("needs.js", "\n\nconst parser = require('./parser');"),
        ("needs.mjs", "import { parse } from './parser.js';"),
        ("site/Index.HTML", "<script>function run() {}</script>"),
        ("a.egg", "print(1)"),
        ("parser-only.js", part("//", "// Evaluating")),
        ("brace.js", "function run() {\n}\n}\nfunction parse() {}"),
        ("open.js", "function run() {\n"),
        ("egg.ts", "function run(text: string) {}"),
        ("typed.js", "function run(text: string) {}"),
        ("twice.js", "function run() {\n  let a;\n  let a;\n}\n"),
        ("twice.mjs", "export function run() {\n  let a;\n  let a;\n}\n"),
        ("pattern.js", "function run(text) {\n  return /(/.exec(text);\n}\nmodule.exports = run;"),
        ("egg.py", "def run(text):\n    pass"),
        ("names.js", "function readProgram(text) {}\nconst interpret = (tree, scope) => 0;"),
    ]);
    sandbox.write("photo.png", b"\x89PNG\r\n\x1a\n\0\0");
    for (file, reason) in [
        ("empty.js", "there is no function `run`, `parse`"),
        ("throws.js", "makeRun is not defined\n    at throws.js:2"),
        ("typo.js", "SyntaxError: Expected ';', got 'numeric literal'\n    at typo.js:2:12"),
        ("typo.mjs", "at typo.mjs:3:12"),
        ("needs.js", "Cannot find module './parser'\n    at needs.js:3"),
        ("needs.mjs", "Cannot find module './parser.js', which needs.mjs imports"),
        ("site", "site is a folder; name the JavaScript files in it"),
        ("site/Index.HTML", "Index.HTML is a page; name the scripts"),
        ("a.egg", "a.egg is a program in Egg"),
        ("missing.js", "cannot read missing.js"),
        ("brace.js", "SyntaxError: Unexpected '}'\n    at brace.js:3:1"),
        ("open.js", "got the end of the file"),
        ("egg.ts", "egg.ts is TypeScript"),
        ("typed.js", "Is this TypeScript? Make JavaScript of it first"),
        ("photo.png", "photo.png is not a text file"),
        ("twice.js", "already been declared\n    at twice.js:3"),
        ("twice.mjs", "already been declared\n    at twice.mjs:3"),
        ("pattern.js", "Unterminated group\n    at pattern.js:2"),
        ("egg.py", "--interpreter"),
        ("names.js", "These functions were found: readProgram, interpret."),
        ("names.js", "return interpret(readProgram(program), Object.create(topScope));"),
    ] {
        sandbox.eggc(&["grade", file]).fails(2, reason);
        let run = sandbox.eggc(&["grade", "--json", file]);
        let card: serde_json::Value = serde_json::from_str(&run.stdout).expect(file);
        assert!(
            card["problem"].as_str().unwrap().contains(reason) && card["passed"] != card["total"]
        );
        assert_eq!(run.status, Some(2));
    }
    sandbox.eggc(&["fuzz", "--interpreter", "missing.js"]).fails(2, "no such file");
    sandbox.eggc(&["fuzz", "--interpreter", "parser-only.js"]).fails(2, "no `run` or `evaluate`");
}

#[test]
fn diff_and_fuzz_take_a_file_too() {
    let fuzz = ["fuzz", "--seed", "1", "--count", "200", "--interpreter", "egg.js"];
    let (right, wrong) = (with_slips(&[]), with_slips(&[("  return bound;\n", "")]));
    assert!(right.eggc(&fuzz).success().contains(" 0 mismatched"));
    assert!(wrong.eggc(&fuzz).stdout.contains("define("));
    for (sandbox, status) in [(right, 0), (wrong, 1)] {
        sandbox.write("a.egg", "print(define(a, 1))");
        assert_eq!(
            sandbox.eggc(&["diff", "a.egg", "--interpreter", "egg.js"]).status,
            Some(status)
        );
    }
}

#[test]
fn fuzz_takes_words_with_a_hash_either_way() {
    let sandbox = with_slips(&[("(),#\"]", "(),\"]")]);
    let fuzz = sandbox.eggc(&["fuzz", "--seed", "1", "--count", "1500", "--interpreter", "egg.js"]);
    assert!(fuzz.success().contains(" 0 mismatched"));
}

#[test]
fn diff_takes_a_compiler_as_a_file() {
    let sandbox = Sandbox::with(&[
        ("my.js", "const compile = (text) => 'console.log(2)';"),
        ("a.egg", "print(1)"),
    ]);
    let diff = sandbox.eggc(&["diff", "a.egg", "--compiler", "my.js", "-O"]);
    assert!(diff.stdout.contains("--- reference\n  +++ compiler my.js\n"), "{diff:#?}");
    assert!(diff.stderr.starts_with("warning: -O is for eggc's own code"), "{diff:#?}");
}

#[test]
fn an_inherited_force_color_colours_nothing() {
    let sandbox = with_slips(&[]);
    sandbox.write("host.egg", "print(element(1, \"constructor\")(2))");
    for args in [&["grade", "egg.js"][..], &["diff", "host.egg", "--interpreter", "egg.js"]] {
        finish(sandbox.eggc_command(args).env("FORCE_COLOR", "1"), b"").success();
    }
}
