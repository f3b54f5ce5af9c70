//! `--explain`: says why a piece of JavaScript is there.
//!
//! Lowering asks [`Lowerer::because`] for the span of each piece that does not look like its source.
//! Without the flag that is the plain span. With it, the span also leads the printer to a sentence:
//!
//! ```js
//! // Line 2: as far as eggc can tell, `n` may be a number from line 5, and Egg counts even 0 as true.
//! if (n !== false) {
//! ```
//!
//! A sentence only puts into words what the analyses have left in their tables.

mod guards;
mod shapes;
mod sources;

use swc_common::Span;

use super::Lowerer;
use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{Form, FunctionId, NodeId};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js::print::Explanation;
use crate::compiler::js::{self, Origin};
use crate::compiler::source::LineTable;
use sources::Sources;

/// A longer expression is not quoted.
const LONGEST_QUOTE: usize = 32;

#[derive(Clone, Copy)]
pub enum Why {
    /// `!== false` after this node.
    Test(NodeId),
    /// `$callable` around this operator.
    Callable(NodeId),
    ArgumentCount(FunctionId),
    /// `$isEqual` for this comparison.
    EqualityHelper(NodeId),
    /// `typeof` before this comparison, for the operand at this index.
    TypeTest(NodeId, usize),
    /// The `throw` that this node has become.
    SureError(NodeId),

    /// A variable's declaration, which may need no explanation.
    Declaration(VarId),
    Flag(VarId),
    /// A word or a `set` that tests a flag.
    FlagTest(NodeId, VarId),
    Temporary(Temporary),
    TailCalls(FunctionId),
    CheckedEntry(FunctionId),
    Lifted(FunctionId),
    /// This `array(…)` makes an object.
    Record(NodeId),
    /// This `element(…)` or `put(…)` uses a field, in place of the element at this index.
    Field(NodeId, usize),
    /// A dictionary is made with `Object.setPrototypeOf`, perhaps for the sake of this call.
    WithoutPrototype(Option<NodeId>),
    /// A `while` whose test needs statements.
    LoopWithBreak,
    /// A chain of `if`s as a labelled block.
    FlatChain,
    /// A call that has its arguments in an array.
    Spread,
    /// The closure that keeps variables off the stack.
    LargeFrame,
}

/// What a variable that the source does not have is for.
#[derive(Clone, Copy)]
pub enum Temporary {
    /// Statements come between this value and its use.
    EarlyOperand,
    /// `print` also yields it.
    PrintedAndUsed,
    /// It is worked out before `console.log` is looked up.
    Printed,
    /// The value of an `if` that has become statements.
    Branches,
    /// The next value of a parameter.
    NextArgument,
    /// Part of an expression that is too large for the engine.
    SetAside,
    /// The value of a `set` whose variable only run time can tell.
    Stored,
}

pub struct Explanations<'a> {
    /// Those that the printer does not have yet.
    pub waiting: Vec<Explanation>,
    count: usize,
    /// Those of the joined sources.
    lines: LineTable,
    sources: Sources<'a>,
}

impl<'a> Explanations<'a> {
    pub fn new(analysis: Analysis<'a, 'a>) -> Self {
        Self {
            waiting: Vec::new(),
            count: 0,
            lines: LineTable::new(analysis.program.text),
            sources: Sources::new(analysis),
        }
    }
}

impl Lowerer<'_> {
    /// The span for code from the place `at`, which is there for this reason.
    #[inline]
    pub(super) fn because(&mut self, why: Why, at: Span) -> Span {
        if self.explanations.is_none() { at } else { self.explain(why, at) }
    }

    fn explain(&mut self, why: Why, at: Span) -> Span {
        let (Some(origin), Some(sentence)) = (Origin::from_position(at.lo), self.sentence(why))
        else {
            return at;
        };
        let offset = match why {
            Why::Declaration(var) if self.bindings.scopes[var].origin.function().is_some() => {
                self.bindings.scopes[var].name.start
            }
            _ => origin.offset,
        };
        let line = self.line(offset);
        let text = with_this_line(&sentence, &line);
        let text = js::capitalized(&match text.strip_prefix("this line") {
            Some(rest) => format!("{line}{rest}"),
            None => format!("{line}: {text}"),
        });
        // These would repeat what has been said where the object or the flag is made.
        let is_only_for_pointing = matches!(why, Why::Field(..) | Why::FlagTest(..));
        let function = match why {
            Why::ArgumentCount(function) | Why::CheckedEntry(function) | Why::Lifted(function) => {
                function
            }
            _ => self.function,
        };
        let topic = (!is_only_for_pointing).then(|| (function.index(), sentence));

        let Some(explanations) = &mut self.explanations else { return at };
        explanations.waiting.push(Explanation { origin, text, topic });
        explanations.count += 1;
        js::explained_by(explanations.count - 1)
    }

    fn sentence(&self, why: Why) -> Option<String> {
        Some(match why {
            Why::Test(node) => self.why_test(node),
            Why::Callable(callee) => self.why_callable(callee),
            Why::ArgumentCount(function) => self.why_argument_count(function),
            Why::EqualityHelper(call) => self.why_equality_helper(call),
            Why::TypeTest(call, index) => self.why_type_test(call, index),
            Why::SureError(node) => self.why_sure_error(node),
            Why::Declaration(var) => self.why_declaration(var)?,
            Why::Flag(var) => self.why_flag(var),
            Why::FlagTest(node, var) => self.why_flag_test(node, var),
            Why::Temporary(temporary) => self.why_temporary(temporary),
            Why::TailCalls(function) => self.why_tail_calls(function),
            Why::CheckedEntry(function) => self.why_checked_entry(function),
            Why::Lifted(_) => shapes::LIFTED.into(),
            Why::Record(array) => self.why_record(array),
            Why::Field(read, index) => self.why_field(read, index),
            Why::WithoutPrototype(call) => self.why_without_prototype(call),
            Why::LoopWithBreak => shapes::LOOP_WITH_BREAK.into(),
            Why::FlatChain => shapes::FLAT_CHAIN.into(),
            Why::Spread => shapes::SPREAD.into(),
            Why::LargeFrame => shapes::LARGE_FRAME.into(),
        })
    }

    /// "line 7", or "line 7 of lib.egg" in a program of several files.
    fn line(&self, offset: u32) -> String {
        let lines_before =
            |offset| self.explanations.as_ref().map_or(0, |it| it.lines.line(offset));
        let file = self.program.graph.sources.file_at(offset);
        let number = 1 + lines_before(offset) - lines_before(file.start);
        match self.program.files().len() {
            1 => format!("line {number}"),
            _ => format!("line {number} of {}", file.source.file_name()),
        }
    }

    fn line_of(&self, node: NodeId) -> String {
        self.line(self.program[node].span.start)
    }

    /// A node as the subject of a sentence: a variable by its name in the output, and else in Egg.
    fn subject(&self, node: NodeId) -> String {
        let node = self.program.last_step(node);
        if let Some(var) = self.bindings.variable_read(self.program, node)
            && self.bindings.fixed_builtin(var).is_none()
        {
            return format!("`{}`", self.variable_names[var]);
        }
        let text = self.program.source_of(node);
        let is_quotable = text.len() <= LONGEST_QUOTE && !text.contains(['\n', '#']);
        match self.program[node].form {
            _ if is_quotable && !text.is_empty() => format!("`{text}`"),
            Form::If { .. } => "the value of the `if`".into(),
            Form::Call { callee, .. } if self.program[callee].form.is_atom() => {
                format!("`{}(…)`", self.program.source_of(callee))
            }
            _ => "this value".into(),
        }
    }
}

/// A sentence that says "this line" for a line that has been named just before it.
fn with_this_line(sentence: &str, line: &str) -> String {
    let mut parts = sentence.split(line);
    let mut result = parts.next().unwrap_or_default().to_owned();
    for after in parts {
        let names_another =
            after.starts_with(|c: char| c.is_ascii_digit()) || after.starts_with(" of ");
        result.extend([if names_another { line } else { "this line" }, after]);
    }
    result
}

/// "a, b or c".
fn listed(items: &[impl AsRef<str>], last_joint: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} {last_joint} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}
