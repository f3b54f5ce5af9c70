//! Breaks what stands in brackets: arguments, arrays, objects and keys.

use super::expressions::Place;
use super::tree::{Expression, Link, Part, Role, Shape};
use super::{INDENT, Page, WIDTH};
use crate::compiler::js::print::tokens::Kind;

/// An argument up to this width is too short to be worth a line of its own.
const WIDEST_SHORT_ARGUMENT: usize = WIDTH / 4;

/// The literals that a call may *hug*: they start on the call's line, and end where it does.
///
/// ```js
/// repeat(3, (index) => {
///   console.log(index);
/// });
/// ```
#[derive(Clone, Copy, PartialEq)]
enum Literal {
    Array,
    Object,
    Arrow,
    Function,
}

impl Literal {
    fn of(argument: &Expression) -> Option<Self> {
        match argument.links() {
            [] if argument.is_arrow() => Some(Self::Arrow),
            [only] if only.role == Role::Array => Some(Self::Array),
            [only] if only.role == Role::Object => Some(Self::Object),
            [first, ..] if first.role == Role::Token(Kind::Function) => Some(Self::Function),
            _ => None,
        }
    }
}

impl Page<'_> {
    /// Breaks the brackets of `a.b(c)[d]` from the left, each only if it has to.
    pub(super) fn chain(&mut self, links: &[Link], indent: usize, after: usize) {
        for (index, link) in links.iter().enumerate() {
            if index > 0 {
                self.copy_space_before(link.part);
            }
            if !link.can_break() {
                self.copy(link.part, indent);
                continue;
            }
            let after = self.width_to_next_break(link, &links[index + 1..], after);
            match link.role {
                _ if self.fits(link.part, after) => self.copy_line(link.part),
                Role::Group => self.group(link, links.len() > 1, indent, after),
                Role::Arguments => self.arguments(link, indent, after),
                Role::Index => self.enclosed(link, |page| page.set_apart(&link.items[0], indent)),
                _ => self.rows(link, indent, Place::Free),
            }
        }
    }

    /// How much of the `rest` of a chain has to stand on the line on which `link` ends.
    fn width_to_next_break(&self, link: &Link, rest: &[Link], after: usize) -> usize {
        match rest.iter().find(|later| later.can_break() || later.role == Role::Body) {
            Some(later) => self.width_after(link.part, later.part.first_token()),
            None => self.width_after(link.part, rest.last().unwrap_or(link).part) + after,
        }
    }

    /// Whether it is a name with only properties and calls of one short argument, as `a.b(c)` is.
    pub(super) fn breaks_poorly(&self, value: &Expression) -> bool {
        let is_token = |link: &Link| matches!(link.role, Role::Token(_));
        let is_short = |link: &Link| match &link.items[..] {
            [] => true,
            [item] => {
                matches!(item.links(), [only] if is_token(only))
                    && self.width(item.part) <= WIDEST_SHORT_ARGUMENT
            }
            _ => false,
        };
        let links = value.links();
        links.first().is_some_and(is_token)
            && links
                .iter()
                .all(|link| !matches!(link.role, Role::Object | Role::Body) && is_short(link))
    }

    /// Writes a link's brackets around whatever `inside` writes.
    fn enclosed(&mut self, link: &Link, inside: impl FnOnce(&mut Self)) {
        self.copy_line(link.part.first_token());
        inside(self);
        self.copy_line(link.part.last_token());
    }

    /// `is_in_chain` says that something stands right beside the parentheses, as in `(a + b).length`.
    fn group(&mut self, link: &Link, is_in_chain: bool, indent: usize, after: usize) {
        let inner = &link.items[0];
        self.enclosed(link, |page| {
            if is_in_chain && (inner.is_binary() || inner.is_conditional()) {
                page.set_apart(inner, indent);
            } else {
                page.expression(inner, indent, ")".len() + after, Place::Free);
            }
        });
    }

    fn arguments(&mut self, link: &Link, indent: usize, after: usize) {
        let (last, others) = link.items.split_last().expect("only arguments can break");
        // The others, with the comma after each.
        let before = Part {
            first: link.items[0].part.first,
            end: last.part.first,
            must_break: others.iter().any(|other| other.part.must_break),
        };
        let gap = if others.is_empty() { "" } else { " " };

        if link.composes_functions() {
            self.rows(link, indent, Place::Argument);
        } else if may_hug_last(last, others)
            && self.fits(before, "(".len() + gap.len() + self.width(hugged_start(last)))
        {
            self.enclosed(link, |page| {
                page.copy_line(before);
                page.push(gap);
                page.expression(last, indent, ")".len() + after, Place::Hugged);
            });
        } else if matches!(others, [first] if self.can_hug_first(first, last)) {
            self.copy(link.part, indent);
        } else {
            self.rows(link, indent, Place::Argument);
        }
    }

    /// A function and then something short, as in `later(() => { … }, 100)`.
    fn can_hug_first(&self, first: &Expression, last: &Expression) -> bool {
        first.ends_in_body()
            && self.has_room("(".len() + self.width(hugged_start(first)))
            && Literal::of(last).is_none()
            && !last.is_conditional()
            && !last.part.must_break
            && self.width(last.part) <= WIDEST_SHORT_ARGUMENT
    }

    /// On one line if it fits, and otherwise in rows.
    pub(super) fn list(&mut self, link: &Link, indent: usize, after: usize) {
        if link.items.is_empty() || self.fits(link.part, after) {
            self.copy_line(link.part);
        } else {
            self.rows(link, indent, Place::Free);
        }
    }

    /// A line for each item, or for numbers as many to a line as fit.
    fn rows(&mut self, link: &Link, indent: usize, place: Place) {
        let fills_lines = link.is_list_of_numbers();
        self.enclosed(link, |page| {
            for (index, item) in link.items.iter().enumerate() {
                if fills_lines && index > 0 && page.fits(item.part, ", ".len()) {
                    page.push(" ");
                } else {
                    page.new_line(indent + INDENT);
                }
                page.expression(item, indent + INDENT, ",".len(), place);
                page.push(",");
            }
            page.new_line(indent);
        });
    }
}

fn may_hug_last(last: &Expression, others: &[Expression]) -> bool {
    let Some(previous) = others.last() else { return can_be_hugged(last) };
    // Two of a kind read better side by side, and so do numbers that fill their lines.
    can_be_hugged(last)
        && Literal::of(previous) != Literal::of(last)
        && !last.only(Role::Array).is_some_and(Link::is_list_of_numbers)
}

fn can_be_hugged(argument: &Expression) -> bool {
    let Shape::Arrow { body, .. } = &argument.shape else {
        return match Literal::of(argument) {
            Some(Literal::Function) => true,
            Some(_) => argument.links()[0].can_break(),
            None => false,
        };
    };
    let body = body.without_parentheses_of_conditional();
    match &body.shape {
        Shape::Arrow { .. } => can_be_hugged(body),
        Shape::Conditional { .. } => true,
        Shape::Chain(links) if let [_, .., last] = &links[..] => {
            matches!(last.role, Role::Arguments | Role::Group | Role::Body)
        }
        _ => body.is_bracketed(),
    }
}

/// The part of a hugged argument that has to fit on the call's line. Parameters do not break there.
fn hugged_start(argument: &Expression) -> Part {
    let last = match &argument.shape {
        Shape::Arrow { body, .. } if body.is_bracketed() && body.only(Role::Group).is_none() => {
            body.part.first_token()
        }
        Shape::Arrow { parameters, .. } => parameters.part.next_token(),
        _ => {
            let body = argument.links().iter().find(|link| link.role == Role::Body);
            body.map_or(argument.part, |body| body.part).first_token()
        }
    };
    argument.part.first_token().through(last)
}
