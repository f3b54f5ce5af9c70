//! Code that is there for its effects.

use super::vocabulary::{Name, Type};
use super::{Generator, Tree, apply, define};

impl Generator<'_> {
    pub(super) fn statement(&mut self, depth: u32) -> Tree {
        self.budget -= 1;
        let ty = self.any_type();
        let inner = depth.saturating_sub(1);
        let can_nest = depth > 0 && self.budget > 0;
        match self.rng.u32(..100) {
            0..30 if let Some(name) = self.name_of(ty) => self.define(&name, depth),
            30..40 if let Some(name) = self.readable(ty) => self.set(&name, depth),
            40..50 if can_nest => self.branch(inner, |this| this.block(inner)),
            50..57 if can_nest => self.while_loop(inner),
            57..62 if can_nest => self.late_definition(inner),
            62..66 if can_nest => self.recursion(ty, inner),
            66..70 => self.expression(ty, depth),
            70..78 if let Some(call) = self.call_returning(Type::Number, inner) => call,
            78..82 => self.report(),
            82 if self.chance(10) => self.crowd(),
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
                ty => ty.is_data().then(|| Tree::atom(name.word)),
            });
        apply("print", [apply("array", shown)])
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

    /// A closure, and only then a variable that it uses. A wild program may call it in between.
    fn late_definition(&mut self, depth: u32) -> Tree {
        let ty = self.pick(&[Type::Number, Type::Number, Type::Function(0)]);
        let Some(late) = self.name_of(ty).filter(|_| self.rank > 0) else {
            return self.block(depth);
        };
        let usage = match ty {
            Type::Number if self.chance(25) => {
                apply("set", [Tree::atom(late.word), Tree::atom(self.rng.u32(..10))])
            }
            Type::Number => Tree::atom(late.word),
            _ => super::call(apply("do", [Tree::atom(late.word)]), []),
        };
        let (early, relay) = (self.private("early"), self.private("relay"));
        let mut steps = vec![define(&early, apply("fun", [usage]))];
        let mut entry = apply(&early, []);
        match self.rng.u32(..6) {
            0 => steps.insert(
                self.rng.usize(..2),
                define(&relay, apply("fun", [std::mem::replace(&mut entry, apply(&relay, []))])),
            ),
            1 => {
                let holder = steps.remove(0);
                steps.push(define(&relay, apply("array", [holder])));
                entry = super::call(apply("element", [Tree::atom(&relay), Tree::atom(0)]), []);
            }
            _ => {}
        }
        if self.chance(40) {
            steps.push(self.statement(depth));
        }
        if self.bound.contains(&late) && self.chance(50) {
            steps.push(apply("print", [entry.clone()]));
        }
        steps.extend([self.define(&late, depth.min(1)), apply("print", [entry])]);
        apply("do", steps)
    }

    /// More variables than fit a stack frame, and more functions in one than the analysis tracks.
    fn crowd(&mut self) -> Tree {
        let holder = self.private("holder");
        let steps = (0..60).flat_map(|value| {
            let function = define(
                &holder,
                apply(
                    "fun",
                    [
                        Tree::atom("n"),
                        apply("if", [Tree::atom("n"), Tree::atom(value), Tree::atom("n")]),
                    ],
                ),
            );
            [function, define(&self.private("v"), apply(&holder, [Tree::atom(value)]))]
        });
        apply("do", steps.collect::<Vec<_>>())
    }
}

pub(super) fn minus_one(word: &str) -> Tree {
    apply("-", [Tree::atom(word), Tree::atom(1)])
}
