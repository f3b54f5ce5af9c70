//! Standard input as a reader.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use crate::system;

#[derive(Default)]
pub struct Input(VecDeque<u8>);

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.0.read(buffer)
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.0.is_empty() {
            self.0 = system::read_input()?.into();
        }
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}
