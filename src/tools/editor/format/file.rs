//! Formats a file's bytes, and keeps its encoding, byte-order mark and line ends.

use crate::compiler::source::encoding::Encoding;
use crate::compiler::source::{Diagnostic, Source, threads};

pub struct Formatted {
    pub bytes: Vec<u8>,
    /// With LF and no mark, as a [`Source`] has it.
    pub text: String,
}

/// `source` is what `bytes` decode to, given the encoding's `label`.
pub fn format_file(
    source: &Source,
    bytes: &[u8],
    label: Option<&str>,
    width: usize,
) -> Result<Formatted, Diagnostic> {
    let text = threads::on_large_stack(|| super::format(source.text()?, width))?;
    let named = label.and_then(Encoding::named).unwrap_or(Encoding::Utf8);
    let (encoding, mark) = Encoding::marked(bytes).unwrap_or((named, 0));

    // A file with mixed line ends gets those of its first line.
    let old = encoding.decode(&bytes[mark..]).0;
    let line_end = match old.find(['\n', '\r']).map(|at| &old.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let encoded = [&bytes[..mark], &encoding.encode(&text.replace('\n', line_end))].concat();
    // Some older encodings can read characters that they cannot write.
    if Source::decode("", &encoded, label).text().ok() != Some(&text) {
        let message = format!("this file cannot be written back as {}", encoding.name());
        return Err(Diagnostic::error("encoding", message).help("save it as UTF-8"));
    }
    Ok(Formatted { bytes: encoded, text })
}
