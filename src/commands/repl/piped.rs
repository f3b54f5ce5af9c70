//! Lines from a pipe, which may be in any encoding and have any line ends that a file may.

use std::io::{self, BufRead, ErrorKind, Read};

use crate::Source;
use crate::compiler::source::encoding::Encoding;
use crate::system::terminal::Input;

pub struct Piped {
    /// The label that `--encoding` or a byte-order mark gave.
    pub label: Option<String>,
    input: Input,
    is_at_start: bool,
    follows_return: bool,
}

impl Piped {
    pub fn new(label: Option<String>) -> Self {
        Self { label, input: Input::default(), is_at_start: true, follows_return: false }
    }

    pub fn encoding(&self) -> Encoding {
        self.label.as_deref().and_then(Encoding::named).unwrap_or(Encoding::Utf8)
    }

    /// The next line with its end, not yet decoded. It is empty when the input is over.
    pub fn line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        if std::mem::take(&mut self.is_at_start)
            && let [0xEF | 0xFE | 0xFF, ..] = self.input.fill_buf()?
        {
            let length = if self.input.fill_buf()?[0] == 0xEF { 3 } else { 2 };
            self.input.by_ref().take(length).read_to_end(&mut line)?;
            if let Some((encoding, _)) = Encoding::marked(&line) {
                self.label = Some(encoding.name().into());
            }
        }
        let [line_feed, carriage_return]: [&[u8]; 2] = match self.encoding() {
            Encoding::Utf16Le => [b"\n\0", b"\r\0"],
            Encoding::Utf16Be => [b"\0\n", b"\0\r"],
            _ => [b"\n", b"\r"],
        };
        let unit = &mut [0; 2][..line_feed.len()];
        while line.len() <= Source::MAX_BYTES {
            match self.input.read_exact(unit) {
                Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => break,
                result => result?,
            }
            // Waiting to see whether a line feed follows would hold the entry back.
            let ends_pair = self.follows_return && unit == line_feed;
            self.follows_return = unit == carriage_return;
            if !ends_pair {
                line.extend(&*unit);
                if self.follows_return || unit == line_feed {
                    break;
                }
            }
        }
        Ok(line)
    }
}
