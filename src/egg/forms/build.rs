//! Rewrites the syntax tree as forms.

use index_vec::IndexVec;

use super::{
    Form, Function, FunctionId, MAIN, Malformed, Name, Node, NodeId, Program, Symbols, Usage,
};
use crate::egg::syntax::{ExprId, ExprKind, Slice, Tree};
use crate::source::Diagnostic;
use crate::source::Span;
use crate::source::limits;

pub fn build(tree: Tree<'_>) -> Result<Program<'_>, Diagnostic> {
    let mut builder = Builder {
        program: Program {
            text: tree.text,
            nodes: IndexVec::with_capacity(tree.len() + 1),
            functions: IndexVec::new(),
            symbols: Symbols::default(),
            comments: Vec::new(),
            lists: Vec::new(),
            parameters: Vec::new(),
        },
        tree: &tree,
        function: MAIN,
        function_depth: 0,
        pending: Vec::new(),
    };
    let main = builder.function(Vec::new(), tree.root())?;
    builder.push(main, tree[tree.root()].span, NodeId::new(0), Usage::Used);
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
        Ok(self.push(form, span, first, usage))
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

    fn function(&mut self, mut parameters: Vec<Name>, body: ExprId) -> Result<Form, Diagnostic> {
        if self.function_depth > limits::BLOCK_NESTING {
            return Err(limits::blocks_too_deep(self.tree[body].span));
        }
        let parent = self.function;
        let parameters = Slice::take(&mut self.program.parameters, &mut parameters, 0);
        let unknown = NodeId::new(0);
        let function = Function { node: unknown, body: unknown, parent, parameters };
        let id = self.program.functions.push(function);

        self.function = id;
        self.function_depth += 1;
        let body = self.node(body, Usage::Returned)?;
        self.function_depth -= 1;
        self.function = parent;

        self.program.functions[id].body = body;
        self.program.functions[id].node = body + 1;
        Ok(Form::Fun(id))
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

    /// Adds a node whose subtree starts at `first`, and makes it its children's parent.
    fn push(&mut self, form: Form, span: Span, first: NodeId, usage: Usage) -> NodeId {
        let nodes = &mut self.program.nodes;
        let id = nodes.next_idx();
        let mut next = id;
        while next > first {
            nodes[next - 1].parent = id;
            next = nodes[next - 1].first;
        }
        nodes.push(Node { form, span, function: self.function, parent: id, usage, first })
    }
}
