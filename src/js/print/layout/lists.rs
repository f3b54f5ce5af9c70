//! Breaks what stands in brackets: arguments, arrays, objects and keys.

use std::slice::from_ref;

use super::expressions::{Place, Structure, bare_conditional, structure};
use super::terms::{Kind, Term, composes_functions, items};
use super::{INDENT, Page, WIDTH};

impl Term {
    /// An object literal, perhaps in the parentheses that keep it from being a block.
    pub(super) fn is_object(&self) -> bool {
        self.kind == Kind::Curly
            || (self.kind == Kind::Round
                && matches!(&self.inner[..], [only] if only.kind == Kind::Curly))
    }
}

/// The literals that may start on the line of the call that they are an argument of.
#[derive(Clone, Copy, PartialEq)]
enum Literal {
    Array,
    Object,
    Arrow,
    Function,
}

impl Page<'_> {
    /// Breaks the brackets of `a.b(c)[d]` from the left, each only if it has to.
    pub(super) fn chain(&mut self, terms: &[Term], indent: usize, after: usize) {
        for (index, term) in terms.iter().enumerate() {
            if index > 0 && terms[index - 1].range.end < term.range.start {
                self.push(" ");
            }
            let after = self.start_width_from(terms, index + 1, after);
            let is_parameters = index > 0 && self.source(&terms[index - 1]) == "function";
            match term.kind {
                _ if !self.can_break(terms, index) || self.fits(from_ref(term), after) => {
                    self.copy(from_ref(term), indent)
                }
                Kind::Round if self.is_grouping(terms, index) => {
                    self.grouping(term, terms.len() > 1, indent, after)
                }
                Kind::Round if !is_parameters => self.arguments(term, indent, after),
                Kind::Square if self.follows_value(terms, index) => {
                    self.enclosed(term, |page| page.set_apart(&term.inner, indent))
                }
                _ => self.list(term, indent, after),
            }
        }
    }

    /// As [`Self::start_width`], for the rest of a chain.
    fn start_width_from(&self, terms: &[Term], first: usize, after: usize) -> usize {
        let start = terms[first - 1].range.end;
        let mut near =
            (first..terms.len()).take_while(|&index| terms[index].range.start - start < WIDTH);
        match near.find(|&index| self.can_break(terms, index) || terms[index].must_break) {
            Some(index) => terms[index].range.start + 1 - start,
            None => terms[terms.len() - 1].range.end - start + after,
        }
    }

    fn follows_value(&self, terms: &[Term], index: usize) -> bool {
        let is_value = |term: &Term| match term.kind {
            Kind::Atom => {
                !matches!(self.source(term), "!" | "-" | "!!")
                    && (self.source(term) != "." || !self.old[..term.range.start].ends_with('.'))
            }
            kind => matches!(kind, Kind::Round | Kind::Square),
        };
        index > 0 && is_value(&terms[index - 1])
    }

    /// Whether parentheses only group, rather than holding arguments or parameters.
    pub(super) fn is_grouping(&self, terms: &[Term], index: usize) -> bool {
        !self.follows_value(terms, index)
            && terms.get(index + 1).is_none_or(|next| next.kind != Kind::Arrow)
    }

    pub(super) fn can_break(&self, terms: &[Term], index: usize) -> bool {
        let term = &terms[index];
        let is_plain_index = || self.follows_value(terms, index) && self.is_number(&term.inner);
        !term.inner.is_empty() && (term.kind != Kind::Square || !is_plain_index())
    }

    /// A name with only properties, and calls of at most one short argument.
    pub(super) fn breaks_poorly(&self, terms: &[Term]) -> bool {
        let is_short = |term: &Term| {
            matches!(&term.inner[..], [] | [Term { kind: Kind::Atom, .. }])
                && term.range.len() <= WIDTH / 4 + 2
        };
        terms[0].kind == Kind::Atom
            && terms.iter().all(|term| {
                term.kind == Kind::Atom
                    || (matches!(term.kind, Kind::Round | Kind::Square) && is_short(term))
            })
    }

    fn is_number(&self, terms: &[Term]) -> bool {
        let is_digits = |term: &Term| self.source(term).starts_with(|c: char| c.is_ascii_digit());
        matches!(terms, [only] if is_digits(only))
            || matches!(terms, [sign, digits] if self.source(sign) == "-" && is_digits(digits))
    }

    /// Writes a term's brackets around whatever `inside` writes.
    fn enclosed(&mut self, term: &Term, inside: impl FnOnce(&mut Self)) {
        self.copy_range(term.range.start..term.range.start + 1);
        inside(self);
        self.copy_range(term.range.end - 1..term.range.end);
    }

    fn grouping(&mut self, term: &Term, is_operand: bool, indent: usize, after: usize) {
        self.enclosed(term, |page| match structure(&term.inner) {
            Structure::Binary(_) | Structure::Conditional(_) if is_operand => {
                page.set_apart(&term.inner, indent)
            }
            _ => page.expression(&term.inner, indent, after + 1, Place::Free),
        });
    }

    fn arguments(&mut self, term: &Term, indent: usize, after: usize) {
        if composes_functions(&term.inner) {
            return self.rows(term, indent, Place::Argument);
        }
        let args: Vec<&[Term]> = items(&term.inner).collect();
        let (last, others) = args.split_last().expect("it can break");
        let before = &term.inner[..term.inner.len() - last.len()];
        let literal = self.literal(last);

        let hugs_last = self.can_hug(last)
            && others.last().is_none_or(|other| self.literal(other) != literal)
            && !(literal == Some(Literal::Array)
                && !others.is_empty()
                && self.is_numbers(&last[0]))
            && self.fits(
                before,
                2 + usize::from(!before.is_empty()) + self.hugged_start(last).saturating_sub(1),
            );
        if hugs_last {
            return self.enclosed(term, |page| {
                page.copy(before, indent);
                page.push(if before.is_empty() { "" } else { " " });
                page.expression(last, indent, after + 1, Place::Hugged);
            });
        }
        let has_body = |arg: &[Term]| {
            self.literal(arg).is_some() && matches!(arg[arg.len() - 1].kind, Kind::Body { .. })
        };
        let hugs_first = matches!(others, [first] if has_body(first) && self.column + 1 + self.hugged_start(first) <= WIDTH)
            && literal.is_none()
            && self.is_simple(last);
        match hugs_first {
            true => self.copy(from_ref(term), indent),
            false => self.rows(term, indent, Place::Argument),
        }
    }

    fn literal(&self, terms: &[Term]) -> Option<Literal> {
        match (structure(terms), terms) {
            (Structure::Arrow(_), _) => Some(Literal::Arrow),
            (_, [only]) if only.kind == Kind::Square => Some(Literal::Array),
            (_, [only]) if only.kind == Kind::Curly => Some(Literal::Object),
            (Structure::Chain, [first, ..]) if self.source(first) == "function" => {
                Some(Literal::Function)
            }
            _ => None,
        }
    }

    fn can_hug(&self, arg: &[Term]) -> bool {
        let Structure::Arrow(sign) = structure(arg) else {
            return self
                .literal(arg)
                .is_some_and(|it| it == Literal::Function || !arg[0].inner.is_empty());
        };
        let body = bare_conditional(&arg[sign + 1..]);
        match (structure(body), body) {
            (Structure::Arrow(_), _) => self.can_hug(body),
            (Structure::Conditional(_), _) => true,
            (Structure::Chain, [only]) => {
                matches!(only.kind, Kind::Body { .. } | Kind::Square) || only.is_object()
            }
            (Structure::Chain, [.., last]) => matches!(last.kind, Kind::Round | Kind::Body { .. }),
            _ => false,
        }
    }

    /// How much of a hugged argument has to fit on the call's line. Parameters do not break there.
    fn hugged_start(&self, arg: &[Term]) -> usize {
        let end = match arg
            .iter()
            .position(|term| matches!(term.kind, Kind::Arrow | Kind::Body { .. }))
        {
            Some(at) if arg.len() == at + 2 && arg[at + 1].kind != Kind::Round => {
                arg[at + 1].range.start + 1
            }
            Some(at) if arg[at].kind == Kind::Arrow => arg[at].range.end,
            at => arg[at.unwrap_or(0)].range.start + 1,
        };
        end - arg[0].range.start
    }

    fn is_simple(&self, arg: &[Term]) -> bool {
        !matches!(structure(arg), Structure::Conditional(_))
            && self.width(arg).is_some_and(|width| width <= WIDTH / 4)
    }

    fn is_numbers(&self, array: &Term) -> bool {
        array.kind == Kind::Square
            && items(&array.inner).count() > 1
            && items(&array.inner).all(|item| self.is_number(item))
    }

    /// On one line if it fits, and otherwise an item to a line, or for numbers as many as fit.
    pub(super) fn list(&mut self, term: &Term, indent: usize, after: usize) {
        if term.inner.is_empty() || self.fits(from_ref(term), after) {
            return self.copy(from_ref(term), indent);
        }
        self.rows(term, indent, Place::Free);
    }

    fn rows(&mut self, term: &Term, indent: usize, place: Place) {
        let is_filled = self.is_numbers(term);
        self.enclosed(term, |page| {
            for (index, item) in items(&term.inner).enumerate() {
                match is_filled && index > 0 && page.fits(item, ", ".len()) {
                    true => page.push(" "),
                    false => page.new_line(indent + INDENT),
                }
                page.expression(item, indent + INDENT, 1, place);
                page.push(",");
            }
            page.new_line(indent);
        });
    }
}
