//! The report card's topics, in the chapter's order, with the programs that test each rule.
//!
//! A program needs only its own topic and earlier ones, besides `print` and `+`. The last three are
//! the chapter's exercises, which need nothing of each other.

use super::Feature;

pub struct Topic {
    pub name: &'static str,
    /// The one that leaves this topic out altogether.
    pub feature: Option<Feature>,
    pub rules: &'static [Rule],
}

pub struct Rule {
    pub sentence: &'static str,
    pub programs: &'static [&'static str],
}

/// Each rule's sentence, then its programs in `fixtures/egg`, by folder.
macro_rules! topics {
    ($($name:literal, $feature:expr => $($sentence:literal { $($folder:literal: $($file:literal)*;)* })*;)*) => {
        &[$(Topic { name: $name, feature: $feature, rules: &[$(Rule {
            sentence: $sentence,
            programs: &[$($(
                include_str!(concat!("../../fixtures/egg/", $folder, "/", $file, ".egg")),
            )*)*],
        }),*] }),*]
    };
}

pub const TOPICS: &[Topic] = topics! {
    "parsing", None =>
        "A program is one expression, with any blanks between its tokens." {
            "basics": "number" "blanks";
        }
        "A string runs from one `\"` to the next, and has no escapes." {
            "basics": "string" "empty-string";
            "recorded/syntax": "multi-line-string" "hash-in-string";
        }
        "A number is a run of decimal digits." {
            "recorded/syntax": "leading-zeros";
        }
        "Arguments are separated by commas, and one more may follow the last." {
            "basics": "trailing-comma";
        };

    "evaluation", None =>
        "A call evaluates its operator first, and then its arguments from left to right." {
            "basics": "arguments-in-order" "inner-calls-first" "print-yields-its-value";
        };

    "special forms", None =>
        "`if` evaluates only one of its branches, and yields that value." {
            "basics": "if-takes-one-branch" "if-yields-its-branch";
        }
        "Only the value `false` fails a test, so `0` and `\"\"` pass." {
            "basics": "zero-is-true" "empty-string-is-true";
            "recorded/forms": "while-on-zero";
        }
        "`while` repeats its body until the test is `false`, and yields `false`." {
            "basics": "while-repeats" "while-yields-false";
        }
        "`do` evaluates its arguments in order and yields the last, or `false` if there is none." {
            "basics": "do-yields-the-last" "empty-do-yields-false";
            "recorded/syntax": "use-strict-string";
        }
        "`define` binds a word in the current scope, which only a call opens, and yields the value." {
            "basics": "define-yields-its-value" "forms-open-no-scope";
        }
        "An operator can be any expression, and is evaluated before the arguments." {
            "basics": "call-of-a-result" "operator-first";
        };

    "environment", None =>
        "The operators are functions of two values." {
            "basics": "arithmetic" "comparisons" "strings" "counting-loop";
            "recorded/calls": "argument-read-before-later-write";
            "recorded/forms": "statements-in-loop-test";
        }
        "Builtins are ordinary variables, which a program may pass around and define anew." {
            "basics": "builtins-are-values";
            "recorded/scope": "shadow-builtin";
        }
        "A word is any run of characters but blanks and `( ) , # \"` that is not a number." {
            "recorded/syntax": "digits-then-letters-is-a-word";
        };

    "functions", None =>
        "`fun` takes parameters and then a body, which each call evaluates." {
            "basics": "parameters" "body-waits-for-the-call" "recursion";
            "recorded/names": "eval-and-arguments";
        }
        "A function is a value like any other." {
            "basics": "functions-are-values";
            "recorded/forms": "form-as-operator";
            "recorded/calls": "operator-read-before-arguments";
        }
        "Of two parameters with one name, the later wins." {
            "recorded/scope": "repeated-parameter";
        }
        "The name of a special form means that form as an operator, and a variable elsewhere." {
            "recorded/forms": "form-names-as-variables";
        };

    "scope", None =>
        "A function sees the scope in which it was made, and not that of its caller." {
            "basics": "closure" "caller-is-not-visible";
            "recorded/calls": "tail-call-closures";
        }
        "Each call has a scope of its own, and parameters and `define` bind only there." {
            "basics": "define-is-local" "parameter-hides-a-name";
            "recorded/scope": "define-from-outer";
            "recorded/calls": "tail-call-fresh-locals";
        }
        "A scope gains a name when the `define` runs, and until then the word means the outer one." {
            "recorded/scope": "read-before-define" "conditional-define" "closure-sees-later-define"
                "define-in-loop";
        }
        "A word is looked up each time it is evaluated." {
            "recorded/scope": "redefined-function" "wrap-print";
        };

    "errors", Some(Feature::Errors) =>
        "A program that does not parse fails before it prints anything." {
            "recorded/syntax": "decimal-point" "empty" "leading-comma" "lisp-style" "missing-comma"
                "text-after-program" "unclosed-after-comma" "unclosed-call" "unclosed-string";
        }
        "Evaluating a word that no scope has is an error, after all earlier output." {
            "basics": "unbound-after-the-call";
            "recorded/scope": "discarded-undefined" "use-before-define-at-top" "call-before-define";
            "recorded/forms": "form-is-not-a-value";
            "recorded/names": "host-globals-are-not-visible" "object-prototype"
                "shadowed-error-class";
            "recorded/syntax": "minus-five-is-a-word";
        }
        "Calling what is no function is an error, before the arguments are evaluated." {
            "recorded/calls": "literal-operator" "non-function-before-arguments";
        }
        "A `fun` fails if it is given too few or too many arguments." {
            "recorded/calls": "too-few-arguments" "too-many-arguments";
        }
        "A malformed special form fails when it is reached, before it evaluates anything." {
            "recorded/forms": "fun-with-bad-parameter" "fun-without-body" "malformed-define"
                "malformed-while" "misplaced-parenthesis";
        }
        "A mistake in code that never runs is harmless." {
            "recorded/forms": "malformed-never-reached";
            "recorded/scope": "undefined-never-reached";
        };

    "javascript", Some(Feature::Javascript) =>
        "`print` shows a value as `console.log` does." {
            "basics": "printing-booleans";
            "recorded/scope": "mutual-recursion";
        }
        "Numbers are doubles, and print as they do in JavaScript." {
            "basics": "division";
            "recorded/builtins": "number-text";
            "recorded/syntax": "huge-numbers";
        }
        "The operators are those of JavaScript, with their coercions and the loose `==`." {
            "basics": "loose-operators";
            "recorded/builtins": "string-order-is-utf16";
            "recorded/calls": "function-identity";
        }
        "Builtins ignore surplus arguments, and missing ones are `undefined`." {
            "recorded/builtins": "any-argument-count";
        }
        "A blank is whatever `\\s` matches in JavaScript." {
            "recorded/syntax": "ideographic-space" "no-break-space" "next-line-is-not-space";
        };

    "arrays", Some(Feature::Arrays) =>
        "`array` makes an array of its arguments, `length` counts them, and `element` takes one, from 0." {
            "basics": "empty-array" "array-element" "array-length" "nested-arrays";
            "recorded/scope": "builtin-as-parameter" "loop-shares-its-scope";
        }
        "An array prints as it does in Node." {
            "recorded/builtins": "printing-arrays";
            "recorded/syntax": "trailing-comma";
            "recorded/calls": "argument-effects-in-order" "tail-call-swaps";
            "recorded/forms": "loop-as-argument";
            "recorded/scope": "three-levels-undecided";
            "recorded/names": "host-globals" "lookalikes-stay-apart"
                "reserved-words" "other-scripts"
                "punctuation";
        }
        "`length` and `element` read a JavaScript property of any value, which may be `undefined`." {
            "recorded/builtins": "strings-and-ranges" "length-of-undefined" "grouping";
            "recorded/syntax": "astral-string" "backslashes-are-plain" "awkward-string-contents";
            "recorded/forms": "only-false-is-false";
            "recorded/scope": "bound-to-undefined";
            "recorded/calls": "no-receiver";
        }
        "Builtins are JavaScript functions, and arrays are JavaScript arrays." {
            "recorded/builtins": "as-values" "coercions";
        };

    "comments", Some(Feature::Comments) =>
        "A comment runs from `#` to the end of the line, and may stand wherever a blank may." {
            "basics": "comment" "comment-lines" "comment-after-argument";
            "recorded/syntax": "comment-at-end-of-file" "comment-between-operator-and-args"
                "comment-ends-word" "comment-ends-at-line-separator" "only-a-comment";
        };

    "set", Some(Feature::Set) =>
        "`set` updates the nearest scope that has the word, and yields the value." {
            "basics": "set" "set-updates" "set-reaches-outward" "set-stops-at-the-nearest"
                "set-in-a-closure";
            "recorded/scope": "set-before-define" "outer-changes-before-define"
                "set-target-found-after-value" "set-builtin" "rebind-booleans";
            "recorded/forms": "values";
        }
        "`set` takes a word and a value, and fails if no scope has the word once it has the value." {
            "recorded/scope": "set-undefined";
            "recorded/forms": "malformed-set";
        };
};
