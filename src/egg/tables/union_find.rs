//! Table indices in disjoint classes, which can be merged.

use index_vec::{Idx, IndexVec};

pub struct Partition<K: Idx>(IndexVec<K, K>);

impl<K: Idx> Partition<K> {
    pub fn new(count: usize) -> Self {
        Self((0..count).map(K::from_usize).collect())
    }

    pub fn merge(&mut self, a: K, b: K) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }

    fn leader(&mut self, mut key: K) -> K {
        while self.0[key] != key {
            self.0[key] = self.0[self.0[key]];
            key = self.0[key];
        }
        key
    }

    /// For each index, the lowest of its class.
    pub fn leaders(mut self) -> IndexVec<K, K> {
        self.0.indices().map(|key| self.leader(key)).collect()
    }
}
