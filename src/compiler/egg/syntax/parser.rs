//! A recursive-descent parser. The whole grammar is `expression = atom { "(" arguments ")" }`.

use super::lexer::{Lexer, Token, TokenKind};
use super::tree::{ExprId, ExprKind, Tree};
use crate::compiler::source::{Diagnostic, Span, limits};

pub fn parse(text: &str) -> Result<Tree<'_>, Diagnostic> {
    let mut lexer = Lexer::new(text);
    let mut parser = Parser {
        text,
        token: lexer.next_token(),
        previous: None,
        lexer,
        open_calls: Vec::new(),
        tree: Tree::new(text),
        arguments: Vec::new(),
    };
    parser.expression()?;
    if parser.token.kind != TokenKind::End {
        return Err(parser.unexpected());
    }
    parser.tree.comments = parser.lexer.comments;
    Ok(parser.tree)
}

pub(super) struct Parser<'t> {
    pub text: &'t str,
    pub token: Token,
    pub previous: Option<Token>,
    lexer: Lexer<'t>,
    /// The `(` of each call whose `)` is still to come, innermost last.
    pub open_calls: Vec<Span>,
    tree: Tree<'t>,
    /// The arguments so far of all those calls.
    arguments: Vec<ExprId>,
}

impl Parser<'_> {
    /// Returns an expression and the height of its tree. `f()()()` grows in height without nesting any
    /// parentheses.
    fn expression(&mut self) -> Result<(ExprId, u32), Diagnostic> {
        let kind = match self.token.kind {
            TokenKind::Number => ExprKind::Number,
            TokenKind::String => ExprKind::String,
            TokenKind::Word => ExprKind::Word,
            _ => return Err(self.unexpected()),
        };
        let atom = self.advance();
        let (mut expression, mut height) = (self.tree.add(kind, atom.span), 0);
        while self.token.kind == TokenKind::Open {
            if height + self.open_calls.len() as u32 >= limits::NESTING {
                return Err(limits::nested_too_deep(self.token.span));
            }
            let first = self.arguments.len();
            let tallest_argument = self.arguments_of(expression)?;
            height = 1 + height.max(tallest_argument);
            let closing = self.advance();
            expression =
                self.tree.apply(expression, self.arguments.drain(first..), closing.span.end);
        }
        Ok((expression, height))
    }

    /// Parses from a `(` up to its `)`, which stays the current token. Returns the greatest height.
    fn arguments_of(&mut self, operator: ExprId) -> Result<u32, Diagnostic> {
        let parenthesis = self.advance().span;
        self.open_calls.push(parenthesis);
        let (mut count, mut tallest) = (0, 0);
        while self.token.kind != TokenKind::Close {
            if count >= limits::ARGUMENTS {
                self.check_room_after(count, operator)?;
            }
            let (argument, height) = self.expression()?;
            self.arguments.push(argument);
            tallest = tallest.max(height);
            count += 1;
            match self.token.kind {
                TokenKind::Comma => {
                    self.advance();
                }
                TokenKind::Close => {}
                _ => return Err(self.unexpected()),
            }
        }
        self.open_calls.pop();
        Ok(tallest)
    }

    /// Whether an operator can take one more argument than `count`.
    fn check_room_after(&self, count: usize, operator: ExprId) -> Result<(), Diagnostic> {
        let (limit, uncounted) = match self.tree.word(operator) {
            Some("do") => return Ok(()),
            Some("array") => (limits::ELEMENTS, 0),
            // The limit is for the parameters, and the body is one more.
            Some("fun") => (limits::ARGUMENTS, 1),
            _ => (limits::ARGUMENTS, 0),
        };
        if count == limit + uncounted {
            return Err(limits::too_many_arguments(limit, self.token.span));
        }
        Ok(())
    }

    fn advance(&mut self) -> Token {
        let token = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous = Some(token);
        token
    }
}
