//! Turns bytes into text without ever guessing an encoding.

use super::encoding::{Encoding, Flaw};
use super::{Source, Span};
use crate::compiler::source::Diagnostic;
use crate::compiler::source::limits;

impl Source {
    /// Decodes a file's bytes.
    ///
    /// A byte-order mark decides the encoding. Without one, `encoding` does (a WHATWG label such
    /// as `"windows-1252"`), and failing that the bytes must be UTF-8. If they cannot be decoded,
    /// [`Source::text`] and every function that takes the source return the reason.
    pub fn decode(name: impl Into<String>, bytes: &[u8], encoding: Option<&str>) -> Self {
        if bytes.len() > Self::MAX_BYTES {
            return Self::flawed(name, "", limits::source_too_large());
        }
        let (encoding, bytes) = match choose_encoding(bytes, encoding) {
            Ok(choice) => choice,
            Err(flaw) => return Self::flawed(name, "", flaw),
        };
        match encoding.decode(bytes) {
            (text, None) => Self::new(name, text),
            (text, Some(flaw)) => Self::flawed(name, &text, malformed(encoding, &text, flaw)),
        }
    }
}

pub fn parse_encoding(label: &str) -> Result<String, String> {
    match Encoding::named(label) {
        Some(_) => Ok(label.into()),
        None => Err("expected a label such as windows-1252, shift_jis or utf-16le".into()),
    }
}

/// Returns the encoding, and the bytes after any byte-order mark.
fn choose_encoding<'b>(
    bytes: &'b [u8],
    label: Option<&str>,
) -> Result<(Encoding, &'b [u8]), Diagnostic> {
    let refuse = |message: String, help: &str| {
        Err(Diagnostic::error("encoding", message).at(Span::default(), "").help(help))
    };
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0") {
        return refuse("this file seems to be UTF-32".into(), "save it as UTF-8");
    }
    if let Some((encoding, mark)) = Encoding::marked(bytes) {
        return Ok((encoding, &bytes[mark..]));
    }
    if let Some(label) = label {
        return match Encoding::named(label) {
            Some(encoding) => Ok((encoding, bytes)),
            None => refuse(format!("`{label}` is not an encoding"), "try `windows-1252`"),
        };
    }
    // ASCII text saved as UTF-16 is also valid UTF-8, with a NUL beside every letter.
    let label = match bytes {
        [0, _, ..] => "utf-16be",
        [_, 0, _, 0, ..] | [b'#' | b'0'..=b'z', 0, ..] => "utf-16le",
        _ => return Ok((Encoding::Utf8, bytes)),
    };
    refuse(
        "this file seems to be UTF-16 without a byte-order mark".into(),
        &format!("save it as UTF-8, or pass `--encoding {label}`"),
    )
}

fn malformed(encoding: Encoding, text: &str, Flaw { offset_in_text, byte }: Flaw) -> Diagnostic {
    // Each CRLF before the spot is about to lose a byte.
    let start = offset_in_text - text[..offset_in_text].matches("\r\n").count();
    Diagnostic::error("encoding", format!("this file is not valid {}", encoding.name()))
        .at(
            Span::new(start, start + char::REPLACEMENT_CHARACTER.len_utf8()),
            format!("byte 0x{byte:02X} cannot be decoded"),
        )
        .help(
            "save it as UTF-8, or name its encoding with `--encoding LABEL`, \
             such as `--encoding windows-1252`",
        )
}
