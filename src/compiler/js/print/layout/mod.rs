//! Breaks long statements at their outermost structure, much as Prettier does.
//!
//! ```js
//! const total = weigh(first, second) + weigh(third, fourth);
//! ```
//!
//! In a narrower window, that becomes:
//!
//! ```js
//! const total =
//!   weigh(first, second) +
//!   weigh(third, fourth);
//! ```
//!
//! `grouping` builds a [`tree`] from the tokens of one statement. `statements`, `expressions` and
//! `lists` walk it, and write it on a [`Page`]. A short and plain line is only copied.

mod expressions;
mod grouping;
mod lists;
mod page;
mod statements;
mod tree;

use super::mark::Mark;
use super::tokens::Token;
use page::Page;

/// All three are in columns.
pub const WIDTH: usize = 100;
pub const INDENT: usize = 2;
/// Further in, breaking would help nobody, and the output would grow with the square of the depth.
const DEEPEST_BREAK: usize = 80;

/// A top-level statement, as the writer has put it down: on one line, but for the blocks in it.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub indent: usize,
}

/// Writes the item at the end of `output`, where it stood before, and moves its marks along.
pub fn lay_out(item: Item, output: &mut String, marks: &mut [Mark]) {
    let item_start = output.len();
    let mut page = Page::new(item, output);
    page.lines(0..item.tokens.len(), item.indent);

    let first = marks.partition_point(|mark| mark.offset < item_start);
    for mark in &mut marks[first..] {
        // The end of a token goes where its last byte goes.
        let back = usize::from(mark.ends_token);
        mark.offset = page.new_offset(mark.offset - item_start - back) + back;
    }
}
