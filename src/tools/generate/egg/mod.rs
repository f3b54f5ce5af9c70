//! Generates Egg programs.
//!
//! Every name in a small pool has a type, and keeps it in all scopes. So names collide all the
//! time, yet programs mostly run to their end. A *tame* program reads only names that are sure to
//! be bound. A *wild* one reads any, and now and then breaks the rules on purpose.
//!
//! Programs end because loops and recursions count down a name of their own, and because a function
//! calls only functions of a lower rank.

mod extras;
mod features;
mod filling;
mod functions;
mod idioms;
mod mischief;
mod rewrites;
mod sketches;
mod statements;
mod vocabulary;

use super::random::Rng;

use super::tree::Tree;
use vocabulary::{Name, STRINGS, Type};

pub use features::Feature;
pub use rewrites::{excerpts, rewrites, with_short_names};

/// The most compound nodes that a program is meant to have.
const FULL_SIZE: i32 = 160;

const COMMENTS: [&str; 4] = ["# note\n", "#\n", "# a, (b \"\n", "# one\n  # two)\n"];

/// What kind of program to generate.
pub struct Recipe<'a> {
    pub is_wild: bool,
    pub size: i32,
    /// The program's text is free of these. Its run mostly is.
    pub without: &'a [Feature],
    pub has_extras: bool,
}

impl Recipe<'_> {
    /// A large program in plain Egg.
    pub fn full_size(is_wild: bool) -> Self {
        Self { is_wild, size: FULL_SIZE, without: &[], has_extras: false }
    }
}

pub fn program(rng: &mut Rng, recipe: &Recipe) -> Tree {
    let &Recipe { is_wild, size, without, has_extras } = recipe;
    let is_wild = is_wild && !without.contains(&Feature::Errors);
    let mut generator = Generator {
        pool: vocabulary::pool(rng, is_wild, has_extras),
        budget: rng.i32(size / 8..size),
        rng,
        is_wild,
        without,
        has_extras,
        bound: Vec::new(),
        counters: Vec::new(),
        next_private: 0,
        rank: usize::MAX,
    };
    let pool = std::mem::take(&mut generator.pool).into_iter();
    generator.pool = pool.filter(|it| generator.has(it.ty) && generator.allows(it.word)).collect();
    generator.program()
}

/// Gathers the first steps of a program into `count` steps, each of which can then be a file of its own.
pub fn split_into_files(program: &Tree, count: usize, rng: &mut Rng) -> Tree {
    let (mut files, mut rest) = (Vec::new(), &program.children()[1..]);
    for _ in 0..count {
        let (first, later) = rest.split_at(rng.usize(..rest.len()));
        files.push(apply("do", first.to_vec()));
        rest = later;
    }
    apply("do", [&files, rest].concat())
}

/// Puts comments before a few of the tokens.
pub fn commented(tree: &Tree, rng: &mut Rng) -> Tree {
    match tree {
        Tree::Atom(text) if rng.u8(..10) == 0 => {
            Tree::atom(format!("{}{text}", COMMENTS[rng.usize(..COMMENTS.len())]))
        }
        _ => tree.with_children(tree.children().iter().map(|it| commented(it, rng)).collect()),
    }
}

struct Generator<'r> {
    rng: &'r mut Rng,
    is_wild: bool,
    without: &'r [Feature],
    has_extras: bool,
    pool: Vec<Name>,
    /// The names that are sure to be bound here.
    bound: Vec<Name>,
    /// The counters of the enclosing loops and recursions, which may be read but not written.
    counters: Vec<String>,
    next_private: usize,
    /// Only functions of a lower rank may be called here.
    rank: usize,
    /// How many more compound nodes to make.
    budget: i32,
}

fn apply(operator: &str, args: impl IntoIterator<Item = Tree>) -> Tree {
    call(Tree::atom(operator), args)
}

fn call(operator: Tree, args: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::Apply(std::iter::once(operator).chain(args).collect())
}

fn define(word: &str, value: Tree) -> Tree {
    apply("define", [Tree::atom(word), value])
}

impl Generator<'_> {
    fn program(&mut self) -> Tree {
        let mut steps = Vec::new();
        // A wild program reads any name, so it starts by defining them all, tamely.
        let is_wild = std::mem::take(&mut self.is_wild);
        let builtins = self.pool.extract_if(.., |name| name.is_builtin()).collect::<Vec<_>>();
        for name in self.pool.clone() {
            if self.chance(if is_wild { 98 } else { 40 }) {
                steps.push(self.allowed(|this| this.define(&name, 0)));
            }
        }
        self.is_wild = is_wild;
        self.pool.extend(builtins);
        if self.chance(25) {
            steps.push(self.allowed(|this| this.sketch(sketches::SCOPES, 0)));
        }
        while self.budget > 0 {
            steps.push(self.statement(4));
        }
        steps.push(self.report());
        let ty = self.any_type();
        steps.push(self.expression(ty, 2));
        apply("do", steps)
    }

    fn expression(&mut self, ty: Type, depth: u32) -> Tree {
        let ty = if self.has(ty) || !ty.is_data() { ty } else { Type::Number };
        self.allowed(|this| this.any_expression(ty, depth))
    }

    fn any_expression(&mut self, ty: Type, depth: u32) -> Tree {
        if self.is_wild && self.rng.u32(..150) == 0 {
            return self.mischief(ty, depth);
        }
        if depth == 0 || self.budget <= 0 || self.chance(25) {
            return self.leaf(ty);
        }
        self.budget -= 1;
        let depth = depth - 1;
        match self.rng.u32(..100) {
            0..12 => self.branch(depth, |this| this.expression(ty, depth)),
            12..22 => apply("do", [self.statement(depth), self.expression(ty, depth)]),
            22..28 if let Some(name) = self.name_of(ty) => self.define(&name, depth),
            28..33 if let Some(name) = self.readable(ty) => self.set(&name, depth),
            33..37 if self.is_printable(ty) => apply("print", [self.expression(ty, depth)]),
            37..40 => {
                apply("element", [apply("array", [self.expression(ty, depth)]), Tree::atom(0)])
            }
            40..62 if let Some(call) = self.call_returning(ty, depth) => call,
            62..66 => self.immediate_call(ty, depth),
            66..69 => self.recursion(ty, depth),
            69 if self.chance(15) => self.tower(ty, depth),
            _ => self.compound(ty, depth),
        }
    }

    /// An expression that only values of this type can be made by.
    fn compound(&mut self, ty: Type, depth: u32) -> Tree {
        if self.has_extras
            && self.chance(35)
            && let Some(extra) = self.extra(ty, depth)
        {
            return extra;
        }
        match (ty, self.rng.u32(..10)) {
            (Type::Number, 0) => {
                let is_text = self.rng.bool() && !self.is_portable();
                apply(
                    "length",
                    [self.expression(if is_text { Type::Text } else { Type::List }, depth)],
                )
            }
            (Type::Number, _) => self.operation(&["+", "+", "-", "*", "/"], [ty, ty], depth),
            (Type::Text, _) => {
                let other = self.data_type();
                let operands = self.pick(&[[ty, other], [other, ty]]);
                self.operation(&["+"], operands, depth)
            }
            (Type::Boolean, 0) => self.while_loop(depth),
            (Type::Boolean, 4..=5) => {
                let mut parts = self.expressions(&[ty], depth);
                parts.push(self.apart(|this| this.expression(ty, depth)));
                parts.insert(self.rng.usize(1..=2), Tree::atom(self.rng.bool()));
                apply("if", parts)
            }
            (Type::Boolean, 1..=2) => {
                let operands = [self.data_type(), self.data_type()];
                self.operation(&["==", "==", "<", ">"], operands, depth)
            }
            (Type::Boolean, 3) => {
                let ty = self.any_type();
                self.operation(&["=="], [ty, ty], depth)
            }
            (Type::Boolean, _) => self.operation(&["<", ">", "=="], [Type::Number; 2], depth),
            (Type::List, _) => {
                let types: Vec<_> = (0..self.rng.u32(..4)).map(|_| self.data_type()).collect();
                apply("array", self.expressions(&types, depth))
            }
            (Type::Data, 0) => self.operation(&["element"], [Type::List, Type::Number], depth),
            (Type::Data, 1) => self.operation(&["+", "+", "-"], [ty, ty], depth),
            (Type::Data, _) => {
                let ty = self.data_type();
                self.expression(ty, depth)
            }
            (Type::Function(rank), _) => self.function(rank, depth),
        }
    }

    fn leaf(&mut self, ty: Type) -> Tree {
        if ty == Type::Number
            && self.chance(20)
            && let Some(counter) = self.rng.choice(&self.counters)
        {
            return Tree::atom(counter);
        }
        if self.chance(75)
            && let Some(name) = self.readable(ty)
        {
            return Tree::atom(name.word);
        }
        match ty {
            Type::Number if self.chance(2) && !self.is_portable() => {
                Tree::atom(self.pick(&["007", "4294967296", "1000000000000000000000"]))
            }
            Type::Number if self.chance(3) => apply("/", [0, 0].map(Tree::atom)),
            Type::Number => Tree::atom(self.rng.u32(..10)),
            Type::Text if self.is_wild && self.chance(30) => {
                Tree::atom(format!("\"{}\"", self.pick(STRINGS)))
            }
            Type::Text => Tree::atom(format!("\"{}\"", self.pick(&["", "0", "1", "s", "egg"]))),
            Type::Boolean => Tree::atom(self.rng.bool()),
            Type::List => apply("array", (0..self.rng.u32(..3)).map(Tree::atom)),
            Type::Data => {
                let ty = self.pick(&[Type::Number, Type::Text, Type::Boolean]);
                self.leaf(ty)
            }
            Type::Function(rank) => self.function(rank, 0),
        }
    }

    fn operation(&mut self, operators: &[&str], operands: [Type; 2], depth: u32) -> Tree {
        apply(self.pick(operators), self.expressions(&operands, depth))
    }

    fn expressions(&mut self, types: &[Type], depth: u32) -> Vec<Tree> {
        types.iter().map(|&ty| self.expression(ty, depth)).collect()
    }

    /// An `if`, after which a name is bound if both branches bound it.
    fn branch(&mut self, depth: u32, mut arm: impl FnMut(&mut Self) -> Tree) -> Tree {
        let test_type = if self.chance(75) { Type::Boolean } else { Type::Data };
        let test = self.expression(test_type, depth.min(2));
        let before = self.bound.len();
        let then = arm(self);
        let by_then = self.bound.split_off(before);
        let otherwise = arm(self);
        let by_otherwise = self.bound.split_off(before);
        self.bound.extend(by_then.into_iter().filter(|name| by_otherwise.contains(name)));
        apply("if", [test, then, otherwise])
    }

    /// Generates code that may not run, and forgets the names that it binds.
    fn apart<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        let (bound, counters, rank) = (self.bound.len(), self.counters.len(), self.rank);
        let code = generate(self);
        self.bound.truncate(bound);
        self.counters.truncate(counters);
        self.rank = rank;
        code
    }

    fn name_of(&mut self, ty: Type) -> Option<Name> {
        let fitting: Vec<_> = self.pool.iter().filter(|name| name.ty == ty).collect();
        self.rng.choice(fitting).cloned()
    }

    fn readable(&mut self, ty: Type) -> Option<Name> {
        let names = if self.is_wild && self.chance(50) { &self.pool } else { &self.bound };
        let fitting: Vec<_> = names.iter().filter(|name| name.ty == ty).collect();
        self.rng.choice(fitting).cloned()
    }

    /// A name that is in no pool.
    fn private(&mut self, stem: &str) -> String {
        self.next_private += 1;
        format!("{stem}{}", self.next_private)
    }

    fn data_type(&mut self) -> Type {
        let ty = self.pick(&[
            Type::Number,
            Type::Number,
            Type::Text,
            Type::Boolean,
            Type::List,
            Type::Data,
        ]);
        if self.is_printable(ty) { ty } else { Type::Number }
    }

    fn any_type(&mut self) -> Type {
        let index = self.rng.usize(..self.pool.len());
        self.pool[index].ty
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }
}
