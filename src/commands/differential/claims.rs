//! Tests what `--explain` says never or always happens against runs of the reference interpreter.
//!
//! A program is laid out with each argument on a line of its own, so that a comment's line is one expression.
//! That expression is then changed to read an undefined word if the claim is untrue:
//!
//! ```text
//! // Line 7: `n` is never `false`          n   →   if(n, 1, untrue-claim)
//! ```

use std::path::Path;
use std::time::Duration;

use super::End;
use super::observer::Observer;
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::imports::{Graph, Import};
use crate::compiler::source::{Language, Source, threads};
use crate::compiler::{self, Options, Purpose};
use crate::system::files::input::read_bytes;
use crate::system::files::search::Search;
use crate::system::launcher::{Node, NodePath};
use crate::tools::generate::egg::{self, Recipe};
use crate::tools::generate::random::Rng;

const GENERATED_PROGRAMS: u64 = 1500;
const TRAP: &str = "untrue-claim";

/// A phrase that makes a claim, and a text with a gap for the expression that tests it.
const CLAIMS: [(&str, &str); 5] = [
    ("is never `false`", "if({}, 1, untrue-claim)"),
    ("no value ever reaches", "do({}, untrue-claim)"),
    ("is never a function", "do({}, untrue-claim)"),
    ("That call fails", "do({}, untrue-claim)"),
    ("is not defined here", "do({}, untrue-claim)"),
];

/// A program's tokens. Each has the line break that follows it, if one does.
struct Layout(Vec<String>);

impl Layout {
    fn new(text: &str) -> Self {
        let mut lexer = Lexer::new(text);
        let mut tokens = Vec::new();
        loop {
            let token = lexer.next_token();
            match token.span.of(text) {
                _ if token.kind == TokenKind::End => return Self(tokens),
                mark @ ("(" | ",") => tokens.push(format!("{mark}\n")),
                other => tokens.push(other.into()),
            }
        }
    }

    /// The program with the expression on a line put into the gap of `test`.
    fn with(&self, line: usize, test: &str) -> String {
        let mut breaks = 0;
        let is_earlier = |token: &&String| {
            let is_earlier = breaks + 1 < line;
            breaks += token.matches('\n').count();
            is_earlier
        };
        let (before, rest) = self.0.split_at(self.0.iter().take_while(is_earlier).count());
        let mut depth = 0;
        let is_inside = |token: &&String| {
            depth += i32::from(*token == "(\n") - i32::from(*token == ")");
            depth > 0 || (depth == 0 && *token != ",\n")
        };
        let (expression, after) = rest.split_at(rest.iter().take_while(is_inside).count());
        before.concat() + &test.replace("{}", &expression.concat()) + &after.concat()
    }
}

/// The comments of some JavaScript, each as one sentence, with the line that its claim is about.
fn comments(code: &str) -> Vec<(usize, String)> {
    let lines = code.lines().filter_map(|line| line.trim_start().strip_prefix("//"));
    let joined = lines.collect::<String>();
    let with_line = |comment: &str| {
        // In "Line 2: line 9 calls this with…", the claim is about line 9.
        let about = comment.split_once(": line ").filter(|_| comment.contains("That call fails"));
        let digits = about.map_or(comment, |it| it.1).split([':', ' ']).next()?;
        Some((digits.parse().ok()?, comment.to_owned()))
    };
    joined.split(" Line ").filter_map(with_line).collect()
}

fn golden_programs(folder: &str) -> impl Iterator<Item = String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(folder);
    let files = Search::new(&[folder], Some(Language::Egg)).files.into_iter();
    files.filter_map(|file| String::from_utf8(read_bytes(&file.path).ok()?).ok())
}

fn graph(text: &str, has_extras: bool) -> Graph {
    let imports: Vec<_> = has_extras.then(Import::extras).into_iter().collect();
    Graph::without_files(&Source::new("claims.egg", text), &imports).unwrap()
}

/// The claims about a program, with and without `-O`: which kind each is, its text, and its test.
fn claims(text: &str, has_extras: bool) -> Vec<(usize, String, String)> {
    if crate::syntax_tree(&Source::new("claims.egg", text)).is_err() {
        return Vec::new();
    }
    let layout = Layout::new(text);
    let graph = graph(&layout.0.concat(), has_extras);
    let mut claims = Vec::new();
    for optimize in [false, true] {
        let options = Options { optimize, explain: true, ..Options::default() };
        let output = threads::on_large_stack(|| compiler::compile(Purpose::Use, &graph, &options));
        for (line, comment) in comments(&output.map(|it| it.code).unwrap_or_default()) {
            if let Some(kind) = CLAIMS.iter().position(|(phrase, _)| comment.contains(phrase)) {
                claims.push((kind, comment, layout.with(line, CLAIMS[kind].1)));
            }
        }
    }
    claims.sort();
    claims.dedup();
    claims
}

async fn springs_trap(observer: &mut Observer<'_>, text: &str, has_extras: bool) -> bool {
    let run = observer.interpret(&graph(text, has_extras)).await.ok().unwrap();
    matches!(run.end, End::Error { message, .. } if message.contains(TRAP))
}

#[test]
fn what_is_said_to_happen_never_or_always_does_so() {
    let mut programs = Vec::new();
    for folder in ["egg", "extras", "explained", "failures"] {
        programs.extend(golden_programs(folder).map(|text| (text, folder == "extras")));
    }
    for seed in 0..GENERATED_PROGRAMS {
        let recipe = Recipe { has_extras: seed % 3 == 0, ..Recipe::full_size(seed % 2 == 0) };
        programs.push((
            egg::program(&mut Rng::with_seed(seed), &recipe).to_string(),
            recipe.has_extras,
        ));
    }

    let node = Node::new(&NodePath::default()).ok().unwrap();
    let mut observer = Observer::new(&node, Duration::from_secs(20));
    let mut counts = [0; CLAIMS.len()];
    crate::system::native::complete(async {
        let untrue = Layout::new("if(==(1, 2), 3, 4)").with(2, CLAIMS[0].1);
        assert!(springs_trap(&mut observer, &untrue, false).await);

        observer.are_tidy = true;
        for (text, has_extras) in &programs {
            for (kind, comment, test) in claims(text, *has_extras) {
                assert!(
                    !springs_trap(&mut observer, &test, *has_extras).await,
                    "Line {comment}\n{test}"
                );
                counts[kind] += 1;
            }
        }
    });
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}
