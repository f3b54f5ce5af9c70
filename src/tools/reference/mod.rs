//! The reference interpreters, which eggc is measured against. They share nothing with it.

pub const EGG: &str = include_str!("egg.js");

pub const FILES: [(&str, &str); 2] = [("egg.js", EGG), ("seqalt.js", include_str!("seqalt.js"))];
