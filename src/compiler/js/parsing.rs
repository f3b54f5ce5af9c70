//! Parses JavaScript with swc, within the stack.
//!
//! swc's parser and its visitors recurse without a limit, and there are many ways to nest: brackets,
//! `x => x => …`, `a = a = …`, `1 + 1 + …`. So we count none of them, and measure the stack instead.

use swc_common::{BytePos, Spanned};
use swc_ecma_ast as ast;
use swc_ecma_parser::error::Error as SwcError;
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::unstable::{Token, TokenAndSpan, TokenFlags, TokenValue};
use swc_ecma_parser::{
    Context, EsSyntax, Lexer, PResult, Parser, StringInput, Syntax, SyntaxFlags,
};
use swc_ecma_visit::{Visit, VisitWith};

use crate::compiler::source::{Diagnostic, Span, limits};

/// A small part of the stack that the stages have, since other walks over the tree need theirs too.
const STACK_BYTES: usize = if cfg!(target_family = "wasm") { 4 << 20 } else { 24 << 20 };

#[derive(Debug)]
pub enum Error {
    Syntax { message: String, span: Span },
    TooDeep(Diagnostic),
}

/// Parses an ES module.
pub fn module(text: &str) -> Result<ast::Module, Error> {
    let syntax = EsSyntax {
        import_attributes: true,
        explicit_resource_management: true,
        ..EsSyntax::default()
    };
    parse(text, syntax, Parser::parse_module)
}

/// Parses a module or a script, whichever the text is.
#[cfg(feature = "tools")]
pub fn program(text: &str) -> Result<ast::Program, Error> {
    // CommonJS allows a `return` at the top level.
    let syntax = EsSyntax {
        allow_return_outside_function: true,
        import_attributes: true,
        ..EsSyntax::default()
    };
    parse(text, syntax, Parser::parse_program)
}

/// swc counts bytes from 1.
pub fn span(span: swc_common::Span) -> Span {
    Span { start: span.lo.0.saturating_sub(1), end: span.hi.0.saturating_sub(1) }
}

fn parse<'t, T: VisitWith<Gauge>>(
    text: &'t str,
    syntax: EsSyntax,
    start: impl FnOnce(&mut Parser<GaugedLexer<'t>>) -> PResult<T>,
) -> Result<T, Error> {
    let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
    let lexer = Lexer::new(Syntax::Es(syntax), ast::EsVersion::default(), input, None);
    let mut parser = Parser::new_from(GaugedLexer { lexer, gauge: Gauge::new() });
    let result = start(&mut parser);

    // A loop of the parser's builds `1 + 1 + …`, whose tree is deep all the same.
    let mut gauge = parser.input().iter.gauge;
    if let Ok(tree) = &result {
        tree.visit_with(&mut gauge);
    }
    if let Some(place) = gauge.full_at {
        // Freeing the tree would recurse too.
        std::mem::forget(result);
        return Err(Error::TooDeep(limits::javascript_too_deep(span(place))));
    }

    // The parser goes on after some errors, and the first is the true one.
    let mut errors = parser.take_errors();
    let tree = result.map_err(|error| errors.push(error));
    match errors.iter().min_by_key(|error| error.span().lo) {
        Some(error) => {
            Err(Error::Syntax { message: error.kind().msg().into(), span: span(error.span()) })
        }
        None => Ok(tree.expect("a parse that fails has an error")),
    }
}

/// Tells how far the stack has grown since it was made.
#[derive(Clone, Copy)]
struct Gauge {
    start: usize,
    full_at: Option<swc_common::Span>,
}

impl Gauge {
    fn new() -> Self {
        Self { start: stack_address(), full_at: None }
    }

    fn is_full(&mut self, place: impl FnOnce() -> swc_common::Span) -> bool {
        if self.full_at.is_none() && self.start.abs_diff(stack_address()) > STACK_BYTES {
            self.full_at = Some(place());
        }
        self.full_at.is_some()
    }
}

#[inline(never)]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Visit for Gauge {
    fn visit_expr(&mut self, expr: &ast::Expr) {
        if !self.is_full(|| expr.span()) {
            expr.visit_children_with(self);
        }
        // This keeps the call above from taking the place of this frame, which would hide the depth.
        std::hint::black_box(expr);
    }
}

/// swc's lexer, but its text ends where the parser has used up its stack.
#[derive(Clone)]
struct GaugedLexer<'t> {
    lexer: Lexer<'t>,
    gauge: Gauge,
}

/// Implements methods by calling the lexer's own.
macro_rules! pass_on {
    () => {};
    (fn $name:ident(&self $(, $arg:ident: $type:ty)*) $(-> $result:ty)?; $($rest:tt)*) => {
        fn $name(&self $(, $arg: $type)*) $(-> $result)? {
            Tokens::$name(&self.lexer $(, $arg)*)
        }
        pass_on!($($rest)*);
    };
    (fn $name:ident(&mut self $(, $arg:ident: $type:ty)*) $(-> $result:ty)?; $($rest:tt)*) => {
        fn $name(&mut self $(, $arg: $type)*) $(-> $result)? {
            Tokens::$name(&mut self.lexer $(, $arg)*)
        }
        pass_on!($($rest)*);
    };
}

impl<'t> Tokens for GaugedLexer<'t> {
    type Checkpoint = <Lexer<'t> as Tokens>::Checkpoint;

    fn next_token(&mut self) -> TokenAndSpan {
        let next = Tokens::next_token(&mut self.lexer);
        if self.gauge.is_full(|| next.span) {
            TokenAndSpan { token: Token::Eof, ..next }
        } else {
            next
        }
    }

    pass_on! {
        fn first_token(&mut self) -> TokenAndSpan;
        fn set_ctx(&mut self, context: Context);
        fn ctx(&self) -> Context;
        fn ctx_mut(&mut self) -> &mut Context;
        fn syntax(&self) -> SyntaxFlags;
        fn target(&self) -> ast::EsVersion;
        fn checkpoint_save(&self) -> Self::Checkpoint;
        fn checkpoint_load(&mut self, checkpoint: Self::Checkpoint);
        fn diagnostic_checkpoint_save(&self) -> (usize, usize);
        fn diagnostic_checkpoint_load(&mut self, checkpoint: (usize, usize));
        fn read_string(&self, span: swc_common::Span) -> &str;
        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn set_expr_allowed(&mut self, is_allowed: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn add_error(&mut self, error: SwcError);
        fn add_module_mode_error(&mut self, error: SwcError);
        fn has_errors(&self) -> bool;
        fn take_errors(&mut self) -> Vec<SwcError>;
        fn take_script_module_errors(&mut self) -> Vec<SwcError>;
        fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags));
        fn token_flags(&self) -> TokenFlags;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn get_token_value(&self) -> Option<&TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
        fn rescan_template_token(&mut self, start: BytePos, starts_with_tick: bool) -> TokenAndSpan;
        fn rescan_type_gt(&mut self, span: swc_common::Span) -> TokenAndSpan;
        fn scan_jsx_token(&mut self) -> TokenAndSpan;
        fn scan_jsx_identifier(&mut self, start: BytePos) -> TokenAndSpan;
        fn scan_jsx_attribute_value(&mut self) -> TokenAndSpan;
        fn scan_jsx_open_el_terminal_token(&mut self) -> TokenAndSpan;
        fn rescan_jsx_token(&mut self, reset: BytePos) -> TokenAndSpan;
        fn rescan_jsx_open_el_terminal_token(&mut self, reset: BytePos) -> TokenAndSpan;
    }
}
