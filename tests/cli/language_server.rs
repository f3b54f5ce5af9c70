//! `eggc lsp`, over its real protocol. In each text, `‸` marks the caret.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use crate::generate::random::Rng;
use serde_json::{Value, json};

use crate::generate;
use crate::support::{Deadline, Sandbox};

pub struct Editor {
    server: Child,
    _deadline: Deadline,
    replies: BufReader<ChildStdout>,
    /// The last that were published.
    diagnostics: Value,
    /// The last for each document.
    pub published: HashMap<String, Value>,
    text: String,
    uri: &'static str,
    sandbox: Sandbox,
}

impl Editor {
    pub fn start(params: Value) -> Self {
        let sandbox = Sandbox::with(&[("h.mjs", "process.exit(9); export function double() {}")]);
        let mut command = sandbox.eggc_command(&["lsp", "--stdio", "--clientProcessId=1"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self {
            _deadline: Deadline::for_process(&server, &command),
            published: HashMap::new(),
            server,
            replies,
            diagnostics: Value::Null,
            text: String::new(),
            uri: "file:///a.egg",
            sandbox,
        };
        assert!(editor.request("initialize", params)["result"]["capabilities"].is_object());
        editor
    }

    fn new() -> Self {
        let offsets = json!({ "parameterInformation": { "labelOffsetSupport": true } });
        let capabilities = json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "publishDiagnostics": { "relatedInformation": true },
            "signatureHelp": { "signatureInformation": offsets },
        } });
        Self::start(
            json!({ "capabilities": capabilities, "initializationOptions": { "imports": ["h.mjs"] } }),
        )
    }

    fn write(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.response()
    }

    fn response(&mut self) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has ended");
            }
            let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
            self.replies.read_exact(&mut body).unwrap();
            let mut message: Value = serde_json::from_slice(&body).unwrap();
            match message["method"].as_str() {
                None => return message,
                Some("textDocument/publishDiagnostics") => {
                    self.diagnostics = message["params"]["diagnostics"].take();
                    let uri = message["params"]["uri"].as_str().unwrap().into();
                    self.published.insert(uri, self.diagnostics.clone());
                }
                Some(_) => {}
            }
        }
    }

    /// Opens the text, and asks about its caret. An error comes back as its message.
    fn ask(&mut self, method: &str, marked: &str, mut params: Value) -> Value {
        self.text = marked.replace('‸', "");
        let document =
            json!({ "uri": self.uri, "languageId": "", "version": 1, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let before = marked.split('‸').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        params["textDocument"]["uri"] = self.uri.into();
        params["range"] = json!({ "start": position, "end": position });
        (params["positions"], params["position"]) = (json!([position]), position);
        let mut response = self.request(&format!("textDocument/{method}"), params);
        response
            .get_mut("result")
            .map(Value::take)
            .unwrap_or_else(|| response["error"]["message"].take())
    }

    fn at(&mut self, method: &str, marked: &str) -> Value {
        self.ask(method, marked, json!({}))
    }

    fn span(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let [line, character] =
                ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            start
                + String::from_utf16(
                    &self.text[start..].encode_utf16().take(character).collect::<Vec<_>>(),
                )
                .unwrap()
                .len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// The text with each edit made, and with any other range in brackets.
    fn show(&self, items: &Value) -> String {
        let mut text = self.text.clone();
        let mut items = items.as_array().unwrap().clone();
        items.sort_by_key(|item| self.span(&item["range"]).start);
        for item in items.iter().rev() {
            let span = self.span(&item["range"]);
            text.replace_range(
                span.clone(),
                item["newText"].as_str().unwrap_or(&format!("[{}]", &self.text[span])),
            );
        }
        text
    }

    fn rename(&mut self, marked: &str, new: &str) -> Result<String, String> {
        match self.ask("rename", marked, json!({ "newName": new })) {
            Value::String(reason) => Err(reason),
            edit => Ok(self.show(&edit["changes"][self.uri])),
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        _ = self.server.wait();
    }
}

fn each(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().into()).collect()
}

#[test]
fn diagnostics_follow_edits_settings_and_host_modules() {
    let mut editor = Editor::new();
    editor.at("hover", "do(\"😀\", double,\r\n  triple)");
    assert_eq!(editor.show(&editor.diagnostics), "do(\"😀\", double,\r\n  [triple])");

    let sync = |editor: &mut Editor| _ = editor.request("no/such", Value::Null);
    editor.sandbox.write("h.mjs", "export const triple = 3");
    sync(&mut editor);
    sync(&mut editor);
    assert_eq!(editor.show(&editor.diagnostics), "do(\"😀\", [double],\r\n  triple)");
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "eggc": { "imports": [] } } }),
    );
    sync(&mut editor);
    assert_eq!(each(&editor.diagnostics, "code"), ["undefined-name"; 2]);

    let range =
        json!({ "start": { "line": 0, "character": 7 }, "end": { "line": 1, "character": 99 } });
    let change = json!({ "textDocument": { "uri": editor.uri, "version": 2 }, "contentChanges": [{ "range": range, "text": "" }] });
    editor.notify("textDocument/didChange", change);
    sync(&mut editor);
    assert_eq!(each(&editor.diagnostics, "code"), ["unclosed"]);

    editor.uri = "file:///b.seqalt";
    assert!(editor.at("hover", "@pirnt(1)").is_null());
    assert_eq!(editor.show(&editor.diagnostics), "@[pirnt](1)");
}

#[test]
fn columns_are_bytes_if_the_client_asks() {
    let mut editor = Editor::start(
        json!({ "capabilities": { "general": { "positionEncodings": ["utf-8", "utf-16"] } } }),
    );
    editor.at("hover", "\u{FEFF}do(\"😀\", x)");
    assert_eq!(editor.diagnostics[0]["range"]["start"]["character"], 14);
}

#[test]
fn a_client_gets_only_the_forms_that_it_has_declared() {
    let mut editor = Editor::start(json!({ "capabilities": {} }));
    let text = "do(# *Twice*\n define(f, fun(a, define(b, a))), prn‸t(f(1)))";
    let symbols = editor.at("documentSymbol", text);
    assert_eq!([each(&symbols, "name"), each(&symbols, "containerName")], [["f", "b"], ["", "f"]]);
    assert!(symbols[0]["location"].is_object() && symbols[0].get("children").is_none());
    assert_eq!(editor.at("codeAction", text), json!([]));
    assert!(editor.diagnostics[0].get("relatedInformation").is_none());

    let text = text.replace('‸', "");
    let help = editor.at("signatureHelp", &text.replace("f(1", "f(‸1"));
    assert_eq!(help["signatures"][0]["parameters"], json!([{ "label": "a" }]));
    let hover = &editor.at("hover", &text.replace("f(1", "‸f(1"))["contents"];
    assert_eq!(hover["kind"], "plaintext");
    assert!(hover["value"].as_str().unwrap().starts_with("f(a)\n\n*Twice*\n\nlocal: "), "{hover}");
}

#[test]
fn imports_may_be_packages_of_the_workspace() {
    let workspace = Sandbox::with(&[
        ("node_modules/maths/package.json", r#"{"type": "module", "exports": "./m.js"}"#),
        ("node_modules/maths/m.js", "export const pi = 3"),
        ("lib/h.mjs", "export const own = 1"),
    ]);
    let mut editor = Editor::start(json!({
        "rootUri": format!("file://{}", workspace.path("").display()),
        "initializationOptions": { "imports": ["node:path", "maths", "lib/h.mjs", "missing"] },
    }));
    editor.at("hover", "do(sep, pi, own, other)");
    assert_eq!(editor.show(&editor.diagnostics), "do(sep, pi, own, [other])");
}

#[test]
fn imports_may_be_the_extras_and_egg() {
    let workspace = Sandbox::with(&[("lib.egg", "define(twice, fun(amount, *(2, amount)))")]);
    let mut editor = Editor::start(json!({
        "rootUri": format!("file://{}", workspace.path("").display()),
        "initializationOptions": { "imports": ["eggc/extras", "lib.egg"] },
    }));
    let hover = editor.at("hover", "do(‸twice(%(7, 2)), twice(), other)").to_string();
    assert!(hover.contains("twice(amount)") && hover.contains("lib.egg"), "{hover}");
    assert_eq!(editor.show(&editor.diagnostics), "do(twice(%(7, 2)), [twice()], [other])");
    assert!(editor.at("hover", "‸%(7, 2)").to_string().contains("left over"));

    workspace.write("lib.egg", "define(other, 1)");
    editor.at("hover", "do(‸twice, other)");
    assert_eq!(editor.show(&editor.diagnostics), "do([twice], other)");
}

#[test]
fn nothing_is_made_of_a_text_that_may_differ_from_the_editors() {
    let mut editor = Editor::new();
    let document = json!({ "textDocument": { "uri": editor.uri } });
    // Makes an edit of the first line, whose new text is raw JSON, and then formats.
    let edit = |editor: &mut Editor, [start, end]: [u32; 2], text: &str| {
        let at = |character| json!({ "line": 0, "character": character });
        let mut params = document.clone();
        params["contentChanges"] =
            json!([{ "range": { "start": at(start), "end": at(end) }, "text": "‸" }]);
        let message = json!({ "method": "textDocument/didChange", "params": params });
        editor.write(&message.to_string().replace("\"‸\"", text));
        let mut answer = editor.request("textDocument/formatting", document.clone());
        if answer["id"].is_null() {
            answer = editor.response();
        }
        answer["result"][0]["newText"].as_str().map(str::to_owned)
    };
    for (range, text) in [([4, 4], r#""\ud800""#), ([5, 6], r#""""#), ([4, 4], "7"), ([4, 4], "{")]
    {
        editor.at("hover", "f( \"😀\")");
        assert_eq!(edit(&mut editor, range, text), None, "{text}");
        assert_eq!(each(&editor.diagnostics, "code"), ["encoding"]);
        assert_eq!(edit(&mut editor, [0, 0], r#"" ""#), None, "{text}");
    }
    editor.at("hover", "f( 1)");
    assert_eq!(edit(&mut editor, [4, 4], r#"", \"\udc00\\ud800\ud83d\ude00\"""#), None);
    assert_eq!(edit(&mut editor, [7, 8], r#""""#).unwrap(), "f(1, \"\\ud800😀\")\n");
}

#[test]
fn quick_fixes() {
    let mut editor = Editor::new();
    for (text, fixed) in [
        ("pri‸tn(1)", "print(1)"),
        ("de‸f(x, 1)", "define(x, 1)"),
        ("print(‸-5)", "print(-(0, 5))"),
        ("do(define(n, 0), fun(def‸ine(n, +(n, 1))))", "do(define(n, 0), fun(set(n, +(n, 1))))"),
    ] {
        let actions = editor.at("codeAction", text);
        assert_eq!(editor.show(&actions[0]["edit"]["changes"][editor.uri]), fixed);
    }
    assert_eq!(editor.at("codeAction", "‸%(1, 2)"), json!([]));
}

#[test]
fn hover() {
    let mut editor = Editor::new();
    for (text, parts) in [
        (
            "do(\n # Twice *n*.\n # Really.\n define(f, fun(n, m, n)),\n print(‸f(",
            &["f(n, m)", "Twice \\*n\\*.\nReally.", "*local*"][..],
        ),
        ("fun(n, fun(n‸))", &["*captured*"]),
        ("i‸f(1, ", &["if(test, then, otherwise)", "even 0"]),
        ("‸element", &["element(list, index)", "*builtin*"]),
        ("‸double", &["From h.mjs", "*imported*"]),
        ("‸nope", &["*undefined*"]),
    ] {
        let hover = editor.at("hover", text);
        assert!(
            parts.iter().all(|part| hover["contents"]["value"].as_str().unwrap().contains(part)),
            "{hover}"
        );
    }
    assert!(editor.at("hover", "\"a‸b\"").is_null());
}

#[test]
fn definitions_and_references_follow_scopes() {
    let mut editor = Editor::new();
    let text = "do(define(x, 1), fun(x, x), fun(c, do(if(c, define(x, 2), 0), ‸x)), set(x, 3))";
    let found = editor.at("definition", text);
    assert_eq!(
        editor.show(&found),
        "do(define([x], 1), fun(x, x), fun(c, do(if(c, define([x], 2), 0), x)), set(x, 3))"
    );
    for method in ["references", "documentHighlight"] {
        let found = editor.at(method, text);
        assert_eq!(
            editor.show(&found),
            "do(define([x], 1), fun(x, x), fun(c, do(if(c, define([x], 2), 0), [x])), set([x], 3))"
        );
    }
}

#[test]
fn completion_offers_what_is_in_scope_in_broken_text() {
    let mut editor = Editor::new();
    for (text, expected) in [
        ("do(define(a, 1), define(f, fun(b, +(‸", &["b", "a", "f"][..]),
        ("do(define(a, 1), print(‸), define(later, 2))", &["a"]),
        ("fun(a, b, ‸)", &["a", "b"]),
        ("fun(a, b, ‸", &["a", "b"]),
        ("do(fun(hidden, 1), fun(odd?, if(od‸, )))", &["odd?"]),
        ("do(define(f, fun(a,\n     do(print(a, 1))),\n   define(g, fun(b, ‸)))", &["b", "f", "g"]),
        ("‸", &[]),
    ] {
        let items = editor.at("completion", text);
        let words = each(&items, "label");
        assert_eq!(words.split(|word| word == "double").next().unwrap(), expected, "{text}");
        assert!(words.contains(&"print".into()) && words.contains(&"while".into()));
    }
    let items = editor.at("completion", "fun(a->b, a-‸>)");
    assert_eq!(editor.show(&json!([items[0]["textEdit"]])), "fun(a->b, a->b)");
    for text in ["f(\"‸\")", "f(\"a‸", "f(# a‸\n)"] {
        assert_eq!(editor.at("completion", text), json!([]), "{text}");
    }
}

#[test]
fn signature_help() {
    let mut editor = Editor::new();
    let help = editor.at("signatureHelp", "do(define(area, fun(a, r, 0)), print(area(g(1, 2), ‸");
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&"area(a, r)".into(), &1.into())
    );
    assert_eq!(
        help["signatures"][0]["parameters"],
        json!([{ "label": [5, 6] }, { "label": [8, 9] }])
    );
    assert_eq!(editor.at("signatureHelp", "if(a, \",\", ‸)")["activeParameter"], 2);
    assert!(editor.at("signatureHelp", "print(1)‸").is_null());
}

#[test]
fn structure() {
    let mut editor = Editor::new();
    // The first `print` is never closed.
    let text = "# One.\n# Two.\ndo(define(f, fun(a,\n     do(define(b, 1),\n        print(+(‸b, 1)))),\n   define(c, 2))";
    let outline = editor.at("documentSymbol", text);
    assert_eq!(
        [each(&outline, "name"), each(&outline[0]["children"], "name")],
        [&["f", "c"][..], &["b"]]
    );

    let folds = editor.at("foldingRange", text);
    let lines: Value = folds
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["startLine"], it["endLine"]]))
        .collect();
    assert_eq!(lines, json!([[0, 1], [2, 5], [3, 4]]));
    let selection = &editor.at("selectionRange", text)[0];
    assert_eq!(
        [selection, &selection["parent"]].map(|it| &editor.text[editor.span(&it["range"])]),
        ["b", "+(b, 1)"]
    );

    let tokens = editor.at("semanticTokens/full", "fun(é, # c\n+(é, \"a\nb\"))");
    let expected = [
        [0, 0, 3, 0, 0],
        [0, 4, 1, 2, 1],
        [0, 3, 3, 6, 0],
        [1, 0, 1, 1, 2],
        [0, 2, 1, 2, 0],
        [0, 3, 2, 5, 0],
        [1, 0, 2, 5, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
    let edits = editor.at("formatting", "# c\r\nf( 1 )");
    assert_eq!(editor.show(&edits), "# c\r\nf(1)\r\n");
}

#[test]
fn rename_takes_kin_along_and_gives_reasons() {
    let mut editor = Editor::new();
    let renamed =
        editor.rename("do(define(x, 1), fun(x, x), fun(c, do(if(c, define(‸x, 2), 0), x)))", "y?");
    assert_eq!(
        renamed.unwrap(),
        "do(define(y?, 1), fun(x, x), fun(c, do(if(c, define(y?, 2), 0), y?)))"
    );
    for (text, new, reason) in [
        ("fun(‸a, print(a))", "print", "would capture the `print` on line 1"),
        ("fun(‸a, +(a, b))", "b", "would capture"),
        ("fun(‸a, fun(b,\na))", "b", "the `a` on line 2 would be captured"),
        ("do(define(‸a, 1), define(b, 2))", "b", "already has"),
        ("fun(‸a, a(1))", "do", "special form"),
        ("fun(‸a, a)", "1.5", "not one word"),
        ("fun(‸a, a)", "a b", "not one word"),
        ("do(if(c, define(‸+, 1), 0), +)", "plus", "builtin"),
        ("fun(‸a, a", "b", "never closed"),
    ] {
        let refusal = editor.rename(text, new).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn renamed_generated_programs_do_the_same() {
    let (mut editor, mut rng) = (Editor::new(), Rng::with_seed(1));
    let mut pairs = Vec::new();
    for round in 0..600 {
        let text =
            generate::egg::program(&mut rng, &generate::egg::Recipe::full_size(round % 3 > 0))
                .to_string()
                .replace('\u{2028}', "");
        let starts: Vec<usize> = text
            .match_indices("define(")
            .chain(text.match_indices("fun("))
            .map(|(at, it)| at + it.len())
            .collect();
        let Some(caret) = rng.choice(starts) else { continue };
        let new = rng
            .choice([
                "a", "b", "c", "x", "f", "g", "s", "fresh", "length", "missing", "unused1", "k1",
            ])
            .unwrap();
        let old = text[caret..].split([',', '(', ')']).next().unwrap().to_owned();
        if let Ok(renamed) = editor.rename(&format!("{}‸{}", &text[..caret], &text[caret..]), new)
        {
            pairs.push(json!({ "text": text, "renamed": renamed, "old": old, "new": new }));
        }
    }
    assert!((200..550).contains(&pairs.len()), "{}", pairs.len());
    editor.sandbox.write("pairs.json", json!(pairs).to_string());
    editor.sandbox.write("egg.mjs", include_str!("../../src/runtime/reference/egg.js"));
    editor.sandbox.write("compare.mjs", "
        import assert from 'assert'; import fs from 'fs'; import util from 'util'; import { parse, run } from './egg.mjs';
        function observe(text) {
          const lines = [];
          console.log = (...values) => lines.push(util.format(...values));
          try { run(parse(text)) } catch (error) { lines.push(error.name, error.message) }
          return lines;
        }
        for (const { text, renamed, old, new: name } of JSON.parse(fs.readFileSync('pairs.json'))) {
          const [before, after] = [text, renamed].map(observe);
          // An error may name the variable.
          if (before.at(-1) !== after.at(-1)) before.push(before.pop().slice(0, -old.length) + name);
          assert.deepEqual(after, before, renamed);
        }");
    editor.sandbox.node(&["compare.mjs"]).success();
}

#[test]
fn every_feature_answers_for_damaged_text() {
    let (mut editor, mut rng) = (Editor::new(), Rng::with_seed(2));
    let example = include_str!("../../fixtures/examples/scopes.egg");
    for _ in 0..150 {
        let text =
            (0..4).fold(example.to_owned(), |text, _| generate::mutate::mutate(&text, &mut rng));
        let caret = text.floor_char_boundary(rng.usize(..=text.len()));
        for method in [
            "hover",
            "completion",
            "signatureHelp",
            "documentSymbol",
            "definition",
            "references",
            "foldingRange",
            "selectionRange",
            "semanticTokens/full",
            "formatting",
            "codeAction",
        ] {
            let answer = editor.at(method, &format!("{}‸{}", &text[..caret], &text[caret..]));
            assert!(!answer.is_string(), "{method}: {answer} for {text:?}");
        }
    }
}

#[test]
fn the_server_outlives_bad_requests() {
    let mut editor = Editor::new();
    for (body, code) in [
        ("{oops", -32700),
        ("[]", -32600),
        (r#"{"id": 1}"#, -32600),
        (&"[".repeat(100_000), -32700),
    ] {
        editor.write(body);
        assert_eq!(editor.response()["error"]["code"], code);
    }
    editor.write(&" ".repeat(129 << 20));
    assert!(editor.response()["error"]["message"].as_str().unwrap().contains("size limit"));
    for params in [
        json!(7),
        json!({ "textDocument": 7 }),
        json!({ "textDocument": { "uri": "x", "text": 7 } }),
    ] {
        editor.notify("textDocument/didOpen", params.clone());
        editor.notify("textDocument/didChange", params.clone());
        assert_eq!(editor.request("textDocument/hover", params)["error"]["code"], -32602);
    }
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert!(editor.at("hover", &"f(".repeat(9000)).as_str().unwrap().contains("nesting limit"));
    assert!(editor.at("hover", &format!("{}‸print", "do(".repeat(4900))).is_object());

    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}
