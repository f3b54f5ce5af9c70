//! Code that breaks the rules, reaches the host, or nests very deep.

use super::vocabulary::Type;
use super::{Generator, Tree, apply, call, define};

/// Just past the height at which the compiler takes an expression apart.
const TOWER_HEIGHT: u32 = 70;

impl Generator<'_> {
    pub(super) fn mischief(&mut self, ty: Type, depth: u32) -> Tree {
        let depth = depth.min(2);
        match self.rng.u32(..12) {
            0..2 => {
                let other = self.any_type();
                self.expression(other, depth)
            }
            2..4 => {
                let builtin =
                    self.pick(&["+", "-", "==", "<", "print", "length", "element", "array"]);
                let types: Vec<_> = (0..self.rng.u32(..4)).map(|_| self.data_type()).collect();
                apply(builtin, self.expressions(&types, depth))
            }
            // An object whose coercion calls back into the program.
            4..6 if self.rank > 0 => {
                let object = call(
                    host_function("return { valueOf: f }"),
                    [self.expression(Type::Function(0), depth)],
                );
                let operator = self.pick(&["+", "-", "<", "=="]);
                let operation = apply(operator, [object, self.expression(Type::Number, depth)]);
                apply("do", [operation, self.expression(ty, depth)])
            }
            // A caught error lets the program go on from wherever the throw left it.
            6..9 => {
                let attempt = host_function(
                    "try { return f() } catch (e) { if (!/^(Type|Reference|Syntax)/.test(e.name)) throw e; return e.name }",
                );
                let body = self.apart(|this| {
                    apply("do", [this.block(depth), this.error(), this.block(depth)])
                });
                apply(
                    "do",
                    [
                        apply("print", [call(attempt, [apply("fun", [body])])]),
                        self.expression(ty, depth),
                    ],
                )
            }
            // An argument of `print` that replaces `console.log`, until that is next called.
            9 => {
                let hook = host_function(
                    "const { log } = console; console.log = (v) => (console.log = log)('>', v); return f",
                );
                let hooked = call(hook, [self.expression(Type::Number, depth)]);
                apply("do", [apply("print", [hooked]), self.expression(ty, depth)])
            }
            // A key that may be a number leads to the host, which changes an array's text for once.
            10 => {
                let keys = apply("array", [Tree::atom(0), Tree::atom("\"constructor\"")]);
                let key = apply("element", [keys, Tree::atom(1)]);
                let reach = |from| apply("element", [from, key.clone()]);
                let hook = "\"const p = Array.prototype, { toString } = p; p.toString = () => (p.toString = toString, 0)\"";
                let hook = call(call(reach(reach(apply("array", []))), [Tree::atom(hook)]), []);
                let is_zero = apply("==", [apply("array", [1, 2].map(Tree::atom)), Tree::atom(0)]);
                apply("do", [hook, apply("print", [is_zero]), self.expression(ty, depth)])
            }
            _ => self.error(),
        }
    }

    fn error(&mut self) -> Tree {
        let loud = || apply("print", [Tree::atom("\"reached\"")]);
        let word = || Tree::atom("a");
        match self.rng.u32(..12) {
            0 => Tree::atom(self.pick(&["missing", "while", "toString", "Math"])),
            1 => apply("set", [Tree::atom("missing"), loud()]),
            2 => apply("missing", [loud()]),
            3 => call(self.leaf(Type::Data), [loud()]),
            4 => apply("length", [apply("element", [apply("array", []), Tree::atom(0)])]),
            5 => call(apply("fun", [word(), word()]), [loud(), loud()]),
            6 => apply(self.pick(&["if", "while", "define", "set"]), [loud()]),
            7 => apply(
                self.pick(&["if", "while", "define", "set"]),
                [word(), loud(), loud(), loud()],
            ),
            8 => apply(self.pick(&["define", "set", "fun"]), [Tree::atom(1), loud()]),
            9 => apply("fun", []),
            10 => apply("if", [loud(), define("a", Tree::atom(1))]),
            _ => call(apply("element", [apply("array", []), Tree::atom("\"push\"")]), [loud()]),
        }
    }

    /// An expression under many layers that leave its value alone.
    pub(super) fn tower(&mut self, ty: Type, depth: u32) -> Tree {
        let mut tower = self.apart(|this| this.expression(ty, depth));
        if self.rng.bool() {
            return self.if_chain(ty, tower);
        }
        for _ in 0..TOWER_HEIGHT / 2 {
            let sibling = self.apart(|this| this.leaf(Type::Number));
            tower = apply("element", [apply("array", [sibling, tower]), Tree::atom(1)]);
        }
        tower
    }

    /// A long chain of `if`s that mostly leads to `last`.
    pub(super) fn if_chain(&mut self, ty: Type, last: Tree) -> Tree {
        (0..TOWER_HEIGHT).fold(last, |rest, _| {
            let is_real = self.chance(4);
            let (test, other) = self.apart(|this| {
                if is_real {
                    (this.leaf(Type::Boolean), this.expression(ty, 1))
                } else {
                    (apply("do", []), Tree::atom(0))
                }
            });
            match self.rng.u32(..8) {
                0 => apply("if", [Tree::atom(0), rest, other]),
                1 => apply("if", [test, other, apply("do", [Tree::atom(0), rest])]),
                _ => apply("if", [test, other, rest]),
            }
        })
    }
}

/// A JavaScript function of `f`, made with the `Function` that any array leads to.
pub(super) fn host_function(body: &str) -> Tree {
    let constructor = |value| apply("element", [value, Tree::atom("\"constructor\"")]);
    call(
        constructor(constructor(apply("array", []))),
        [Tree::atom("\"f\""), Tree::atom(format!("\"{body}\""))],
    )
}
