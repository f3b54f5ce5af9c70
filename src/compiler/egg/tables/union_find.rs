//! Union-find, also called disjoint sets: table indices in classes, which can be merged.

use index_vec::{Idx, IndexVec};

/// Each index points at a lower one of its class. The lowest, its *leader*, points at itself.
pub struct UnionFind<K: Idx> {
    parents: IndexVec<K, K>,
}

impl<K: Idx> UnionFind<K> {
    /// At first, each index is a class of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).map(K::from_usize).collect() }
    }

    pub fn union(&mut self, a: K, b: K) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// The leader of an index. Each step also halves the way there for the next search.
    fn find(&mut self, mut index: K) -> K {
        while self.parents[index] != index {
            let grandparent = self.parents[self.parents[index]];
            self.parents[index] = grandparent;
            index = grandparent;
        }
        index
    }

    /// The leader of every index.
    pub fn leaders(mut self) -> IndexVec<K, K> {
        self.parents.indices().map(|index| self.find(index)).collect()
    }
}
