//! The encodings of files.
//!
//! The standard library does Unicode's. The older ones need large tables, which the module for
//! browsers leaves out: nothing there can name one.

use std::borrow::Cow;

const HAS_TABLES: bool = cfg!(any(feature = "commands", not(feature = "wasm")));

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Older(&'static encoding_rs::Encoding),
}

/// Where decoding first failed.
pub struct Flaw {
    pub offset_in_text: usize,
    pub byte: u8,
}

impl Encoding {
    /// By a WHATWG label.
    pub fn named(label: &str) -> Option<Self> {
        let is_named = |it: &Self| it.name().eq_ignore_ascii_case(label);
        let unicode = [Self::Utf8, Self::Utf16Le, Self::Utf16Be].into_iter().find(is_named);
        if unicode.is_some() || !HAS_TABLES {
            return unicode;
        }
        let found = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
        Some(if found.name().starts_with("UTF") {
            Self::named(found.name())?
        } else {
            Self::Older(found)
        })
    }

    /// By a byte-order mark, whose length is given too.
    pub fn marked(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Some((Self::Utf16Le, 2)),
            [0xFE, 0xFF, ..] => Some((Self::Utf16Be, 2)),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Older(encoding) => encoding.name(),
        }
    }

    /// The text has U+FFFD for whatever is wrong.
    pub fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, Option<Flaw>) {
        match self {
            Self::Utf16Le => decode_utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => decode_utf16(bytes, u16::from_be_bytes),
            Self::Older(encoding) if HAS_TABLES => {
                let (text, is_flawed) = encoding.decode_without_bom_handling(bytes);
                (text, is_flawed.then(|| first_flaw(encoding, bytes)).flatten())
            }
            _ => match str::from_utf8(bytes).map_err(|error| error.valid_up_to()) {
                Ok(text) => (text.into(), None),
                Err(at) => (
                    String::from_utf8_lossy(bytes),
                    Some(Flaw { offset_in_text: at, byte: bytes[at] }),
                ),
            },
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Older(encoding) if HAS_TABLES => encoding.encode(text).0.into(),
            _ => text.into(),
        }
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (Cow<'_, str>, Option<Flaw>) {
    let (pairs, rest) = bytes.as_chunks();
    let letters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    let (mut text, mut flaw, mut read) = (String::new(), None, 0);
    for letter in letters.chain(rest.iter().map(|_| None)) {
        if letter.is_none() {
            flaw.get_or_insert(Flaw { offset_in_text: text.len(), byte: bytes[read] });
        }
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        text.push(letter);
        read += 2 * letter.len_utf16();
    }
    (text.into(), flaw)
}

fn first_flaw(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Option<Flaw> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len())?;
    let mut valid = String::with_capacity(room);
    match decoder.decode_to_string_without_replacement(bytes, &mut valid, true) {
        (encoding_rs::DecoderResult::Malformed(bad, after), read) => {
            Some(Flaw { offset_in_text: valid.len(), byte: bytes[read - usize::from(bad + after)] })
        }
        _ => None,
    }
}
