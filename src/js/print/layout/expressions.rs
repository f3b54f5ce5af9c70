//! Breaks an expression at the operator that binds least.
//!
//! Each function takes the `indent` of the line that it starts on, and the width of what has to
//! come `after` it on its last line.

use super::terms::{Kind, Term};
use super::{DEEPEST, INDENT, Page, WIDTH};

/// What surrounds an expression, which decides how a chain of operators goes on to more lines.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Indented.
    Free,
    /// Under its start, since that has a line of its own.
    Aligned,
    /// In parentheses, after `return` or `throw`.
    Exit,
    /// As `Free`, in a call.
    Argument,
    /// The same, as a last argument that starts on the call's line.
    Hugged,
}

/// The outermost structure of an expression, and where its sign stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Structure {
    Assignment(usize),
    Arrow(usize),
    Conditional(usize),
    Binary(u8),
    /// An atom or a bracket, and any calls and properties after it.
    Chain,
}

pub fn structure(terms: &[Term]) -> Structure {
    let mut loosest = None;
    for (index, term) in terms.iter().enumerate() {
        match term.kind {
            Kind::Assign | Kind::Colon => return Structure::Assignment(index),
            Kind::Arrow => return Structure::Arrow(index),
            Kind::Question => return Structure::Conditional(index),
            Kind::Operator(level) => loosest = Some(level.min(loosest.unwrap_or(level))),
            _ => {}
        }
    }
    loosest.map_or(Structure::Chain, Structure::Binary)
}

/// A conditional needs its parentheses only on one line.
pub fn bare_conditional(terms: &[Term]) -> &[Term] {
    match terms {
        [Term { kind: Kind::Round, inner, .. }]
            if matches!(structure(inner), Structure::Conditional(_)) =>
        {
            inner
        }
        _ => terms,
    }
}

fn is_binary(terms: &[Term]) -> bool {
    matches!(structure(terms), Structure::Binary(_))
}

impl Page<'_> {
    pub(super) fn expression(&mut self, terms: &[Term], indent: usize, after: usize, place: Place) {
        if self.fits(terms, after) || indent > DEEPEST {
            return self.copy(terms, indent);
        }
        match structure(terms) {
            Structure::Assignment(sign) => self.assignment(terms, sign, indent, after),
            Structure::Arrow(sign) => self.arrow(terms, sign, indent, after, place),
            Structure::Conditional(sign) => self.conditional(terms, sign, indent, after, place),
            Structure::Binary(_) if place == Place::Exit => {
                self.push("(");
                self.set_apart(terms, indent);
                self.push(")");
            }
            Structure::Binary(level) => self.binary(terms, level, indent, after, place),
            Structure::Chain => self.chain(terms, indent, after),
        }
    }

    /// Writes an expression on lines of its own, between brackets that the caller writes.
    pub(super) fn set_apart(&mut self, terms: &[Term], indent: usize) {
        self.new_line(indent + INDENT);
        self.expression(terms, indent + INDENT, 0, Place::Aligned);
        self.new_line(indent);
    }

    /// Also a property of an object.
    fn assignment(&mut self, terms: &[Term], sign: usize, indent: usize, after: usize) {
        let (target, value) = terms.split_at(sign + 1);
        self.copy(target, indent);
        let is_short_key = terms[sign].kind == Kind::Colon
            && self.width(target).is_some_and(|width| width <= INDENT + 3);
        let goes_below = match structure(value) {
            Structure::Binary(_) => true,
            Structure::Conditional(sign) if is_binary(&value[..sign]) => true,
            _ if is_short_key => false,
            _ => {
                self.column + 1 + self.start_width(value, after) > WIDTH
                    || self.breaks_poorly(value)
            }
        };
        self.go_on(value, indent, after, goes_below);
    }

    /// Writes what follows a sign, on the next line or on this one.
    fn go_on(&mut self, terms: &[Term], indent: usize, after: usize, goes_below: bool) {
        if goes_below {
            self.new_line(indent + INDENT);
            self.expression(terms, indent + INDENT, after, Place::Aligned);
        } else {
            self.push(" ");
            self.expression(terms, indent, after, Place::Free);
        }
    }

    fn arrow(
        &mut self,
        terms: &[Term],
        mut sign: usize,
        indent: usize,
        after: usize,
        place: Place,
    ) {
        while let Structure::Arrow(next) = structure(&terms[sign + 1..]) {
            sign += 1 + next;
        }
        let (head, body) = terms.split_at(sign + 1);
        let stays = matches!(body, [only] if matches!(only.kind, Kind::Body { .. } | Kind::Square) || only.is_object());
        match head {
            [parameters, _] if place != Place::Hugged => {
                self.list(parameters, indent, " =>".len() + if stays { " {".len() } else { 0 });
                self.push(" =>");
            }
            _ => self.copy(head, indent),
        }
        let is_hugged = place == Place::Hugged && !stays;
        self.go_on(bare_conditional(body), indent, if is_hugged { 1 } else { after }, !stays);
        if is_hugged {
            self.push(",");
            self.new_line(indent);
        }
    }

    fn conditional(
        &mut self,
        terms: &[Term],
        sign: usize,
        indent: usize,
        after: usize,
        place: Place,
    ) {
        let mut depth = 0;
        let colon = terms.iter().position(|term| {
            depth += i32::from(term.kind == Kind::Question) - i32::from(term.kind == Kind::Colon);
            depth == 0 && term.kind == Kind::Colon
        });
        let colon = colon.expect("every `?` has its `:`");
        let is_indented = matches!(place, Place::Exit | Place::Argument | Place::Hugged);
        self.expression(
            &terms[..sign],
            indent,
            0,
            if is_indented { Place::Free } else { Place::Aligned },
        );
        for (sign, branch, after) in
            [("? ", &terms[sign + 1..colon], 0), (": ", &terms[colon + 1..], after)]
        {
            let (branch, indent) = (bare_conditional(branch), indent + 2 * INDENT);
            self.new_line(indent - INDENT);
            self.push(sign);
            match structure(branch) {
                Structure::Conditional(sign) if indent <= DEEPEST => {
                    self.conditional(branch, sign, indent, after, Place::Free)
                }
                _ => self.expression(
                    branch,
                    indent,
                    after,
                    if is_indented { Place::Free } else { Place::Aligned },
                ),
            }
        }
    }

    fn binary(&mut self, terms: &[Term], level: u8, indent: usize, after: usize, place: Place) {
        let is_sign = |term: &Term| term.kind == Kind::Operator(level);
        let parts: Vec<&[Term]> = terms.split_inclusive(is_sign).collect();
        let inner = if place == Place::Aligned { indent } else { indent + INDENT };
        // A lone operator stays on the line on which a broken left side ends, if the right fits there.
        let is_of_same_sort = |part: &[Term]| {
            let part = match part {
                [only] | [only, Term { kind: Kind::Operator(_), .. }]
                    if only.kind == Kind::Round =>
                {
                    &only.inner
                }
                [operand @ .., last] if is_sign(last) => operand,
                _ => part,
            };
            matches!(structure(part), Structure::Binary(other) if (other <= 2) == (level <= 2))
        };
        let is_lone = parts.len() == 2 && !parts.iter().any(|part| is_of_same_sort(part));
        for (index, part) in parts.iter().enumerate() {
            let (operand, sign) = part.split_at(part.len() - usize::from(index + 1 < parts.len()));
            let after = if sign.is_empty() { after } else { 1 + self.width(sign).unwrap_or(0) };
            match index {
                0 => {}
                _ if is_lone && self.fits(operand, 1 + after) => self.push(" "),
                _ => self.new_line(inner),
            }
            self.expression(operand, if index == 0 { indent } else { inner }, after, Place::Free);
            self.push(if sign.is_empty() { "" } else { " " });
            self.copy(sign, inner);
        }
    }

    /// The width up to the first place where the terms can break, or of all and what comes after.
    pub(super) fn start_width(&self, terms: &[Term], after: usize) -> usize {
        let Some(first) = terms.first() else { return after };
        let up_to = |end: usize| self.old[first.range.start..end].chars().take(2 * WIDTH).count();
        for (index, term) in terms.iter().enumerate() {
            match term.kind {
                Kind::Question => return up_to(term.range.start - 1),
                Kind::Operator(_) | Kind::Arrow | Kind::Assign => return up_to(term.range.end),
                Kind::Body { .. } => return up_to(term.range.start + 1),
                Kind::Round if self.is_grouping(terms, index) => {
                    return up_to(term.range.start + 1) + self.start_width(&term.inner, 0);
                }
                Kind::Round
                    if terms.get(index + 1).is_some_and(|next| next.kind == Kind::Arrow) => {}
                Kind::Round | Kind::Square | Kind::Curly if self.can_break(terms, index) => {
                    return up_to(term.range.start + 1);
                }
                _ => {}
            }
        }
        up_to(terms[terms.len() - 1].range.end) + after
    }
}
