//! The standard streams, and line editing.

use std::io;

use serde::Deserialize;
use serde_json::json;

use super::calls::{ask, fetch, send, wait_for};
use crate::system::{Completer, Stream, Typed};

pub fn is_terminal(stream: Stream) -> bool {
    ask("isTerminal", json!([stream as u8]))
}

pub fn columns() -> Option<usize> {
    ask("columns", json!([]))
}

pub fn write(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    send("write", json!([stream as u8]), bytes)
}

pub fn read_input() -> io::Result<Vec<u8>> {
    fetch("readInput", json!([]))
}

pub struct LineEditor;

#[derive(Deserialize)]
#[serde(untagged)]
enum Event {
    Tab { line: String },
    Done(Typed),
}

impl LineEditor {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub async fn read(
        &mut self,
        prompt: &str,
        history: &[String],
        complete: Completer,
    ) -> io::Result<Typed> {
        let mut event = wait_for("readLine", json!([prompt, history])).await?;
        loop {
            let line = match event {
                Event::Done(typed) => return Ok(typed),
                Event::Tab { line } => line,
            };
            let (start, words) = complete(&line);
            event = wait_for("offerWords", json!([words, line[start..]])).await?;
        }
    }
}
