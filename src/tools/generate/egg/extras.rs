//! Code that uses `eggc/extras`.

use super::vocabulary::Type;
use super::{Generator, Tree, apply};

/// What the compiler knows about an array must not outlive a change to it. See `sketches.rs`.
pub const SKETCHES: &[&str] = &[
    // What would be a record, changed in every way, directly or by way of something else.
    r#"do(define($make, fun($l, $r, array($l, $r))), define($a, $make(NUMBER, either(1, DATA))),
        define($b, either($a, $make(1, 2), if(TEST, $a, array(3)), element(array($a), 0))),
        define($change, fun($t, either(put($t, INDEX, either(DATA, "s", false, fun(4))), push($t, DATA), pop($t),
          put($t, "length", DIGIT), put($t, either("0", "first", DATA), 7), send($t, "reverse"),
          send($t, either("shift", "unshift", "fill"), either("s", false)), do(push)($t, "s"),
          either(put, pop)($t, 0, false), 0))),
        maybe(print(+(element($a, 0), 1))), either($change($b), do($change($b), 0), print($change($b))),
        print(+(element($a, 0), 1)), print(if(element($a, INDEX), 1, 2)), print(==(element($a, INDEX), 1)),
        seldom(print(either(length($a), keys($a), has($a, INDEX), has($a, "length"), element($a, 0)(), $a))))"#,
    // A stack.
    r#"do(define($stack, either(array(), array(), array(1, 2), array("s"))), define($i, 0),
        while(either(<, <=, !=)($i, 3), do(push($stack, either($i, NUMBER, DATA, array($i, 1), fun($i))),
          seldom(push($stack, pop($stack))), WRITE($i, +($i, 1)))),
        define($top, pop($stack)), print(if($top, 1, 2)), print(!=(pop($stack), either(0, false, "1"))),
        seldom(print(either($top(), element($top, 1), +($top, 1), ==($stack, false)))),
        maybe(do(pop($stack), pop($stack), print(either(>=, ==)(pop($stack), 0)))), print(length($stack)))"#,
    // A dictionary, which has no text.
    r#"do(define($d, either(dict(), dict(), dict(), array(), dict(1))), define($key, either("k", "a b", DIGIT, DATA)),
        put($d, $key, either(NUMBER, DATA, UNARY, array(1, 2))), maybe(put($d, either("k", "length", 0), DATA)),
        print(has($d, either($key, "k", "toString"))), print(keys($d)),
        print(if(element($d, either($key, "k")), 1, 2)), print(either(==, !=)($d, either($d, element(array(), 0), dict()))),
        seldom(either(+($d, ""), ==($d, either(0, false, "")), <=($d, 1), element(array(), $d), floor($d),
          print(element($d, $key)(1)), print(length($d)), push($d, print(1)), ==(array($d), 1))))"#,
    // An object of the program's own, whose conversion calls back into it.
    r#"do(define($count, 0), define($object, either(dict(), array(1, 2))),
        put($object, either("valueOf", "toString", "join", "push"),
          either(fun(set($count, +($count, 1))), fun($x, do(set($count, 9), print($x))))),
        print(+($count, either(floor($object), sqrt($object), %($object, 2), <=($object, $count), !=($object, 1),
          ==($object, false), has(array(1, 2), $object), put(array(), $object, $count), do(push($object, $count), 0)))),
        print($count))"#,
    // The order in which the parts are evaluated.
    r#"do(define($a, array(1, 2)), define($b, array(3)), define($k, 0),
        define($swap, fun(do(either(set($a, $b), set($k, 1), pop($a), put($a, "push", print)), 1))),
        either(put($a, $k, $swap()), print(put($a, $swap(), $k)), push($a, $swap()), print(push($a, $swap())),
          print(+(length($a), $swap())), print(array(element($a, 1), $swap(), element($a, 1))),
          send($a, "push", $swap()), put(either(element($a, 7), 5, "s"), print(0), print(1)), push(element($a, 7), print(2))),
        print(length($a)), print(element($a, 0)), print($b))"#,
    // Functions that the host calls.
    r#"do(define($list, array(3, 1, either(2, DATA))), define($calls, 0),
        print(either(send($list, "map", either(fun($v, $i, $all, do(set($calls, $i), $v)), fun($v, $v), floor, +)),
          send($list, "sort", either(-, fun($x, $y, do(set($calls, "s"), -($x, $y))))),
          send($list, "reduce", either(%, fun($x, $y, $i, $all, do(pop($all), $y)))),
          send(either("a b", DATA), either("split", "concat", "missing"), " "))),
        print(+($calls, 1)), print($list))"#,
    // A dictionary as a record. Only some uses can tell that it has a prototype, or when it got its keys.
    r#"do(define($last, false), define($X, "x"), define($peek, fun(if($last, keys($last), 0))),
        define($make, fun($v, do(define($r, dict()), seldom(set($last, $r)),
          put($r, "x", either($v, $v, $peek(), +($v, 1), fun($v), keys($r), element($r, "y"), print(0))),
          either(put($r, "y", either(DATA, false, 0)), put($r, either("x", "__proto__", "constructor", "toString", "7", 1, "a b"), DATA)),
          put($r, either("z", "link", "length", "name", "valueOf"), either(NUMBER, $r, fun(element($r, "x")))), $r))),
        define($a, $make(NUMBER)), define($b, either($a, $make(DATA), if(TEST, $a, either(false, dict(), array(1), "s")))),
        either(put($a, "x", either(+, -, *)(element(either($a, $b), "x"), either(NUMBER, do(put($a, "x", 9), 1), do(set($a, $b), 1)))),
          put($b, either("w", "y", $X, DATA), DATA), 0),
        print(element($b, either("x", $X, "y", "w", "link", "length", "toString", "constructor", "__proto__", "hasOwnProperty", DATA))),
        print(if(element($a, either("y", "z", "w")), 1, 2)), print(==(element($a, "x"), either(1, "1", false))),
        seldom(print(either($a, keys($b), has($a, either("x", "w", "valueOf")), +($a, ""), ==($a, either($b, 1)), length($a),
          array($a), send(array($a), either("join", "sort", "flat")), send($a, either("z", "x", "toString")), element($a, "z")()))))"#,
    // Keys that are literals, but get to their place through a variable or a list.
    r#"do(define($get, fun($o, $k, element($o, $k))), define($store, fun($o, $k, $v, put($o, $k, $v))),
        define($names, array("x", either("y", "y", "left", "a b", "undefined", "__proto__", "length", "toString", "7"))),
        define($r, either(dict(), dict(), dict(), array(1, 2))), seldom(put($r, "x", DATA)),
        $store($r, element($names, either(0, 1, 1, DIGIT)), either(NUMBER, DATA, false, fun(7), array(1), dict())),
        define($side, if(TEST, "x", either("y", "y", "z", "constructor", "valueOf", "name", "push"))),
        define($found, $get(either($r, $r, if(TEST, $r, either(false, "s", 1, $get))), either($side, element($names, 1)))),
        print(if($found, 1, 2)), print(==($found, either(1, false, "x"))), print(if(element($r, either("x", "y")), 1, 2)),
        seldom(print(either($r, $found, $found(), keys($r), has($r, $side), +($r, ""), length($r), element($r, 0)))))"#,
    // A field that has been tested may have changed by the time that it is read again.
    r#"do(define($NEXT, either(1, "next")), define($next, fun($n, element($n, $NEXT))),
        define($node, fun($v, $rest, do(define($n, either(dict(), array(0, 0))), put($n, 0, $v), put($n, $NEXT, $rest), $n))),
        define($a, $node(1, either($node(2, false), $node(2, $node(3, false)), 0))), define($b, either($a, $node(4, false))),
        define($cut, fun(put(either($a, $b), $NEXT, false))),
        define($look, fun($n, if(either($next($n), element($n, $NEXT)),
          do(either(0, 0, $cut(), put($b, $NEXT, false), WRITE($n, $node(5, false)), print(1), send(array(1), "forEach", fun($v, $i, $all, $cut()))),
            print(if(either($next($n), element($n, $NEXT), element($next($n), $NEXT)), 1, 2)), seldom($cut())), 0))),
        $look($a), $look($b))"#,
    // The methods that the compiler knows.
    r#"do(define($pair, fun($l, $r, array($l, $r))), define($item, either(NUMBER, "s", false, $pair(1, 2), fun(7))),
        define($list, either(array(3, 1, 2), array($item, 0), $pair($item, DATA), send("a,b", "split", ","))),
        define($result, either(
          send($list, either("at", "slice", "join", "includes", "indexOf", "concat", "push", "unshift", "fill", "splice"), either(DIGIT, $item, DATA, $list)),
          send($list, either("splice", "fill", "indexOf"), either(DIGIT, $item), DIGIT, $item), send($list, either("pop", "shift", "reverse", "sort", "slice", "join")),
          send($list, either("map", "filter", "find", "findIndex", "some", "every", "forEach"),
            fun($v, $i, $all, either($v, $i, $all, $item, TEST, push(array(), $v), put($all, 0, $item)))),
          send($list, "reduce", fun($sum, $v, $i, $all, either($v, $pair($sum, $v), $i)), either(0, $item)),
          send($list, "sort", fun($l, $r, either(0, 1, -($l, $r), $l))),
          send(either("abc", "", NUMBER, DATA), either("at", "charAt", "charCodeAt", "codePointAt", "slice", "split", "indexOf", "includes",
            "padStart", "toUpperCase", "trim", "toString", "toFixed", "link", "concat"), either(DIGIT, "b", "", $item)))),
        print(if($result, 1, 2)), print(==($result, either(0, "", "1", false))), print(either($result, element($result, 0), +($result, 1))),
        print(if(element($list, INDEX), 1, 2)), seldom(print(element(element($list, 0), 1))), seldom(print(element($list, 0)())))"#,
    // `send` and `push` take their arguments before they look for the method, which may run code.
    r#"do(define($x, 1), define($name, dict()), put($name, "toString", fun(do(set($x, 2), "concat"))),
        print(send(array(), either($name, "concat"), either($x, array($x), +($x, 1)))),
        define($list, array()), send($list, "__defineGetter__", "push", fun(do(set($x, 3), print))),
        either(push($list, $x), send($list, "push", $x), 0))"#,
    // The host replaces `Math.random` for one call.
    r#"do(define($draw, either(random, fun(random()))), define($make, element(element(array(), "constructor"), "constructor")),
        $make("const { random } = Math; Math.random = () => ((Math.random = random), 7)")(),
        print(either($draw(), random(), do(random)())))"#,
    // Remainders and roots, which may be NaN or minus zero.
    r#"do(define($x, either(%(NUMBER, DIGIT), %(-(0, DIGIT), 2), sqrt(-(DIGIT, 2)), floor(DATA), floor(/(-(0, DIGIT), 7)),
          floor(*(random(), 3)), %(/(1, 0), 2), %(DATA, DATA))),
        print(if(either(<=, >=, <, !=)($x, either(0, NUMBER, "t")), false, true)),
        if(either(<=, >=)(1, $x), 0, print(/(1, $x))), WRITE($x, %($x, either(2, $x))), print($x))"#,
];

impl Generator<'_> {
    /// An expression of this type whose operator is one of the extras.
    pub(super) fn extra(&mut self, ty: Type, depth: u32) -> Option<Tree> {
        use Type::{Boolean, Data, List, Number, Text};
        let choices: &[(&str, &[Type])] = match ty {
            Number => &[("%", &[Number, Number]), ("floor", &[Data]), ("sqrt", &[Number])],
            Boolean => &[
                ("<=", &[Number, Number]),
                (">=", &[Number, Number]),
                (">=", &[Data, Data]),
                ("!=", &[Number, Number]),
                ("!=", &[Data, Data]),
                ("has", &[List, Data]),
            ],
            List => &[("push", &[List, Data]), ("push", &[List, Number]), ("keys", &[List])],
            Data => &[("pop", &[List]), ("put", &[List, Boolean, Data]), ("random", &[])],
            Text => &[],
            Type::Function(1) => return Some(Tree::atom(self.pick(&["floor", "sqrt"]))),
            Type::Function(_) => &[],
        };
        let &(operator, types) = self.rng.choice(choices)?;
        // A name of the pool has some other type.
        if self.pool.iter().any(|name| name.word == operator && !name.is_builtin()) {
            return None;
        }
        Some(apply(operator, self.expressions(types, depth)))
    }

    /// A step that changes a list.
    pub(super) fn change(&mut self, depth: u32) -> Tree {
        let list = self.expression(Type::List, depth.min(1));
        let index = Tree::atom(self.rng.u32(..3));
        match self.rng.u32(..4) {
            0 => apply("pop", [list]),
            1 => apply("put", [list, index, self.expression(Type::Data, depth)]),
            _ => apply("push", [list, self.expression(Type::Data, depth)]),
        }
    }
}
