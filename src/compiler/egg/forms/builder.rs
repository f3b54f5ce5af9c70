//! Builds a program children first, as a stack machine would evaluate it.
//!
//! A node that has no parent yet is *loose*. Each step takes its children from the end of the loose
//! nodes, and leaves the new node there.

use index_vec::IndexVec;

use super::{
    Form, Function, FunctionId, MAIN, Name, Node, NodeId, Program, Symbol, Symbols, Usage,
};
use crate::compiler::egg::tables::Slice;
use crate::compiler::imports::Graph;
use crate::compiler::source::Span;

pub struct Builder<'t> {
    program: Program<'t>,
    loose: Vec<NodeId>,
    /// The innermost function that is open.
    function: FunctionId,
}

/// The point at which a node's children start.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl<'t> Builder<'t> {
    /// Starts in the main function, with room for about this many nodes.
    pub fn new(graph: &'t Graph, symbols: Symbols<'t>, node_count: usize) -> Self {
        let program = Program {
            graph,
            text: graph.sources.text(),
            nodes: IndexVec::with_capacity(node_count),
            functions: IndexVec::new(),
            symbols,
            comments: Vec::new(),
            writes: Vec::new(),
            loops: Vec::new(),
            lists: Vec::new(),
            parameters: Vec::new(),
        };
        let mut builder = Self { program, loose: Vec::new(), function: MAIN };
        builder.open_function();
        builder
    }

    /// The one loose node is the program.
    pub fn finish(mut self, comments: Vec<Span>) -> Program<'t> {
        self.close_function(self.program[self.loose[0]].span, []);
        Program { comments, ..self.program }
    }

    pub fn symbols(&mut self) -> &mut Symbols<'t> {
        &mut self.program.symbols
    }

    /// All that has been built so far.
    pub fn so_far(&self) -> &Program<'t> {
        &self.program
    }

    pub fn node_count(&self) -> usize {
        self.program.nodes.len()
    }

    pub fn mark(&self) -> Mark {
        Mark(self.loose.len())
    }

    /// Any form without children. The span of a literal also gives its value.
    pub fn leaf(&mut self, span: Span, form: Form) {
        self.push(span, form, self.program.nodes.next_idx());
    }

    pub fn word(&mut self, span: Span, symbol: Symbol) {
        self.leaf(span, Form::Word(symbol));
    }

    pub fn steps(&mut self, span: Span, start: Mark) {
        let last = self.loose.len().saturating_sub(1);
        for index in start.0..last {
            self.set_usage(self.loose[index], Usage::Discarded);
        }
        let first = self.first_since(start);
        let steps = Slice::take(&mut self.program.lists, &mut self.loose, start.0);
        self.push(span, Form::Do(steps), first);
    }

    pub fn branch(&mut self, span: Span) {
        let [test, then, otherwise] = self.take();
        self.push(span, Form::If { test, then, otherwise }, self.program[test].first);
    }

    pub fn repeat(&mut self, span: Span) {
        let [test, body] = self.take();
        self.set_usage(body, Usage::Discarded);
        self.push(span, Form::While { test, body }, self.program[test].first);
    }

    pub fn define(&mut self, span: Span, name: Name) {
        let [value] = self.take();
        self.push(span, Form::Define { name, value }, self.program[value].first);
    }

    pub fn set(&mut self, span: Span, name: Name) {
        let [value] = self.take();
        self.push(span, Form::Set { name, value }, self.program[value].first);
    }

    /// The operator is the node before `start`.
    pub fn call(&mut self, span: Span, start: Mark) {
        let args = Slice::take(&mut self.program.lists, &mut self.loose, start.0);
        let [callee] = self.take();
        self.push(span, Form::Call { callee, args }, self.program[callee].first);
    }

    /// The next node is the body of a new function.
    pub fn open_function(&mut self) {
        // `close_function` fills in all but the parent.
        let unknown = NodeId::new(0);
        let function = Function {
            node: unknown,
            body: unknown,
            parent: self.function,
            parameters: Slice::default(),
        };
        self.function = self.program.functions.push(function);
    }

    pub fn close_function(&mut self, span: Span, parameters: impl IntoIterator<Item = Name>) {
        let [body] = self.take();
        let id = self.function;
        self.set_usage(body, Usage::Returned);
        let parameters = Slice::add(&mut self.program.parameters, parameters);
        self.function = self.program.functions[id].parent;
        self.program.functions[id] =
            Function { node: body.next(), body, parent: self.function, parameters };
        self.push(span, Form::Fun(id), self.program[body].first);
    }

    fn take<const COUNT: usize>(&mut self) -> [NodeId; COUNT] {
        let children = *self.loose.last_chunk().expect("its children come first");
        self.loose.truncate(self.loose.len() - COUNT);
        children
    }

    /// The lowest-numbered node that has been made since `start`.
    fn first_since(&self, start: Mark) -> NodeId {
        match self.loose.get(start.0) {
            Some(&oldest) => self.program[oldest].first,
            None => self.program.nodes.next_idx(),
        }
    }

    /// Adds a node whose subtree starts at `first`, and makes it its children's parent.
    #[inline(always)]
    fn push(&mut self, span: Span, form: Form, first: NodeId) {
        let nodes = &mut self.program.nodes;
        let id = nodes.next_idx();
        let mut start = id;
        while start > first {
            let child = &mut nodes[start.previous()];
            child.parent = id;
            start = child.first;
        }
        match form {
            Form::Define { .. } | Form::Set { .. } => self.program.writes.push(id),
            Form::While { .. } => self.program.loops.push(id),
            _ => {}
        }
        nodes.push(Node {
            form,
            span,
            function: self.function,
            parent: id,
            usage: Usage::Used,
            first,
        });
        self.loose.push(id);
    }

    /// Also of the nodes that give this one its value. No node changes twice.
    fn set_usage(&mut self, node: NodeId, usage: Usage) {
        self.program.nodes[node].usage = usage;
        match self.program[node].form {
            Form::Do(steps) if let Some(&last) = self.program.list(steps).last() => {
                self.set_usage(last, usage);
            }
            Form::If { then, otherwise, .. } => {
                self.set_usage(then, usage);
                self.set_usage(otherwise, usage);
            }
            _ => {}
        }
    }
}
