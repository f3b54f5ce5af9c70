//! Finds where a `)` is missing, or which one is too many.
//!
//! The parser notices only at the end of the text, and an editor has often indented the rest to suit the slip.
//! But the forms tell. Here the `define` has three arguments, and only a `)` after `*(n, 2))` mends that:
//!
//! ```text
//! do(define(twice, fun(n, *(n, 2)),
//!      print(twice(4)))
//! ```
//!
//! We read the text as it stands, and try each place. A `)` more closes one call early, and then each call
//! around it hands its later arguments to the next. A `)` less does the opposite. So what a place does to the
//! calls further out is the same for all places in one call, and one walk down the tree scores them all.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, TokenKind};
use super::recovery;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::source::{LineTable, Span};

/// The likeliest place for the slip.
pub struct Slip {
    /// Where the `)` is missing, or the one that is too many.
    pub at: Span,
    /// The operator of the call that it should close, or should leave open.
    pub operator: Span,
    /// Whether the forms or the indentation speak for this place and against the others.
    pub is_sure: bool,
    /// Whether that call has the wrong shape as it stands.
    pub is_misshapen: bool,
}

pub fn missing(text: &str) -> Option<Slip> {
    let calls = Calls::read(text);
    let line = recovery::first_unclosed(text).map(|end| calls.lines.line(end));
    calls.best(calls.places_to_add(), line)
}

pub fn surplus(text: &str) -> Option<Slip> {
    let calls = Calls::read(text);
    // One `)` must be all that it takes.
    calls.all[WHOLE].close?;
    calls.best(calls.places_to_remove(), calls.line_before_deeper_one())
}

/// A call of the wrong shape counts more than one that only looks odd.
const WRONG: i64 = 3;
const ODD: i64 = 1;

/// In bytes. Looking no further for a name or the start of a line keeps the time linear.
const FARTHEST_LOOK: usize = 200;

/// Stands for the whole text, which is like a call that takes one argument. A `)` too many closes it.
const WHOLE: usize = 0;

#[derive(Clone, Copy, Default)]
struct Argument {
    span: Span,
    is_word: bool,
    /// It is a `define` or the like, which is done for its effect.
    is_step: bool,
}

#[derive(Default)]
struct Call {
    operator: Span,
    arguments: Vec<Argument>,
    close: Option<Span>,
    parent: usize,
    /// How many of the parent's arguments there are, up to and with this one.
    rank: usize,
    leading_words: usize,
    first_step: Option<usize>,
    last_step: Option<usize>,
}

/// Some last arguments of a call, which a slip has taken from another.
#[derive(Clone, Copy, Default)]
struct Moved {
    count: usize,
    has_step: bool,
}

impl Call {
    fn after(&self, kept: usize) -> Moved {
        Moved {
            count: self.arguments.len() - kept,
            has_step: self.last_step.is_some_and(|last| last >= kept),
        }
    }
}

struct Place {
    at: Span,
    call: usize,
    /// How much worse the program would be, which is below 0 for a mend.
    change: i64,
    /// The argument that follows it.
    next: Option<Span>,
}

struct Calls<'t> {
    text: &'t str,
    lines: LineTable,
    /// Each comes after the one that holds it.
    all: Vec<Call>,
    /// How many arguments a name takes, or `None` if the program gives it several meanings.
    arities: FxHashMap<&'t str, Option<usize>>,
}

impl<'t> Calls<'t> {
    fn read(text: &'t str) -> Self {
        let mut all = vec![Call::default()];
        let mut open = WHOLE;
        for token in Lexer::new(text) {
            match token.kind {
                TokenKind::Comma => {}
                TokenKind::Open => {
                    let rank = all[open].arguments.len();
                    let Some(operator) = all[open].arguments.last_mut() else { continue };
                    operator.is_word = false;
                    operator.is_step =
                        matches!(operator.span.of(text), "define" | "set" | "while" | "print");
                    let call =
                        Call { operator: operator.span, parent: open, rank, ..Call::default() };
                    open = all.len();
                    all.push(call);
                }
                TokenKind::Close => {
                    all[open].close = Some(token.span);
                    open = all[open].parent;
                    if let Some(call) = all[open].arguments.last_mut() {
                        call.span.end = token.span.end;
                    }
                }
                kind => {
                    let is_word = kind == TokenKind::Word;
                    all[open].arguments.push(Argument {
                        span: token.span,
                        is_word,
                        is_step: false,
                    });
                }
            }
        }
        for call in &mut all {
            call.leading_words = call.arguments.iter().take_while(|it| it.is_word).count();
            call.first_step = call.arguments.iter().position(|it| it.is_step);
            call.last_step = call.arguments.iter().rposition(|it| it.is_step);
        }
        Self { text, lines: LineTable::new(text), arities: arities(text, &all), all }
    }

    /// The faults of a call that keeps its first arguments, and gets some others.
    fn faults(&self, index: usize, kept: usize, moved: Moved) -> i64 {
        let (call, count) = (&self.all[index], kept + moved.count);
        let name = name_at(call.operator, self.text);
        let is_wrong = match name {
            _ if index == WHOLE => return if count == 1 { 0 } else { 100 * WRONG },
            "do" => false,
            "if" => count != 3,
            "while" | "define" | "set" => count != 2,
            "fun" => count == 0 || call.leading_words < kept.min(count - 1),
            _ => match self.arities.get(name).copied().flatten() {
                Some(arity) => arity != count,
                None => name == "send" && count < 2,
            },
        };
        let has_step = call.first_step.is_some_and(|first| first < kept) || moved.has_step;
        let is_odd = has_step && !matches!(name, "do" | "if" | "while" | "fun");
        WRONG * i64::from(is_wrong) + ODD * i64::from(is_odd)
    }

    fn change(&self, index: usize, kept: usize, moved: Moved) -> i64 {
        let as_it_stands = self.faults(index, self.all[index].arguments.len(), Moved::default());
        self.faults(index, kept, moved) - as_it_stands
    }

    /// Before each comma, and at the end.
    fn places_to_add(&self) -> Vec<Place> {
        // For each call, what a `)` more inside it does to the calls around its parent.
        let mut further_out = vec![0; self.all.len()];
        let mut places = Vec::new();
        for (index, call) in self.all.iter().enumerate().skip(1) {
            let parent = &self.all[call.parent];
            if call.parent != WHOLE {
                further_out[index] = further_out[call.parent]
                    + self.change(parent.parent, parent.rank, parent.after(call.rank));
            }
            for (kept, pair) in (1..).zip(call.arguments.windows(2)) {
                let change = further_out[index]
                    + self.change(call.parent, call.rank, call.after(kept))
                    + self.change(index, kept, Moved::default());
                let end = pair[0].span.end;
                places.push(Place {
                    at: Span { start: end, end },
                    call: index,
                    change,
                    next: Some(pair[1].span),
                });
            }
        }
        let end = Lexer::new(self.text).last().map_or(0, |token| token.span.end);
        let innermost = self.all.iter().rposition(|call| call.close.is_none()).unwrap_or(WHOLE);
        places.push(Place { at: Span { start: end, end }, call: innermost, change: 0, next: None });
        places
    }

    /// Each `)` before a comma, and the last one.
    fn places_to_remove(&self) -> Vec<Place> {
        // For each call, what a `)` less inside it, or its own, does to the calls around it.
        let mut further_out = vec![0; self.all.len()];
        let mut places = Vec::new();
        for (index, call) in self.all.iter().enumerate().skip(1) {
            let parent = &self.all[call.parent];
            let from_outside = if call.parent == WHOLE {
                Moved::default()
            } else {
                self.all[parent.parent].after(parent.rank)
            };
            further_out[index] =
                further_out[call.parent] + self.change(call.parent, call.rank, from_outside);
            if let (Some(at), Some(next)) = (call.close, parent.arguments.get(call.rank))
                && at.end == parent.arguments[call.rank - 1].span.end
            {
                let change = further_out[index]
                    + self.change(index, call.arguments.len(), parent.after(call.rank));
                places.push(Place { at, call: index, change, next: Some(next.span) });
            }
        }
        if let ([_], Some(at)) = (&self.all[WHOLE].arguments[..], self.all[WHOLE].close) {
            places.push(Place { at, call: WHOLE, change: 0, next: None });
        }
        places
    }

    /// The line before the first argument that starts a line further in than the argument before it starts.
    fn line_before_deeper_one(&self) -> Option<usize> {
        let pairs = self.all.iter().flat_map(|call| call.arguments.windows(2));
        let deeper = pairs.filter(|pair| {
            let starts_line =
                self.lines.line(pair[0].span.end) < self.lines.line(pair[1].span.start);
            starts_line
                && self.column(pair[1].span.start)
                    > self
                        .column(pair[0].span.start)
                        .min(self.margin(pair[0].span.start) + "do(".len())
        });
        deeper.map(|pair| self.lines.line(pair[0].span.end)).min()
    }

    fn column(&self, offset: u32) -> usize {
        self.start_of_line(offset).len()
    }

    fn margin(&self, offset: u32) -> usize {
        let start = self.start_of_line(offset);
        start.len() - start.trim_start().len()
    }

    fn start_of_line(&self, offset: u32) -> &str {
        let from = self.text.ceil_char_boundary((offset as usize).saturating_sub(FARTHEST_LOOK));
        self.text[from..offset as usize].rsplit('\n').next().unwrap_or_default()
    }

    /// The fewest faults come first, and then the line that the indentation points to. Slips are commonest at
    /// the end of a line, and the later a place is, the less it changes.
    fn best(&self, places: Vec<Place>, by_indentation: Option<usize>) -> Option<Slip> {
        let line = |place: &Place| self.lines.line(place.at.start);
        let evidence = |place: &Place| (place.change, Some(line(place)) != by_indentation);
        let ends_line =
            |place: &Place| place.next.is_none_or(|next| self.lines.line(next.start) > line(place));
        let best = places
            .iter()
            .min_by_key(|place| (evidence(place), !ends_line(place), Reverse(place.at.start)))?;
        let has_rival =
            places.iter().any(|other| evidence(other) == evidence(best) && other.at != best.at);
        let is_misshapen =
            self.faults(best.call, self.all[best.call].arguments.len(), Moved::default()) >= WRONG;
        Some(Slip {
            at: best.at,
            operator: self.all[best.call].operator,
            is_sure: !has_rival,
            is_misshapen,
        })
    }
}

fn name_at(span: Span, text: &str) -> &str {
    Some(span.of(text)).filter(|name| name.len() <= FARTHEST_LOOK).unwrap_or_default()
}

/// Those of the builtins, and of each `define(name, fun(…))`.
fn arities<'t>(text: &'t str, calls: &[Call]) -> FxHashMap<&'t str, Option<usize>> {
    let mut arities = FxHashMap::default();
    let mut note = |name: &Argument, arity: Option<usize>| {
        let known = arities.entry(name_at(name.span, text)).or_insert(arity);
        if *known != arity {
            *known = None;
        }
    };
    for (index, call) in calls.iter().enumerate() {
        match (call.operator.of(text), &call.arguments[..]) {
            ("define" | "set", [name, ..]) => {
                let value =
                    calls.get(index + 1).filter(|next| (next.parent, next.rank) == (index, 2));
                let function = value.filter(|value| value.operator.of(text) == "fun");
                // If it has only words, the last is its body, or else it has been closed too early.
                note(
                    name,
                    function
                        .filter(|it| it.leading_words < it.arguments.len())
                        .map(|it| it.leading_words),
                );
            }
            ("fun", [parameters @ .., _]) => {
                parameters
                    .iter()
                    .take(call.leading_words)
                    .for_each(|parameter| note(parameter, None));
            }
            _ => {}
        }
    }
    for (builtin, name) in Builtin::STANDARD.into_iter().chain(Builtin::EXTRAS) {
        arities.entry(name).or_insert(builtin.arity());
    }
    arities
}
