//! Groups the tokens of one statement into a tree, by precedence climbing.
//!
//! The tokens come from swc, so they are valid JavaScript and their brackets match. This knows only
//! what the builders in `js/` and the preludes use: no classes, methods or comma operators.

use rustc_hash::FxHashMap;

use super::tree::{Body, Clause, Expression, Link, Part, Role, Shape, Statement};
use crate::compiler::js::print::tokens::{Bracket, Keyword, Kind, Token};

/// The index of the `}` that goes with the `{` of each block.
pub type BlockEnds = FxHashMap<usize, usize>;

pub fn block_ends(tokens: &[Token]) -> BlockEnds {
    let mut ends = BlockEnds::default();
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::Open(Bracket::Block) {
            open.push(index);
        } else if token.kind == Kind::Close(Bracket::Block)
            && let Some(start) = open.pop()
        {
            ends.insert(start, index);
        }
    }
    ends
}

/// The statement that starts at the token `first`, and the index of the line end after it.
pub fn statement(tokens: &[Token], block_ends: &BlockEnds, first: usize) -> (Statement, usize) {
    let mut grouper = Grouper { tokens, block_ends, next: first };
    let statement = grouper.statement();
    (statement, grouper.next)
}

struct Grouper<'a> {
    tokens: &'a [Token],
    block_ends: &'a BlockEnds,
    /// The index of the next token.
    next: usize,
}

impl Grouper<'_> {
    fn peek(&self) -> Kind {
        self.tokens[self.next].kind
    }

    /// Steps over the next token if it is of this kind.
    fn skip(&mut self, kind: Kind) -> bool {
        let is_there = self.peek() == kind;
        if is_there {
            self.next += 1;
        }
        is_there
    }

    fn take_while(&mut self, belongs: impl Fn(Kind) -> bool) -> Part {
        let first = self.next;
        while belongs(self.peek()) {
            self.next += 1;
        }
        self.part_since(first, false)
    }

    fn part_since(&self, first: usize, must_break: bool) -> Part {
        Part { first, end: self.next, must_break }
    }

    /// The words that start a statement, with the `}` of `} else`, and the last of those words.
    fn keywords(&mut self) -> (Part, Option<Keyword>) {
        let keywords =
            self.take_while(|kind| matches!(kind, Kind::Keyword(_) | Kind::Close(Bracket::Block)));
        match self.tokens[keywords.first..keywords.end].last() {
            Some(Token { kind: Kind::Keyword(last), .. }) => (keywords, Some(*last)),
            _ => (keywords, None),
        }
    }

    fn rest_of_line(&mut self) -> Part {
        self.take_while(|kind| kind != Kind::LineEnd)
    }

    fn statement(&mut self) -> Statement {
        let first = self.next;
        let (keywords, last_keyword) = self.keywords();
        match last_keyword {
            Some(Keyword::WithHead) => self.headed_statement(keywords),
            Some(Keyword::Function) => {
                let name = self.take_while(|kind| kind == Kind::Word);
                let list = self.brackets(Role::Parameters);
                Statement::WithList {
                    before: keywords.through(name),
                    list,
                    after: self.rest_of_line(),
                }
            }
            Some(Keyword::Import) if self.peek() == Kind::Open(Bracket::Curly) => {
                let list = self.brackets(Role::Object);
                Statement::WithList { before: keywords, list, after: self.rest_of_line() }
            }
            _ => {
                self.next = first;
                Statement::Simple(self.simple_statement())
            }
        }
    }

    fn simple_statement(&mut self) -> Clause {
        let clause = self.clause();
        Clause { end: clause.end.through(self.rest_of_line()), ..clause }
    }

    fn headed_statement(&mut self, keywords: Part) -> Statement {
        let first = self.next;
        self.skip(Kind::Open(Bracket::Round));
        let mut clauses = vec![self.clause()];
        while clauses.last().is_some_and(|clause| !clause.end.is_empty()) {
            clauses.push(self.clause());
        }
        self.skip(Kind::Close(Bracket::Round));
        let head = self.part_since(first, clauses.iter().any(|clause| clause.part().must_break));

        let body = if self.peek() == Kind::Open(Bracket::Block) {
            Body::Block(self.rest_of_line())
        } else {
            Body::Lone(self.simple_statement())
        };
        Statement::Headed { keywords, head, clauses, body }
    }

    fn clause(&mut self) -> Clause {
        let (keywords, last_keyword) = self.keywords();
        let value = self.expression();
        self.skip(Kind::Semicolon);
        let end = self.part_since(value.part.end, false);
        Clause { keywords, value, end, is_exit: last_keyword == Some(Keyword::Exit) }
    }

    fn expression(&mut self) -> Expression {
        let left = self.binary(0);
        if self.skip(Kind::Assign) {
            self.assignment(left, false)
        } else if self.skip(Kind::Question) {
            self.conditional(left)
        } else if self.skip(Kind::Arrow) {
            self.arrow(left)
        } else {
            left
        }
    }

    fn assignment(&mut self, target: Expression, is_property: bool) -> Expression {
        let value = self.expression();
        let part = target.part.through(value.part);
        let shape = Shape::Assignment { target: target.into(), value: value.into(), is_property };
        Expression { part, shape }
    }

    fn conditional(&mut self, test: Expression) -> Expression {
        let then = self.expression();
        self.skip(Kind::Colon);
        let otherwise = self.expression();
        let part = test.part.through(then.part).through(otherwise.part);
        let (test, then, otherwise) = (test.into(), then.into(), otherwise.into());
        Expression { part, shape: Shape::Conditional { test, then, otherwise } }
    }

    fn arrow(&mut self, parameters: Expression) -> Expression {
        let body = self.expression();
        let part = parameters.part.through(body.part);
        let Shape::Chain(mut links) = parameters.shape else {
            unreachable!("swc puts parameters in parentheses")
        };
        let parameters = links.remove(0).into();
        Expression { part, shape: Shape::Arrow { parameters, body: body.into() } }
    }

    /// An expression whose operators all bind at least as tightly as `loosest`.
    fn binary(&mut self, loosest: u8) -> Expression {
        let mut left = self.chain();
        while let Kind::Binary(operator) = self.peek()
            && operator.precedence() >= loosest
        {
            let precedence = operator.precedence();
            let mut part = left.part;
            let mut operands = vec![left];
            while matches!(self.peek(), Kind::Binary(next) if next.precedence() == precedence) {
                self.next += 1;
                let operand = self.binary(precedence + 1);
                part = part.through(operand.part);
                operands.push(operand);
            }
            left = Expression { part, shape: Shape::Binary { operator, operands } };
        }
        left
    }

    fn chain(&mut self) -> Expression {
        let first = self.next;
        let mut links: Vec<Link> = Vec::new();
        while let Some(link) = self.link(links.last().map(|link| link.role)) {
            links.push(link);
        }
        let part = self.part_since(first, links.iter().any(|link| link.part.must_break));
        Expression { part, shape: Shape::Chain(links) }
    }

    /// The next link, unless the chain ends here. What a bracket is depends on the link before it.
    fn link(&mut self, previous: Option<Role>) -> Option<Link> {
        let follows_value = !matches!(previous, None | Some(Role::Token(Kind::Prefix)));
        Some(match self.peek() {
            Kind::Open(Bracket::Round) if previous == Some(Role::Token(Kind::Function)) => {
                self.brackets(Role::Parameters)
            }
            Kind::Open(Bracket::Round) if follows_value => self.brackets(Role::Arguments),
            Kind::Open(Bracket::Round) => {
                let group = self.brackets(Role::Group);
                let is_parameters = self.peek() == Kind::Arrow;
                if is_parameters { Link { role: Role::Parameters, ..group } } else { group }
            }
            Kind::Open(Bracket::Square) if follows_value => self.brackets(Role::Index),
            Kind::Open(Bracket::Square) => self.brackets(Role::Array),
            Kind::Open(Bracket::Curly) => self.brackets(Role::Object),
            Kind::Open(Bracket::Block) if self.follows_parameters(previous) => self.body(),
            kind @ (Kind::Word
            | Kind::Number
            | Kind::Keyword(_)
            | Kind::Function
            | Kind::Prefix
            | Kind::Dot) => {
                let part = Part::token(self.next);
                self.next += 1;
                Link { part, role: Role::Token(kind), items: Vec::new() }
            }
            _ => return None,
        })
    }

    fn follows_parameters(&self, previous: Option<Role>) -> bool {
        previous == Some(Role::Parameters) || self.tokens[self.next - 1].kind == Kind::Arrow
    }

    fn body(&mut self) -> Link {
        let first = self.next;
        let last = self.block_ends[&first];
        self.next = last + 1;
        let has_statements = last > first + 1;
        let role = if has_statements { Role::Body } else { Role::Object };
        Link { part: self.part_since(first, has_statements), role, items: Vec::new() }
    }

    /// From an opening bracket through the one that closes it.
    fn brackets(&mut self, role: Role) -> Link {
        let first = self.next;
        let mut items = Vec::new();
        self.next += 1;
        while !matches!(self.peek(), Kind::Close(_)) {
            let item = self.expression();
            items.push(if self.skip(Kind::Colon) { self.assignment(item, true) } else { item });
            if !self.skip(Kind::Comma) {
                break;
            }
        }
        debug_assert!(matches!(self.peek(), Kind::Close(_)), "the layout has no rule for this");
        self.next += 1;
        let mut link = Link { part: self.part_since(first, false), role, items };
        link.part.must_break = link.is_table()
            || link.composes_functions()
            || link.items.iter().any(|item| item.part.must_break);
        link
    }
}
