//! `eggc lsp`, on programs of several files.

use serde_json::{Value, json};

use crate::language_server::Editor;
use crate::support::Sandbox;

struct Project {
    editor: Editor,
    folder: Sandbox,
}

impl Project {
    /// It has two workspace folders, `one` and `two`.
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Sandbox::with(files);
        let folders = ["one", "two"].map(|name| json!({ "uri": uri(&folder, name), "name": name }));
        Self {
            editor: Editor::start(json!({ "capabilities": {}, "workspaceFolders": folders })),
            folder,
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": uri(&self.folder, name), "languageId": "egg", "version": 1, "text": text });
        self.editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn ask(
        &mut self,
        method: &str,
        name: &str,
        [line, character]: [u32; 2],
        mut params: Value,
    ) -> Value {
        params["textDocument"] = json!({ "uri": uri(&self.folder, name) });
        params["position"] = json!({ "line": line, "character": character });
        let mut response = self.editor.request(&format!("textDocument/{method}"), params);
        response
            .get_mut("result")
            .map(Value::take)
            .unwrap_or_else(|| response["error"]["message"].take())
    }

    fn messages(&mut self, name: &str) -> Vec<String> {
        // The answer comes after all that earlier messages have led to.
        self.editor.request("eggc/nothing", json!({}));
        let published = self.editor.published[&uri(&self.folder, name)].as_array().unwrap();
        published
            .iter()
            .map(|it| it["message"].as_str().unwrap().lines().next().unwrap().into())
            .collect()
    }
}

fn uri(folder: &Sandbox, name: &str) -> String {
    url::Url::from_file_path(folder.path(name)).unwrap().into()
}

/// As `a.egg:0:7`.
fn place(uri: &str, range: &Value) -> String {
    format!(
        "{}:{}:{}",
        uri.rsplit('/').next().unwrap(),
        range["start"]["line"],
        range["start"]["character"]
    )
}

fn places(locations: &Value) -> Vec<String> {
    let locations = locations.as_array().unwrap().iter();
    let mut places: Vec<_> =
        locations.map(|it| place(it["uri"].as_str().unwrap(), &it["range"])).collect();
    places.sort();
    places
}

const LIBRARY: &str =
    "#import \"eggc/extras\"\r\n# Times itself.\r\ndefine(square, fun(n, *(n, n)))";
const MAIN: &str = "#import \"./lib.egg\"\nprint(square(7))";
const FILES: [(&str, &str); 5] = [
    ("one/lib.egg", LIBRARY),
    ("one/main.egg", MAIN),
    ("one/broken.egg", "#import \"./lib.egg\"\ndo(("),
    ("one/own.egg", "define(square, 1)"),
    ("two/far.egg", "#import \"../one/lib.egg\"\nfun(cube, square(cube))"),
];

#[test]
fn names_lead_into_other_files() {
    let mut project = Project::new(&FILES);
    project.open("one/main.egg", MAIN);
    let mut ask = |method| project.ask(method, "one/main.egg", [1, 8], json!({}));
    assert_eq!(places(&ask("definition")), ["lib.egg:2:7"]);
    assert_eq!(places(&ask("references")), ["far.egg:1:10", "lib.egg:2:7", "main.egg:1:6"]);
    assert!(
        ask("hover")["contents"]["value"]
            .as_str()
            .unwrap()
            .starts_with("square(n)\n\nTimes itself.\n")
    );
    assert_eq!(ask("signatureHelp")["signatures"][0]["label"], "print(value)");
    let completions = ask("completion").to_string();
    assert!(completions.contains("square(n)") && !completions.contains("floor"), "{completions}");
    assert_eq!(ask("documentHighlight").as_array().unwrap().len(), 1);
}

#[test]
fn rename_edits_every_importer_or_says_why_not() {
    let mut project = Project::new(&FILES);
    project.open("one/lib.egg", LIBRARY);
    project.open("one/main.egg", &format!("\n{MAIN}"));
    let mut rename = |new| project.ask("rename", "one/lib.egg", [2, 8], json!({ "newName": new }));
    let edit = rename("squared");
    let changes = edit["changes"].as_object().unwrap().iter();
    let mut edited: Vec<_> = changes.map(|(uri, edits)| place(uri, &edits[0]["range"])).collect();
    edited.sort();
    assert_eq!(edited, ["far.egg:1:10", "lib.egg:2:7", "main.egg:2:6"]);
    assert_eq!(
        rename("cube"),
        "the `square` on line 2 in far.egg would be captured by another `cube`"
    );
    assert_eq!(rename("print"), "it would capture the `print` on line 3 in main.egg");
}

#[test]
fn a_line_and_a_name_from_javascript_lead_to_their_files() {
    let mut project = Project::new(&[("one/h.mjs", "\nexport function draw() {}")]);
    project.open("one/main.egg", "#import \"./h.mjs\"\ndraw()");
    let mut ask = |place| places(&project.ask("definition", "one/main.egg", place, json!({})));
    assert_eq!(ask([0, 12]), ["h.mjs:0:0"]);
    assert_eq!(ask([1, 1]), ["h.mjs:1:16"]);
}

#[test]
fn rename_does_not_overlook_a_file_that_it_cannot_decode() {
    let mut project = Project::new(&FILES);
    project.folder.write("one/old.egg", b"#import \"./lib.egg\"\n# caf\xE9\nsquare(2)");
    project.open("one/lib.egg", LIBRARY);
    let refusal = project.ask("rename", "one/lib.egg", [2, 8], json!({ "newName": "squared" }));
    assert!(refusal.as_str().unwrap().contains("old.egg: this file is not valid"), "{refusal}");
}

#[test]
fn an_importers_warnings_follow_the_buffer_and_the_disk() {
    let mut project = Project::new(&[]);
    project.open("one/main.egg", MAIN);
    let messages = project.messages("one/main.egg");
    assert!(
        messages[0].contains("no such file") && messages[1] == "`square` is not defined",
        "{messages:?}"
    );

    project.folder.write("one/lib.egg", "define(square, fun(1))");
    assert_eq!(project.messages("one/main.egg"), ["`square` takes 0 arguments, but gets 1"]);
    project.open("one/lib.egg", "do(define(square, fun(n, n)),\n   define(cube,");
    assert_eq!(project.messages("one/main.egg"), [""; 0]);
    project.open("one/lib.egg", "#import \"./main.egg\"\ndefine(square, fun(n, n))");
    for name in ["one/main.egg", "one/lib.egg"] {
        assert!(project.messages(name)[0].contains("in a cycle"));
    }
}
