//! The chapter up to its functions. Parsing, evaluating and printing take turns, since each is
//! needed to see the others.

rules! {
    Each Parsing number "A run of digits is a number." {
        trees: "42";
        covers: "";
    }
    Each Parsing word "A run of letters is a word." {
        trees: "print";
        covers: "";
    }
    Each Parsing application "An expression with arguments in parentheses after it is an application." {
        trees: "f(1)" "f(g(1))";
        covers: "(";
    }
    Each Evaluation literal "A number evaluates to itself, and nothing is printed unless the program says so." {
        runs: "42";
        covers: "";
    }
    Any Evaluation lookup "A word evaluates to the value that it is bound to in the scope." {
        runs: "true" "print" "do(define(a,1),a)";
        covers: "";
    }
    Start Environment top_scope "A program runs inside a top scope, which has `print` and the operators." {
        runs: "print" "+" "print(42)";
    }
    // A compiler may know `print` only where it is called.
    Any Environment print "The top scope has `print`." {
        runs: "print" "print(42)";
        covers: "print";
    }
    Each Evaluation call "A call passes the values of its arguments to the function, and `print` shows the one it gets." {
        runs: "print(42)";
        covers: "";
        for_compilers: "Put a function `print` before the compiled program, or begin by making `console.log(…)` of it.";
    }
    Each Parsing blank "A blank may stand before an argument." {
        trees: "f( 1)";
        runs: "print( 1)";
        covers: " ";
    }
    Each Parsing blanks "Blanks may stand before and after any token, and at both ends of the program." {
        trees: " 1" "1 " "f (1 ) ";
        runs: " print(1)" "print(1) " "print (1 )";
        covers: " )" "#";
    }
    Each Parsing line_breaks "Line breaks and tabs are blanks too." {
        needs: "blanks";
        trees: "f(\n\t1\n)\n";
        runs: "print(\n\t1\n)\n";
        covers: "\n";
    }
    Any Parsing commas "Arguments are separated by commas." {
        trees: "f(1,2, 3)";
        runs: "do(print(1), print(2))" "print(-(3, 1))" "if(1, print(1), print(2))";
        covers: ",";
    }
    Each Parsing trailing_comma "One more comma may follow the last argument." {
        needs: "blanks";
        trees: "f(1,)" "f(1, )";
        runs: "print(1,)" "print(1, )";
    }
    Each Parsing digits "A number has the decimal value of its digits. It is not kept as text." {
        trees: "010";
        runs: "print(010)";
        covers: "+(" "<(" ">(" "==(" "array(" "(0";
        + "syntax/leading-zeros";
    }
    Any Evaluation nested "An argument may be a call, which is evaluated in the same scope." {
        runs: "==(print(1), 2)" "+(print(1), 2)" "print(print(3))" "print(do(print(1), 2))";
        covers: "";
    }
    Any Evaluation result "A call yields what its function returns." {
        runs: "print(-(3, 1))" "print(print(3))";
        covers: "+(" "-(" "*(" "/(" "<(" ">(" "==(" "(print(" ")(" "fun(" "array(" "length(" "element(";
        for_compilers: "JavaScript has no function `-`. Make `(3 - 1)` of `-(3, 1)`, or call a function that you put"
            "before the program, and that returns the difference.";
    }
    Each Environment print_is_bound "`print` is a function in the top scope, and no special form, so the word alone has a value." {
        runs: "print";
        covers: "print)" "print,";
        for_compilers: "If `print(x)` becomes `console.log(x)`, there is no `print` to pass around. Start your JavaScript"
            "with a function `print`, and compile its calls like any other.";
    }
    Each Environment print_value "`print` yields the value that it has printed." {
        runs: "print(print(3))";
        for_compilers: "`console.log` returns `undefined`. Give your JavaScript a `print` that logs its value and returns it.";
    }

    Start Forms special_forms "An application of `do`, `if`, `while` or `define` is a special form, and no call." {
        runs: "do(1)" "if(1, 2, 3)" "define(a, 1)" "while(false, 1)";
    }
    Any Forms form_scope "A special form is given the current scope, in which to evaluate its arguments." {
        runs: "do(print(1))" "if(1, print(1), print(1))" "define(a, print(1))";
        covers: "do(" "if(" "while(" "define(";
    }
    Each Forms do_steps "`do` evaluates each of its arguments once, in order." {
        runs: "do(print(1), print(2), print(3))";
        covers: "do(";
        for_compilers: "An Egg form may stand wherever a value may, so make an expression of it, such as `(a, b, c)`.";
    }
    Each Forms do_value "`do` yields the value of its last argument." {
        runs: "print(do(1, 2))";
        covers: "(do(";
        for_compilers: "A block of statements has no value. JavaScript's comma operator has: `(a, b, c)` yields `c`.";
    }
    Any Parsing word_end "A word ends at a comma." {
        trees: "f(a, b)";
        runs: "do(true, 1)" "do(print, 1)" "do(define(a, 1))";
        covers: "";
    }
    Any Parsing word_parenthesis "A word ends at a closing parenthesis." {
        trees: "f(a)";
        runs: "do(true)" "do(print)" "do(define(a, 1), a)";
        covers: "";
    }
    Any Parsing word_blank "A word ends at a blank." {
        needs: "blanks";
        trees: "f(a )";
        runs: "do(true )" "do(print )" "do(define(a , 1))";
    }
    Any Parsing word_line_break "A word ends at a line break too." {
        needs: "word_blank" "line_breaks";
        trees: "f(a\n)";
        runs: "do(true\n)" "do(print\n)" "do(define(a\n, 1))";
    }
    Each Parsing string "A string is the text from one `\"` to the next." {
        trees: "\"a\"" "f(\"a\", \"b\")";
        runs: "print(\"a\")" "do(print(\"a\"), print(\"b\"))";
        covers: "\"";
        + "syntax/use-strict-string";
    }
    Each Evaluation string_value "A string evaluates to its text." {
        runs: "print(\"a\")";
        covers: "\"";
        for_compilers: "A string needs its quotes again in the JavaScript. `JSON.stringify` adds them.";
    }
    Shown Environment print_shows "`print` shows the value that it gets with `console.log`, and nothing else." {
        runs: "print(42)" "print(\"a\")";
    }
    Each Parsing empty_string "A string may be empty." {
        trees: "\"\"";
        runs: "print(\"\")";
        covers: "\"\"";
    }
    Each Parsing string_text "A string may hold any character but `\"`, and has no escapes." {
        trees: "\" a, (b) \"" "\"a\\n\"" "\"a\nb\"";
        runs: "print(\" a, (b) \")" "print(\"a\\n\")" "print(\"a\nb\")";
        + "syntax/multi-line-string";
    }
    Each Parsing string_kept "A string keeps its blanks, its capitals and its other quotes as they are." {
        needs: "string_text";
        trees: "\"A  b\tc \n\n d\"" "\"it's `a` // b; c\"";
        runs: "print(\"A  b\tc \n\n d\")" "print(\"it's `a` // b; c\")";
    }
    Each Evaluation any_string "A string evaluates to its very text, whatever characters that has." {
        needs: "string_kept";
        runs: "print(\"a\\n\")" "print(\"a\nb\")" "print(\"it's `${a}`\")";
        for_compilers: "Quotes alone are not enough for a backslash or a line break. `JSON.stringify` escapes those.";
    }
    Any Parsing no_arguments "An application may have no arguments." {
        trees: "f()";
        runs: "do()" "array()" "fun(1)()";
        covers: "()";
    }
    Each Parsing empty_blank "A blank may stand between the parentheses of an application without arguments." {
        needs: "no_arguments";
        trees: "f( )";
    }
    Any Parsing chain "An application can be applied in turn, as in `f(1)(2)`." {
        needs: "do_value";
        trees: "f(1)(2)";
        runs: "do(print)(5)" "fun(a, a)(5)";
        covers: ")(";
    }
    Each Evaluation any_operator "The operator of a call can be any expression." {
        needs: "do_value";
        runs: "do(print)(5)";
        covers: ")(";
        for_compilers: "Compile the operator as you do any expression, and put it in parentheses.";
    }

    Each Forms define "`define` binds a word to the value of its second argument." {
        runs: "do(define(a, 1), print(a))" "do(define(a, 1), define(b, a), print(b))";
        covers: "define(";
        for_compilers: "`let a = 1` is a statement, and cannot stand inside an expression. Declare the variables of a"
            "function at its start, and make an assignment of each `define`.";
    }
    Each Forms define_value "`define` yields the value that it has bound." {
        runs: "print(define(a, 1))";
        for_compilers: "An assignment in parentheses, `(a = 1)`, yields its value. A declaration does not.";
    }
    Each Forms define_again "`define` replaces a binding that the scope has already." {
        runs: "do(define(a, 1), define(a, 2), print(a))";
        covers: "while(";
        for_compilers: "JavaScript allows only one `let` for a name. Declare each name once, and assign to it.";
    }
    Each Evaluation any_value "A word that is bound to `0` or `false` is bound all the same." {
        runs: "do(define(a, 0), print(a))";
        covers: "false" "0";
    }
    Each Parsing symbols "A word may have any character but blanks and `( ) , # \"`." {
        trees: "+" "a-b?" "==";
        runs: "define(+, 1)" "define(a-b?, 1)";
        covers: "+" "-" "*" "/" "<" ">" "=";
    }
    Each Parsing other_quotes "Only `\"` starts a string. Other quotes are part of a word, as are `//` and `;`." {
        needs: "symbols" "string_kept";
        trees: "'a'" "`a`" "a//b;c" "“a”";
        runs: "do(define('a', 1), print('a'))" "do(define(`a`, 1), print(`a`))"
            "do(define(a//b;c, 1), print(a//b;c))" "do(define(“a”, 1), print(“a”))";
    }
    Each Parsing digit_words "Digits with a letter straight after them are part of a word." {
        trees: "2nd" "a1";
        runs: "do(define(2nd, 1), print(2nd))" "do(define(a1, 1), print(a1))";
        + "syntax/digits-then-letters-is-a-word";
    }

    Each Forms any_name "`define` can bind any word, also one that is no name in JavaScript." {
        needs: "digit_words";
        runs: "do(define(a-b?, 1), print(a-b?))" "do(define(class, 1), print(class))"
            "do(define(a-b, 1), define(a_b, 2), define(aB, 3), define(ab, 4), print(a-b), print(aB))"
            "do(define(2nd, 1), print(2nd))" "do(define(console, 1), print(console))";
        for_compilers: "Egg's words are not all names in JavaScript, and some are taken. Give each a prefix and a code for"
            "every other character, or keep the variables in an object: `scope[\"a-b?\"]`.";
    }

    Any Forms if_passes "When its test passes, `if` evaluates the second argument and not the third." {
        runs: "if(true, print(1), print(2))" "if(<(1, 2), print(1), print(2))";
        covers: "if(";
    }
    Any Forms if_fails "When its test is `false`, `if` evaluates the third argument and not the second." {
        runs: "if(false, print(1), print(2))" "if(<(2, 1), print(1), print(2))";
        covers: "if(";
    }
    Each Environment booleans "The top scope binds `true` and `false` to the two booleans." {
        runs: "if(true, print(1), print(2))" "if(false, print(1), print(2))";
        covers: "true" "false";
    }
    Each Forms if_value "`if` yields the value of the branch that it takes." {
        runs: "print(if(true, 1, 2))" "print(if(false, 1, 2))";
        covers: "(if(" ", if(";
        for_compilers: "JavaScript's `if` has no value. Use `test ? a : b`.";
    }
    Each Forms do_nothing "`do` yields `false` if it has no arguments." {
        needs: "do_value";
        runs: "if(do(), print(\"other\"), print(\"false\"))";
        for_compilers: "An empty `()` is no expression. Write `false` for it.";
    }
    Each Forms no_scope "`do` and `if` open no scope, so what is defined in them stays defined." {
        runs: "do(do(define(a, 1)), print(a))" "do(if(true, define(a, 1), 2), print(a))";
        covers: "while(" "fun(do(";
        for_compilers: "A `let` ends with its block, and a `var` with its function. Declare the variable further out.";
    }
    Each Forms while_test "`while` evaluates its test first, and skips the body if that is `false`." {
        runs: "while(false, print(1))";
        covers: "while(";
        for_compilers: "JavaScript's `while` is a statement. To use it as a value, put it in a function that is called at once.";
    }
    Each Forms while_repeats "`while` repeats its body, in the same scope, until the test is `false`." {
        runs: "do(define(go, true), define(next, true),\n   while(go, do(print(1), define(go, next), define(next, false))))";
        covers: "while(";
    }
    Each Forms while_value "`while` yields `false`." {
        runs: "if(while(false, 1), print(\"other\"), print(\"false\"))";
        for_compilers: "End the function around your loop with `return false`.";
    }
    Each Forms only_false "Only the value `false` fails a test, so `0` and `\"\"` pass." {
        runs: "print(if(0, \"true\", \"false\"))" "print(if(\"\", \"true\", \"false\"))"
            "do(define(go, 0), while(go, do(print(\"once\"), define(go, false))))";
        for_compilers: "JavaScript also takes `0` and `\"\"` as false. Write `test !== false` in `if` and in `while`.";
    }

    Each Environment arithmetic "The operators `+`, `-` and `*` add, subtract and multiply two numbers." {
        runs: "print(+(7, 2))" "print(-(7, 2))" "print(*(7, 2))";
        covers: "+(" "-(" "*(" "/(";
        + "calls/argument-read-before-later-write" "forms/statements-in-loop-test";
    }
    Each Evaluation grouping "A call that is an argument is worked out as a whole, as if it stood in parentheses." {
        needs: "arithmetic";
        runs: "print(*(+(1, 2), 3))" "print(-(7, -(3, 1)))";
        covers: "*(+(" "*(-(";
        for_compilers: "Put parentheses around each operation that you write, as in `((1 + 2) * 3)`.";
    }
    Each Environment order "The operators `<` and `>` tell whether the first number is less or greater than the second." {
        needs: "arithmetic";
        runs: "do(print(if(<(1, 2), 1, 0)), print(if(<(2, 2), 1, 0)), print(if(<(3, 2), 1, 0)))"
            "do(print(if(>(1, 2), 1, 0)), print(if(>(2, 2), 1, 0)), print(if(>(3, 2), 1, 0)))";
        covers: "<(" ">(" "==(";
    }
    Each Environment equality "The operator `==` tells whether two values are equal." {
        runs: "do(print(if(==(1, 2), 1, 0)), print(if(==(2, 2), 1, 0)), print(if(==(3, 2), 1, 0)))";
        covers: "==(";
    }
    Each Environment division "The operator `/` divides." {
        runs: "print(if(==(/(6, 3), 2), \"two\", \"other\"))";
        covers: "/(";
    }
    Each Environment joining "The operator `+` joins two strings." {
        runs: "print(+(\"e\", \"gg\"))";
        covers: "+(\"";
    }
    Each Evaluation argument_order "A call evaluates each argument once, from left to right." {
        runs: "==(print(1), print(2))";
    }
    Each Evaluation operator_first "A call evaluates its operator before its arguments." {
        needs: "argument_order";
        runs: "do(print(1), print)(do(print(2), 3))";
    }
    Each Environment builtin_values "A builtin is a value, which a program may bind to another word." {
        needs: "arithmetic";
        runs: "do(define(say, print), say(1))" "do(define(plus, +), print(plus(1, 2)))";
        for_compilers: "`+` may become an operator only where it is called. Elsewhere it needs a function, `(a, b) => a + b`.";
    }
    Each Environment builtin_names "A program may give a builtin's name a new meaning." {
        needs: "builtin_values";
        runs: "do(define(+, -), print(+(5, 3)))";
        for_compilers: "Once a program defines `+`, that is no longer JavaScript's operator. It is simplest to treat the"
            "builtins as variables that hold functions.";
        + "scope/shadow-builtin";
    }
}
