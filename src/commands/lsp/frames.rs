//! Cuts the client's bytes into messages. `lsp_server` reads them too, but it blocks, and it gives up
//! at the first that is broken or too large.

use crate::compiler::source::limits;

/// A source of the largest size fits, unless most of it needs escapes.
const LARGEST_MESSAGE: usize = 2 * limits::SOURCE_BYTES;
const LONGEST_HEADER: usize = 4096;

/// Why a message has been skipped, and as much of it as was kept.
pub struct Skipped {
    pub reason: String,
    pub start: Vec<u8>,
}

#[derive(Default)]
pub struct Frames {
    bytes: Vec<u8>,
    /// How much of a refused message is still to come.
    unwanted: usize,
}

impl Frames {
    pub fn feed(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// The next whole message.
    pub fn next(&mut self) -> Option<Result<Vec<u8>, Skipped>> {
        let skip = |reason, start: &[u8]| Some(Err(Skipped { reason, start: start.into() }));
        self.unwanted -= self.bytes.drain(..self.unwanted.min(self.bytes.len())).len();
        let start = &self.bytes[..self.bytes.len().min(LONGEST_HEADER)];
        let Some(end) = start.windows(4).position(|it| it == b"\r\n\r\n").map(|at| at + 4) else {
            self.unwanted =
                if start.len() == LONGEST_HEADER { LONGEST_HEADER / 2 } else { return None };
            return skip("this is no header".into(), start);
        };
        // Whatever comes before the field is left over from a broken message.
        let header = String::from_utf8_lossy(&start[..end]).to_ascii_lowercase();
        let field = header.rsplit_once("content-length:").and_then(|(_, rest)| rest.lines().next());
        match field.and_then(|digits| digits.trim().parse::<usize>().ok()) {
            None => {
                self.unwanted = end;
                skip("the header has no Content-Length".into(), start)
            }
            Some(LARGEST_MESSAGE..) if start.len() < LONGEST_HEADER => None,
            Some(length @ LARGEST_MESSAGE..) => {
                self.unwanted = end.saturating_add(length);
                skip(limits::source_too_large().to_string(), start)
            }
            Some(length) if self.bytes.len() < end + length => None,
            Some(length) => Some(Ok(self.bytes.drain(..end + length).skip(end).collect())),
        }
    }
}
