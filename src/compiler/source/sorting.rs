//! One sort for every kind of item.
//!
//! The standard sorts are compiled anew for each kind of item and key, at about 5 kB each, and a page has to
//! download them all. `sort_by_cached_key` sorts only the keys, so calls with one type of key share their code.

/// Items with the same number keep their order.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> usize) {
    items.sort_by_cached_key(number);
}
