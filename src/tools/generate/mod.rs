//! Random programs.

pub mod egg;
pub mod mutate;
pub mod random;
pub mod seqalt;
pub mod tree;
