//! `eggc fmt`.

use crate::generate::random::Rng;
use eggc::Source;

use crate::generate::{self, tree::Tree};
use crate::support::{Sandbox, eggc};

fn format(text: &str, width: usize) -> String {
    eggc::format_file(&Source::new("", text), text.as_bytes(), None, width).unwrap().text
}

/// Writes a program with blanks, blank lines and numbered comments between any two tokens.
fn scatter(tree: &Tree, rarity: u32, rng: &mut Rng, text: &mut String) {
    let token = |token: &str, rng: &mut Rng, text: &mut String| {
        while rng.u32(..rarity) == 0 {
            *text += &match rng.u8(..8) {
                0..3 => format!(
                    "#c{} ({}",
                    text.len(),
                    rng.choice(["\n", "\"  \n", ",\u{2028}"]).unwrap()
                ),
                _ => rng.choice([" ", "\n", "\n\n", "\n\t\n\n"]).unwrap().into(),
            };
        }
        *text += token;
    };
    let [operator, args @ ..] = tree.children() else { return token(&tree.to_string(), rng, text) };
    scatter(operator, rarity, rng, text);
    token("(", rng, text);
    for (index, arg) in args.iter().enumerate() {
        scatter(arg, rarity, rng, text);
        if index + 1 < args.len() || rng.u8(..9) == 0 {
            token(",", rng, text);
        }
    }
    token(")", rng, text);
    token("", rng, text);
}

/// The atoms and comments, in order.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let is_gap = |c: char| c.is_whitespace() || "(),".contains(c);
    while let Some(start) = text.find(|c| !is_gap(c)) {
        text = &text[start..];
        let length = match text.as_bytes()[0] {
            b'"' => text[1..].find('"').map(|inner| inner + 2),
            b'#' => text.find(['\n', '\u{2028}']),
            _ => text.find(|c| is_gap(c) || c == '#'),
        };
        let (piece, rest) = text.split_at(length.unwrap_or(text.len()));
        pieces.push(piece.trim_end());
        text = rest;
    }
    pieces
}

#[test]
fn generated_programs_keep_their_tree_and_comments_and_settle_at_once() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1500 {
        let program =
            generate::egg::program(&mut rng, &generate::egg::Recipe::full_size(round % 2 == 1));
        let tree = if round % 10 == 0 { &program } else { program.part(&mut rng) };
        let (rarity, width) =
            (rng.choice([2, 6, 40]).unwrap(), rng.choice([1, 20, 40, 80, 5000]).unwrap());
        let mut text = String::new();
        scatter(tree, rarity, &mut rng, &mut text);

        let once = format(&text, width);
        let tree = |text: &str| eggc::syntax_tree(&Source::new("", text)).unwrap();
        assert_eq!(tree(&text), tree(&once), "{text}");
        assert_eq!(pieces(&text), pieces(&once), "{text}");
        similar_asserts::assert_eq!(format(&once, width), once, "{text}");
        assert!(!once.contains("\n\n\n") && !once.contains(" \n"), "{once}");
    }
}

#[test]
fn layouts() {
    for expected in [
        "f(a, b)\n",
        "define(f, fun(a, b,\n  +(aaaaaaaaaa, bbbbbbbb)))\n",
        "print(aaaaaaaaaaaaaaa,\n      bbbbbbbbbbbbbbb)\n",
        "while(aaaaaaaaaaaaaaa,\n  bbbbbbbbbbbbbbb)\n",
        "times(3, fun(\n  print(aaaaaaaaaaaaaaaaaa)))\n",
        "if(aaaaaaaa, 1,\nif(bbbbbbbbbbbb, 2222222,\n   33333333))\n",
        "array(1000, 2000, 3000, 4000,\n      5000)\n",
        "a-name-that-leaves-no-room(\n  aaaa,\n  bbbb)\n",
        "# Top.\n\ndo(a, # One.\n\n   # Two.\n   b) # End.\n",
        "do(a\n   # b\n   )\n",
        "卵卵(aaaaaaaaaaaaaaa,\n     bbbbbbbbbbbbbbb)\n",
    ] {
        assert_eq!(format(expected, 30), expected);
        if !expected.contains('#') {
            assert_eq!(format(&expected.replace([' ', '\n'], ""), 30), expected);
        }
    }
    assert_eq!(format("\n\ndo(\n\na,\n\n\n\nb,\n\n)\n\n", 80), "do(a,\n\n   b)\n");
}

#[test]
fn steps_that_the_author_broke_stay_broken() {
    let broken = "while(<(i, 3),\n  do(print(i),\n     set(i, +(i, 1))))\n";
    assert_eq!(format("while(<(i,3),do(print(i),\nset(i,+(i,1))))", 80), broken);
    assert_eq!(format(broken, 80), broken);
    let flat = "while(<(i, 3), do(print(i), set(i, +(i, 1))))\n";
    assert_eq!(format("while(<(i,3),\ndo(\nprint(i),set(i,\n+(i,1)),\n))", 80), flat);
}

#[test]
fn our_own_programs_are_formatted() {
    assert_eq!(eggc(&["fmt", "--check", "fixtures/examples", "fixtures/bench"]).success(), "");
}

#[test]
fn files_are_rewritten_checked_or_left_alone() {
    let sandbox = Sandbox::with(&[
        ("a.egg", "f( 1 )"),
        ("bad.egg", "f( 1"),
        ("c/ok.egg", "1\n"),
        ("d.seqalt", "1  "),
    ]);
    let check = sandbox.eggc(&["fmt", "--check", "a.egg", "c"]);
    assert!(
        check.status == Some(1) && check.stdout.starts_with("--- a.egg\n+++ a.egg\n"),
        "{check:?}"
    );
    assert!(check.stdout.contains("-f( 1 )\n") && check.stdout.ends_with("+f(1)\n"));
    assert_eq!(sandbox.read("a.egg"), "f( 1 )");

    let untouched = || sandbox.path("c/ok.egg").metadata().unwrap().modified().unwrap();
    let before = untouched();
    sandbox.eggc(&["fmt", "."]).fails(1, "bad.egg:1:5");
    assert_eq!(
        ["a.egg", "bad.egg", "d.seqalt"].map(|name| sandbox.read(name)),
        ["f(1)\n", "f( 1", "1  "]
    );
    assert_eq!(untouched(), before);
    sandbox.eggc(&["fmt", "d.seqalt"]).fails(2, "works only with Egg");
    sandbox.eggc(&["fmt", "a.egg", "--width", "0"]).fails(2, "--width");
    assert_eq!(sandbox.pipe(&["fmt", "-", "--width", "6"], "f(1,2)").success(), "f(1,\n  2)\n");
}

#[test]
fn a_file_keeps_its_encoding_mark_line_ends_and_shebang() {
    let (old, new) = ("#!/usr/bin/env eggc\nf( \"é\n\" )", "#!/usr/bin/env eggc\nf(\"é\n\")\n");
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(Save, &[&str]); 6] = [
        (|text| format!("\u{FEFF}{text}").into(), &[]),
        (|text| text.replace('\n', "\r\n").into(), &[]),
        (|text| text.replace('\n', "\r").into(), &[]),
        (
            |text| {
                format!("\u{FEFF}{text}")
                    .replace('\n', "\r\n")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect()
            },
            &[],
        ),
        (
            |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            &["--encoding", "utf-16be"],
        ),
        (|text| text.chars().map(|c| c as u8).collect(), &["--encoding", "latin1"]),
    ];
    let sandbox = Sandbox::with(&[]);
    for (save, flags) in ways {
        sandbox.write("a.egg", save(old));
        sandbox.eggc(&[&["fmt", "a.egg"], flags].concat()).success();
        assert_eq!(std::fs::read(sandbox.path("a.egg")).unwrap(), save(new));
    }
    // EUC-JP reads this letter, and cannot write it.
    sandbox.write("a.egg", b"f( \"\x8F\xAB\xB1\")");
    sandbox.eggc(&["fmt", "a.egg", "--encoding", "euc-jp"]).fails(1, "cannot be written back");
}

#[test]
fn output_stays_linear_at_the_nesting_limit() {
    for open in ["f(1, ", "do(# c\n", "fun(a, ", "if(a, b, ", "a-long-name(", "g(fun("] {
        let depth = 4990 / open.matches('(').count();
        let text = open.repeat(depth) + "0" + &")".repeat(depth * open.matches('(').count());
        let once = Sandbox::with(&[]).pipe(&["fmt", "-"], &text).success();
        assert!(once.len() < 30 * text.len(), "{open}");
        assert!(format(&once, 80) == once, "{open}");
    }
}
