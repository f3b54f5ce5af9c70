//! What the book's interpreter does because it is written in JavaScript, and what its solutions do
//! although no exercise asks for it.
//!
//! No program has a `#` straight after a word. In the second edition of the book, that is part of the word.

rules! {
    Each Javascript printing "`print` shows a value as `console.log` does." {
        runs: "do(print(true), print(false))";
        + "scope/mutual-recursion";
    }
    Each Javascript printing_arrays "An array is one of JavaScript's, and prints as it does in Node." {
        runs: "print(array(1, \"a\", array()))";
        + "builtins/printing-arrays" "syntax/trailing-comma"
            "calls/argument-effects-in-order" "calls/tail-call-swaps" "forms/loop-as-argument"
            "scope/three-levels-undecided" "names/lookalikes-stay-apart" "names/reserved-words"
            "names/other-scripts" "names/punctuation";
    }
    Each Javascript doubles "Numbers are doubles, and print as they do in JavaScript." {
        runs: "do(print(/(6, 3)), print(/(1, 4)))";
        for_compilers: "Write a number with `String`, not with `JSON.stringify`, which makes `null` of one that is too large.";
        + "builtins/number-text" "syntax/huge-numbers";
    }
    Each Javascript coercion "The operators convert their operands as JavaScript's do." {
        runs: "do(print(+(\"1\", 2)), print(-(\"5\", 2)))";
        + "builtins/string-order-is-utf16" "builtins/coercions";
    }
    Each Javascript loose "The operator `==` is JavaScript's `==`, and not its `===`." {
        needs: "coercion";
        runs: "print(==(\"1\", 1))";
        + "calls/function-identity";
    }
    Each Javascript surplus "Builtins ignore surplus arguments, and missing ones are `undefined`." {
        runs: "print(+(1, 2, 3))" "print(-(1))";
        + "builtins/any-argument-count";
    }
    Each Javascript any_blank "A blank is whatever `\\s` matches in JavaScript." {
        needs: "line_breaks";
        runs: "print(\u{A0}1)";
        + "syntax/ideographic-space" "syntax/no-break-space" "syntax/next-line-is-not-space";
    }
    Each Javascript properties "`length` and `element` read a JavaScript property of any value, which may be `undefined`." {
        runs: "print(length(\"egg\"))" "print(element(\"egg\", 1))" "print(element(array(1), 5))";
        + "builtins/strings-and-ranges" "builtins/length-of-undefined" "builtins/grouping"
            "syntax/astral-string" "syntax/backslashes-are-plain" "syntax/awkward-string-contents"
            "forms/only-false-is-false" "scope/bound-to-undefined" "names/host-globals"
            "calls/no-receiver" "builtins/as-values";
    }
    Each Javascript comment_end "A comment also ends at U+2028, as a line does in JavaScript." {
        needs: "comment_last" "any_blank";
        runs: "# one\u{2028}print(1)";
    }
    Each Javascript set_value "`set` yields the new value." {
        runs: "do(define(x, 1), print(set(x, 2)))";
        + "forms/values";
    }
    Each Javascript set_order "`set` evaluates the value before it looks for the word." {
        needs: "set_unbound" "set_here";
        runs: "set(nowhere, print(1))";
        + "scope/set-target-found-after-value";
    }
}
