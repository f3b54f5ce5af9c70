//! What is known about a place in the output.

use crate::compiler::js::Origin;

/// A byte offset in the output, and where the code there came from.
#[derive(Clone, Copy)]
pub struct Mark {
    pub offset: usize,
    pub origin: Option<Origin>,
    pub explanation: Option<u32>,
    /// If a line break comes to stand here, the mark stays before it.
    pub ends_token: bool,
}

impl Mark {
    pub fn new(offset: usize, origin: Option<Origin>) -> Self {
        Self { offset, origin, explanation: None, ends_token: false }
    }
}

/// Why some piece of JavaScript is there. Its nodes have a span from [`crate::compiler::js::explained_by`].
#[derive(Clone, Debug)]
pub struct Explanation {
    pub origin: Origin,
    pub text: String,
    /// Of all with one topic in one function, only the first becomes a comment. Without one, none does.
    pub topic: Option<(usize, String)>,
}
