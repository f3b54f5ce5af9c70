//! The program with its special forms recognised.
//!
//! Nodes are numbered in the order in which their evaluation ends: children first, from left to
//! right. Later stages lean on two consequences. Within one function a node's number is a point in
//! time, loops aside. And every subtree is one unbroken [`Extent`] of numbers.

mod builder;
mod malformed;
mod reader;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::egg::tables::Slice;
use crate::source::Span;

pub use builder::{Builder, Mark};
pub use malformed::Malformed;
pub use reader::read;
#[cfg(feature = "editor")]
pub use reader::read_leniently;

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
    Number,
    String,
    /// Only `-O` makes these two, which have no text. The words `true` and `false` are variables.
    Boolean(bool),
    Count(u32),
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

impl Form {
    /// Most nodes are, and most stages have little to do for them.
    pub fn is_atom(self) -> bool {
        matches!(
            self,
            Self::Number | Self::String | Self::Boolean(_) | Self::Count(_) | Self::Word(_)
        )
    }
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

    /// Those of a call; other nodes have none.
    pub fn arguments(&self, node: NodeId) -> &[NodeId] {
        match self[node].form {
            Form::Call { args, .. } => self.list(args),
            _ => &[],
        }
    }

    /// The value of a number literal, if it could be an index.
    pub fn literal_index(&self, node: NodeId) -> Option<usize> {
        matches!(self[node].form, Form::Number).then(|| self.source_of(node).parse().ok())?
    }

    /// The node that gives a `do` its value, however deep the `do`s go.
    pub fn last_step(&self, mut node: NodeId) -> NodeId {
        while matches!(self[node].form, Form::Do(items) if !self.list(items).is_empty()) {
            node -= 1;
        }
        node
    }

    /// The name that a function is defined under, if its `fun` is the value of a `define`.
    pub fn defined_name(&self, function: FunctionId) -> Option<Name> {
        match self[self[self.functions[function].node].parent].form {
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

    pub fn nodes_in(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        (self[node].first.raw()..=node.raw()).map(NodeId::from_raw)
    }

    /// Brings a small subtree into the processor's cache, before a walk from its root. Such a walk
    /// jumps about, and would wait for memory at every step.
    pub fn prefetch(&self, node: NodeId) {
        if self.size(node) <= 1000 {
            std::hint::black_box(self.nodes_in(node).fold(0, |any, it| any | self[it].span.start));
        }
    }

    /// The number of nodes in a subtree.
    pub fn size(&self, node: NodeId) -> usize {
        node.index() - self[node].first.index() + 1
    }

    /// The node's children, from last to first.
    pub fn children_backwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let first = self[node].first;
        let before = move |next: NodeId| (next > first).then(|| next - 1);
        std::iter::successors(before(node), move |&child| before(self[child].first))
    }

    /// Whether each node lies in a `while` of its own function.
    pub fn in_loops(&self) -> IndexVec<NodeId, bool> {
        let mut is_in_loop = index_vec::index_vec![false; self.nodes.len()];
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
#[derive(Clone, Default)]
pub struct Symbols<'t> {
    /// Those of the variables that `-O` has added.
    made_up: FxHashSet<Symbol>,
    /// A name for the builtin `<` that the program cannot have rebound, if `-O` needs one.
    pub less: Option<Symbol>,
    spellings: IndexVec<Symbol, &'t str>,
    by_spelling: FxHashMap<&'t str, Symbol>,
}

impl<'t> Symbols<'t> {
    fn intern(&mut self, word: &'t str) -> Symbol {
        *self.by_spelling.entry(word).or_insert_with(|| self.spellings.push(word))
    }

    /// A symbol that is spelt the same as another, but is a different name.
    pub fn twin(&mut self, symbol: Symbol, is_made_up: bool) -> Symbol {
        let twin = self.spellings.push(self.spellings[symbol]);
        self.made_up.extend((is_made_up || self.is_made_up(symbol)).then_some(twin));
        twin
    }

    pub fn made_up(&mut self, spelling: &'t str) -> Symbol {
        let symbol = self.spellings.push(spelling);
        self.made_up.insert(symbol);
        symbol
    }

    pub fn is_made_up(&self, symbol: Symbol) -> bool {
        self.made_up.contains(&symbol)
    }

    pub fn get(&self, word: &str) -> Option<Symbol> {
        self.by_spelling.get(word).copied()
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}
