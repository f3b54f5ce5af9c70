//! Programs that must fail, and those that only seem to.

rules! {
    Any Errors failing "An error ends the program as a failure: `run` throws, or the command's status is not 0." {
        runs: "nowhere" ")" "1(2)";
    }
    Each Errors no_expression "Where an expression must start, anything else is a syntax error." {
        texts: ")" "" "print(,1)";
        + "syntax/lisp-style" "syntax/unclosed-after-comma";
    }
    Each Errors one_expression "Text after the program's one expression is a syntax error." {
        needs: "no_expression";
        texts: "print(1) 2" "print(1))";
        + "syntax/text-after-program";
    }
    Each Errors missing_comma "After an argument, anything but `,` or `)` is a syntax error." {
        needs: "no_expression";
        texts: "do(1\"a\")" "print(1";
        + "syntax/decimal-point" "syntax/missing-comma" "syntax/unclosed-call";
    }
    Each Errors apart "A blank parts two words or numbers, so `1 2` is not `12` but a syntax error." {
        // Dropping all blanks before parsing breaks the first too.
        needs: "string_text" "one_expression" "missing_comma";
        texts: "print(1 2)" "print(1\n2)" "1 2" "pri nt(1)";
    }
    Each Errors unclosed_string "A string that is never closed is a syntax error." {
        needs: "no_expression";
        texts: "\"a" "define(\"a, 1)";
        + "syntax/unclosed-string";
    }
    Each Errors unbound "Evaluating a word that no scope has is an error." {
        runs: "nowhere";
        for_compilers: "Reading a word that is not bound has to throw. In an object, test for it with `in`.";
        + "forms/form-is-not-a-value" "names/host-globals-are-not-visible";
    }
    Each Errors in_time "An error comes when evaluation reaches it, after all earlier output." {
        needs: "unbound";
        runs: "do(print(1), nowhere, print(2))" "if(true, print(1), nowhere)";
        for_compilers: "A variable that is declared early is `undefined` until its `define`, where Egg throws. Check when the word is read,"
            "and not when you compile it.";
        + "scope/use-before-define-at-top" "scope/call-before-define" "names/shadowed-error-class"
            "syntax/minus-five-is-a-word" "scope/undefined-never-reached";
    }
    Each Errors inherited "The names that JavaScript's objects inherit, such as `toString`, are neither bindings nor special forms." {
        needs: "unbound" "builtin_values";
        runs: "toString" "do(define(toString, print), toString(1))";
        for_compilers: "JavaScript's own names must not show through. Give Egg's names a prefix, and make tables with"
            "`Object.create(null)`.";
        + "names/object-prototype";
    }
    Each Errors non_function "Calling what is no function is an error." {
        runs: "1(2)";
        + "calls/literal-operator";
    }
    Each Errors non_function_first "A call checks that its operator is a function before it evaluates the arguments." {
        needs: "non_function" "operator_first";
        runs: "1(print(2))";
        for_compilers: "JavaScript evaluates the arguments first. Write `callable(f)(…)`, with a helper that throws or returns `f`.";
        + "calls/non-function-before-arguments";
    }
    Each Errors argument_count "Calling a `fun` with too few or too many arguments is an error." {
        runs: "do(define(f, fun(a, 1)), f())" "do(define(f, fun(a, 1)), f(1, 2))";
        for_compilers: "JavaScript never counts arguments. Take `(...values)`, and throw unless there are as many as parameters.";
        + "calls/too-few-arguments" "calls/too-many-arguments";
    }
    Each Errors malformed_if "An `if` without exactly three arguments is an error." {
        runs: "if(true, 1)" "if(true, 1, 2, 3)" "if(print(1), 2)";
        for_compilers: "Check the shape of the form as you compile it. If that is wrong, make code that throws a SyntaxError.";
        + "forms/misplaced-parenthesis";
    }
    Each Errors malformed_while "A `while` without exactly two arguments is an error." {
        runs: "while(false)" "while(false, 1, 2)";
        for_compilers: "Check the shape of the form as you compile it. If that is wrong, make code that throws a SyntaxError.";
        + "forms/malformed-while";
    }
    Each Errors malformed_define "A `define` with anything but a word and one more argument is an error." {
        runs: "define(1, 2)" "define(a)" "define(a, 1, 2)";
        for_compilers: "Check the shape of the form as you compile it. If that is wrong, make code that throws a SyntaxError.";
        + "forms/malformed-define";
    }
    Each Errors no_body "A `fun` without a body is an error." {
        runs: "fun()";
        for_compilers: "Check the shape of the form as you compile it. If that is wrong, make code that throws a SyntaxError.";
        + "forms/fun-without-body";
    }
    Each Errors bad_parameter "A `fun` with a parameter that is no word is an error." {
        needs: "parameters";
        runs: "fun(1, 2)";
        for_compilers: "Check the shape of the form as you compile it. If that is wrong, make code that throws a SyntaxError.";
        + "forms/fun-with-bad-parameter";
    }
    Each Errors never_reached "A malformed special form is harmless in code that never runs." {
        needs: "in_time";
        runs: "if(true, print(1), if(2))";
        for_compilers: "Do not throw while you compile. Make code that throws when it is reached.";
        + "forms/malformed-never-reached";
    }
}
