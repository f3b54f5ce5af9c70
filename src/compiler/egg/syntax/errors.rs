//! Explains a syntax error. The parser only knows that a token does not fit; the likely cause
//! comes from what stands around it.

use super::balance::{self, Slip};
use super::foreign;
use super::lexer::{Lexer, Token, TokenKind};
use super::parser::Parser;
use super::{is_word, token_at};
use crate::compiler::imports;
use crate::compiler::source::Span;
use crate::compiler::source::diagnostic::{Diagnostic, arguments, quoted};
use crate::compiler::source::hints::unclosed_string;

const GUESS: &str = "the place is a guess, so check that the arguments go where you meant";

impl Parser<'_> {
    /// The error for a current token that the grammar does not allow.
    pub(super) fn unexpected(&self) -> Diagnostic {
        let Some(previous) = self.previous else { return self.bad_start() };
        let diagnosis = self.foreign_syntax(previous.span).or_else(|| self.runaway_string());
        diagnosis.unwrap_or_else(|| match self.token.kind {
            TokenKind::UnclosedString => unclosed_string(self.token.span),
            TokenKind::End => self.unclosed_call(),
            _ if self.open_calls.is_empty() => self.text_after_program(previous),
            TokenKind::Open => self.lisp_style(),
            TokenKind::Comma => error("expected an expression, found `,`")
                .at(self.token.span, "nothing stands before this comma")
                .help("remove the comma"),
            _ => self.missing_comma(previous.span),
        })
    }

    fn bad_start(&self) -> Diagnostic {
        match self.token.kind {
            TokenKind::End => Diagnostic::error("empty", "there is no program here")
                .at(Span::default(), "")
                .help("a program is one expression, such as `print(\"hello\")`"),
            TokenKind::UnclosedString => unclosed_string(self.token.span),
            TokenKind::Open => self.lisp_style(),
            _ => error(format!("expected an expression, found {}", self.quote(self.token.span)))
                .at(self.token.span, ""),
        }
    }

    /// Looks for another language's syntax: in this token, the one before, or earlier on the line.
    fn foreign_syntax(&self, previous: Span) -> Option<Diagnostic> {
        let line_start = self.text[..previous.end as usize].rfind('\n').unwrap_or(0) as u32;
        let line: Vec<Token> =
            self.tokens_so_far().filter(|token| token.span.end > line_start).collect();
        self.decimal_point(previous)
            .or_else(|| self.escaped_quote(previous, &line))
            .or_else(|| self.foreign_punctuation(&line))
            .or_else(|| self.infix_operator())
            .or_else(|| self.import_statement(previous))
    }

    /// `import "lib.egg"`.
    fn import_statement(&self, previous: Span) -> Option<Diagnostic> {
        let is_import = foreign::means_import(previous.of(self.text)) && self.open_calls.len() < 2;
        is_import.then(|| {
            let help =
                foreign::how_to_import(imports::file_named_in(&self.text[previous.end as usize..]));
            error(format!("{} is no statement in Egg", self.quote(previous)))
                .at(previous, "")
                .help(help)
        })
    }

    /// `2.5`, which is the number `2` and then the word `.5`.
    fn decimal_point(&self, previous: Span) -> Option<Diagnostic> {
        if previous.end != self.token.span.start {
            return None;
        }
        let joined = Span { start: previous.start, end: self.token.span.end };
        let help = foreign::decimal(joined.of(self.text))?;
        Some(error("Egg has no decimal point").at(joined, "").help(help))
    }

    /// `"say \"hi\""`, whose string ends at the first quote after a backslash.
    fn escaped_quote(&self, previous: Span, line: &[Token]) -> Option<Diagnostic> {
        let string = line.iter().rfind(|token| {
            token.kind == TokenKind::String && token.span.of(self.text).ends_with("\\\"")
        })?;
        // In `"\"` followed by a comma, the backslash may be meant as it stands.
        if string.span != previous && self.token.kind != TokenKind::UnclosedString {
            return None;
        }
        let span = Span { start: string.span.end - 2, end: string.span.end };
        let error = error("Egg strings have no escapes").at(span, "this quote ends the string");
        Some(error.help("a string cannot hold `\"`; use `'` inside it instead"))
    }

    /// `// note` or `[1, 2]`, which Egg reads as words.
    fn foreign_punctuation(&self, line: &[Token]) -> Option<Diagnostic> {
        for token in line.iter().chain([&self.token]) {
            if token.kind == TokenKind::Word
                && let Some(mistake) = foreign::punctuation(token.span.of(self.text))
            {
                return Some(error(mistake.cause).at(token.span, "").help(mistake.cure));
            }
        }
        None
    }

    /// `1 + 2`.
    fn infix_operator(&self) -> Option<Diagnostic> {
        let here = self.token.span;
        // With a parenthesis of its own it is an application, and only the comma is missing.
        if self.text[here.end as usize..].starts_with('(') {
            return None;
        }
        let help = foreign::infix(here.of(self.text))?;
        let message = format!("{} cannot stand between its operands", self.quote(here));
        Some(error(message).at(here, "").help(help))
    }

    fn tokens_so_far(&self) -> impl Iterator<Item = Token> {
        Lexer::new(self.text).take_while(|token| token.span.start < self.token.span.start)
    }

    /// A forgotten quote makes a string run on to the next string's opening quote, so the error
    /// shows up there.
    fn runaway_string(&self) -> Option<Diagnostic> {
        let previous = self.previous.filter(|token| token.kind == TokenKind::String)?;
        let touches = previous.span.end == self.token.span.start;
        let is_atom = matches!(self.token.kind, TokenKind::Word | TokenKind::Number);
        let quotes_left = self.text[previous.span.end as usize..].matches('"').count();
        (touches && is_atom && quotes_left % 2 == 1).then(|| {
            error("this string seems to lack its closing quote")
                .at(previous.span.first_byte(), "it opens here")
                .at(previous.span.last_byte(), "and only ends here")
                .help("add a `\"` where it should end")
        })
    }

    /// The parser is left with the outermost calls open, wherever the `)` is missing.
    fn unclosed_call(&self) -> Diagnostic {
        let Slip { at, operator, is_sure, .. } =
            balance::missing(self.text).expect("the end is a place for it");
        let count = self.open_calls.len();
        let help = match count {
            1 if is_sure => "add the missing `)`".into(),
            1 => format!("add the missing `)`; {GUESS}"),
            _ => format!("{count} calls are still open, and each needs its `)`; {GUESS}"),
        };
        Diagnostic::error("unclosed", format!("{} is never closed", self.call_named(operator)))
            .at(
                at,
                if is_sure && count == 1 {
                    "a `)` is missing here"
                } else {
                    "a `)` may be missing here"
                },
            )
            .at(token_at(self.text, operator.start), "it opens here")
            .help(help)
    }

    fn call_named(&self, operator: Span) -> String {
        if is_word(operator.of(self.text)) {
            format!("this {}", self.quote(operator))
        } else {
            "this call".into()
        }
    }

    /// A call has been closed before its last arguments, so that the whole program ends too early.
    fn early_close(&self) -> Option<Diagnostic> {
        let count = |kind| Lexer::new(self.text).filter(|token| token.kind == kind).count();
        let (slip, cure) = match count(TokenKind::Close).checked_sub(count(TokenKind::Open))? {
            // The numbers match, so a `)` may have been typed too early in place of the last one.
            0 => {
                let slip = balance::surplus(&format!("{}\n)", self.text))?;
                let is_proven = slip.is_misshapen && slip.operator != Span::default();
                (is_proven.then_some(slip)?, "move it to after the last argument")
            }
            1 => (balance::surplus(self.text)?, "remove it"),
            _ => return None,
        };
        let Slip { at, operator, is_sure, .. } = slip;
        let help = if is_sure { cure.into() } else { format!("{cure}; {GUESS}") };
        if operator == Span::default() {
            return Some(error("this `)` has nothing to close").at(at, "").help(help));
        }
        let error = error(format!("{} is closed too early", self.call_named(operator)))
            .at(at, if is_sure { "this `)` closes it" } else { "perhaps by this `)`" })
            .at(token_at(self.text, operator.start), "it opens here");
        Some(error.help(help))
    }

    fn missing_comma(&self, previous: Span) -> Diagnostic {
        let gap = Span { start: previous.end, end: previous.end };
        let error = error(format!("expected `,` or `)`, found {}", self.quote(self.token.span)))
            .at(self.token.span, "");
        let is_apart = previous.end < self.token.span.start;
        let error = if is_apart { error.at(gap, "a comma may be missing here") } else { error };
        error.help("arguments are separated by commas, as in `+(1, 2)`")
    }

    fn lisp_style(&self) -> Diagnostic {
        let mut lexer = Lexer::new(&self.text[self.token.span.end as usize..]);
        let help = match (lexer.next_token().kind, lexer.next_token().kind) {
            (TokenKind::Word, TokenKind::Open | TokenKind::Close) | (TokenKind::Number, _) => {
                "parentheses do not group in Egg, they only hold arguments; remove this pair"
            }
            _ => "the operator goes before the parenthesis: write `print(1)`, not `(print 1)`",
        };
        error("an expression cannot start with `(`").at(self.token.span, "").help(help)
    }

    fn text_after_program(&self, last: Token) -> Diagnostic {
        if matches!(self.token.kind, TokenKind::Close | TokenKind::Comma)
            && let Some(error) = self.early_close()
        {
            return error;
        }
        let error = match self.token.kind {
            TokenKind::Close => error("this `)` has nothing to close")
                .help("remove it, or look for a `)` too many further up"),
            _ => error("a program is one expression, but more follows it")
                .help("to run several in order, wrap them in `do(...)` with commas between them"),
        };
        let error = error.at(self.token.span, "");
        match last.kind {
            TokenKind::Close => error.at(last.span, "the program ends here"),
            _ => error,
        }
    }

    fn quote(&self, span: Span) -> String {
        quoted(span.of(self.text))
    }
}

/// Points at a special form's keyword and at the `)` that cut it off after `count` arguments.
pub fn closed_too_early(
    diagnostic: Diagnostic,
    keyword: &str,
    form: Span,
    count: usize,
) -> Diagnostic {
    diagnostic
        .at(
            Span { end: form.start + keyword.len() as u32, ..form },
            format!("it gets only {}", arguments(count)),
        )
        .at(form.last_byte(), "because this parenthesis closes it")
        .help("move that `)` to after the last argument")
}

fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("syntax", message)
}
