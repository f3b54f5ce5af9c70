//! A statement as the layout sees it. The tree has only what decides where lines break.

use swc_ecma_ast::BinaryOp;

use crate::compiler::js::print::tokens::Kind;

/// The tokens from `first` up to, but not including, `end`.
#[derive(Clone, Copy)]
pub struct Part {
    pub first: usize,
    pub end: usize,
    /// It holds a function's body, a table or a composition of functions, so it never fits one line.
    pub must_break: bool,
}

impl Part {
    pub fn token(index: usize) -> Self {
        Self { first: index, end: index + 1, must_break: false }
    }

    pub fn is_empty(self) -> bool {
        self.first == self.end
    }

    pub fn first_token(self) -> Self {
        Self::token(self.first)
    }

    pub fn last_token(self) -> Self {
        Self::token(self.end - 1)
    }

    /// The sign that follows an operand.
    pub fn next_token(self) -> Self {
        Self::token(self.end)
    }

    /// From the start of this part to the end of a later one, with nothing between that must break.
    pub fn through(self, later: Self) -> Self {
        Self { first: self.first, end: later.end, must_break: self.must_break || later.must_break }
    }
}

/// All of a statement that stands before its block, if it has one.
pub enum Statement {
    /// `const a = 1;`, `return a;` or `f(a);`.
    Simple(Clause),
    /// `if (a) {`, `} else if (a) {`, `for (a; b; c) {` or `if (a) return b;`.
    Headed { keywords: Part, head: Part, clauses: Vec<Clause>, body: Body },
    /// `function name(a, b) {` and `import { a, b } from "c";`.
    WithList { before: Part, list: Link, after: Part },
}

pub enum Body {
    /// The `{` of a block, and anything else on its line.
    Block(Part),
    Lone(Clause),
}

/// A simple statement, or one of the three parts in the head of a `for`.
pub struct Clause {
    pub keywords: Part,
    pub value: Expression,
    /// The semicolon, if there is one.
    pub end: Part,
    /// It starts with `return` or `throw`.
    pub is_exit: bool,
}

impl Clause {
    pub fn part(&self) -> Part {
        self.keywords.through(self.value.part).through(self.end)
    }
}

pub struct Expression {
    pub part: Part,
    pub shape: Shape,
}

/// The outermost structure of an expression. Each sign is the token after the part before it.
pub enum Shape {
    /// `a = b`, and also the `a: b` in an object.
    Assignment { target: Box<Expression>, value: Box<Expression>, is_property: bool },
    /// `(a) => b`.
    Arrow { parameters: Box<Link>, body: Box<Expression> },
    /// `a ? b : c`.
    Conditional { test: Box<Expression>, then: Box<Expression>, otherwise: Box<Expression> },
    /// `a + b - c`: all the operands of operators that bind as tightly as this first one.
    Binary { operator: BinaryOp, operands: Vec<Expression> },
    /// `!a.b(c)[d]`: anything without such a sign outside of brackets.
    Chain(Vec<Link>),
}

/// One token of a chain, or one pair of brackets.
pub struct Link {
    pub part: Part,
    pub role: Role,
    /// What stands between the brackets, without the commas.
    pub items: Vec<Expression>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Token(Kind),
    /// `(a + b)`.
    Group,
    /// The `(a, b)` of `f(a, b)`.
    Arguments,
    /// The `(a, b)` of `(a, b) => c` and `function (a, b) {}`.
    Parameters,
    /// The `[0]` of `a[0]`.
    Index,
    Array,
    /// Also the body of a function that has no statements.
    Object,
    /// A function's body. Its statements are laid out only once their indentation is known.
    Body,
}

impl Expression {
    /// Those of a chain. Other expressions have none.
    pub fn links(&self) -> &[Link] {
        match &self.shape {
            Shape::Chain(links) => links,
            _ => &[],
        }
    }

    /// The link that is all of the expression, if it has this role.
    pub fn only(&self, role: Role) -> Option<&Link> {
        match self.links() {
            [link] if link.role == role => Some(link),
            _ => None,
        }
    }

    /// What is in the parentheses, if the expression is one pair of those.
    pub fn without_parentheses(&self) -> &Self {
        self.only(Role::Group).map_or(self, |group| &group.items[0])
    }

    /// A conditional needs its parentheses only while it is on one line.
    pub fn without_parentheses_of_conditional(&self) -> &Self {
        let inner = self.without_parentheses();
        if inner.is_conditional() { inner } else { self }
    }

    pub fn is_conditional(&self) -> bool {
        matches!(self.shape, Shape::Conditional { .. })
    }

    pub fn is_binary(&self) -> bool {
        matches!(self.shape, Shape::Binary { .. })
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.shape, Shape::Arrow { .. })
    }

    /// A body, an array or an object, which can open on the line of an arrow and close on a later one.
    pub fn is_bracketed(&self) -> bool {
        self.only(Role::Body).is_some()
            || self.only(Role::Array).is_some()
            || self.without_parentheses().only(Role::Object).is_some()
    }

    /// `1` or `-1`.
    pub fn is_number(&self) -> bool {
        let roles = self.links().iter().map(|link| link.role);
        roles.skip_while(|&role| role == Role::Token(Kind::Prefix)).eq([Role::Token(Kind::Number)])
    }

    /// Whether it ends in the statements of a function, as `(a) => { … }` does.
    pub fn ends_in_body(&self) -> bool {
        match &self.shape {
            Shape::Arrow { body, .. } => body.ends_in_body(),
            _ => self.links().last().is_some_and(|link| link.role == Role::Body),
        }
    }

    fn is_function(&self) -> bool {
        self.is_arrow() || self.ends_in_body()
    }

    /// Whether it is a call that is given a function, as `map(list, (a) => a)` is.
    fn is_call_with_function(&self) -> bool {
        self.links().last().is_some_and(|link| {
            link.role == Role::Arguments && link.items.iter().any(Self::is_function)
        })
    }
}

impl Link {
    /// Whether lines can break inside it. `a[0]` stays together.
    pub fn can_break(&self) -> bool {
        match &self.items[..] {
            [] => false,
            [index] if self.role == Role::Index => !index.is_number(),
            _ => true,
        }
    }

    /// Several arguments, of which two are functions, or one is a call that is given a function:
    ///
    /// ```js
    /// fold(
    ///   map(list, (a) => a * 2),
    ///   0,
    /// );
    /// ```
    pub fn composes_functions(&self) -> bool {
        let args = &self.items;
        self.role == Role::Arguments
            && args.len() > 1
            && (args.iter().filter(|arg| arg.is_function()).count() > 1
                || args.iter().any(Expression::is_call_with_function))
    }

    /// An array of several arrays, or of several objects, that have several items each:
    ///
    /// ```js
    /// [
    ///   [1, 2],
    ///   [3, 4],
    /// ]
    /// ```
    pub fn is_table(&self) -> bool {
        let has_rows_of = |role: Role| {
            self.items.iter().all(|item| item.only(role).is_some_and(|row| row.items.len() > 1))
        };
        self.role == Role::Array
            && self.items.len() > 1
            && (has_rows_of(Role::Array) || has_rows_of(Role::Object))
    }

    /// An array of several numbers, whose lines are filled like those of a paragraph.
    pub fn is_list_of_numbers(&self) -> bool {
        self.role == Role::Array
            && self.items.len() > 1
            && self.items.iter().all(Expression::is_number)
    }
}
