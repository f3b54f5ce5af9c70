//! Properties that hold for any input, tried on seeded random ones through the library.

use crate::generate::{self, random::Rng};
use eggc::{Format, HostModule, Language, Options, Source};

use crate::support::{Sandbox, programs, root};

/// Uses all of the public API on these bytes. Nothing may panic, and output must be repeatable.
fn exercise(bytes: &[u8], rng: &mut Rng) {
    let encoding = rng
        .choice([None, None, None, Some("latin1"), Some("shift_jis"), Some("utf-16le")])
        .unwrap();
    for language in [Language::Egg, Language::Seqalt] {
        let source = Source::decode("random", bytes, encoding).in_language(language);
        let mut options = Options::default();
        options.format = rng.choice([Format::Script, Format::Esm, Format::Html]).unwrap();
        options.minify = rng.bool();
        options.optimize = rng.bool();
        options.comments = rng.u8(..3) == 0;
        options.source_map = rng.bool();

        let diagnostics = match eggc::compile(&source, &options) {
            Ok(output) => {
                assert_eq!(output.code, eggc::compile(&source, &options).unwrap().code);
                assert!(eggc::syntax_tree(&source).is_ok());
                assert_eq!(
                    output.source_map.map(|map| map.to_json("random")).is_some(),
                    options.source_map
                );
                output.warnings
            }
            Err(error) => vec![error],
        };
        for diagnostic in diagnostics {
            let text = diagnostic.render(&source, false);
            assert!(
                text.len() < 3000 && !text.contains(|c: char| c.is_control() && c != '\n'),
                "{text:?}"
            );
            serde_json::from_str::<serde_json::Value>(&diagnostic.to_json(&source)).unwrap();
        }
    }
}

#[test]
fn random_bytes() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let mut bytes = rng.choice([&b""[..], b"", b"\xFF\xFE", b"\xEF\xBB\xBF"]).unwrap().to_vec();
        let largest = rng.choice([127, 255]).unwrap();
        bytes.extend((0..rng.usize(..40)).map(|_| rng.u8(..=largest)));
        exercise(&bytes, &mut rng);
    }
}

#[test]
fn damaged_fixtures() {
    let mut rng = Rng::with_seed(2);
    let samples: Vec<Vec<u8>> =
        programs("").iter().map(|program| std::fs::read(root().join(program)).unwrap()).collect();
    for _ in 0..6000 {
        let mut bytes = rng.choice(&samples).unwrap().clone();
        for _ in 0..rng.usize(..3) {
            let mut part = |bytes: &[u8]| {
                let start = rng.usize(..=bytes.len());
                start..(start + rng.usize(..12)).min(bytes.len())
            };
            let donor = &samples[bytes.len() % samples.len()];
            let (removed, inserted) = (part(&bytes), part(donor));
            bytes.splice(removed, donor[inserted].iter().copied());
        }
        exercise(&bytes, &mut rng);
    }
}

#[test]
fn random_programs() {
    let mut rng = Rng::with_seed(3);
    for index in 0..1000 {
        let program =
            generate::egg::program(&mut rng, &generate::egg::Recipe::full_size(index % 2 == 1));
        exercise(program.to_string().as_bytes(), &mut rng);
    }
}

#[test]
fn a_cut_off_host_module_is_parsed_or_refused() {
    let text = include_str!("../../src/runtime/reference/extras.js");
    let refusals = (0..text.len()).filter_map(|end| {
        let source = Source::new("host.mjs", &text[..end]);
        HostModule::parse("./host.mjs", &source).err().map(|error| error.render(&source, false))
    });
    assert!(refusals.inspect(|message| assert!(message.contains("host.mjs"))).count() > 100);
}

#[test]
fn every_character_can_be_part_of_a_name() {
    let is_in_words = |c: &char| !c.is_whitespace() && !"(),#\"\u{FEFF}".contains(*c);
    let characters =
        ('\0'..'\u{10000}').chain(('\u{10000}'..char::MAX).step_by(499)).filter(is_in_words);
    let defines: String = characters
        .map(|c| {
            format!(
                "define(a{c}, 1), {}",
                if c.is_ascii_digit() { String::new() } else { format!("define({c}a, 1),") }
            )
        })
        .collect();
    let sandbox = Sandbox::with(&[("a.egg", &format!("do({defines} print(aé))"))]);
    assert_eq!(sandbox.eggc(&["run", "a.egg"]).success(), "1\n");
}
