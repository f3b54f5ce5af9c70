//! What both languages need to make JavaScript: AST builders, names, blocks, helpers, the printer
//! and host modules. It knows neither language.

mod blocks;
mod expressions;
mod host_module;
mod mangle;
mod names;
mod options;
mod origin;
mod prelude;
pub mod print;
mod spelling;
mod statements;

use swc_common::BytePos;
use swc_ecma_parser::{Parser, StringInput, Syntax, error::Error};

pub use blocks::Blocks;
pub use expressions::*;
pub use host_module::HostModule;
#[cfg(feature = "tools")]
pub use host_module::check_nesting;
pub(crate) use host_module::{Content, Export};
pub use mangle::{capitalized, mangle};
pub use names::{Names, Owner};
pub use options::{Format, Options, Purpose};
pub use origin::{Origin, at, explained_by, explanation_at, named_at};
pub use prelude::{Helper, Prelude};
pub use statements::*;

/// Parses an ES module. Its spans count bytes from 1.
pub fn parse_module(text: &str) -> Result<swc_ecma_ast::Module, Error> {
    let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
    let syntax = swc_ecma_parser::EsSyntax {
        import_attributes: true,
        explicit_resource_management: true,
        ..Default::default()
    };
    let mut parser = Parser::new(Syntax::Es(syntax), input, None);
    let module = parser.parse_module()?;
    // The parser goes on after some errors, and keeps those for later.
    match parser.take_errors().into_iter().next() {
        Some(error) => Err(error),
        None => Ok(module),
    }
}

/// How deep the source of one JavaScript expression may nest. V8's parser overflows near 1,300
/// levels, and it has to get through the blocks around the expression first.
pub const TALLEST_EXPRESSION: u16 = 64;
