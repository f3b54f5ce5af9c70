//! Files as people really save them.

use crate::support::Sandbox;

const EGG: &str = "# café\ndo(print(\"é😀\ntwo\"),\n   print(length(\"\n\")))\n";
const SEQALT: &str = "@print(\"é😀\ntwo\");\n@print(\"\n\" length ())\n";

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let sandbox = Sandbox::with(&[]);
    for (name, text) in [("мой файл #1.egg", EGG), ("a b.seqalt", SEQALT)] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let results = || {
            [&["build"][..], &["ast"], &["check"], &["diff"], &["run"], &["run", "--interpret"]]
                .map(|command| sandbox.eggc(&[command, &[name]].concat()).success())
        };
        sandbox.write(name, text);
        let clean = results();
        assert_eq!(clean[4], "é😀\ntwo\n1\n");
        for bytes in [
            format!("\u{FEFF}{text}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\u{FEFF}#!/usr/bin/env -S eggc run\r\n{text}").into_bytes(),
        ] {
            sandbox.write(name, bytes);
            assert_eq!(results(), clean);
        }
    }
}

#[test]
fn other_encodings_have_to_be_named() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.egg", b"print(\r\n\"caf\xE9\")");
    for command in [
        &["build"][..],
        &["ast"],
        &["check"],
        &["diff"],
        &["run"],
        &["run", "--interpret"],
        &["playground"],
    ] {
        let outcome = sandbox.eggc(&[command, &["a.egg"]].concat());
        ["a.egg:2:5", "--encoding LABEL"].iter().for_each(|text| outcome.fails(1, text));
    }
    assert_eq!(sandbox.eggc(&["run", "a.egg", "--encoding", "latin1"]).success(), "café\n");

    sandbox.write("b.egg", b"print(\"\x97\x91\")");
    assert_eq!(
        sandbox.eggc(&["run", "--interpret", "b.egg", "--encoding", "shift_jis"]).success(),
        "卵\n"
    );
}

#[test]
fn a_byte_order_mark_outranks_the_option() {
    let sandbox = Sandbox::with(&[("a.egg", "\u{FEFF}print(\"é\")")]);
    assert_eq!(sandbox.eggc(&["run", "a.egg", "--encoding", "latin1"]).success(), "é\n");
}
