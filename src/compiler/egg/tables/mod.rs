//! Data structures that several stages keep their tables in.

mod groups;
mod slice;
mod union_find;

pub use groups::Groups;
pub use slice::Slice;
pub use union_find::UnionFind;
