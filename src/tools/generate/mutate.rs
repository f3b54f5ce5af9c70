//! Makes slips in a text, of the kinds on which two parsers are likely to disagree.

use super::random::Rng;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", ")", ",", "\"", "#", "()", ",)", "[", "]", "{", "}", "\\", ";", "@", ".", "-", "'",
    "0", "7", "007", "1e3", "0x1", "_", "a", "é", "😀", "٣", "\0", "\u{7F}",
    " ", "\t", "\n", "\r", "\r\n", "\u{B}", "\u{C}", "\u{1C}", "\u{85}", "\u{A0}", "\u{1680}",
    "\u{180E}", "\u{2003}", "\u{200B}", "\u{2028}", "\u{2029}", "\u{202F}", "\u{3000}", "\u{FEFF}",
    "# note\n", "#)\r", "#\"\u{2028}", "#\u{2029}", "#\u{85}", "#!x\n", "9007199254740993",
];

pub fn mutate(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..=3) {
        let start = rng.usize(..=chars.len());
        let end = (start + rng.usize(..3)).min(chars.len());
        let (removed, inserted) = match rng.u8(..20) {
            0..=2 => (start..end, String::new()),
            3 => (start..chars.len(), String::new()),
            4 => (start..start, chars[start..end].iter().collect()),
            5 => (start..start, "9".repeat(400)),
            6..=8 => (start..end, PIECES[rng.usize(..PIECES.len())].into()),
            _ => (start..start, PIECES[rng.usize(..PIECES.len())].into()),
        };
        chars.splice(removed, inserted.chars());
    }
    chars.into_iter().collect()
}
