//! Lists that share one vector.

/// Where a list lies in that vector.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    /// Moves the items of `pending` from `first` on to the end of `store`.
    pub fn take<T>(store: &mut Vec<T>, pending: &mut Vec<T>, first: usize) -> Self {
        Self::add(store, pending.drain(first..))
    }

    pub fn add<T>(store: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = store.len() as u32;
        store.extend(items);
        Self { start, end: store.len() as u32 }
    }

    pub fn of<T>(self, store: &[T]) -> &[T] {
        &store[self.start as usize..self.end as usize]
    }
}
