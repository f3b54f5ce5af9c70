//! The program with its special forms recognised.
//!
//! Nodes are numbered in the order in which their evaluation ends: children first, from left to
//! right. Later stages lean on two consequences. Within one function a node's number is a point in
//! time, loops aside. And every subtree is one unbroken [`Extent`] of numbers.

mod build;
mod malformed;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::egg::syntax::Slice;
use crate::source::Span;

pub use build::build;
pub use malformed::Malformed;

index_vec::define_index_type! { pub struct NodeId = u32; }
index_vec::define_index_type! { pub struct FunctionId = u32; }
index_vec::define_index_type! { pub struct Symbol = u32; }

/// The words that make an application a special form.
pub const SPECIAL_FORMS: [&str; 6] = ["define", "set", "fun", "if", "while", "do"];

/// The program itself, which is treated as a function without parameters.
pub const MAIN: FunctionId = FunctionId::from_raw_unchecked(0);

pub struct Program<'t> {
    pub text: &'t str,
    pub nodes: IndexVec<NodeId, Node>,
    /// Each function comes before those inside it.
    pub functions: IndexVec<FunctionId, Function>,
    pub symbols: Symbols<'t>,
    pub comments: Vec<Span>,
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
    Number,
    String,
    Word(Symbol),
    Do(Slice),
    If {
        test: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    While {
        test: NodeId,
        body: NodeId,
    },
    Define {
        name: Name,
        value: NodeId,
    },
    Set {
        name: Name,
        value: NodeId,
    },
    Fun(FunctionId),
    Call {
        callee: NodeId,
        args: Slice,
    },
    /// A special form that throws when reached. Its `count` arguments never run, and are dropped.
    Malformed {
        fault: Malformed,
        count: u32,
    },
}

/// What becomes of a node's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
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

/// The nodes from `first` to `last`, both included.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    pub first: NodeId,
    pub last: NodeId,
}

impl Extent {
    pub fn contains(self, node: NodeId) -> bool {
        self.first <= node && node <= self.last
    }

    /// The part of a sorted list that lies in the extent.
    pub fn select(self, nodes: &[NodeId]) -> &[NodeId] {
        let from = &nodes[nodes.partition_point(|&node| node < self.first)..];
        &from[..from.partition_point(|&node| node <= self.last)]
    }

    /// Whether any node of a sorted list lies in the extent.
    pub fn has_any(self, nodes: &[NodeId]) -> bool {
        !self.select(nodes).is_empty()
    }
}

impl<'t> Program<'t> {
    pub fn list(&self, list: Slice) -> &[NodeId] {
        list.of(&self.lists)
    }

    pub fn parameters(&self, function: FunctionId) -> &[Name] {
        self.functions[function].parameters.of(&self.parameters)
    }

    /// The node and everything inside it.
    pub fn extent(&self, node: NodeId) -> Extent {
        Extent { first: self[node].first, last: node }
    }

    /// The node's children, from last to first.
    pub fn children_backwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let first = self[node].first;
        let before = move |next: NodeId| (next > first).then(|| next - 1);
        std::iter::successors(before(node), move |&child| before(self[child].first))
    }

    /// The name that a node reads, defines or sets.
    pub fn name(&self, node: NodeId) -> Option<Name> {
        match self[node].form {
            Form::Word(symbol) => Some(Name { symbol, start: self[node].span.start }),
            Form::Define { name, .. } | Form::Set { name, .. } => Some(name),
            _ => None,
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

/// Numbers the distinct words of a program.
#[derive(Default)]
pub struct Symbols<'t> {
    spellings: IndexVec<Symbol, &'t str>,
    by_spelling: FxHashMap<&'t str, Symbol>,
}

impl<'t> Symbols<'t> {
    fn intern(&mut self, word: &'t str) -> Symbol {
        *self.by_spelling.entry(word).or_insert_with(|| self.spellings.push(word))
    }

    pub fn get(&self, word: &str) -> Option<Symbol> {
        self.by_spelling.get(word).copied()
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}
