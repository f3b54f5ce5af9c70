//! Many short lists in one allocation, in the layout that is called compressed sparse rows.
//!
//! ```text
//! pairs    (0, a) (2, c) (0, b)
//! values   a b c
//! starts   0 2 2 3      key 0 has [a, b], key 1 has nothing, and key 2 has [c]
//! ```

use std::marker::PhantomData;

use index_vec::Idx;

/// A list of values for each key, where keys are table indices.
pub struct Groups<K, V> {
    /// Key `k` owns `values[starts[k]..starts[k + 1]]`. Without any values there are no starts.
    starts: Vec<u32>,
    values: Vec<V>,
    key: PhantomData<K>,
}

impl<K: Idx, V: Copy> Groups<K, V> {
    /// Groups `pairs` by key. Within a group the values keep their order.
    pub fn new(key_count: usize, pairs: Vec<(K, V)>) -> Self {
        let mut starts = vec![0_u32; if pairs.is_empty() { 0 } else { key_count + 1 }];
        for (key, _) in &pairs {
            starts[key.index()] += 1;
        }
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        // Each entry now holds its group's end. Filling backwards moves it to the start.
        let mut values: Vec<V> = pairs.iter().map(|&(_, value)| value).collect();
        for (key, value) in pairs.into_iter().rev() {
            starts[key.index()] -= 1;
            values[starts[key.index()] as usize] = value;
        }
        Self { starts, values, key: PhantomData }
    }
}

impl<K: Idx, V> std::ops::Index<K> for Groups<K, V> {
    type Output = [V];

    fn index(&self, key: K) -> &[V] {
        match self.starts.get(key.index()..key.index() + 2) {
            Some(&[start, end]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }
}
