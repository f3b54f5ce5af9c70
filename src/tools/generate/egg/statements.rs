//! Code that is there for its effects.

use super::sketches::SKETCHES;
use super::vocabulary::{Name, Type};
use super::{Generator, Tree, apply, define, extras};

impl Generator<'_> {
    pub(super) fn statement(&mut self, depth: u32) -> Tree {
        self.allowed(|this| this.any_statement(depth))
    }

    fn any_statement(&mut self, depth: u32) -> Tree {
        self.budget -= 1;
        let ty = self.any_type();
        let inner = depth.saturating_sub(1);
        let can_nest = depth > 0 && self.budget > 0;
        match self.rng.u32(..100) {
            0..30 if let Some(name) = self.name_of(ty) => self.define(&name, depth),
            30..40 if let Some(name) = self.readable(ty) => self.set(&name, depth),
            40..48 if can_nest => self.branch(inner, |this| this.block(inner)),
            48..54 if can_nest => self.while_loop(inner),
            54..62 if can_nest => self.idiom(inner),
            62..66 if can_nest => self.recursion(ty, inner),
            66..70 => self.expression(ty, depth),
            70..78 if let Some(call) = self.call_returning(Type::Number, inner) => call,
            78..82 => self.report(),
            82..88 if can_nest => self.sketch(SKETCHES, inner),
            88..91 if self.has_extras => self.change(inner),
            91..96 if self.has_extras && can_nest => self.sketch(extras::SKETCHES, inner),
            _ => {
                let ty = self.data_type();
                apply("print", [self.expression(ty, depth)])
            }
        }
    }

    pub(super) fn block(&mut self, depth: u32) -> Tree {
        match self.rng.u32(..4) {
            0 => self.statement(depth),
            count => apply("do", (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>()),
        }
    }

    pub(super) fn define(&mut self, name: &Name, depth: u32) -> Tree {
        let value = self.value_for(name, depth);
        self.bound.push(name.clone());
        define(name.word, value)
    }

    pub(super) fn set(&mut self, name: &Name, depth: u32) -> Tree {
        apply("set", [Tree::atom(name.word), self.value_for(name, depth)])
    }

    fn value_for(&mut self, name: &Name, depth: u32) -> Tree {
        let [a, b] = ["a", "b"].map(Tree::atom);
        match name.ty {
            // Any other function might use the very builtin that it replaces, and never return.
            Type::Function(_) if name.word == "print" => apply("fun", [a.clone(), a]),
            Type::Function(_) if name.is_builtin() && self.rng.bool() => {
                Tree::atom(self.pick(&["+", "-", "*"]))
            }
            Type::Function(_) if name.is_builtin() => {
                apply("fun", [a.clone(), b.clone(), apply("-", [b, a])])
            }
            Type::Function(rank) if self.chance(70) => self.function(rank, depth),
            ty => self.expression(ty, depth),
        }
    }

    /// Prints the variables, so that a wrong value does not go unseen.
    pub(super) fn report(&mut self) -> Tree {
        let can_call = self.rank > 0;
        let shown =
            self.pool.iter().filter(|name| self.bound.contains(name)).filter_map(|name| match name
                .ty
            {
                Type::Function(0) if can_call && !["if", "do", "fun"].contains(&name.word) => {
                    Some(apply(name.word, []))
                }
                ty => self.is_printable(ty).then(|| Tree::atom(name.word)),
            });
        if self.is_printable(Type::List) {
            apply("print", [apply("array", shown)])
        } else {
            apply("do", shown.map(|value| apply("print", [value])))
        }
    }

    /// A loop of a few rounds, or of none. Its value is `false`.
    pub(super) fn while_loop(&mut self, depth: u32) -> Tree {
        let counter = self.private("i");
        let start = define(&counter, Tree::atom(self.rng.u32(..4)));
        let count_down =
            apply(self.pick(&["define", "set"]), [Tree::atom(&counter), minus_one(&counter)]);
        let is_positive = apply("<", [Tree::atom(0), Tree::atom(&counter)]);
        let test = match self.rng.u32(..6) {
            0 => apply("do", [self.statement(depth), is_positive]),
            1 => {
                let other = self.apart(|this| this.expression(Type::Data, depth.min(1)));
                apply("if", [is_positive, other, apply("do", [])])
            }
            _ => is_positive,
        };
        let body = self.apart(|this| {
            this.counters.push(counter);
            this.block(depth)
        });
        apply("do", [start, apply("while", [test, apply("do", [body, count_down])])])
    }
}

pub(super) fn minus_one(word: &str) -> Tree {
    apply("-", [Tree::atom(word), Tree::atom(1)])
}
