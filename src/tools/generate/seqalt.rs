//! Generates seqalt programs.
//!
//! A tame program spells out its names and leaves the natives alone. A wild one may pass natives
//! around, rebind them, compute names, or string together anything at all. Programs end because a
//! function calls only those that come before it in [`FUNCTIONS`].

use super::random::Rng;

use super::tree::Tree;

const FUNCTIONS: [&str; 3] = ["f", "g", "h"];
const DATA: [&str; 4] = ["a", "b", "c", "d"];
const AWKWARD: [&str; 12] = [
    "undefined",
    "null",
    "args",
    "left",
    "right",
    "value",
    "scope",
    "natives",
    "Array",
    "class",
    "$$",
    "result",
];

#[rustfmt::skip]
const NATIVES: [&str; 22] = [
    "+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "&&", "||",
    ";", "rem", "//", "!", "?", ":", ",", ".", "length", "print",
];

pub fn program(rng: &mut Rng, is_wild: bool) -> Tree {
    let mut data = DATA.to_vec();
    if rng.u8(..3) == 0 {
        data[3] = AWKWARD[rng.usize(..AWKWARD.len())];
    }
    let (passes_natives, computes_names) = (is_wild && rng.bool(), is_wild && rng.u8(..4) == 0);
    let budget = rng.i32(10..90);
    let mut generator =
        Generator { rng, is_wild, passes_natives, computes_names, data, rank: 0, budget };
    generator.program()
}

struct Generator<'r> {
    rng: &'r mut Rng,
    is_wild: bool,
    passes_natives: bool,
    computes_names: bool,
    data: Vec<&'static str>,
    /// How many of the functions may be called here.
    rank: usize,
    budget: i32,
}

/// Builds a list of items from trees and token texts.
macro_rules! items {
    ($($item:expr),*) => { vec![$(Tree::from($item)),*] };
}

fn group(items: Vec<Tree>) -> Tree {
    Tree::Sequence("(", items)
}

fn quoted(name: &str) -> Tree {
    Tree::atom(format!("\"{name}\""))
}

impl Generator<'_> {
    fn program(&mut self) -> Tree {
        let mut statements =
            vec![items![quoted("list"), "=", Tree::Sequence("[", items!["1", ",", "2"])]];
        statements.push(items![
            quoted("dict"),
            "=",
            Tree::Sequence("{", items![quoted("k"), ":", "1"])
        ]);
        for name in self.data.clone() {
            if !self.is_wild || self.rng.u8(..20) > 0 {
                statements.push(items![quoted(name), "=", self.literal()]);
            }
        }
        for (rank, name) in FUNCTIONS.into_iter().enumerate() {
            statements.push(items![quoted(name), "=", self.function(rank, 2)]);
            self.rank = rank + 1;
        }
        self.budget += 20;
        while self.budget > 0 {
            statements.push(self.statement(3));
        }
        let all = self.data.iter().chain(&["list", "dict"]).map(|&name| items![name]);
        statements.push(items![
            "@",
            "print",
            Tree::Sequence("[", all.collect::<Vec<_>>().join(&Tree::atom(",")))
        ]);
        statements.push(items![self.expression(2)]);
        Tree::Sequence("", statements.join(&Tree::atom(";")))
    }

    /// Steps that do something with the value before them, which is their first item.
    fn statement(&mut self, depth: u32) -> Vec<Tree> {
        self.budget -= 1;
        match self.rng.u8(..20) {
            0..4 => items![self.name(), "=", self.expression(depth)],
            4..6 => items!["@", "var", self.name(), "=", self.expression(depth)],
            6 => items!["@", "var", self.name()],
            7 if self.rank > 0 => {
                let rank = self.rng.usize(..self.rank);
                items![quoted(FUNCTIONS[rank]), "=", self.function(rank, depth)]
            }
            8 => {
                let (container, key) = self.pick(&[
                    ("list", "0"),
                    ("list", "2"),
                    ("dict", "\"k\""),
                    ("dict", "\"j\""),
                ]);
                let pair = Tree::Sequence(self.pick(&["[", "[", "("]), items![container, ",", key]);
                items![
                    if container == "list" {
                        Tree::Sequence("[", pair.children().to_vec())
                    } else {
                        pair
                    },
                    "=",
                    self.expression(depth)
                ]
            }
            9 => items![self.expression(depth), self.pick(&["&&", "||"]), self.block(depth)],
            10 => items![self.expression(depth), "?", self.block(depth), ":", self.block(depth)],
            11 if self.passes_natives => {
                let target = self.pick(&["+", "*", "&&", "length", "op", "op", "?", ",", "_"]);
                items![quoted(target), "=", group(items![self.pick(&NATIVES)])]
            }
            12 => items![self.expression(depth)],
            13 if self.is_wild && self.rng.u8(..3) == 0 => self.corner(depth),
            _ => items![self.pick(&["@", "@", "_"]), "print", self.expression(depth)],
        }
    }

    /// The rules that ordinary programs never meet.
    fn corner(&mut self, depth: u32) -> Vec<Tree> {
        let print = |value: Vec<Tree>| items!["@", "print", group(value)];
        let (name, value) = (self.name(), self.expression(depth.min(1)));
        match self.rng.u8(..8) {
            // A native that is rebound and never read.
            0 => items![quoted(self.pick(&["length", "range", "forEach", "//", "_"])), "=", value],
            // A choice that is made in another scope.
            1 => {
                let choice = group(items![self.literal(), "?", self.data_name()]);
                let choose = group(items![name, "=>", group(items!["args . l :", value])]);
                print(items![choice, choose, self.literal()])
            }
            2 => items![Tree::Sequence("[", items![name]), "=", value],
            3 => {
                items![self.pick(&["[dict, \"k\", 1]", "{}", "[]", "()", "(list, 0)"]), "=", value]
            }
            4 => {
                let parameters =
                    self.pick(&["()", "[]", "@", "[()]", "(\"a\", \"a\")", "(\"a\", \"args\")"]);
                let body = self.pick(&["undefined", "null", "a", "args"]);
                print(items!["@", group(items![parameters, "=>", body]), value])
            }
            5 => print(items![
                "@",
                "range",
                self.pick(&["(1 / 2)", "(0 - 1)", "\"2\"", "()", "0"]),
                "map",
                value
            ]),
            // An unfinished dictionary that is finished twice.
            6 => {
                let longer =
                    Tree::Sequence("{", items!["draft", self.pick(&[", \"j\" :", ":"]), value]);
                items!["\"draft\" = (\"k\" : 1) ; @ print", longer, "; @ print {draft}"]
            }
            _ => items!["1", self.pick(&["[]", "{}", "@"]), group(print(items![value]))],
        }
    }

    fn block(&mut self, depth: u32) -> Tree {
        let count = if depth > 0 && self.budget > 0 { self.rng.u8(..3) } else { 0 };
        let mut statements: Vec<_> = (0..count).map(|_| self.statement(depth - 1)).collect();
        statements.push(items![self.expression(depth.saturating_sub(1))]);
        Tree::Sequence(self.pick(&["{", "{", "("]), statements.join(&Tree::atom(";")))
    }

    fn expression(&mut self, depth: u32) -> Tree {
        if depth == 0 || self.budget <= 0 || self.rng.u8(..4) == 0 {
            return if self.rng.bool() { self.literal() } else { Tree::atom(self.data_name()) };
        }
        self.budget -= 1;
        let depth = depth - 1;
        group(match self.rng.u8(..32) {
            0..3 => return self.block(depth + 1),
            3..5 => self.statement(depth),
            5..10 if self.rank > 0 => {
                let function = FUNCTIONS[self.rng.usize(..self.rank)];
                items![
                    if self.rng.bool() { "@".into() } else { self.expression(depth) },
                    function,
                    self.expression(depth)
                ]
            }
            10..12 => items!["@", self.function(self.rank, depth), self.expression(depth)],
            12..15 => return self.separated("[", depth),
            15..17 => return self.dictionary(depth),
            17 => items![
                "@",
                "range",
                "3",
                self.pick(&["map", "forEach"]),
                self.function(self.rank, depth)
            ],
            18 => items!["dict", ".", self.pick(&["k", "j", "\"k\"", "(\"j\")"])],
            19 => {
                items![self.separated("[", depth), self.pick(&[".", ".", "length"]), self.literal()]
            }
            20 => items![
                self.expression(depth),
                "?",
                self.expression(depth),
                ":",
                self.expression(depth)
            ],
            21 => items!["@", "!", self.expression(depth), "rem", "missing"],
            22 => return self.separated("(", depth),
            23..26 if self.is_wild => self.anything(depth),
            26 if self.rng.u8(..8) == 0 => self.tower(depth),
            _ => items![self.expression(depth), self.pick(&NATIVES[..12]), self.expression(depth)],
        })
    }

    /// Steps with no regard for types, perhaps without the last right.
    fn anything(&mut self, depth: u32) -> Vec<Tree> {
        let mut items = items![self.expression(depth)];
        for _ in 0..self.rng.u8(1..4) {
            let operator = match self.rng.u8(..10) {
                0 => self.expression(0),
                1 => self.pick(&["?", ":", ":"]).into(),
                2..5 if self.passes_natives => group(items![self.pick(&NATIVES)]),
                _ => self.pick(&NATIVES).into(),
            };
            items.extend([operator, self.expression(depth)]);
        }
        items.truncate(items.len() - usize::from(self.rng.u8(..5) == 0));
        items
    }

    /// Too deep or too long to be one JavaScript expression.
    fn tower(&mut self, depth: u32) -> Vec<Tree> {
        let base = items![self.expression(depth)];
        match self.rng.u8(..3) {
            0 => (0..40).fold(base, |inner, _| items![self.expression(0), "+", group(inner)]),
            1 => (0..40).fold(base, |inner, _| items!["0", "?", "1", ":", group(inner)]),
            _ => (0..70).fold(base, |left, _| {
                [left, items![self.pick(&["-", "*"]), self.expression(0)]].concat()
            }),
        }
    }

    fn function(&mut self, rank: usize, depth: u32) -> Tree {
        let outer = std::mem::replace(&mut self.rank, rank);
        let names: Vec<_> = (0..self.rng.u8(..4)).map(|_| items![self.name()]).collect();
        let parameters = Tree::Sequence(self.pick(&["(", "(", "["]), names.join(&Tree::atom(",")));
        let mut body = self.block(depth + 1);
        if self.rng.u8(..5) == 0 {
            body = Tree::Sequence(
                "[",
                items![body, ",", group(items!["args", ".", self.pick(&["l", "r"])])],
            );
        }
        self.rank = outer;
        group(items![parameters, "=>", body])
    }

    fn separated(&mut self, bracket: &'static str, depth: u32) -> Tree {
        let values: Vec<_> =
            (0..self.rng.u8(..4)).map(|_| items![self.expression(depth)]).collect();
        Tree::Sequence(bracket, values.join(&Tree::atom(",")))
    }

    fn dictionary(&mut self, depth: u32) -> Tree {
        let entry = |this: &mut Self| {
            let key = this.pick(&[
                "\"k\"",
                "\"j\"",
                "\"k\"",
                "\"2\"",
                "\"a b\"",
                "(\"j\")",
                "\"__proto__\"",
            ]);
            items![key, ":", this.expression(depth)]
        };
        let entries: Vec<_> = (0..self.rng.u8(..4)).map(|_| entry(self)).collect();
        Tree::Sequence("{", entries.join(&Tree::atom(",")))
    }

    fn literal(&mut self) -> Tree {
        match self.rng.u8(..8) {
            0 => self
                .pick(&[
                    "\"\"",
                    "\"s\"",
                    "\"1\"",
                    "\"\\\"\\\\\\n\"",
                    "\"</script>\"",
                    "\"a\\\nb\"",
                    "()",
                    "@",
                ])
                .into(),
            _ => Tree::atom(self.rng.u8(..5)),
        }
    }

    fn name(&mut self) -> Tree {
        let name = quoted(self.data_name());
        if self.computes_names && self.rng.u8(..5) == 0 {
            group(items!["\"\"", "+", name])
        } else {
            name
        }
    }

    fn data_name(&mut self) -> &'static str {
        self.data[self.rng.usize(..self.data.len())]
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }
}
