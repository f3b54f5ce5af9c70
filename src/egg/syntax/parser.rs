//! A recursive-descent parser. The whole grammar is `expression = atom { "(" arguments ")" }`.

use index_vec::IndexVec;

use super::lexer::{Lexer, Token, TokenKind};
use super::{Expr, ExprId, ExprKind, Slice, Tree};
use crate::source::Diagnostic;
use crate::source::Span;
use crate::source::limits;

pub fn parse(text: &str) -> Result<Tree<'_>, Diagnostic> {
    let mut lexer = Lexer::new(text);
    let mut parser = Parser {
        tree: Tree { text, exprs: IndexVec::new(), arguments: Vec::new(), comments: Vec::new() },
        token: lexer.next_token(),
        previous: None,
        lexer,
        open_calls: Vec::new(),
        pending_args: Vec::new(),
    };
    parser.expression()?;
    if parser.token.kind != TokenKind::End {
        return Err(parser.unexpected());
    }
    Ok(Tree { comments: parser.lexer.comments, ..parser.tree })
}

pub(super) struct Parser<'t> {
    pub tree: Tree<'t>,
    pub token: Token,
    pub previous: Option<Token>,
    lexer: Lexer<'t>,
    /// The calls whose `)` is still to come, innermost last.
    pub open_calls: Vec<OpenCall>,
    /// Their arguments so far.
    pending_args: Vec<ExprId>,
}

pub(super) struct OpenCall {
    pub operator: ExprId,
    pub parenthesis: Span,
}

impl Parser<'_> {
    /// Returns the expression and the height of its tree. `f()()()` grows in height without
    /// nesting any parentheses.
    fn expression(&mut self) -> Result<(ExprId, u32), Diagnostic> {
        let mut expr = self.atom()?;
        let mut height = 0;
        while self.token.kind == TokenKind::Open {
            if height + self.open_calls.len() as u32 >= limits::NESTING {
                return Err(limits::nested_too_deep(self.token.span));
            }
            let (args, args_height) = self.arguments(expr)?;
            height = height.max(args_height) + 1;
            let span = Span { start: self.tree[expr].span.start, end: self.advance().span.end };
            let kind = ExprKind::Apply { operator: expr, args };
            expr = self.tree.exprs.push(Expr { kind, span });
        }
        Ok((expr, height))
    }

    fn atom(&mut self) -> Result<ExprId, Diagnostic> {
        let kind = match self.token.kind {
            TokenKind::Number => ExprKind::Number,
            TokenKind::String => ExprKind::String,
            TokenKind::Word => ExprKind::Word,
            _ => return Err(self.unexpected()),
        };
        let span = self.advance().span;
        Ok(self.tree.exprs.push(Expr { kind, span }))
    }

    /// Parses from a `(` up to its `)`, which stays the current token.
    fn arguments(&mut self, operator: ExprId) -> Result<(Slice, u32), Diagnostic> {
        let parenthesis = self.advance().span;
        self.open_calls.push(OpenCall { operator, parenthesis });
        let first = self.pending_args.len();
        let mut tallest = 0;
        let (limit, uncounted) = match self.tree.word(operator) {
            Some("do") => (usize::MAX, 0),
            Some("array") => (limits::ELEMENTS, 0),
            Some("fun") => (limits::ARGUMENTS, 1),
            _ => (limits::ARGUMENTS, 0),
        };
        while self.token.kind != TokenKind::Close {
            if self.pending_args.len() - first == limit + uncounted {
                return Err(limits::too_many_arguments(limit, self.token.span));
            }
            let (arg, height) = self.expression()?;
            self.pending_args.push(arg);
            tallest = tallest.max(height);
            match self.token.kind {
                TokenKind::Comma => _ = self.advance(),
                TokenKind::Close => {}
                _ => return Err(self.unexpected()),
            }
        }
        self.open_calls.pop();
        Ok((Slice::take(&mut self.tree.arguments, &mut self.pending_args, first), tallest))
    }

    fn advance(&mut self) -> Token {
        let token = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous = Some(token);
        token
    }
}
