//! Lays a program out. A list of arguments takes the first of these that suits it:
//!
//! ```text
//! f(a, b)        define(f, fun(a, b,     if(a, first,     f(a,     f(
//!                  body))                if(b, second,      b)       a,
//!                                           third))                  b)
//! on one line    head and body           a chain          aligned  hanging
//! ```
//!
//! Widths are known beforehand and indentation has a bound, so time and output are linear. The
//! pretty-printing crates have no such bound on alignment.

use unicode_width::UnicodeWidthStr;

use super::notes::{Expr, Gap, Item, List};
use crate::compiler::source::limits;

const STEP: usize = 2;

/// However wide the lines may be, nothing is indented further than this.
const DEEPEST_INDENT: usize = 160;

pub fn write(program: &List, width: usize) -> String {
    let mut page = Page { text: String::new(), width, column: 0, indent: 0 };
    page.gap(&program.items[0].gap, 0, true);
    page.expr(&program.items[0].expr, 0);
    page.comments(&program.end, 0, false);
    page.text + "\n"
}

struct Page {
    text: String,
    width: usize,
    column: usize,
    /// That of the current line.
    indent: usize,
}

impl Expr<'_> {
    /// The arguments, if this is one application of `word`.
    fn applies(&self, word: &str) -> Option<&List<'_>> {
        self.lists.first().filter(|_| self.atom == word && self.lists.len() == 1)
    }
}

/// The width of these items on one line, each with a comma and a space after it.
fn head_width(items: &[Item]) -> Option<u32> {
    items.iter().map(|item| Some(item.expr.width.filter(|_| item.gap.is_empty())? + 2)).sum()
}

impl Page {
    /// `after` is the width of what has to follow on the expression's last line.
    fn expr(&mut self, expr: &Expr, after: usize) {
        let start = self.column;
        self.push(expr.atom);
        for (index, list) in expr.lists.iter().enumerate() {
            let after = if index + 1 == expr.lists.len() { after } else { 1 };
            // Only the first list belongs to a special form.
            self.list(if index == 0 { expr.atom } else { "" }, list, start, after);
        }
    }

    /// `start` is the column of the operator.
    fn list(&mut self, operator: &str, list: &List, start: usize, after: usize) {
        if self.fits(self.column, list.width, after) {
            self.push("(");
            self.flat(&list.items);
            return self.push(")");
        }
        self.push("(");
        let (inside, after) = (self.column, after + 1);
        let body_indent = self.bounded(start + STEP);
        match (operator, &list.items[..]) {
            ("fun" | "while", [head @ .., body])
                if (operator == "fun" || head.len() == 1)
                    && head.iter().all(|it| it.gap.is_empty()) =>
            {
                self.head_and_body(head, body, list, body_indent, after);
            }
            (_, [head @ .., last]) if let Some(fun) = self.hugged(operator, head, last, after) => {
                self.flat(head);
                self.push(if head.is_empty() { "fun(" } else { ", fun(" });
                let (body, parameters) = fun.items.split_last().expect("it has a body");
                self.head_and_body(parameters, body, fun, body_indent, after + 1);
                self.end(list, body_indent);
            }
            ("if", _)
                if self.next_link(list, inside, after).is_some() && start <= self.deepest() =>
            {
                self.chain(list, start, after);
            }
            _ if inside <= self.deepest() => self.rows(operator, list, inside, after, true),
            _ => self.rows(operator, list, self.bounded(self.indent + STEP), after, false),
        }
    }

    /// The `fun` that ends a list, if its head is to stay on the list's first line.
    fn hugged<'e>(
        &self,
        operator: &str,
        head: &[Item],
        last: &'e Item,
        after: usize,
    ) -> Option<&'e List<'e>> {
        let fun = last.expr.applies("fun").filter(|_| last.gap.is_empty())?;
        let (_, parameters) = fun.items.split_last()?;
        let first_line = head_width(head)? + "fun(".len() as u32;
        let parameters = head_width(parameters)?.saturating_sub(1);
        match operator {
            "define" | "set" => head.len() == 1,
            "do" | "if" | "while" | "fun" => false,
            _ => {
                !self.fits(self.column, last.expr.width, after)
                    && self.fits(self.column, Some(first_line), parameters as usize)
            }
        }
        .then_some(fun)
    }

    fn head_and_body(
        &mut self,
        head: &[Item],
        body: &Item,
        list: &List,
        indent: usize,
        after: usize,
    ) {
        self.filled(head, self.bounded(self.column), 1);
        self.push(if head.is_empty() { "" } else { "," });
        self.gap(&body.gap, indent, false);
        self.expr(&body.expr, after);
        self.end(list, indent);
    }

    /// The `if` that is the last branch of this one, unless it fits on a line at `column`.
    fn next_link<'e>(&self, list: &'e List, column: usize, after: usize) -> Option<&'e List<'e>> {
        let [_, _, last] = &list.items[..] else { return None };
        let next = last.expr.applies("if").filter(|next| next.items.len() == 3)?;
        (!self.fits(column, last.expr.width, after)).then_some(next)
    }

    /// Starts after the first `if(`.
    fn chain(&mut self, list: &List, start: usize, after: usize) {
        let inside = start + "if(".len();
        let [test, then, last] = &list.items[..] else { unreachable!("each link has three parts") };
        self.gap(&test.gap, inside, true);
        self.expr(&test.expr, 1);
        self.push(",");
        match head_width(&list.items[..2])
            .filter(|&width| inside + width as usize - 1 <= self.width)
        {
            Some(_) => self.push(" "),
            None => self.gap(&then.gap, inside, false),
        }
        self.expr(&then.expr, 1);
        self.push(",");
        match last.expr.applies("if").filter(|next| next.items.len() == 3) {
            Some(next) => {
                self.gap(&last.gap, start, false);
                self.push("if(");
                self.chain(next, start, after + 1);
            }
            None => {
                self.gap(&last.gap, inside, false);
                self.expr(&last.expr, after);
            }
        }
        self.end(list, inside);
    }

    /// One argument to a line at `indent`, the first of them here if `is_aligned`.
    fn rows(&mut self, operator: &str, list: &List, indent: usize, after: usize, is_aligned: bool) {
        let is_plain = |item: &Item| item.expr.lists.is_empty() && item.gap.is_empty();
        if operator == "array" && is_aligned && list.items.iter().all(is_plain) {
            self.filled(&list.items, indent, after);
            return self.end(list, indent);
        }
        for (index, item) in list.items.iter().enumerate() {
            self.push(if index == 0 { "" } else { "," });
            self.gap(&item.gap, indent, index == 0 && is_aligned);
            self.expr(&item.expr, if index + 1 == list.items.len() { after } else { 1 });
        }
        self.end(list, indent);
    }

    /// As many items to a line as fit. None has comments before it.
    fn filled(&mut self, items: &[Item], indent: usize, after: usize) {
        for (index, item) in items.iter().enumerate() {
            let after = if index + 1 == items.len() { after } else { 1 };
            if index > 0 {
                self.push(",");
                if self.fits(self.column + 1, item.expr.width, after) {
                    self.push(" ")
                } else {
                    self.new_line(indent, false)
                }
            }
            self.expr(&item.expr, after);
        }
    }

    fn flat(&mut self, items: &[Item]) {
        for (index, Item { expr, .. }) in items.iter().enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            self.push(expr.atom);
            for list in &expr.lists {
                self.push("(");
                self.flat(&list.items);
                self.push(")");
            }
        }
    }

    /// Writes a gap, and goes to where the next item starts: here if `is_in_place` and there are
    /// no comments, and otherwise on a new line.
    fn gap(&mut self, gap: &Gap, indent: usize, is_in_place: bool) {
        self.comments(gap, indent, is_in_place);
        if !is_in_place || !gap.comments().is_empty() {
            self.new_line(indent, gap.ends_blank());
        }
    }

    fn comments(&mut self, gap: &Gap, indent: usize, is_in_place: bool) {
        for (index, comment) in gap.comments().iter().enumerate() {
            match index {
                0 if is_in_place => {}
                0 if comment.trails => self.push(" "),
                _ => self.new_line(indent, comment.follows_blank),
            }
            self.push(comment.text);
        }
    }

    fn end(&mut self, list: &List, indent: usize) {
        if !list.end.is_empty() {
            self.gap(&list.end, indent, false);
        }
        self.push(")");
    }

    fn fits(&self, column: usize, width: Option<u32>, after: usize) -> bool {
        width.is_some_and(|width| column + width as usize + after <= self.width)
    }

    /// The last column that leaves room to align arguments.
    fn deepest(&self) -> usize {
        (self.width - self.width / 4).min(DEEPEST_INDENT)
    }

    fn bounded(&self, indent: usize) -> usize {
        indent.min(self.deepest())
    }

    fn new_line(&mut self, indent: usize, after_blank: bool) {
        // The result is refused anyway, and indentation could make it many times larger.
        if self.text.len() > limits::SOURCE_BYTES {
            return;
        }
        self.text += if after_blank { "\n\n" } else { "\n" };
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.column, self.indent) = (indent, indent);
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.column =
            text.rsplit_once('\n').map_or(self.column + text.width(), |(_, last)| last.width());
    }
}
