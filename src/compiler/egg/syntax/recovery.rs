//! Makes a tree of text that is still being typed, which is called error recovery. Editors
//! work with that tree. The compiler stays strict, and only learns from it where a `)` is missing.
//!
//! Whatever is missing becomes a *hole*: a number of no width. Whatever is too much becomes the
//! arguments of a hole, which keeps its names in sight. So every special form has its right shape.

use index_vec::IndexVec;

use super::lexer::{Lexer, Token, TokenKind};
use super::tree::{ExprId, ExprKind, Tree};
use crate::compiler::source::{Diagnostic, Span, limits};

/// As [`super::parse`], but only a limit is an error.
#[cfg(feature = "tools")]
pub fn parse(text: &str) -> Result<Tree<'_>, Diagnostic> {
    Ok(mend(text)?.tree)
}

/// The end of the first call that lacks its `)`, going by the indentation of the line after it.
pub fn first_unclosed(text: &str) -> Option<u32> {
    mend(text).ok()?.first_unclosed
}

fn mend(text: &str) -> Result<Parser<'_>, Diagnostic> {
    let mut lexer = Lexer::new(text);
    let tokens: Vec<Token> = lexer.by_ref().collect();
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let mut parser = Parser {
        tree: Tree::new(text),
        heights: IndexVec::new(),
        missing: count(TokenKind::Open).saturating_sub(count(TokenKind::Close)),
        first_unclosed: None,
        open: Vec::new(),
        items: Vec::new(),
        indent: 0,
    };
    let mut previous = Token { kind: TokenKind::Comma, span: Span::default() };
    for (index, &token) in tokens.iter().enumerate() {
        parser.take(previous, token, tokens.get(index + 1))?;
        previous = token;
    }
    while !parser.open.is_empty() {
        parser.close(text.len() as u32, false)?;
    }
    if parser.items.len() != 1 {
        parser.group(0, text.len() as u32)?;
    }
    parser.tree.comments = lexer.comments;
    Ok(parser)
}

struct Parser<'t> {
    tree: Tree<'t>,
    heights: IndexVec<ExprId, u32>,
    /// How many `)` the text lacks, and have not been made up yet.
    missing: usize,
    first_unclosed: Option<u32>,
    open: Vec<OpenCall>,
    /// The top-level expressions, and then the arguments so far of each open call.
    items: Vec<ExprId>,
    /// The column at which the current line starts, not counting any `do(`.
    indent: usize,
}

struct OpenCall {
    operator: ExprId,
    parenthesis: Span,
    first_item: usize,
    /// A line that starts at or before this column is not meant to be inside the call.
    indent: Option<usize>,
}

impl Parser<'_> {
    fn take(
        &mut self,
        previous: Token,
        token: Token,
        next: Option<&Token>,
    ) -> Result<(), Diagnostic> {
        let (text, span) = (self.tree.text, token.span);
        let gap = &text[previous.span.end as usize..span.start as usize];
        let column = gap.rsplit_once('\n').map(|(_, blanks)| blanks.len());
        self.indent = column.unwrap_or(self.indent);
        let kind = match token.kind {
            TokenKind::Number => ExprKind::Number,
            TokenKind::Word => ExprKind::Word,
            TokenKind::String | TokenKind::UnclosedString => ExprKind::String,
            TokenKind::Open => {
                self.open_call(previous, token, next);
                return Ok(());
            }
            TokenKind::Close if !self.open.is_empty() => return self.close(span.end, true),
            TokenKind::Close | TokenKind::Comma | TokenKind::End => return Ok(()),
        };
        if let Some(column) = column {
            self.close_by_indentation(token, column)?;
        }
        let atom = self.atom(kind, span);
        self.items.push(atom);
        Ok(())
    }

    /// Makes up a missing `)` for each call that a line starts too far left to be part of.
    fn close_by_indentation(
        &mut self,
        first_token: Token,
        column: usize,
    ) -> Result<(), Diagnostic> {
        while self.missing > 0
            && let Some(&OpenCall { operator, parenthesis, first_item, indent: Some(indent) }) =
                self.open.last()
        {
            // A chain of `if`s is often written straight down.
            let is_else_if = first_token.span.of(self.tree.text) == "if"
                && self.tree.word(operator) == Some("if");
            if column > indent || (column == indent && is_else_if) {
                break;
            }
            self.missing -= 1;
            let last_argument = self.items[first_item..].last();
            let end = last_argument.map_or(parenthesis.end, |&item| self.tree[item].span.end);
            self.first_unclosed.get_or_insert(end);
            // The call takes in the rest of its last line, where the caret may well be.
            let end_of_last_line = first_token.span.start - column as u32 - 1;
            self.close(end_of_last_line, false)?;
        }
        Ok(())
    }

    fn open_call(&mut self, previous: Token, token: Token, next: Option<&Token>) {
        let follows_item = !matches!(previous.kind, TokenKind::Open | TokenKind::Comma)
            && self.items.len() > self.open.last().map_or(0, |call| call.first_item);
        let operator = if follows_item { self.items.pop() } else { None };
        let operator = operator.unwrap_or_else(|| self.hole(token.span.start));
        let indent = (!self.open.is_empty()).then_some(self.indent);
        self.open.push(OpenCall {
            operator,
            parenthesis: token.span,
            first_item: self.items.len(),
            indent,
        });

        // The steps of a `do` that starts a line stand under the first one.
        if self.tree.word(operator) == Some("do")
            && next.is_some_and(|next| next.span.start == token.span.end)
            && self.starts_line(previous)
        {
            self.indent += "do(".len();
        }
    }

    fn starts_line(&self, token: Token) -> bool {
        match (token.span.start as usize).checked_sub(self.indent) {
            Some(0) => true,
            Some(line_start) => self.tree.text.as_bytes()[line_start - 1] == b'\n',
            None => false,
        }
    }

    fn close(&mut self, end: u32, has_parenthesis: bool) -> Result<(), Diagnostic> {
        let OpenCall { operator, first_item, .. } = self.open.pop().expect("a call is open");
        let args = &self.items[first_item..];
        let words = args.iter().take_while(|&&arg| self.tree.word(arg).is_some()).count();
        let inside_end = end - u32::from(has_parenthesis);
        let wanted = match self.tree.word(operator) {
            Some("if") => 3,
            Some("while") => 2,
            Some("define" | "set") if words > 0 => 2,
            Some("fun") if has_parenthesis && words == args.len() => words.max(1),
            Some("fun") => words + 1,
            // No name can be made up, so this is only a group.
            Some("define" | "set") => return self.group(first_item, inside_end),
            _ => args.len(),
        };
        if args.len() > wanted {
            self.group(first_item + wanted - 1, inside_end)?;
        }
        while self.items.len() < first_item + wanted {
            let hole = self.hole(inside_end);
            self.items.push(hole);
        }
        self.apply(operator, first_item, end)
    }

    /// Makes the items from `first` on the arguments of a hole.
    fn group(&mut self, first: usize, end: u32) -> Result<(), Diagnostic> {
        let hole = self.hole(self.items.get(first).map_or(end, |&item| self.tree[item].span.start));
        self.apply(hole, first, end)
    }

    fn apply(&mut self, operator: ExprId, first: usize, end: u32) -> Result<(), Diagnostic> {
        let span = Span { start: self.tree[operator].span.start, end };
        let parts = self.items[first..].iter().chain([&operator]);
        let height = 1 + parts.map(|&part| self.heights[part]).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(limits::nested_too_deep(span));
        }
        let call = self.tree.apply(operator, self.items.drain(first..), end);
        self.heights.push(height);
        self.items.push(call);
        Ok(())
    }

    fn hole(&mut self, at: u32) -> ExprId {
        self.atom(ExprKind::Number, Span { start: at, end: at })
    }

    fn atom(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.heights.push(0);
        self.tree.add(kind, span)
    }
}
