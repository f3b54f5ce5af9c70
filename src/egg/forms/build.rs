//! Rewrites the syntax tree as forms.

use super::{Form, FunctionId, MAIN, Malformed, Name, NodeId, Program, Symbols, Usage};
use crate::egg::syntax::{ExprId, ExprKind, Slice, Tree};
use crate::source::Diagnostic;
use crate::source::limits;

pub fn build(tree: Tree<'_>) -> Result<Program<'_>, Diagnostic> {
    let mut builder = Builder {
        program: Program::new(tree.text, Symbols::default(), tree.len() + 1),
        tree: &tree,
        function: MAIN,
        function_depth: 0,
        pending: Vec::new(),
    };
    let main = builder.function(Vec::new(), tree.root())?;
    builder.program.push(main, tree[tree.root()].span, NodeId::new(0), Usage::Used, MAIN);
    let program = builder.program;
    Ok(Program { comments: tree.comments, ..program })
}

struct Builder<'a, 't> {
    tree: &'a Tree<'t>,
    program: Program<'t>,
    function: FunctionId,
    function_depth: u32,
    /// The finished items of lists that are still being built.
    pending: Vec<NodeId>,
}

impl Builder<'_, '_> {
    fn node(&mut self, expr: ExprId, usage: Usage) -> Result<NodeId, Diagnostic> {
        let first = self.program.nodes.next_idx();
        let span = self.tree[expr].span;
        let form = match self.tree[expr].kind {
            ExprKind::Number => Form::Number,
            ExprKind::String => Form::String,
            ExprKind::Word => Form::Word(self.program.symbols.intern(span.of(self.tree.text))),
            ExprKind::Apply { operator, args } => {
                self.application(operator, self.tree.args(args), usage)?
            }
        };
        Ok(self.program.push(form, span, first, usage, self.function))
    }

    fn application(
        &mut self,
        operator: ExprId,
        args: &[ExprId],
        usage: Usage,
    ) -> Result<Form, Diagnostic> {
        let malformed = |fault| Form::Malformed { fault, count: args.len() as u32 };
        Ok(match (self.tree.word(operator), args) {
            (Some("do"), _) => Form::Do(self.list(args, Usage::Discarded, usage)?),
            (Some("if"), &[test, then, otherwise]) => Form::If {
                test: self.node(test, Usage::Used)?,
                then: self.node(then, usage)?,
                otherwise: self.node(otherwise, usage)?,
            },
            (Some("if"), _) => malformed(Malformed::If),
            (Some("while"), &[test, body]) => Form::While {
                test: self.node(test, Usage::Used)?,
                body: self.node(body, Usage::Discarded)?,
            },
            (Some("while"), _) => malformed(Malformed::While),
            (Some("define"), &[target, value]) if let Some(name) = self.name(target) => {
                Form::Define { name, value: self.node(value, Usage::Used)? }
            }
            (Some("define"), _) => malformed(Malformed::Define),
            (Some("set"), &[target, value]) if let Some(name) = self.name(target) => {
                Form::Set { name, value: self.node(value, Usage::Used)? }
            }
            (Some("set"), _) => malformed(Malformed::Set),
            (Some("fun"), []) => malformed(Malformed::FunWithoutBody),
            (Some("fun"), [parameters @ .., body]) => {
                match parameters.iter().map(|&parameter| self.name(parameter)).collect() {
                    Some(parameters) => self.function(parameters, *body)?,
                    None => malformed(Malformed::FunParameter),
                }
            }
            _ => Form::Call {
                callee: self.node(operator, Usage::Used)?,
                args: self.list(args, Usage::Used, Usage::Used)?,
            },
        })
    }

    fn function(&mut self, parameters: Vec<Name>, body: ExprId) -> Result<Form, Diagnostic> {
        if self.function_depth > limits::BLOCK_NESTING {
            return Err(limits::blocks_too_deep(self.tree[body].span));
        }
        let parent = self.function;
        let id = self.program.open_function(parent, parameters);
        self.function = id;
        self.function_depth += 1;
        let body = self.node(body, Usage::Returned)?;
        self.function_depth -= 1;
        self.function = parent;
        Ok(self.program.close_function(id, body))
    }

    fn list(&mut self, items: &[ExprId], usage: Usage, last: Usage) -> Result<Slice, Diagnostic> {
        let first = self.pending.len();
        for (index, &item) in items.iter().enumerate() {
            let node = self.node(item, if index + 1 == items.len() { last } else { usage })?;
            self.pending.push(node);
        }
        Ok(Slice::take(&mut self.program.lists, &mut self.pending, first))
    }

    fn name(&mut self, expr: ExprId) -> Option<Name> {
        let symbol = self.program.symbols.intern(self.tree.word(expr)?);
        Some(Name { symbol, start: self.tree[expr].span.start })
    }
}
