//! Patterns that need several things to line up, which chance alone too seldom arranges.

use super::vocabulary::{Name, Type};
use super::{Generator, Tree, apply, call, define};

fn print(value: Tree) -> Tree {
    apply("print", [value])
}

fn thunk(body: Tree) -> Tree {
    apply("fun", [body])
}

impl Generator<'_> {
    pub(super) fn idiom(&mut self, depth: u32) -> Tree {
        let Some(number) = self.name_of(Type::Number) else { return self.block(depth) };
        match self.rng.u32(..50) {
            0 => self.crowd(),
            1..7 => self.twins(),
            7..14 => self.closure_from_loop(depth),
            14..22 => self.late_reader(&number, depth),
            22..28 => self.overtaken_operand(&number, depth),
            _ => self.late_definition(depth),
        }
    }

    /// Two closures from one `fun` that captures nothing, which must still be unequal.
    fn twins(&mut self) -> Tree {
        let maker = self.private("maker");
        let made = || apply(&maker, []);
        let compare = if self.rng.bool() {
            Tree::atom("==")
        } else {
            apply(
                "fun",
                [Tree::atom("l"), Tree::atom("r"), apply("==", ["l", "r"].map(Tree::atom))],
            )
        };
        let definition = define(&maker, thunk(thunk(Tree::atom(self.rng.u32(..10)))));
        apply("do", [definition, print(call(made(), [])), print(call(compare, [made(), made()]))])
    }

    /// A closure from a loop's first round, which must see what later rounds define.
    fn closure_from_loop(&mut self, depth: u32) -> Tree {
        let [counter, inner, kept] = ["i", "inner", "kept"].map(|stem| self.private(stem));
        let is_first = apply("<", [Tree::atom(2), Tree::atom(&counter)]);
        let round = [
            define(&inner, Tree::atom(&counter)),
            apply("if", [is_first, define(&kept, thunk(Tree::atom(&inner))), Tree::atom(0)]),
            self.apart(|this| this.statement(depth)),
            define(&counter, super::statements::minus_one(&counter)),
        ];
        let rounds =
            apply("while", [apply("<", [Tree::atom(0), Tree::atom(&counter)]), apply("do", round)]);
        apply(
            "do",
            [
                define(&kept, thunk(Tree::atom(0))),
                define(&counter, Tree::atom(3)),
                rounds,
                print(apply(&kept, [])),
            ],
        )
    }

    /// A closure over a name that its maker may not have defined, called after the outer one
    /// changed.
    fn late_reader(&mut self, name: &Name, depth: u32) -> Tree {
        let word = if self.rng.bool() { name.word.into() } else { self.private("outer") };
        let reader = self.private("reader");
        let first = define(&word, self.expression(Type::Number, 0));
        let test = self.apart(|this| this.leaf(Type::Boolean));
        let maybe = apply("if", [test, define(&word, Tree::atom(77)), Tree::atom(0)]);
        let made = call(thunk(apply("do", [maybe, thunk(Tree::atom(&word))])), []);
        let change = apply(
            self.pick(&["define", "define", "set"]),
            [Tree::atom(&word), self.expression(Type::Number, depth.min(1))],
        );
        apply("do", [first, define(&reader, made), change, print(apply(&reader, []))])
    }

    /// An operand, then statements that change its variable by way of a call.
    fn overtaken_operand(&mut self, name: &Name, depth: u32) -> Tree {
        let changer = self.private("change");
        let first = self.define(name, 0);
        let change = define(
            &changer,
            thunk(apply("set", [Tree::atom(name.word), Tree::atom(self.rng.u32(10..99))])),
        );
        let later = apply("do", [apply(&changer, []), self.expression(Type::Number, depth.min(1))]);
        apply("do", [first, change, print(apply("array", [Tree::atom(name.word), later]))])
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
            _ => call(apply("do", [Tree::atom(late.word)]), []),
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
                entry = call(apply("element", [Tree::atom(&relay), Tree::atom(0)]), []);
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
