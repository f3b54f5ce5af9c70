//! A program as a plain tree, in which `-O` writes a new one.

use super::{Form, FunctionId, MAIN, Name, NodeId, Program, Symbols, Usage};
use crate::egg::syntax::Slice;
use crate::source::Span;

/// Each has the span of the source that it stands for, which for a literal also gives its value.
pub enum Term {
    /// Any form without children.
    Leaf(Span, Form),
    Do(Span, Vec<Term>),
    If(Span, Box<[Term; 3]>),
    While(Span, Box<[Term; 2]>),
    Define(Span, Name, Box<Term>),
    Set(Span, Name, Box<Term>),
    Fun(Span, Vec<Name>, Box<Term>),
    Call(Span, Box<Term>, Vec<Term>),
}

/// Numbers the nodes of `root`, which is the main function, as a new version of `old`.
pub fn assemble<'t>(root: Term, symbols: Symbols<'t>, old: &Program<'t>) -> Program<'t> {
    let mut program = Program::new(old.text, symbols, old.nodes.len());
    add(&mut program, root, Usage::Used, MAIN);
    Program { comments: old.comments.clone(), ..program }
}

fn add(program: &mut Program, term: Term, usage: Usage, function: FunctionId) -> NodeId {
    let first = program.nodes.next_idx();
    let mut child = |term, usage| add(program, term, usage, function);
    let (span, form) = match term {
        Term::Leaf(span, form) => (span, form),
        Term::Do(span, steps) => {
            let count = steps.len();
            let usage = |index| if index + 1 == count { usage } else { Usage::Discarded };
            let mut steps = steps
                .into_iter()
                .enumerate()
                .map(|(index, step)| child(step, usage(index)))
                .collect();
            (span, Form::Do(Slice::take(&mut program.lists, &mut steps, 0)))
        }
        Term::If(span, parts) => {
            let [test, then, otherwise] = *parts;
            (
                span,
                Form::If {
                    test: child(test, Usage::Used),
                    then: child(then, usage),
                    otherwise: child(otherwise, usage),
                },
            )
        }
        Term::While(span, parts) => {
            let [test, body] = *parts;
            (
                span,
                Form::While { test: child(test, Usage::Used), body: child(body, Usage::Discarded) },
            )
        }
        Term::Define(span, name, value) => {
            (span, Form::Define { name, value: child(*value, Usage::Used) })
        }
        Term::Set(span, name, value) => {
            (span, Form::Set { name, value: child(*value, Usage::Used) })
        }
        Term::Fun(span, parameters, body) => {
            let id = program.open_function(function, parameters);
            let body = add(program, *body, Usage::Returned, id);
            (span, program.close_function(id, body))
        }
        Term::Call(span, callee, args) => {
            let callee = child(*callee, Usage::Used);
            let mut args = args.into_iter().map(|arg| child(arg, Usage::Used)).collect();
            (span, Form::Call { callee, args: Slice::take(&mut program.lists, &mut args, 0) })
        }
    };
    program.push(form, span, first, usage, function)
}
