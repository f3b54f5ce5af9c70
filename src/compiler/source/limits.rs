//! The sizes past which eggc refuses a program, so that whatever it accepts loads in Node.

use crate::compiler::source::Diagnostic;
use crate::compiler::source::Span;

const MIB: usize = 1 << 20;

pub const SOURCE_BYTES: usize = 64 * MIB;

/// V8 cannot hold a script of more than 512 MiB.
pub const OUTPUT_BYTES: usize = 256 * MIB;

/// How deep the syntax tree may be. The book's interpreter gives out near 4,400.
pub const NESTING: u32 = 5_000;

/// How deep the output's blocks may be. V8's parser gives out near 850 nested loops.
pub const BLOCK_NESTING: u32 = 500;

/// Arguments of one call, or parameters of one function. V8 refuses about 60,000.
pub const ARGUMENTS: usize = 30_000;

/// Elements of one `array`, which becomes a literal rather than a call.
pub const ELEMENTS: usize = 1_000_000;

/// Tests for whether a variable is bound yet, not counting the first at each use. One word can need
/// one for each function around it.
pub const SCOPE_TESTS: usize = 2_000_000;

#[cfg(feature = "wasm")]
pub fn stack_too_small() -> Diagnostic {
    exceeded("this goes past the nesting limit of this JavaScript engine's stack".into())
        .help(format!("the `eggc` command takes up to {NESTING} levels"))
}

pub fn source_too_large() -> Diagnostic {
    exceeded(format!("this file is larger than the size limit of {} MiB", SOURCE_BYTES / MIB))
}

pub fn sources_too_large() -> Diagnostic {
    exceeded(format!(
        "with its imports, this is larger than the size limit of {} MiB",
        SOURCE_BYTES / MIB
    ))
}

#[cfg(feature = "tools")]
pub fn too_large_to_format() -> Diagnostic {
    exceeded(format!(
        "formatted, this file would be past the size limit of {} MiB",
        SOURCE_BYTES / MIB
    ))
}

pub fn output_too_large() -> Diagnostic {
    exceeded(format!("the output is larger than the size limit of {} MiB", OUTPUT_BYTES / MIB))
}

pub fn nested_too_deep(span: Span) -> Diagnostic {
    exceeded(format!("this goes past the nesting limit of {NESTING} levels")).at(span, "")
}

pub fn javascript_too_deep(span: Span) -> Diagnostic {
    exceeded("this goes past the nesting limit for JavaScript".into()).at(span, "")
}

pub fn blocks_too_deep(span: Span) -> Diagnostic {
    exceeded(format!("functions, loops and branches go past the nesting limit of {BLOCK_NESTING}"))
        .at(span, "")
}

pub fn too_many_arguments(limit: usize, span: Span) -> Diagnostic {
    exceeded(format!("this goes past the limit of {limit} arguments")).at(span, "")
}

pub fn too_many_scope_tests(span: Span) -> Diagnostic {
    exceeded(format!("finding the variables goes past the limit of {SCOPE_TESTS} tests at run time"))
        .at(span, "")
        .help("many nested functions may or may not define this name; give their variables names of their own")
}

pub(super) fn exceeded(message: String) -> Diagnostic {
    Diagnostic::error("limit", message)
}
