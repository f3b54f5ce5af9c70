//! A line on each special form and builtin.

/// The word, its parameters unless it is no function, and what it does.
#[rustfmt::skip]
const ENTRIES: [(&str, Option<&[&str]>, &str); 19] = [
    ("define", Some(&["name", "value"]), "Gives the name a value in the current function, and yields that value."),
    ("set", Some(&["name", "value"]), "Changes the nearest variable of that name, and yields the value."),
    ("fun", Some(&["parameter…", "body"]), "Makes a function. The last argument is its body."),
    ("if", Some(&["test", "then", "otherwise"]), "Yields `otherwise` if the test is `false`, and `then` for any other value, even 0."),
    ("while", Some(&["test", "body"]), "Repeats the body until the test is `false`, and yields `false`."),
    ("do", Some(&["step…"]), "Runs the steps in order, and yields the last one's value."),
    ("true", None, "The boolean true."),
    ("false", None, "The only value that fails a test."),
    ("+", Some(&["a", "b"]), "Adds two numbers, or joins text."),
    ("-", Some(&["a", "b"]), "Subtracts `b` from `a`."),
    ("*", Some(&["a", "b"]), "Multiplies two numbers."),
    ("/", Some(&["a", "b"]), "Divides `a` by `b`, without rounding."),
    ("==", Some(&["a", "b"]), "Whether two values are equal, by JavaScript's loose `==`."),
    ("<", Some(&["a", "b"]), "Whether `a` is less than `b`."),
    (">", Some(&["a", "b"]), "Whether `a` is greater than `b`."),
    ("print", Some(&["value"]), "Shows the value on a line of its own, and yields it."),
    ("array", Some(&["item…"]), "Makes an array of its arguments."),
    ("length", Some(&["list"]), "How many items an array has, or how long a string is."),
    ("element", Some(&["list", "index"]), "The item at an index, counted from 0."),
];

pub fn entry(word: &str) -> Option<(Option<&'static [&'static str]>, &'static str)> {
    ENTRIES.iter().find(|entry| entry.0 == word).map(|entry| (entry.1, entry.2))
}
