//! A line on each special form, builtin and extra.

/// The word, its parameters unless it is no function, and what it does.
#[rustfmt::skip]
const ENTRIES: [(&str, Option<&[&str]>, &str); 35] = [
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
    ("%", Some(&["a", "b"]), "What is left over when `a` is divided by `b`."),
    ("<=", Some(&["a", "b"]), "Whether `a` is at most `b`."),
    (">=", Some(&["a", "b"]), "Whether `a` is at least `b`."),
    ("!=", Some(&["a", "b"]), "Whether two values differ. It is the opposite of `==`."),
    ("floor", Some(&["number"]), "Rounds down to a whole number."),
    ("sqrt", Some(&["number"]), "The square root."),
    ("random", Some(&[]), "A random number that is at least 0, and less than 1."),
    ("push", Some(&["list", "item"]), "Adds an item to the end of an array, and yields the array."),
    ("pop", Some(&["list"]), "Takes the last item off an array, and yields that item."),
    ("dict", Some(&[]), "Makes an empty dictionary. Read it with `element`, and change it with `put`."),
    ("put", Some(&["target", "key", "value"]), "Stores a value in a dictionary, an array or any object, and yields the value."),
    ("has", Some(&["dictionary", "key"]), "Whether a dictionary has this key."),
    ("keys", Some(&["dictionary"]), "An array of a dictionary's keys."),
    ("send", Some(&["target", "name", "argument…"]), "Calls a JavaScript method, as `target.name(…)` would."),
    ("document", None, "The page, in a browser."),
    ("globalThis", None, "The object that holds JavaScript's globals, such as `Math` and `setInterval`."),
];

pub fn entry(word: &str) -> Option<(Option<&'static [&'static str]>, &'static str)> {
    ENTRIES.iter().find(|entry| entry.0 == word).map(|entry| (entry.1, entry.2))
}
