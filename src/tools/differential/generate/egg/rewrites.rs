//! Ways to shrink a program that rest on what Egg's forms mean.

use super::{Tree, apply, call};

/// Smaller programs that may well do the same.
pub fn rewrites(node: &Tree) -> Vec<Tree> {
    let mut rewrites = Vec::new();
    if let Some(steps) = arguments_of(node, "do") {
        for (index, step) in steps.iter().enumerate() {
            let (before, after) = (&steps[..index], &steps[index + 1..]);
            if let Some(inner) = arguments_of(step, "do") {
                rewrites.push(apply("do", [before, inner, after].concat()));
            }
            if let Some([Tree::Atom(word), value]) = arguments_of(step, "define") {
                let after: Vec<_> =
                    after.iter().map(|later| substituted(later, word, value)).collect();
                rewrites.push(apply("do", [before, &after].concat()));
            }
        }
    }
    // The body of any function within, by itself or run on the spot.
    let mut unvisited: Vec<&Tree> = node.children().iter().collect();
    while let Some(part) = unvisited.pop() {
        match arguments_of(part, "fun") {
            Some([.., body]) => {
                rewrites.extend([body.clone(), call(apply("fun", [body.clone()]), [])])
            }
            _ => unvisited.extend(part.children()),
        }
    }
    rewrites.retain(|rewrite| rewrite.size() < node.size());
    rewrites
}

fn arguments_of<'t>(node: &'t Tree, keyword: &str) -> Option<&'t [Tree]> {
    match node {
        Tree::Apply(parts) if matches!(&parts[0], Tree::Atom(word) if word == keyword) => {
            Some(&parts[1..])
        }
        _ => None,
    }
}

fn substituted(node: &Tree, word: &str, value: &Tree) -> Tree {
    match node {
        Tree::Atom(text) if text == word => value.clone(),
        _ => node.with_children(
            node.children().iter().map(|child| substituted(child, word, value)).collect(),
        ),
    }
}
