//! Recognises the special forms while the parser reads.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{
    Builder, Form, FunctionId, Literal, Malformed, Mark, Name, Program, Symbol, Symbols, Synthetic,
};
use crate::compiler::egg::syntax::lexer::{Token, TokenKind};
use crate::compiler::egg::syntax::{self, Listener};
use crate::compiler::source::{Diagnostic, Span, limits};

/// Seldom does a node take less of the source. Room that is never used costs nothing.
const BYTES_PER_NODE: usize = 3;

pub fn read(text: &str) -> Result<Program<'_>, Diagnostic> {
    read_with(text, |reader| syntax::parse(text, reader))
}

/// The same for text that is still being typed.
#[cfg(feature = "tools")]
pub fn read_leniently(text: &str) -> Result<Program<'_>, Diagnostic> {
    read_with(text, |reader| syntax::recovery::parse(text, reader))
}

fn read_with(
    text: &str,
    parse: impl FnOnce(&mut Reader) -> Result<Vec<Span>, Diagnostic>,
) -> Result<Program<'_>, Diagnostic> {
    let mut builder = Builder::new(text, Symbols::of_one_file(), text.len() / BYTES_PER_NODE);
    let mut reader = Reader::new(&mut builder, FxHashMap::default());
    let comments = parse(&mut reader)?;
    reader.read_word();
    let program = builder.finish(comments);
    check_function_depth(&program)?;
    Ok(program)
}

/// For the linker: adds the expression in one part of the builder's text, and returns its comments.
/// Each top-level `define` of a symbol in `flags` also raises that flag.
pub fn read_into(
    builder: &mut Builder,
    part: Span,
    flags: FxHashMap<Symbol, Name>,
) -> Result<Vec<Span>, Diagnostic> {
    let mut reader = Reader::new(builder, flags);
    let comments = syntax::parse_part(reader.text, part, &mut reader)?;
    reader.read_word();
    Ok(comments)
}

struct Reader<'b, 't> {
    text: &'t str,
    builder: &'b mut Builder<'t>,
    flags: FxHashMap<Symbol, Name>,
    /// The last token, if it is a word. What follows tells a keyword from a name, and that from a read.
    word: Option<Span>,
    open: Vec<Application>,
    /// The parameters and targets of the open applications.
    names: Vec<Name>,
}

#[derive(Clone, Copy)]
struct Application {
    keyword: Option<Keyword>,
    start: Mark,
    first_name: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Keyword {
    Do,
    If,
    While,
    Define,
    Set,
    Fun,
}

impl Keyword {
    fn of(word: &str) -> Option<Self> {
        Some(match word {
            "do" => Self::Do,
            "if" => Self::If,
            "while" => Self::While,
            "define" => Self::Define,
            "set" => Self::Set,
            "fun" => Self::Fun,
            _ => return None,
        })
    }

    /// What is wrong with a form that has not got its shape. `count` leaves out the names.
    fn fault(self, count: usize) -> Malformed {
        match self {
            Self::If => Malformed::If,
            Self::While => Malformed::While,
            Self::Define => Malformed::Define,
            Self::Set => Malformed::Set,
            Self::Fun if count == 0 => Malformed::FunWithoutBody,
            Self::Fun => Malformed::FunParameter,
            Self::Do => unreachable!("a `do` takes any arguments"),
        }
    }
}

impl Listener for Reader<'_, '_> {
    fn atom(&mut self, token: Token) {
        // Another argument follows the word that waits. So that word is the `x` of `define(x, 1)` or
        // `fun(x, 1)`, if no argument before it was more than a name.
        if let Some(&Application { keyword, start, .. }) = self.open.last()
            && matches!(keyword, Some(Keyword::Define | Keyword::Set | Keyword::Fun))
            && self.builder.count_since(start) == 0
            && let Some(word) = self.word.take()
        {
            let symbol = self.builder.symbols().intern(word.of(self.text));
            self.names.push(Name { symbol, start: word.start });
        }
        self.read_word();
        match token.kind {
            TokenKind::Number => self.builder.leaf(token.span, Form::Literal(Literal::Number)),
            TokenKind::String => self.builder.leaf(token.span, Form::Literal(Literal::String)),
            _ => self.word = Some(token.span),
        }
    }

    fn open(&mut self) {
        let keyword = self.word.and_then(|word| Keyword::of(word.of(self.text)));
        match keyword {
            None => self.read_word(),
            Some(_) => self.word = None,
        }
        if keyword == Some(Keyword::Fun) {
            self.builder.open_function();
        }
        let (start, first_name) = (self.builder.mark(), self.names.len());
        self.open.push(Application { keyword, start, first_name });
    }

    fn close(&mut self, span: Span) {
        self.read_word();
        let Application { keyword, start, first_name } = self.open.pop().expect("one is open");
        let (builder, names) = (&mut *self.builder, &self.names[first_name..]);
        match (keyword, names, builder.count_since(start)) {
            (None, ..) => builder.call(span, start),
            (Some(Keyword::Do), ..) => builder.steps(span, start),
            (Some(Keyword::If), _, 3) => builder.branch(span),
            (Some(Keyword::While), _, 2) => builder.repeat(span),
            (Some(Keyword::Define), &[name], 1) => {
                builder.define(span, name);
                if builder.is_at_top_level()
                    && let Some(&flag) = self.flags.get(&name.symbol)
                {
                    raise_flag(builder, span, start, name, flag);
                }
            }
            (Some(Keyword::Set), &[name], 1) => builder.set(span, name),
            (Some(Keyword::Fun), _, 1) => builder.close_function(span, names.iter().copied()),
            (Some(keyword), _, count) => {
                let fault = keyword.fault(count);
                builder.discard(start);
                if keyword == Keyword::Fun {
                    builder.discard_function();
                }
                builder.leaf(span, Form::Malformed { fault, count: (names.len() + count) as u32 });
            }
        }
        self.names.truncate(first_name);
    }
}

impl<'b, 't> Reader<'b, 't> {
    fn new(builder: &'b mut Builder<'t>, flags: FxHashMap<Symbol, Name>) -> Self {
        Self {
            text: builder.text(),
            builder,
            flags,
            word: None,
            open: Vec::new(),
            names: Vec::new(),
        }
    }

    /// The word that waits, if any, reads a variable.
    fn read_word(&mut self) {
        if let Some(word) = self.word.take() {
            let symbol = self.builder.symbols().intern(word.of(self.text));
            self.builder.word(word, symbol);
        }
    }
}

/// Turns the `define` of `name` that was just built into `do(define(…), define(flag, true), name)`.
fn raise_flag(builder: &mut Builder, span: Span, start: Mark, name: Name, flag: Name) {
    builder.leaf(span, Form::Literal(Literal::Synthetic(Synthetic::boolean(true))));
    builder.define(span, flag);
    builder.word(Span { start: name.start, end: name.start }, name.symbol);
    builder.steps(span, start);
}

fn check_function_depth(program: &Program) -> Result<(), Diagnostic> {
    let mut depths = IndexVec::<FunctionId, u32>::with_capacity(program.functions.len());
    for function in &program.functions {
        // Only the main function comes before its parent has a depth.
        let depth = depths.get(function.parent).map_or(0, |outer| outer + 1);
        if depth > limits::BLOCK_NESTING {
            return Err(limits::blocks_too_deep(program[function.body].span));
        }
        depths.push(depth);
    }
    Ok(())
}
