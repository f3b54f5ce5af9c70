//! Breaks an expression at the sign that binds least.
//!
//! Each function takes the `indent` of the line that it starts on, and the width of what has to
//! come `after` it on its last line.

use swc_ecma_ast::BinaryOp;

use super::tree::{Expression, Link, Part, Role, Shape};
use super::{DEEPEST_BREAK, INDENT, Page};

/// A key such as `tail:` is so short that nothing is gained by putting its value on the next line.
const WIDEST_SHORT_KEY: usize = 5;

/// What surrounds an expression, which decides how a chain of operators goes on to more lines.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// The later lines are indented.
    Free,
    /// It starts a line of its own, and the later lines stand under that one.
    Aligned,
    /// After `return` or `throw`, where it needs parentheses to start on the next line.
    Exit,
    /// In a call, on a line of its own.
    Argument,
    /// In a call, as a last argument that starts on the call's own line.
    Hugged,
}

impl Page<'_> {
    pub(super) fn expression(
        &mut self,
        whole: &Expression,
        indent: usize,
        after: usize,
        place: Place,
    ) {
        if self.fits(whole.part, after) || indent > DEEPEST_BREAK {
            return self.copy(whole.part, indent);
        }
        match &whole.shape {
            Shape::Assignment { target, value, is_property } => {
                self.assignment(target.part, value, *is_property, indent, after);
            }
            Shape::Arrow { parameters, body } => self.arrow(parameters, body, indent, after, place),
            Shape::Conditional { test, then, otherwise } => {
                self.conditional([test, then, otherwise], indent, after, place);
            }
            Shape::Binary { .. } if place == Place::Exit => {
                self.push("(");
                self.set_apart(whole, indent);
                self.push(")");
            }
            Shape::Binary { operator, operands } => {
                self.binary(*operator, operands, indent, after, place);
            }
            Shape::Chain(links) => self.chain(links, indent, after),
        }
    }

    /// Writes an expression on lines of its own, between brackets that the caller writes.
    pub(super) fn set_apart(&mut self, inner: &Expression, indent: usize) {
        self.new_line(indent + INDENT);
        self.expression(inner, indent + INDENT, 0, Place::Aligned);
        self.new_line(indent);
    }

    fn assignment(
        &mut self,
        target: Part,
        value: &Expression,
        is_property: bool,
        indent: usize,
        after: usize,
    ) {
        let target_and_sign = target.through(target.next_token());
        self.copy(target_and_sign, indent);
        let goes_below = match &value.shape {
            Shape::Binary { .. } => true,
            Shape::Conditional { test, .. } if test.is_binary() => true,
            _ if is_property && self.width(target_and_sign) <= WIDEST_SHORT_KEY => false,
            _ => {
                !self.has_room(" ".len() + self.width_to_first_break(value, after))
                    || self.breaks_poorly(value)
            }
        };
        if goes_below {
            self.on_next_line(value, indent, after);
        } else {
            self.on_this_line(value, indent, after);
        }
    }

    fn on_next_line(&mut self, value: &Expression, indent: usize, after: usize) {
        self.new_line(indent + INDENT);
        self.expression(value, indent + INDENT, after, Place::Aligned);
    }

    fn on_this_line(&mut self, value: &Expression, indent: usize, after: usize) {
        self.push(" ");
        self.expression(value, indent, after, Place::Free);
    }

    fn arrow(
        &mut self,
        parameters: &Link,
        mut body: &Expression,
        indent: usize,
        after: usize,
        place: Place,
    ) {
        // All the heads of `(a) => (b) => c` stay on one line.
        let is_curried = body.is_arrow();
        let mut sign = parameters.part.next_token();
        while let Shape::Arrow { parameters, body: inner } = &body.shape {
            sign = parameters.part.next_token();
            body = inner;
        }
        if is_curried || place == Place::Hugged {
            self.copy_line(parameters.part.through(sign));
        } else {
            let rest_of_line = if body.is_bracketed() { " => {" } else { " =>" };
            self.list(parameters, indent, rest_of_line.len());
            self.push(" ");
            self.copy_line(sign);
        }

        let body = body.without_parentheses_of_conditional();
        if body.is_bracketed() {
            self.on_this_line(body, indent, after);
        } else if place == Place::Hugged {
            // The call's own `)` then gets a line too.
            self.on_next_line(body, indent, ",".len());
            self.push(",");
            self.new_line(indent);
        } else {
            self.on_next_line(body, indent, after);
        }
    }

    /// ```js
    /// isSmall
    ///   ? first
    ///   : second
    /// ```
    fn conditional(
        &mut self,
        [test, then, otherwise]: [&Expression; 3],
        indent: usize,
        after: usize,
        place: Place,
    ) {
        let inner_place = match place {
            Place::Exit | Place::Argument | Place::Hugged => Place::Free,
            Place::Free | Place::Aligned => Place::Aligned,
        };
        self.expression(test, indent, 0, inner_place);
        self.branch(test.part.next_token(), then, indent + INDENT, 0, inner_place);
        self.branch(then.part.next_token(), otherwise, indent + INDENT, after, inner_place);
    }

    /// Starts a line with the `?` or the `:`.
    fn branch(
        &mut self,
        sign: Part,
        branch: &Expression,
        indent: usize,
        after: usize,
        place: Place,
    ) {
        self.new_line(indent);
        self.copy_line(sign);
        self.push(" ");
        let indent = indent + "? ".len();
        let branch = branch.without_parentheses_of_conditional();
        match &branch.shape {
            // Once one conditional of a chain breaks, they all do.
            Shape::Conditional { test, then, otherwise } if indent <= DEEPEST_BREAK => {
                self.conditional([test, then, otherwise], indent, after, Place::Free);
            }
            _ => self.expression(branch, indent, after, place),
        }
    }

    /// Gives each operand a line, which ends in its operator.
    fn binary(
        &mut self,
        operator: BinaryOp,
        operands: &[Expression],
        indent: usize,
        after: usize,
        place: Place,
    ) {
        let later_indent = if place == Place::Aligned { indent } else { indent + INDENT };
        // After a left side that has broken, the `) + 1` of a lone operator may stay together.
        let is_lone = operands.len() == 2
            && !operands.iter().any(|operand| has_operator_like(operand, operator));

        for (index, operand) in operands.iter().enumerate() {
            let is_last = index + 1 == operands.len();
            let sign = operand.part.next_token();
            let after = if is_last { after } else { " ".len() + self.width(sign) };
            if index == 0 {
                self.expression(operand, indent, after, Place::Free);
            } else if is_lone && self.fits(operand.part, " ".len() + after) {
                self.push(" ");
                self.copy_line(operand.part);
            } else {
                self.new_line(later_indent);
                self.expression(operand, later_indent, after, Place::Free);
            }
            if !is_last {
                self.push(" ");
                self.copy_line(sign);
            }
        }
    }

    /// How much of an expression has to stand on its first line.
    fn width_to_first_break(&self, whole: &Expression, after: usize) -> usize {
        match first_break(whole) {
            Some(last) => self.width(whole.part.first_token().through(last)),
            None => self.width(whole.part) + after,
        }
    }
}

/// Whether an operand has an operator of the same sort: both logical, or both not.
fn has_operator_like(operand: &Expression, outer: BinaryOp) -> bool {
    match operand.without_parentheses().shape {
        Shape::Binary { operator, .. } => operator.may_short_circuit() == outer.may_short_circuit(),
        _ => false,
    }
}

/// The first token after which a line can break.
fn first_break(whole: &Expression) -> Option<Part> {
    let within_or_at_end =
        |inner: &Expression| first_break(inner).unwrap_or(inner.part.last_token());
    let within_or_at_sign = |left: &Expression| first_break(left).unwrap_or(left.part.next_token());
    match &whole.shape {
        Shape::Assignment { target, .. } => Some(within_or_at_sign(target)),
        Shape::Binary { operands, .. } => Some(within_or_at_sign(&operands[0])),
        Shape::Arrow { parameters, .. } => Some(parameters.part.next_token()),
        Shape::Conditional { test, .. } => Some(within_or_at_end(test)),
        Shape::Chain(links) => {
            let link = links.iter().find(|link| link.can_break() || link.role == Role::Body)?;
            if link.role == Role::Group {
                Some(within_or_at_end(&link.items[0]))
            } else {
                Some(link.part.first_token())
            }
        }
    }
}
