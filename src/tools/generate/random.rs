//! Random choices that are the same for a seed whether `usize` has 32 bits or 64.

use std::ops::{Bound, RangeBounds};

pub struct Rng(fastrand::Rng);

impl Rng {
    pub fn with_seed(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn bool(&mut self) -> bool {
        self.0.bool()
    }

    pub fn u8(&mut self, range: impl RangeBounds<u8>) -> u8 {
        self.0.u8(range)
    }

    pub fn i32(&mut self, range: impl RangeBounds<i32>) -> i32 {
        self.0.i32(range)
    }

    pub fn u32(&mut self, range: impl RangeBounds<u32>) -> u32 {
        self.0.u32(range)
    }

    pub fn u64(&mut self, range: impl RangeBounds<u64>) -> u64 {
        self.0.u64(range)
    }

    pub fn usize(&mut self, range: impl RangeBounds<usize>) -> usize {
        let widened = |bound: Bound<&usize>| bound.map(|&end| end as u64);
        self.u64((widened(range.start_bound()), widened(range.end_bound()))) as usize
    }

    pub fn choice<I: IntoIterator<IntoIter: ExactSizeIterator>>(
        &mut self,
        items: I,
    ) -> Option<I::Item> {
        let mut items = items.into_iter();
        (items.len() > 0).then(|| items.nth(self.usize(..items.len())))?
    }

    /// Any `count` of the items, or all if there are no more.
    pub fn choose_multiple<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        count: usize,
    ) -> Vec<T> {
        let mut items = items.into_iter();
        let mut chosen: Vec<T> = items.by_ref().take(count).collect();
        for (index, item) in items.enumerate() {
            if let Some(place) = chosen.get_mut(self.usize(..count + index + 1)) {
                *place = item;
            }
        }
        chosen
    }
}
