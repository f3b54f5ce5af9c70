//! Warnings about applications.

use super::{Finding, Linter};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, FunctionId, NodeId};
use crate::compiler::egg::resolve::Origin;
use crate::compiler::source::Span;
use crate::compiler::source::diagnostic::{Diagnostic, arguments, quoted};

const MOST_LISTED_PARAMETERS: usize = 8;

impl Linter<'_> {
    pub(super) fn find_in_call(&self, callee: NodeId, args: &[NodeId]) -> Option<Finding> {
        let Self { program, bindings, .. } = self;
        match (program[callee].form, bindings.builtin(callee)) {
            (Form::Literal(_), _) | (_, Some(Builtin::True | Builtin::False)) => {
                Some(Finding::AppliedLiteral)
            }
            (_, Some(builtin)) => {
                (args.len() > builtin.arity()?).then_some(Finding::SurplusArguments(builtin))
            }
            _ => (self.parameter_count(callee)? != args.len()).then_some(Finding::WrongCount),
        }
    }

    /// The `fun` that an operator is sure to be.
    fn function_called(&self, callee: NodeId) -> Option<FunctionId> {
        let Self { program, bindings, .. } = self;
        match program[callee].form {
            Form::Fun(function) => Some(function),
            _ => bindings.known_function(program, bindings.variable_read(program, callee)?),
        }
    }

    /// The parameters of an operator that is sure to be a function from another file of Egg.
    fn imported_parameters(&self, callee: NodeId) -> Option<&[String]> {
        let var = self.bindings.variable_read(self.program, callee)?;
        match self.bindings.scopes[var].origin {
            Origin::Import(export) if self.bindings.writes[var].is_empty() => {
                self.program.graph.export(export).parameters.as_deref()
            }
            _ => None,
        }
    }

    fn parameter_count(&self, callee: NodeId) -> Option<usize> {
        match self.function_called(callee) {
            Some(function) => Some(self.program.parameters(function).len()),
            None => Some(self.imported_parameters(callee)?.len()),
        }
    }

    pub(super) fn applied_literal(&self, call: NodeId) -> Diagnostic {
        let callee = self.program.callee(call);
        let literal = quoted(self.program.source_of(callee));
        Diagnostic::warning("not-a-function", format!("{literal} is not a function"))
            .at(self.program[callee].span, "but the parentheses after it apply it as one")
            .help("only a function can stand before `(`; is an operator or a comma missing?")
    }

    pub(super) fn wrong_count(&self, call: NodeId) -> Diagnostic {
        let (callee, args) = (self.program.callee(call), self.program.arguments(call));
        let var = self.bindings.variable_read(self.program, callee);
        let name = var.map_or("this function".into(), |var| quoted(self.word_of(var)));
        let function = self.function_called(callee);
        let parameters: Vec<&str> = match function {
            Some(function) => self
                .program
                .parameters(function)
                .iter()
                .map(|name| self.program.spelling(name.symbol))
                .collect(),
            None => {
                self.imported_parameters(callee).into_iter().flatten().map(String::as_str).collect()
            }
        };
        let message =
            format!("{name} takes {}, but gets {}", arguments(parameters.len()), args.len());
        let mut warning =
            Diagnostic::warning("argument-count", message).at(self.program[call].span, "");
        if let (Some(var), Some(_)) = (var, function) {
            warning = warning.at(self.definition_of(var), "it is defined here");
        }
        let names: Vec<_> =
            parameters.iter().take(MOST_LISTED_PARAMETERS).map(|name| quoted(name)).collect();
        warning.help(match parameters.len() {
            0 => "it has no parameters: the last argument of `fun` is its body".into(),
            1 => format!("its parameter is {}", names[0]),
            count => format!(
                "its parameters are {}{}",
                names.join(", "),
                if count > MOST_LISTED_PARAMETERS { ", …" } else { "" }
            ),
        })
    }

    pub(super) fn surplus_arguments(&self, call: NodeId, builtin: Builtin) -> Diagnostic {
        let (callee, args) = (self.program.callee(call), self.program.arguments(call));
        let (word, arity) = (self.program.source_of(callee), builtin.arity().unwrap_or(0));
        let (first, last) = (args[arity], args[args.len() - 1]);
        let surplus =
            Span { start: self.program[first].span.start, end: self.program[last].span.end };
        let used =
            if arity == 0 { "no arguments".into() } else { format!("only {}", arguments(arity)) };
        let message = format!("`{word}` uses {used}, but gets {}", args.len());
        Diagnostic::warning("surplus-arguments", message)
            .at(surplus, "this is evaluated, then dropped")
            .help_if(match builtin {
                Builtin::Print => {
                    Some("print each value by itself, or join them: `print(+(a, b))`".into())
                }
                Builtin::Dict => Some("start with `dict()`, and add each entry with `put(dictionary, key, value)`".into()),
                Builtin::Random => Some("for a whole number from 0 to n - 1, write `floor(*(random(), n))`".into()),
                Builtin::Element => Some(format!(
                    "to read an element of an element, write `{word}({word}(a, b), c)`; to change one, the extras have `put(a, b, c)`"
                )),
                Builtin::Add | Builtin::Subtract | Builtin::Multiply | Builtin::Divide => Some(format!("nest the calls: `{word}({word}(a, b), c)`")),
                _ if builtin.is_equality() || builtin.is_ordering() => {
                    Some(format!("compare two at a time: `if({word}(a, b), {word}(b, c), false)`"))
                }
                _ => None,
            })
    }
}
