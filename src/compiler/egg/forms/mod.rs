//! The program as a tree in which the special forms are recognised: its abstract syntax tree.
//!
//! The parser sees `define(x, 1)` and `f(x, 1)` alike, as a word that is applied to two arguments.
//! Here the first is a [`Form::Define`], whose `x` is a name to bind. The second is a [`Form::Call`],
//! whose `x` is a [`Form::Word`] to look up.
//!
//! All nodes lie in one table, and refer to each other by number. [`order`] explains those numbers.

mod builder;
mod malformed;
mod order;
mod reader;
mod symbols;
mod synthetic;

use index_vec::IndexVec;

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::syntax;
use crate::compiler::egg::tables::Slice;
use crate::compiler::imports::Graph;
use crate::compiler::source::Span;

pub use builder::Builder;
pub use malformed::Malformed;
pub use order::{Extent, NodeId};
pub use reader::{Words, read};
pub use symbols::{Meaning, Symbol, Symbols};
pub use synthetic::Synthetic;

index_vec::define_index_type! { pub struct FunctionId = u32; }

/// The words that make an application a special form.
pub const SPECIAL_FORMS: [&str; 6] = ["define", "set", "fun", "if", "while", "do"];

/// The program itself, which is treated as a function without parameters.
pub const MAIN: FunctionId = FunctionId::from_raw_unchecked(0);

pub struct Program<'t> {
    /// The files that it is made of, and all else that they import.
    pub graph: &'t Graph,
    /// That of all the files, joined.
    pub text: &'t str,
    pub nodes: IndexVec<NodeId, Node>,
    /// Each function comes before those inside it.
    pub functions: IndexVec<FunctionId, Function>,
    pub symbols: Symbols<'t>,
    pub comments: Vec<Span>,
    /// The `define`s and `set`s, and the `while`s, in order. These spare some stages a walk.
    pub writes: Vec<NodeId>,
    pub loops: Vec<NodeId>,
    lists: Vec<NodeId>,
    parameters: Vec<Name>,
}

pub struct Node {
    pub form: Form,
    pub span: Span,
    /// The function in whose scope the node is evaluated.
    pub function: FunctionId,
    /// The root is its own parent.
    pub parent: NodeId,
    pub usage: Usage,
    /// The lowest-numbered node of the subtree.
    first: NodeId,
}

#[derive(Clone, Copy)]
pub enum Form {
    /// `1` or `"a"`.
    Literal(Literal),
    /// `x`, which reads a variable. So do `true` and `false`.
    Word(Symbol),
    /// `do(a, b)`.
    Do(Slice),
    /// `if(test, then, otherwise)`.
    If { test: NodeId, then: NodeId, otherwise: NodeId },
    /// `while(test, body)`.
    While { test: NodeId, body: NodeId },
    /// `define(name, value)`.
    Define { name: Name, value: NodeId },
    /// `set(name, value)`.
    Set { name: Name, value: NodeId },
    /// `fun(a, b, body)`.
    Fun(FunctionId),
    /// `callee(a, b)`.
    Call { callee: NodeId, args: Slice },
    /// A special form that throws when reached, such as `if(a)`. Its `count` arguments never run,
    /// and are dropped.
    Malformed { fault: Malformed, count: u32 },
}

/// A number or a string has its value in the source, at the node's span.
#[derive(Clone, Copy)]
pub enum Literal {
    Number,
    String,
    Synthetic(Synthetic),
}

impl Form {
    /// Most nodes are, and most stages have little to do for them.
    pub fn is_atom(self) -> bool {
        matches!(self, Self::Literal(_) | Self::Word(_))
    }

    /// The builtin that this is without looking up any name.
    pub fn builtin(self) -> Option<Builtin> {
        match self {
            Self::Literal(Literal::Synthetic(Synthetic::Builtin(builtin))) => Some(builtin),
            _ => None,
        }
    }
}

/// What becomes of a node's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// Nothing looks at it, as with every step of a `do` but the last.
    Discarded,
    /// It is the value of the whole function: the node is in tail position.
    Returned,
    Used,
}

pub struct Function {
    /// The `fun` itself.
    pub node: NodeId,
    pub body: NodeId,
    /// The main function is its own parent.
    pub parent: FunctionId,
    parameters: Slice,
}

/// A word where it names a parameter, or the target of `define` or `set`.
#[derive(Clone, Copy)]
pub struct Name {
    pub symbol: Symbol,
    pub start: u32,
}

impl<'t> Program<'t> {
    pub fn list(&self, list: Slice) -> &[NodeId] {
        list.of(&self.lists)
    }

    /// Those of a call; other nodes have none.
    pub fn arguments(&self, node: NodeId) -> &[NodeId] {
        match self[node].form {
            Form::Call { args, .. } => self.list(args),
            _ => &[],
        }
    }

    /// The operator of a call.
    pub fn callee(&self, call: NodeId) -> NodeId {
        match self[call].form {
            Form::Call { callee, .. } => callee,
            _ => unreachable!("only a call has an operator"),
        }
    }

    /// The value that a `define` or a `set` writes.
    pub fn written_value(&self, write: NodeId) -> NodeId {
        match self[write].form {
            Form::Define { value, .. } | Form::Set { value, .. } => value,
            _ => unreachable!("only a `define` or a `set` writes"),
        }
    }

    pub fn body(&self, function: FunctionId) -> NodeId {
        self.functions[function].body
    }

    /// The `fun` of the main function, which holds all other nodes.
    pub fn root(&self) -> NodeId {
        self.functions[MAIN].node
    }

    /// The value of a number literal, if it could be an index.
    pub fn literal_index(&self, node: NodeId) -> Option<usize> {
        // Every machine gives the same answer, although its `usize` may have 32 bits.
        self.literal_integer(node)
            .and_then(|number| u32::try_from(number).ok())
            .map(|it| it as usize)
    }

    /// The value of a number literal, unless it is huge.
    pub fn literal_integer(&self, node: NodeId) -> Option<u64> {
        match self[node].form {
            Form::Literal(Literal::Number) => self.source_of(node).parse().ok(),
            _ => None,
        }
    }

    /// The value of a string literal.
    pub fn literal_text(&self, node: NodeId) -> Option<&'t str> {
        match self[node].form {
            Form::Literal(Literal::String) => Some(syntax::string_value(self.source_of(node))),
            _ => None,
        }
    }

    /// The node that gives a `do` its value, however deep the `do`s go.
    pub fn last_step(&self, mut node: NodeId) -> NodeId {
        while let Form::Do(steps) = self[node].form
            && let Some(&last) = self.list(steps).last()
        {
            node = last;
        }
        node
    }

    /// The name that a function is defined under, if its `fun` is the value of a `define`.
    pub fn defined_name(&self, function: FunctionId) -> Option<Name> {
        let fun = self.functions[function].node;
        match self[self[fun].parent].form {
            Form::Define { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn parameters(&self, function: FunctionId) -> &[Name] {
        self.functions[function].parameters.of(&self.parameters)
    }

    /// The node and everything inside it.
    pub fn extent(&self, node: NodeId) -> Extent {
        Extent { first: self[node].first, last: node }
    }

    /// A function's `fun` and everything inside it.
    pub fn function_extent(&self, function: FunctionId) -> Extent {
        self.extent(self.functions[function].node)
    }

    pub fn nodes_in(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        (self[node].first.raw()..=node.raw()).map(NodeId::from_raw)
    }

    /// The number of nodes in a subtree.
    pub fn size(&self, node: NodeId) -> usize {
        node.index() - self[node].first.index() + 1
    }

    /// The node's children, from last to first.
    pub fn children_backwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let first = self[node].first;
        // Each child ends just before the subtree of its right neighbour starts.
        let child_before = move |start: NodeId| (start > first).then(|| start.previous());
        std::iter::successors(child_before(node), move |&child| child_before(self[child].first))
    }

    /// Whether each node lies in a `while` of its own function.
    pub fn in_loops(&self) -> IndexVec<NodeId, bool> {
        let mut is_in_loop = index_vec::index_vec![false; self.nodes.len()];
        // Going backwards meets each parent before its children.
        for (id, node) in self.nodes.iter_enumerated().rev() {
            is_in_loop[id] = match self[node.parent].form {
                Form::While { .. } => true,
                Form::Fun(_) => false,
                _ => is_in_loop[node.parent],
            };
        }
        is_in_loop
    }

    /// The name that a node reads, defines or sets.
    pub fn name(&self, node: NodeId) -> Option<Name> {
        match self[node].form {
            Form::Word(symbol) => Some(Name { symbol, start: self[node].span.start }),
            Form::Define { name, .. } | Form::Set { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The index of the file that an offset of the text lies in.
    pub fn file_at(&self, offset: u32) -> usize {
        self.graph.sources.index_at(offset)
    }

    /// Whether a name stands in the program's own file, rather than in one that it imports.
    pub fn is_in_main_file(&self, name: Name) -> bool {
        self.file_at(name.start) + 1 == self.graph.files.len()
    }

    /// The expression that each file consists of, in order.
    pub fn files(&self) -> &[NodeId] {
        let body = &self.functions[MAIN].body;
        match self[*body].form {
            Form::Do(files) if self.graph.files.len() > 1 => self.list(files),
            _ => std::slice::from_ref(body),
        }
    }

    pub fn spelling(&self, symbol: Symbol) -> &'t str {
        self.symbols.spellings[symbol]
    }

    pub fn name_span(&self, name: Name) -> Span {
        Span { start: name.start, end: name.start + self.spelling(name.symbol).len() as u32 }
    }

    pub fn source_of(&self, node: NodeId) -> &'t str {
        self[node].span.of(self.text)
    }

    /// The application whose operator is this node, if there is one, and its arguments.
    pub fn call_of(&self, callee: NodeId) -> Option<(NodeId, &[NodeId])> {
        let call = self[callee].parent;
        match self[call].form {
            Form::Call { callee: operator, args } if operator == callee => {
                Some((call, self.list(args)))
            }
            _ => None,
        }
    }
}

impl std::ops::Index<NodeId> for Program<'_> {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}
