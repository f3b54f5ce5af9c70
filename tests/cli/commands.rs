//! What all commands share, and the small ones.

use serde_json::{Value, json};

use crate::support::{NATIVE, Sandbox, eggc, finish};

const COMMANDS: [&str; 12] = [
    "fmt",
    "lsp",
    "build",
    "run",
    "check",
    "ast",
    "diff",
    "fuzz",
    "grade",
    "playground",
    "repl",
    "completions",
];

#[test]
fn a_program_comes_from_a_file_standard_input_or_the_command_line() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    for command in ["build", "run", "ast"] {
        let expected = sandbox.eggc(&[command, "a.egg"]).success();
        assert_eq!(sandbox.pipe(&[command, "-"], "print(1)").success(), expected);
        assert_eq!(sandbox.eggc(&[command, "-e", "print(1)"]).success(), expected);
    }
    assert_eq!(eggc(&["run", "-e", "-(print(2), 1)"]).success(), "2\n");
}

#[test]
fn a_syntax_error_has_a_position_and_status_1() {
    let sandbox = Sandbox::with(&[("a.egg", "do(print(1),\n  1 2)")]);
    for command in [&["build"][..], &["run"], &["run", "--interpret"], &["ast"], &["check"]] {
        sandbox.eggc(&[command, &["a.egg"]].concat()).fails(1, "a.egg:2:5");
    }
}

#[test]
fn mistakes_of_usage_have_status_2() {
    eggc(&["build"]).fails(2, "required");
    eggc(&["run", "a.egg", "-e", "1"]).fails(2, "cannot be used with");
    eggc(&["run", "missing.egg"]).fails(2, "cannot read missing.egg");
    eggc(&["check", "docs"]).fails(2, "cannot find programs in docs");
    eggc(&["ast", "-e", "1", "--encoding", "klingon"]).fails(2, "windows-1252");
}

#[test]
fn natively_only_running_needs_node() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    let without_path = |args: &[&str]| finish(sandbox.command(NATIVE, args).env("PATH", ""), b"");
    assert!(without_path(&["build", "a.egg"]).success().contains("console.log(1)"));
    for command in [&["run", "a.egg"][..], &["diff", "a.egg"], &["fuzz"], &["repl"]] {
        without_path(command).fails(2, "https://nodejs.org");
    }

    let node = sandbox.node(&["-p", "process.execPath"]).success();
    assert_eq!(without_path(&["run", "a.egg", "--node", node.trim()]).success(), "1\n");
    let mut command = sandbox.command(NATIVE, &["run", "a.egg"]);
    assert_eq!(finish(command.env("PATH", "").env("EGGC_NODE", node.trim()), b"").success(), "1\n");
}

#[test]
fn another_node_may_be_named() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    for command in [&["run", "a.egg"][..], &["diff", "a.egg"], &["repl"]] {
        sandbox.eggc(&[command, &["--node", "true"]].concat()).fails(2, "does not seem to be Node");
        sandbox.eggc(&[command, &["--node", "./nowhere"]].concat()).fails(2, "https://nodejs.org");
    }
    assert_eq!(sandbox.eggc(&["run", "a.egg", "--node", "node"]).success(), "1\n");
}

#[test]
fn both_hosts_say_the_same() {
    let sandbox = Sandbox::with(&[("a.egg", "print(x)"), ("folder/b.txt", "")]);
    let helps = COMMANDS.map(|command| vec![command, "--help"]);
    let others = [
        "",
        "nonsense",
        "build -o=- a.egg",
        "build --width 3",
        "fmt --width 0 a.egg",
        "run a.egg",
        "ast folder",
        "ast a.egg/b",
        "build a.egg -o a.egg/b.js",
        "completions fish",
        "fuzz --seed 5 --count 300",
        "fuzz --seed 5 --count 100 --language seqalt",
    ];
    for args in helps.into_iter().chain(others.map(|line| line.split_whitespace().collect())) {
        let [native, tested] =
            [sandbox.command(NATIVE, &args), sandbox.eggc_command(&args)].map(|mut command| {
                let run = finish(&mut command, b"");
                let lines: Vec<String> = run
                    .stdout
                    .lines()
                    .filter(|it| !it.starts_with("speed"))
                    .map(Into::into)
                    .collect();
                (run.status, lines, run.stderr)
            });
        assert!(!native.1.is_empty() || !native.2.is_empty(), "{args:?}");
        assert_eq!(native, tested, "{args:?}");
    }
}

#[test]
fn a_deep_program_is_read_and_reported_once() {
    let deep = format!("print({}1{})", "+(1, ".repeat(4990), ")".repeat(4990));
    let sandbox = Sandbox::with(&[("a.egg", "1 2"), ("b.egg", &deep)]);
    assert_eq!(sandbox.pipe(&["run", "-"], &deep).success(), "4991\n");
    let fmt = sandbox.eggc(&["fmt", "a.egg", "b.egg"]);
    assert_eq!((fmt.status, fmt.stderr.matches("error").count()), (Some(1), 1));
    assert_ne!(sandbox.read("b.egg"), deep);
}

#[test]
fn ast_prints_the_customary_json() {
    let tree: Value =
        serde_json::from_str(&eggc(&["ast", "-e", "f(010, \"a\\\n\")()"]).success()).unwrap();
    let inner = json!({"type": "apply", "operator": {"type": "word", "name": "f"},
        "args": [{"type": "value", "value": 10}, {"type": "value", "value": "a\\\n"}]});
    assert_eq!(tree, json!({"type": "apply", "operator": inner, "args": []}));
    assert_eq!(
        eggc(&["ast", "-e", &"9".repeat(400)]).success(),
        "{\"type\": \"value\", \"value\": 1e999}\n"
    );
}

#[test]
fn seqalt_is_chosen_by_extension_or_flag() {
    let tree: Value =
        serde_json::from_str(&eggc(&["ast", "--language", "seqalt", "-e", "a [1]"]).success())
            .unwrap();
    let array =
        json!({"type": "sequence", "bracket": "[", "items": [{"type": "value", "value": 1}]});
    assert_eq!(
        tree,
        json!({"type": "sequence", "bracket": "", "items": [{"type": "word", "name": "a"}, array]})
    );

    let sandbox = Sandbox::with(&[
        ("a.seqalt", "@print(1)"),
        ("b.seqalt", "print(2)"),
        ("h.mjs", "export const a = 1"),
    ]);
    assert_eq!(sandbox.eggc(&["run", "a.seqalt"]).success(), "1\n");
    assert_eq!(sandbox.eggc(&["run", "b.seqalt", "--language", "egg"]).success(), "2\n");
    for args in [
        &["build", "--format", "esm"][..],
        &["build", "--comments"],
        &["run", "--import", "h.mjs"],
        &["playground"],
    ] {
        sandbox.eggc(&[args, &["a.seqalt"]].concat()).fails(2, "works only with Egg");
    }
}

#[test]
fn every_help_ends_with_examples() {
    for command in COMMANDS.iter().map(std::slice::from_ref).chain([&[][..]]) {
        let help = eggc(&[command, &["--help"]].concat()).success();
        assert!(help.trim_end().rsplit("\n\n").next().unwrap().starts_with("Examples:"), "{help}");
    }
}

#[test]
fn version_and_completions() {
    assert_eq!(eggc(&["--version"]).success(), format!("eggc {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(eggc(&["completions", shell]).success().contains("deny-warnings"));
    }
}
