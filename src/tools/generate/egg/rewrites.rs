//! Ways to shrink a program that rest on what Egg's forms mean.

use super::{Tree, apply, call, define};

#[rustfmt::skip]
const KNOWN_WORDS: &[&str] = &[
    "do", "if", "while", "define", "set", "fun", "true", "false", "+", "-", "*", "/", "==", "<", ">",
    "print", "array", "length", "element", "%", "<=", ">=", "!=", "floor", "sqrt", "random", "push",
    "pop", "dict", "put", "has", "keys", "send",
];

const NAMING_FORMS: [&str; 3] = ["define", "set", "fun"];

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
                rewrites.extend(unbound(&sequence([before, after].concat()), word, value));
                rewrites.extend(without_a_parameter(node, word, value));
            }
        }
    }
    if let Tree::Apply(parts) = node
        && let Some([parameters @ .., body]) = arguments_of(&parts[0], "fun")
        && parameters.len() + 1 == parts.len()
    {
        for (index, word) in parameters.iter().enumerate() {
            let (word, value) = (word.text().unwrap_or_default(), &parts[index + 1]);
            let (others, args) = (all_but(parameters, index), all_but(&parts[1..], index));
            for body in unbound(body, word, value).into_iter().chain([body.clone()]) {
                rewrites.extend(others.is_empty().then(|| body.clone()));
                rewrites.push(call(apply("fun", [&others[..], &[body]].concat()), args.clone()));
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

/// For a program that no single step shrinks: each binding in it, alone in a function, and then a
/// look at its word from outside or from a closure. That is all that most faults of scope need.
/// Likewise each call, with arguments that show their order.
pub fn excerpts(program: &Tree) -> Vec<Tree> {
    let (mut excerpts, mut unvisited) = (Vec::new(), vec![program]);
    let thunk = |body| apply("fun", [body]);
    while let Some(node) = unvisited.pop() {
        unvisited.extend(node.children());
        let parts = node.children();
        let print = |value| apply("print", [value]);
        if let [operator, _, _] = parts {
            excerpts.push(call(operator.clone(), [0, 1].map(Tree::atom).map(print)));
        }
        let (form, word) = match parts {
            [Tree::Atom(form), word @ Tree::Atom(_), _, ..] if NAMING_FORMS.contains(&&**form) => {
                (form, word)
            }
            _ => continue,
        };
        let closure = call(apply("fun", [word.clone(), thunk(word.clone())]), [Tree::atom(0)]);
        excerpts.extend([call(closure.clone(), []), print(call(closure, []))]);
        let binding = call(thunk(apply(form, [word.clone(), Tree::atom(0)])), []);
        let look = apply("do", [binding, print(word.clone())]);
        excerpts.extend(unbound(&look, &word.to_string(), word));
    }
    excerpts.retain(|excerpt| excerpt.size() < program.size());
    excerpts
}

/// Versions of `code` that do not need `word` to be bound to `value` first.
fn unbound(code: &Tree, word: &str, value: &Tree) -> Vec<Tree> {
    let inlined = replaced(code, word, value, &Tree::atom(word));
    let [truth, print, zero] = ["true", "print", "0"].map(Tree::atom);
    // A builtin is a variable that is there already.
    let mut versions =
        vec![replaced(code, word, &truth, &truth), replaced(code, word, &zero, &print)];
    versions.extend(with_call_outside(&inlined));
    versions.insert(0, inlined);
    versions
}

/// `fun(x, f())(1)` as `fun(x, f)(1)()`. Under wrong rules of scope, only one of them may fail.
fn with_call_outside(node: &Tree) -> Option<Tree> {
    let Tree::Apply(parts) = node else { return None };
    let Some([parameters @ .., Tree::Apply(inner)]) = arguments_of(&parts[0], "fun") else {
        return parts.iter().enumerate().find_map(|(index, part)| {
            Some(Tree::Apply(
                [&parts[..index], &[with_call_outside(part)?], &parts[index + 1..]].concat(),
            ))
        });
    };
    let maker = apply("fun", [parameters, &inner[..1]].concat());
    Some(call(call(maker, parts[1..].to_vec()), inner[1..].to_vec()))
}

/// Versions in which the function `word` lacks one parameter, and its calls lack that argument.
fn without_a_parameter(node: &Tree, word: &str, function: &Tree) -> Vec<Tree> {
    fn without(node: &Tree, word: &str, position: usize) -> Tree {
        let parts: Vec<_> = node.children().iter().map(|it| without(it, word, position)).collect();
        match (arguments_of(node, "define"), arguments_of(node, word)) {
            (Some([name, value]), _)
                if name.text() == Some(word) && arguments_of(value, "fun").is_some() =>
            {
                define(word, Tree::Apply(all_but(parts[2].children(), position)))
            }
            (_, Some(_)) => Tree::Apply(all_but(&parts, position)),
            _ => node.with_children(parts),
        }
    }
    let count = arguments_of(function, "fun").map_or(0, <[Tree]>::len);
    (1..count).map(|position| without(node, word, position)).collect()
}

/// The same program with the names `a`, `b`, `c` and so on, so that equal findings look equal.
pub fn with_short_names(program: &Tree) -> Tree {
    fn rename<'t>(node: &'t Tree, seen: &mut Vec<&'t str>) -> Tree {
        let is_name = |text: &&str| {
            !KNOWN_WORDS.contains(text)
                && !text.starts_with(['"', '#'])
                && !text.bytes().all(|it| it.is_ascii_digit())
        };
        let Some(word) = node.text().filter(is_name) else {
            return node.with_children(node.children().iter().map(|it| rename(it, seen)).collect());
        };
        let index = seen.iter().position(|&it| it == word).unwrap_or(seen.len());
        seen.extend((index == seen.len()).then_some(word));
        Tree::atom(('a'..='z').nth(index).map_or(format!("v{index}"), String::from))
    }
    rename(program, &mut Vec::new())
}

fn arguments_of<'t>(node: &'t Tree, operator: &str) -> Option<&'t [Tree]> {
    match node {
        Tree::Apply(parts) if parts[0].text() == Some(operator) => Some(&parts[1..]),
        _ => None,
    }
}

fn sequence(mut steps: Vec<Tree>) -> Tree {
    if steps.len() == 1 { steps.remove(0) } else { apply("do", steps) }
}

fn all_but(items: &[Tree], index: usize) -> Vec<Tree> {
    items.iter().enumerate().filter(|&(at, _)| at != index).map(|(_, it)| it.clone()).collect()
}

/// Replaces `word` with `read` where it is read, and with `name` where it is bound or set.
fn replaced(node: &Tree, word: &str, read: &Tree, name: &Tree) -> Tree {
    if node.text() == Some(word) {
        return read.clone();
    }
    let parts = node.children();
    let has_names = NAMING_FORMS.iter().any(|form| arguments_of(node, form).is_some());
    let part = |(index, part)| {
        let is_name = has_names && index + 1 < parts.len();
        replaced(part, word, if is_name { name } else { read }, name)
    };
    node.with_children(parts.iter().enumerate().map(part).collect())
}
