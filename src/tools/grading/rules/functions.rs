//! Functions and their scopes. A first parameter is always called `a`.

rules! {
    // Where `fun` is no special form, the second program calls `+` and does not fail.
    Start Functions fun "`fun` is the special form that makes a function." {
        needs: "define";
        runs: "fun(1)" "do(define(fun, +), fun(1, 2))";
        covers: "fun(";
    }
    Each Functions body "Calling a `fun` evaluates its body, which is its last argument, and yields that value." {
        runs: "do(define(f, fun(7)), print(f()))";
        covers: "fun(";
        for_compilers: "A JavaScript function with braces yields nothing without a `return`.";
    }
    Each Functions parameters "A call binds each parameter of a `fun` to the argument in the same place." {
        runs: "do(define(f, fun(a, a)), print(f(5)))"
            "do(define(f, fun(a, b, a)), define(g, fun(a, b, b)), print(f(5, 6)), print(g(5, 6)))";
        covers: "fun(a,";
        + "names/eval-and-arguments";
    }
    Each Scope outer "The body of a function sees the words of the scopes around it." {
        runs: "do(define(f, fun(print(1))), f())" "do(define(x, 1), define(f, fun(x)), print(f()))";
        covers: "fun(";
    }
    Each Functions waits "The body of a function is evaluated at each call, and not before." {
        runs: "do(define(f, fun(print(2))), print(1), f(), f())";
        covers: "fun(";
    }
    Each Scope own_scope "A call has a scope of its own, in which its parameters are bound." {
        runs: "do(define(a, 1), define(f, fun(a, a)), print(f(2)), print(a))";
    }
    Each Scope local_define "`define` binds in the scope of the current call, and leaves outer ones alone." {
        needs: "own_scope";
        runs: "do(define(x, 1), define(f, fun(define(x, 2))), f(), print(x))";
        for_compilers: "An assignment alone changes an outer variable, or makes a global. Collect the names that a function"
            "defines, and declare them at its start.";
        + "scope/define-from-outer" "calls/tail-call-fresh-locals";
    }
    Twice Scope program_scope "Each program runs in a new scope inside the top scope, so what it defines does not last." {
        needs: "builtin_names" "local_define";
        runs: "do(print(+(5, 3)), define(+, -))";
    }
    Each Scope lexical "A function sees the scope in which it was made, and not that of its caller." {
        needs: "own_scope";
        runs: "do(define(a, 1), define(f, fun(a)), define(g, fun(a, f())), print(g(2)))";
    }
    Each Scope closure "A function keeps the scope in which it was made, after that call has ended." {
        needs: "lexical";
        runs: "do(define(keep, fun(a, fun(a))), define(f, keep(1)), print(f()))";
        + "calls/tail-call-closures";
    }
    Each Scope fresh "Each call gets a new scope, which no other call shares." {
        needs: "closure";
        runs: "do(define(keep, fun(a, fun(a))), define(f, keep(1)), keep(2), print(f()))";
    }
    Each Scope live "A function sees its outer scope as that is now, and not a copy from when it was made." {
        needs: "define_again" "lexical";
        runs: "do(define(x, 1), define(f, fun(x)), define(x, 2), print(f()))";
        + "scope/redefined-function" "scope/wrap-print";
    }
    Each Scope late_define "Until its `define` has run, a word means what it does in the outer scope." {
        needs: "local_define";
        runs: "do(define(x, 1), define(f, fun(do(print(x), define(x, 2), print(x)))), f())";
        for_compilers: "A JavaScript variable hides the outer one from the start of its function, even before it has a value."
            "The plain cure is to keep each scope in an object, as the interpreter does, and to look words up there.";
        + "scope/read-before-define" "scope/conditional-define" "scope/closure-sees-later-define"
            "scope/define-in-loop";
    }
    Each Functions recursion "A function can call itself." {
        needs: "fresh" "live";
        runs: "do(define(sum, fun(a, if(<(a, 1), 0, +(sum(-(a, 1)), a)))), print(sum(4)))";
    }
    Each Functions function_values "A function is a value, which can be passed to another." {
        needs: "lexical";
        runs: "do(define(f, fun(a, a())), print(f(fun(7))))";
        + "forms/form-as-operator" "calls/operator-read-before-arguments";
    }
    Each Functions same_name "Of two parameters with one name, the later wins." {
        runs: "do(define(f, fun(a, a, a)), print(f(1, 2)))";
        for_compilers: "JavaScript mostly forbids two parameters of one name. Take `(...values)`, and bind them in turn.";
    }
    Each Functions form_names "The name of a special form means that form as an operator, and a variable elsewhere." {
        needs: "any_name";
        runs: "do(define(if, 1), print(if))" "do(define(do, print), do(1))";
        for_compilers: "Look for a special form only where a word is the operator. Anywhere else it is a variable.";
        + "forms/form-names-as-variables";
    }
}
