//! Everyday Egg, sketched: the shapes that the optimisations look for, each with the uses that must
//! hold them back.
//!
//! A sketch is Egg with gaps, which `filling.rs` fills. Every sketch ends, however it is filled.

pub const SKETCHES: &[&str] = &[
    // A record, and every way to tell it from an array.
    r#"do(define($make, fun($l, $r, array($l, either($r, NUMBER)))),
        define($left, fun($t, element($t, either(0, 0, 1)))),
        define($a, $make(NUMBER, DATA)),
        define($b, either($a, $make(1, 2), array(NUMBER), array(1, 2, 3), if(TEST, $a, DATA))),
        print($left($a)), print(element($b, INDEX)),
        seldom(either(print($b), print(length($b)), print(+($b, DATA)), print(==($b, "1,2")),
          print(==($a, $b)), print(==($b, false)), print(<($b, 3)), print(-($b, 1)),
          print(element($b, NUMBER)), print(element($b, either("length", "0", "first", "l"))),
          print(array($b)), print(element(array(5, 6), $b)), print(element(array($b), DIGIT)),
          print(either(length, fun($v, length($v)))($b)), print(do(element)($b, 0)),
          print(HOST($b)), print(+(array(array($b)), "")), print(==(array($b), 1)),
          print(element(element(array($b), either("concat", "length")), "length")))),
        print(element($a, 1)))"#,
    // A list, which ends in something that is no array.
    r#"do(define($end, either(false, false, false, 0, "", array())),
        define($build, fun($n, if(<(0, $n), array(either($n, NUMBER), $build(-($n, 1))), $end))),
        define($walk, fun($l, $n, $sum, if(either(==($l, $end), ==($l, $end), <($n, 1)), $sum,
          if(<($n, 0), $sum, $walk(element($l, 1), -($n, 1), BINARY($sum, element($l, 0))))))),
        define($list, $build(3)), print($walk($list, either(3, 2), 0)),
        seldom(print(either($list, element($list, 1), ==($list, false), if($list, 1, 2)))))"#,
    // A list whose end is found with `==`, and the arrays and ends that do coerce.
    r#"do(define($nil, either(false, false, 0, true, "nil", "", "1,2", "0", array(), +("1,", DIGIT), +("", DIGIT))),
        define($cons, fun($h, $t, either(array($h, $t), array($h, $t), array($h, $t, 1), if(TEST, array($t), array($h, $t))))),
        define($empty?, fun($l, either(==($l, $nil), ==($nil, $l), do(==)($l, $nil), if(==($l, $nil), true, false)))),
        define($not, fun($b, either(if($b, false, true), ==($b, false)))),
        define($l, either($cons(DIGIT, $nil), $cons(1, 2), $cons(DATA, $cons(either(0, array(0), $nil), $nil)))),
        define($n, 0),
        while(if(<($n, 3), either($not($empty?($l)), $not(==($l, false)), $l), false), do(
          seldom(WRITE($l, either(false, 0))), print(==(element(array($l), 0), either(0, false, "", "1,2", DATA))),
          print(if($l, 1, 2)), define($l, if(either($empty?($l), ==($l, either(0, element(array(), 0)))), $nil, element($l, 1))),
          print(if($l, 3, 4)), WRITE($n, +($n, 1)))),
        print(==(either(array(array(0)), array(array(array())), array($cons(1, 2)), array(element(array(), 0), 0), print),
          either(0, false, "", "1,2", ",0", $nil))))"#,
    // One whose keys may be strings, which may lead to a host that changes what text an array has.
    r#"do(define($pair, fun($a, $b, array($a, $b))), define($keys, $pair($pair(0, 1), $pair("constructor", 1))),
        define($key, fun(element(element($keys, if(TEST, 0, 1)), 0))), define($l, if(TEST, $keys, false)),
        print(==($l, false)), define($found, element(array(array(5)), $key())),
        maybe(print(==($l, 0))), print(==($l, false)))"#,
    // One constructor for everything, and the ways in which a call of it is not what it seems.
    r#"do(define($cons, fun($h, $t, either(array($h, $t), array($h, $t), array($t, $h), array($h, "tag", $t), array($h),
          do(seldom(set($h, either("1", false))), array($h, $t)), array($h, if(TEST, $t, $h))))),
        define($car, fun($p, either(element($p, 0), element($p, INDEX), do(seldom(define($p, array("0"))), element($p, 0))))),
        define($a, $cons(either(1, 0, "end", "1", false, DATA), either(false, "nil", 0))),
        define($b, $cons(either($a, "a b", fun(1), NUMBER), either($a, do($cons)(0, 1), $cons(true, $a)))),
        seldom(either(HOST($a), HOST($cons(1, 2)), set($car, fun($p, "1")), WRITE($a, $b), $cons(1))),
        define($x, either($car($a), $car($b), $car($car($b)), do($car)($a), element($b, 1), element($b, NUMBER), if(TEST, $a, $car($a)))),
        define($y, either(0, 1, false, "nil", "end", "1", " ", "Infinity", "1,2", $car($a), element(array(), 0))),
        print(==($x, $y)), print(if(==($y, $x), false, true)), print(if($x, 1, 2)), seldom(print($x())))"#,
    // Text that is put together.
    r#"do(define($s, either("a", "", +("x", DIGIT), DATA)), define($n, NUMBER), define($say, fun($v, do(print($v), $v))),
        print(+(either("Dear ", "$", "a`b", "{", "\", $n), +(either($s, $n, $say($s)), +(either(", ", "${", "
", $n), either($n, $say(1), +($n, 1), set($s, "b"), array(1, $n)))))),
        WRITE($s, +(+(either($s, $n), either("-", 1)), either($s, true, length($s)))), print($s))"#,
    // Functions kept in an array.
    r#"do(define($table, array(UNARY, fun($v, -($v, NUMBER)), either(UNARY, print, fun($p, $q, $p), 7))),
        print(element($table, either(0, 1, 1, if(TEST, 0, 1)))(NUMBER)),
        seldom(either(element($table, INDEX)(1), element($table, 1)(1, 2), HOST($table),
          print(==(element($table, 0), element($table, INDEX))), print(HOST(element($table, 1))))))"#,
    // Short-lived vectors.
    r#"do(define($add, fun($p, $q, array(+(element($p, 0), element($q, 0)), -(element($p, 1), element($q, INDEX))))),
        define($at, array(NUMBER, NUMBER)), define($old, $at), define($i, 0),
        while(<($i, 3), do(
          maybe(define($old, $at)),
          WRITE($at, either($add($at, array($i, NUMBER)), array(element($at, 1), element($at, 0)),
            array(do(seldom(set($at, array(8, 9))), 1), element($at, 0)), if(TEST, $old, array(1, 2)))),
          WRITE($i, +($i, 1)))),
        print(element($at, 0)), print(element(either($at, $old), 1)),
        seldom(print(either(==($at, $old), $old, fun(element($at, 1))()))))"#,
    // A function that takes callbacks, and every way to tell it from its copies.
    r#"do(define($calls, 0),
        define($fold, fun($n, $acc, $step, do(maybe(set($calls, +($calls, 1))),
          seldom(define($step, -)), seldom(print(==($step, -))),
          if(<(0, $n), either($fold(-($n, 1), $step($acc, $n), either($step, $step, -)),
            $step($fold(-($n, 1), $acc, $step), $n)), $acc)))),
        print($fold(DIGIT, NUMBER, BINARY)),
        seldom(either(define($same, $fold), set($fold, fun($x, $y, $z, $y)), print(==($fold, $fold)))),
        print($fold(3, 1, fun($x, $y, do(maybe(STEP), -($y, either($x, $calls)))))),
        seldom(either($fold(1, 2), $fold(1, 2, fun($x, $x)), $fold(1, 2, 3))), print($calls))"#,
    // One that hands itself out, and must not hand out a copy.
    r#"do(define($each, fun($n, $step, if(<(0, $n), do($step($n), $each(-($n, 1), $step)), $each))),
        print(==($each(2, UNARY), $each)), print(==($each(1, fun($v, $v)), either($each, print))))"#,
    // An argument that changes during the call.
    r#"do(define($k, DIGIT), define($late, fun($x, do(set($k, either(9, +($k, 1))), $x))),
        print($late(either($k, $k, NUMBER))), print($k))"#,
    // Small functions, whose arguments must be evaluated once and in order.
    r#"do(define($k, NUMBER), define($bump, fun(set($k, +($k, 1)))),
        define($small, fun($x, $y, either(-($y, $x), do($bump(), -($x, $y)), do(set($x, 5), -($x, $y)),
          do(define($k, -($k, $y)), $x), if(TEST, $x, $k), do(if(TEST, define($y, 1), 0), $y),
          do(STEP, $x), fun(-($x, $y))()))),
        print($small(either($k, NUMBER, print(1)), either($k, $bump(), define($k, 9), print(2)))),
        print($small($small($k, 1), $k)), print($k))"#,
    // Closures that are made in a loop, each with variables of its own.
    r#"do(define($hold, fun($v, either(fun($v), fun(set($v, +($v, 1))), do(define($w, $v), fun($w))))),
        define($i, 0), define($first, $hold(NUMBER)), define($last, $first),
        while(<($i, 3), do(define($first, $last), define($last, either($hold($i), $hold($i), fun($i))),
          WRITE($i, +($i, 1)))),
        print($first()), print($last()), print($first()), maybe(print(==($first, $last))))"#,
    // Functions that end by calling each other.
    r#"do(define($ping, fun($n, $x, do(maybe(STEP), if(<($n, 1), $x,
          either($pong(-($n, 1), NUMBER, $x), $pong(-($n, 1), $x, $n), -($pong(-($n, 1), $x, 1), 1),
            if(TEST, $ping(-($n, 1), $n), $pong(-($n, 1), fun($n)(), $x))))))),
        seldom(print($ping(either(0, 0, 1), 0))),
        define($pong, fun($m, $x, $y, do(maybe(define($n, $y)), maybe(print($x)), if(<($m, 1), $y,
          either($ping(-($m, 1), -($x, $y)), $ping($m, $y), $ping(-($m, 1), $m),
            do(seldom($ping(0)), $ping(-($m, 1), $x))))))),
        print($ping(DIGIT, NUMBER)), maybe(print($pong(DIGIT, 1, 2))),
        seldom(either(print(==($ping, $pong)), print(HOST($ping)), print(do($pong)(2, 3, 4)),
          do(set($pong, fun($m, $x, $y, 0)), print($ping(3, 4))))))"#,
    // The same, with one that calls itself for a while.
    r#"do(define($skip, fun($n, $x, $y, if(<(2, $n),
          $skip(-($n, 1), either($x, $y, $n, NUMBER), either($x, $y, do(set($x, 8), 1), fun($n))),
          $turn($n, $x, $y)))),
        define($turn, fun($n, $x, $y, if(<($n, 1), array($x, either(0, $y, $y())),
          either($skip, $turn)(-($n, 1), $y, $x)))),
        print($skip(DIGIT, 6, either(7, fun(7)))))"#,
    // Three, each with a loop of its own, and one with more parameters than the others.
    r#"do(define($a, fun($n, if(<($n, 1), 0, if(<(3, $n), $a(-($n, 1)),
          either($b(-($n, 1), 1, $n, 3, NUMBER, either(5, $a(-($n, 1)))), $c(-($n, 1), $n)))))),
        define($b, fun($n, $p, $q, $r, $s, $t, if(<($n, 1), array($p, $q, $r, $s, either($t, fun($t)())),
          if(TEST, $b(-($n, 1), $q, $p, $t, either($r, length($b(0, 9, 8, 7, 6, 5))), $s), either($a(-($n, 1)), $c(-($n, 1), $t)))))),
        define($c, fun($n, $unused, if(<($n, 1), either(1, $unused), if(TEST, $c(-($n, 1), either($unused, print(7))), $b(-($n, 1), 1, 2, 3, 4, 5))))),
        print($a(DIGIT)), maybe(print($c(DIGIT, either(0, fun(1)(), print(2))))))"#,
    // A counting loop.
    r#"do(define($i, either(0, 0, 1, true)), define($sum, either(0, "", "1", NUMBER, DATA)),
        define($peek, fun(either($i, 0))),
        while(<($i, DIGIT), do(maybe(STEP), maybe(define($j, $i)),
          WRITE($sum, either(+($sum, 1), -($sum, 1), +(1, $sum), +($sum, $i), *($sum, NUMBER),
            -($sum, -($i, 1)), +($sum, do(set($sum, 2), $peek())))),
          WRITE($i, +($i, either(1, 1, 2))), seldom(print($i)))),
        print($sum), maybe(print(either($i, $peek()))))"#,
    // Comparisons that are negated, which NaN does not survive.
    r#"do(define($big, *(1000000000000000000000, 1000000000000000000000)),
        define($huge, either($big, /(1, 0), *(*(*($big, $big), *($big, $big)), *(*($big, $big), *($big, $big))))),
        define($x, either(NUMBER, DATA, "s", /(0, 0), -($huge, $huge), *($huge, 0), /($huge, $huge),
          +($huge, -(0, $huge)), -("s", 1), element(array(1), INDEX), length(5), -(0, DIGIT), -(0, 0))),
        print(if(either(<, >)($x, either(DIGIT, NUMBER, "t")), false, true)),
        if(<(either(DIGIT, $huge), $x), 0, print(/(1, $x))))"#,
    // A test that rules a value out, unless something changes it.
    r#"do(define($x, if(TEST, either(array(1, 2), fun(3), 0, "", "0"), false)),
        define($clear, fun(set($x, false))),
        if(either($x, $x, if(==($x, false), false, true)),
          do(maybe(either($clear(), define($x, false))), print(==($x, either(0, false, ""))),
            print(if($x, 1, 2)), seldom(print(either($x(), element($x, 0))))),
          print(if($x, 3, 4))))"#,
];

/// The rules of scope at their plainest, which is where most interpreters go wrong.
pub const SCOPES: &[&str] = &[
    "do(define($x, DIGIT), fun(do(maybe(print($x)), WRITE($x, 7), maybe(print($x))))(), print($x))",
    "do(define($x, DIGIT), define($f, fun($x)), print(either(fun($x, $f())(7), fun($x, fun($x))(7)())))",
];
