//! The numbers of nodes, and what can be read from them.
//!
//! Nodes are numbered in the order in which their evaluation ends: children first, from left to
//! right. That is called post-order. This is `do(define(a, 1), print(a))`:
//!
//! ```text
//!             5 do
//!           ╱      ╲
//!   1 define a      4 call
//!        │          ╱    ╲
//!       0 1     2 print   3 a
//! ```
//!
//! Later stages lean on two things that follow.
//!
//! - Within one function a node's number is a point in time, loops aside. The `define` is done before
//!   `a` is read, since 1 < 3.
//! - A subtree is one unbroken [`Extent`] of numbers, which ends at its root. The call is 2 to 4. So
//!   "is `a` written inside the call?" is a binary search in the sorted list of writes.

index_vec::define_index_type! { pub struct NodeId = u32; }

impl NodeId {
    /// The node whose evaluation ends next. For a last child, that is its parent.
    pub fn next(self) -> Self {
        self + 1
    }

    /// The node whose evaluation has ended just before. For a parent, that is its last child.
    pub(super) fn previous(self) -> Self {
        self - 1
    }
}

/// The nodes from `first` to `last`, both included.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    pub first: NodeId,
    pub last: NodeId,
}

impl Extent {
    /// All that is evaluated once `node` is done, up to and including `last`.
    pub fn after(node: NodeId, last: NodeId) -> Self {
        Self { first: node.next(), last }
    }

    pub fn contains(self, node: NodeId) -> bool {
        self.first <= node && node <= self.last
    }

    /// Whether nothing is evaluated between `node` and these.
    pub fn directly_follows(self, node: NodeId) -> bool {
        self.first == node.next()
    }

    /// The part of a sorted list that lies in the extent.
    pub fn select(self, nodes: &[NodeId]) -> &[NodeId] {
        let from_first = &nodes[nodes.partition_point(|&node| node < self.first)..];
        &from_first[..from_first.partition_point(|&node| node <= self.last)]
    }

    /// Whether any node of a sorted list lies in the extent.
    pub fn has_any(self, nodes: &[NodeId]) -> bool {
        !self.select(nodes).is_empty()
    }
}
