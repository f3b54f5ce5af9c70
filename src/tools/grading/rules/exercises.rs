//! The chapter's exercises, with only what they ask for. They need nothing of each other.

rules! {
    Start Arrays arrays "The top scope has the functions `array`, `length` and `element`." {
        runs: "array(1)" "length(\"a\")" "element(\"a\", 0)";
        covers: "array(" "length(" "element(";
    }
    Any Arrays array "`array` makes an array of its arguments." {
        runs: "print(length(array(5, 6, 7)))" "print(element(array(5, 6, 7), 1))"
            "print(array(5, 6, 7))";
        covers: "array(";
    }
    Each Arrays length "`length` yields the number of an array's elements." {
        runs: "print(length(array(5, 6, 7)))";
        covers: "length(";
        + "scope/builtin-as-parameter";
    }
    Each Arrays element "`element` yields the element of an array at an index, which counts from 0." {
        runs: "print(element(array(5, 6, 7), 1))" "print(element(array(5, 6, 7), 0))"
            "print(element(array(5, 6, 7), 2))" "print(element(array(5, 0), 1))";
        covers: "element(";
    }
    Each Arrays any_size "An array may have one element, or none." {
        runs: "print(length(array(5)))" "print(length(array()))";
        covers: "array(";
    }
    Each Arrays nesting "An array may hold any value, another array too." {
        runs: "print(element(element(array(1, array(2, \"deep\")), 1), 1))";
        covers: "array(";
        + "scope/loop-shares-its-scope";
    }

    Start Comments comments "A `#` starts a comment, which is skipped as blanks are." {
        texts: "# one\n1" "1 # one\n" "1 #";
        covers: "#";
    }
    Each Comments comment_line "A comment runs from `#` to the end of its line, and no further." {
        // Dropping all blanks before parsing breaks both.
        needs: "string_text";
        texts: "# one\nprint(1)" "# one, (two \"\nprint(1)" "#\nprint(1)";
        covers: "#";
    }
    Each Comments comment_place "A comment may stand wherever a blank may." {
        texts: " # one\n print(1)" "print( # one\n1 # two\n)" "print(1) # one\n";
        covers: "#";
    }
    Each Comments comment_lines "Any number of comments and blanks may follow one another." {
        texts: "# one\n# two\nprint(1)" "print # one\n\n  # two\n  (1)";
        + "syntax/comment-between-operator-and-args";
    }
    Each Comments comment_last "A comment on the last line needs no line break after it." {
        texts: "print(1) # one";
        + "syntax/only-a-comment";
    }
    Each Comments comment_parts "A comment parts what is on its two sides, as a blank does." {
        needs: "apart";
        texts: "print(1# one\n2)";
    }
    Each Comments hash_in_string "A `#` inside a string starts no comment." {
        needs: "any_string";
        texts: "print(\"a # b\")" "print(\"a\n# b\")";
    }

    // Where `set` is no special form, or an empty one, the second program does not fail.
    Start Set set "`set` is the special form that gives a word a new value." {
        needs: "define_again" "builtin_values";
        runs: "do(define(x, 1), set(x, 2), print(x))" "do(define(set, +), set(1, 2))";
        covers: "set(";
    }
    Each Set set_updates "`set` gives a word that is already bound the value of its second argument." {
        runs: "do(define(x, 1), set(x, 2), print(x))" "do(define(x, 0), set(x, 2), print(x))";
        covers: "set(";
    }
    Each Set set_outer "`set` looks outward for the scope that has the word, and updates it there." {
        needs: "own_scope" "live";
        runs: "do(define(x, 1), define(f, fun(set(x, 2))), f(), print(x))"
            "do(define(x, 1), define(f, fun(do(define(g, fun(set(x, 2))), g()))), f(), print(x))";
        covers: "set(";
    }
    Each Set set_nearest "`set` updates only the nearest scope that has the word." {
        runs: "do(define(a, 1), define(f, fun(a, do(set(a, 3), print(a)))), f(2), print(a))";
        + "scope/set-before-define" "scope/outer-changes-before-define";
    }
    Each Set set_here "`set` evaluates the new value in the scope where it stands." {
        runs: "do(define(x, 1), define(f, fun(a, set(x, a))), f(2), print(x))"
            "do(define(x, 1), define(f, fun(a, set(x, a))), f(0), print(x))";
    }
    Each Set set_builtin "`set` reaches the top scope too." {
        needs: "builtin_names" "set_here";
        runs: "do(set(+, -), print(+(5, 3)))";
        + "scope/set-builtin" "scope/rebind-booleans";
    }
    Each Set set_unbound "`set` of a word that no scope has is an error." {
        needs: "failing";
        runs: "set(nowhere, 1)";
        for_compilers: "Outside strict mode, an assignment to an unknown name makes a global. Start with `\"use strict\"`.";
    }
    Each Set malformed_set "A `set` with anything but a word and one more argument is an error." {
        needs: "failing";
        runs: "do(define(x, 1), set(x, 2, 3))" "do(define(x, 1), set(x))";
        + "forms/malformed-set";
    }
}
