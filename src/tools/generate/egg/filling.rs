//! Fills the gaps in a sketch.
//!
//! A word in capitals stands for random code of some kind, and `$word` for a new name.
//! `either(…)` is one of its arguments. `maybe(…)` and `seldom(…)` are their argument, or else `0`.

use super::mischief::host_function;
use super::vocabulary::Type;
use super::{Generator, Tree, apply};

impl Generator<'_> {
    pub(super) fn sketch(&mut self, sketches: &[&str], depth: u32) -> Tree {
        // The sketches count with `+`, and would not end if it were something else.
        if self.pool.iter().any(|name| name.is_builtin() && name.word != "print") {
            return self.block(depth);
        }
        let sketch = read(&mut self.pick(sketches));
        self.budget -= sketch.size() as i32 / 16;
        let suffix = self.private("");
        self.fill(&sketch, &suffix, depth.min(1))
    }

    fn fill(&mut self, sketch: &Tree, suffix: &str, depth: u32) -> Tree {
        let parts = match sketch {
            Tree::Atom(word) => return self.apart(|this| this.gap(word, suffix, depth)),
            _ => sketch.children(),
        };
        let chosen = match parts[0].text() {
            Some("either") => Some(&parts[self.rng.usize(1..parts.len())]),
            Some("maybe") => self.chance(50).then(|| &parts[1]),
            Some("seldom") => self.chance(25).then(|| &parts[1]),
            _ => return Tree::Apply(parts.iter().map(|it| self.fill(it, suffix, depth)).collect()),
        };
        chosen.map_or(Tree::atom(0), |part| self.fill(part, suffix, depth))
    }

    fn gap(&mut self, word: &str, suffix: &str, depth: u32) -> Tree {
        match word {
            "DIGIT" => Tree::atom(self.rng.u32(..6)),
            "INDEX" => Tree::atom(self.pick(&[0, 0, 0, 1, 1, 1, 2, 3])),
            "NUMBER" => self.expression(Type::Number, depth),
            "DATA" => self.expression(Type::Data, depth),
            "TEST" => self.expression(Type::Boolean, depth),
            "STEP" => self.statement(depth),
            "WRITE" => Tree::atom(self.pick(&["define", "set"])),
            "UNARY" if self.rank > 1 => self.expression(Type::Function(1), depth),
            "UNARY" => Tree::atom("print"),
            "BINARY" if self.rank > 3 && self.rng.bool() => self.leaf(Type::Function(3)),
            "BINARY" => Tree::atom(self.pick(&["+", "-", "*"])),
            "HOST" if self.is_wild => host_function(
                "return typeof f == 'function' ? f(1, 2) : Array.isArray(f) && Object.keys(f).join()",
            ),
            "HOST" => apply("fun", ["a", "0"].map(Tree::atom)),
            _ => {
                Tree::atom(word.strip_prefix('$').map_or(word.into(), |it| format!("{it}{suffix}")))
            }
        }
    }
}

/// Takes one expression off the front of a sketch, which is known to be well formed.
fn read(text: &mut &str) -> Tree {
    *text = text.trim_start();
    let length = match text.strip_prefix('"') {
        Some(rest) => rest.find('"').map(|end| end + 2),
        None => text.find(['(', ')', ',']),
    };
    let (token, rest) = text.split_at(length.unwrap_or(text.len()));
    let mut tree = Tree::atom(token);
    *text = rest;
    while take(text, '(') {
        let mut parts = vec![tree];
        while !take(text, ')') {
            parts.push(read(text));
            take(text, ',');
        }
        tree = Tree::Apply(parts);
    }
    tree
}

fn take(text: &mut &str, mark: char) -> bool {
    text.strip_prefix(mark).map(|rest| *text = rest).is_some()
}
