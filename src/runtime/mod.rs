//! The reference interpreters, which eggc is measured against. They share nothing with it.

pub const FILES: [(&str, &str); 3] = [
    ("egg.js", include_str!("egg.js")),
    ("seqalt.js", include_str!("seqalt.js")),
    ("messages.js", include_str!("messages.js")),
];
