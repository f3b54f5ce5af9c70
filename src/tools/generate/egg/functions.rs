//! Functions, calls and recursion.

use super::statements::minus_one;
use super::vocabulary::{SIGNATURES, Type};
use super::{Generator, Tree, apply, call, define};

impl Generator<'_> {
    pub(super) fn function(&mut self, rank: usize, depth: u32) -> Tree {
        let (types, result) = SIGNATURES[rank];
        if types == [Type::Number; 2] && self.chance(15) {
            return Tree::atom(self.pick(&["+", "-", "*"]));
        }
        self.apart(|this| {
            this.rank = rank;
            // A function that mentions nothing from outside can be lifted.
            let outside = this
                .chance(15)
                .then(|| (std::mem::take(&mut this.bound), std::mem::take(&mut this.counters)));
            let mut parts = this.parameters(types);
            parts.push(this.body(result, depth));
            if let Some(outside) = outside {
                (this.bound, this.counters) = outside;
            }
            apply("fun", parts)
        })
    }

    /// Two parameters may get one name.
    fn parameters(&mut self, types: &[Type]) -> Vec<Tree> {
        let parameter = |&ty: &Type| match self.name_of(ty) {
            Some(name) => {
                self.bound.push(name.clone());
                Tree::atom(name.word)
            }
            None => Tree::atom(self.private("unused")),
        };
        types.iter().map(parameter).collect()
    }

    fn body(&mut self, result: Type, depth: u32) -> Tree {
        if depth == 0 || self.chance(30) {
            return self.expression(result, depth.max(1));
        }
        apply("do", [self.block(depth - 1), self.expression(result, depth - 1)])
    }

    pub(super) fn call_returning(&mut self, ty: Type, depth: u32) -> Option<Tree> {
        let in_pool = |rank| self.pool.iter().any(|name| name.ty == Type::Function(rank));
        let ranks = (0..SIGNATURES.len().min(self.rank))
            .filter(|&rank| SIGNATURES[rank].1 == ty && in_pool(rank));
        let ranks: Vec<_> = ranks.collect();
        let rank = self.rng.choice(ranks)?;
        let callee = if self.chance(75) {
            self.leaf(Type::Function(rank))
        } else {
            self.expression(Type::Function(rank), depth)
        };
        let args = self.expressions(SIGNATURES[rank].0, depth);
        Some(self.call_with(callee, args))
    }

    /// `fun(a, …)(1)`, which opens a scope on the spot.
    pub(super) fn immediate_call(&mut self, ty: Type, depth: u32) -> Tree {
        // Now and then, more arguments than a stack frame should hold.
        let count = if self.chance(2) { self.rng.u32(12..22) } else { self.rng.u32(..3) };
        let types: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        let function = self.apart(|this| {
            let mut parts = this.parameters(&types);
            parts.push(this.body(ty, depth + 1));
            apply("fun", parts)
        });
        let args = self.expressions(&types, depth.min(1));
        self.call_with(function, args)
    }

    fn call_with(&mut self, mut callee: Tree, mut args: Vec<Tree>) -> Tree {
        if self.is_wild && self.chance(1) && args.pop().is_none_or(|_| self.rng.bool()) {
            args.extend([Tree::atom(1), apply("print", [Tree::atom(2)])]);
        }
        // A variable that is named like a special form can only be called in a roundabout way.
        if matches!(&callee, Tree::Atom(word) if ["if", "do", "fun"].contains(&word.as_str())) {
            callee = apply("do", [callee]);
        }
        call(callee, args)
    }

    /// Defines a function that calls itself a few times, mostly in tail position, and calls it.
    pub(super) fn recursion(&mut self, ty: Type, depth: u32) -> Tree {
        let (name, counter) = (self.private("again"), self.private("k"));
        let mut types: Vec<_> = (0..self.rng.u32(..4)).map(|_| self.any_type()).collect();
        if self.chance(30) {
            types.push(Type::Function(0));
        }
        let position = self.rng.usize(..=types.len());
        let call_to = |this: &mut Self, callee: Tree, count: Tree| {
            let mut args = this.expressions(&types, depth.min(2));
            args.insert(position, count);
            this.call_with(callee, args)
        };

        let function = self.apart(|this| {
            this.counters.push(counter.clone());
            let mut parts = this.parameters(&types);
            parts.insert(position, Tree::atom(&counter));
            let first = if this.rng.bool() { this.report() } else { this.block(depth) };
            let last = this.apart(|this| this.expression(ty, depth));
            let again =
                this.tail(ty, depth, &|this| call_to(this, Tree::atom(&name), minus_one(&counter)));
            parts.push(apply(
                "do",
                [
                    first,
                    if this.rng.bool() {
                        apply(
                            "if",
                            [apply("<", [Tree::atom(&counter), Tree::atom(1)]), last, again],
                        )
                    } else {
                        apply(
                            "if",
                            [apply("<", [Tree::atom(0), Tree::atom(&counter)]), again, last],
                        )
                    },
                ],
            ));
            apply("fun", parts)
        });

        let mut steps = vec![define(&name, function)];
        let mut callee = Tree::atom(&name);
        match self.rng.u32(..8) {
            0 => callee = apply("element", [apply("array", [callee]), Tree::atom(0)]),
            1 => steps.push(apply("print", [apply("==", [callee.clone(), callee.clone()])])),
            // The old function now calls a new one where it seems to call itself.
            2 if self.is_wild => {
                callee = Tree::atom(self.private("old"));
                steps.push(apply("define", [callee.clone(), Tree::atom(&name)]));
                let unused = (0..=types.len()).map(|_| Tree::atom("_"));
                let replacement = apply("fun", unused.chain([self.apart(|this| this.leaf(ty))]));
                steps.push(apply(self.pick(&["define", "set"]), [Tree::atom(&name), replacement]));
            }
            _ => {}
        }
        let count = Tree::atom(self.rng.u32(..4));
        steps.push(call_to(self, callee, count));
        apply("do", steps)
    }

    /// Code that ends in the recursive call, or nearly so.
    fn tail(&mut self, ty: Type, depth: u32, again: &dyn Fn(&mut Self) -> Tree) -> Tree {
        match self.rng.u32(..12) {
            0..2 if depth > 0 => self.branch(depth - 1, |this| {
                if this.chance(70) {
                    this.tail(ty, depth - 1, again)
                } else {
                    this.expression(ty, depth - 1)
                }
            }),
            2..4 if depth > 0 => {
                apply("do", [self.statement(depth - 1), self.tail(ty, depth - 1, again)])
            }
            4 => apply("do", [again(self), self.expression(ty, depth.min(1))]),
            5 if ty.is_data() => apply("print", [again(self)]),
            6 if self.chance(20) => {
                let call = self.apart(again);
                self.if_chain(ty, call)
            }
            _ => again(self),
        }
    }
}
