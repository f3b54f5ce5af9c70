//! Recognises syntax from other languages and from home-made dialects of Egg.
//!
//! Almost any run of characters is a legal word, so these tests prove nothing alone. They are asked
//! only about a word that already caused a syntax error or is undefined.

use crate::compiler::source::hints::{Mistake, QUOTES, typography};

/// A hint for an undefined word.
pub fn hint(word: &str, has_extras: bool) -> Option<String> {
    let mistake = || punctuation(word).map(|Mistake { cause, cure }| format!("{cause}; {cure}"));
    spelling(word)
        .map(String::from)
        .or_else(|| missing_builtin(word, has_extras))
        .or_else(|| negative_number(word))
        .or_else(|| decimal(&format!("0{word}")))
        .or_else(mistake)
}

/// Plain Egg for an undefined word, if putting that in its place is all it takes. `arguments` is
/// how many it is applied to.
pub fn translation(word: &str, arguments: Option<usize>) -> Option<String> {
    Some(String::from(match (word, spelling(word), arguments) {
        (_, Some(DEFINE), Some(2)) => "define",
        (_, Some(FUN), Some(1..)) => "fun",
        ("set!", _, Some(2)) => "set",
        ("arr" | "list", _, Some(_)) => "array",
        ("console.log", _, Some(1)) => "print",
        _ => return negation(word),
    }))
}

/// Whether some dialect uses the word to introduce names, as `define` and `fun` do.
pub fn introduces_names(word: &str) -> bool {
    spelling(word).is_some_and(|help| help == DEFINE || help == ASSIGN || help == FUN)
}

/// Whether another language uses the word to get at other files.
pub fn means_import(word: &str) -> bool {
    matches!(word, "import" | "include" | "require")
}

pub fn how_to_import(specifier: Option<&str>) -> String {
    let specifier = specifier.unwrap_or("./lib.egg");
    format!(
        "write exactly `#import \"{specifier}\"`, with nothing after it, on a line of its own above the program"
    )
}

pub const ADD_EXTRAS: &str = "start the file with `#import \"eggc/extras\"`";

const DEFINE: &str = "plain Egg makes a variable with `define(name, value)`";
const ASSIGN: &str = "plain Egg assigns with `set(name, value)`, makes a variable with `define`, and compares with `==`";
const FUN: &str = "plain Egg makes a function with `fun(a, b, body)`";

/// Things that Egg has under another name.
fn spelling(word: &str) -> Option<&'static str> {
    Some(match word {
        "def" | ":=" | "let" | "var" | "const" => DEFINE,
        "=" | "set!" => ASSIGN,
        "->" | "=>" | "fn" | "func" | "function" | "lambda" => FUN,
        "arr" | "list" => "plain Egg makes an array with `array(a, b)`",
        "[]" | "<-" => "plain Egg reads an element with `element(list, index)`",
        "===" => "plain Egg compares with `==(a, b)`",
        "&&" | "and" => "plain Egg spells \"a and b\" `if(a, b, false)`",
        "||" | "or" => "plain Egg spells \"a or b\" `if(a, true, b)`",
        "!" | "not" => "plain Egg spells \"not a\" `if(a, false, true)`",
        "for" => "plain Egg loops with `while(test, body)`",
        "return" => "plain Egg has no `return`: a function yields the value of its body",
        "null" | "undefined" => {
            "plain Egg uses `false` for \"no value\", but a missing element is not `false`; for that, ask \
             `<(index, length(list))`, or `has(dictionary, key)` from the extras"
        }
        "this" => "plain Egg has no `this`: name the object itself, or pass it as an argument",
        "console.log" => "plain Egg prints with `print(value)`",
        _ => return None,
    })
}

/// Things that Egg lacks, and that the extras have.
fn missing_builtin(word: &str, has_extras: bool) -> Option<String> {
    let (extra, plain) = match word {
        "<=" => (word, "spells it `if(>(a, b), false, true)`"),
        ">=" => (word, "spells it `if(<(a, b), false, true)`"),
        "!=" | "!==" => ("!=", "spells it `if(==(a, b), false, true)`"),
        "%" | "mod" | "remainder" => ("%", "has no remainder"),
        "push" | "pop" | "put" => (word, "cannot change an array"),
        "dict" | "has" | "keys" | "floor" | "sqrt" | "random" | "send" | "document"
        | "globalThis" => (word, "has no such builtin"),
        "Math.floor" | "Math.sqrt" | "Math.random" => {
            (word.strip_prefix("Math.")?, "has no `Math`")
        }
        "Object.keys" => ("keys", "has no `Object`"),
        _ => return None,
    };
    Some(if has_extras {
        format!("the extras call it `{extra}`")
    } else {
        format!("plain Egg {plain}; for `{extra}`, {ADD_EXTRAS}")
    })
}

fn negative_number(word: &str) -> Option<String> {
    Some(format!("Egg has no negative literals; write `{}`", negation(word)?))
}

fn negation(word: &str) -> Option<String> {
    let digits = word.strip_prefix('-')?;
    let magnitude = if is_digits(digits) { digits.to_owned() } else { fraction(digits)? };
    Some(format!("-(0, {magnitude})"))
}

/// The cure for a number such as `2.5`.
pub fn decimal(text: &str) -> Option<String> {
    Some(format!("write it as a division: `{}`", fraction(text)?))
}

/// `2.5` as `/(5, 2)`.
fn fraction(text: &str) -> Option<String> {
    let (whole, decimals) = text.split_once('.')?;
    if !is_digits(whole) || !is_digits(decimals) || text.len() > 30 {
        return None;
    }
    let mut numerator: u128 = format!("{whole}{decimals}").parse().ok()?;
    let mut denominator = 10_u128.pow(decimals.len() as u32);
    for factor in [2, 5] {
        while numerator.is_multiple_of(factor) && denominator.is_multiple_of(factor) {
            numerator /= factor;
            denominator /= factor;
        }
    }
    Some(format!("/({numerator}, {denominator})"))
}

fn is_digits(text: &str) -> bool {
    (1..=40).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The cure for an operator written between its operands.
pub fn infix(word: &str) -> Option<String> {
    match word {
        "+" | "-" | "*" | "/" | "==" | "<" | ">" => {
            Some(format!("operators come first in Egg: write `{word}(a, b)`"))
        }
        _ if word.contains(char::is_alphanumeric) => None,
        _ => spelling(word).map(String::from).or_else(|| missing_builtin(word, false)),
    }
}

/// Comments, quotes and brackets that Egg reads as part of a word.
pub fn punctuation(word: &str) -> Option<Mistake> {
    const COMMENT: &str = "start each comment line with `#`";
    let (cause, cure) = if word.contains("\x1B[") {
        ("this is a terminal's colour code", "delete it, or copy the program as plain text")
    } else if word.starts_with("//") {
        ("`//` does not start a comment in Egg", COMMENT)
    } else if word.starts_with("/*") {
        ("`/* */` is not a comment in Egg", COMMENT)
    } else if word.starts_with(';') || word.ends_with(';') {
        (
            "`;` neither starts a comment nor ends a statement in Egg",
            "comments start with `#`, and steps go in `do(a, b)` with commas between them",
        )
    } else if word.starts_with(['\'', '`']) {
        ("single quotes do not make a string in Egg", QUOTES)
    } else if let Some(mistake) = typography(word) {
        return Some(mistake);
    } else if word.contains(['{', '}']) {
        ("braces are not brackets in Egg", "use parentheses, as in `do(a, b)`")
    } else if word.contains(['[', ']']) {
        (
            "square brackets are not brackets in Egg",
            "call with `f(a)`, make an array with `array(a, b)` and index it with `element(list, 0)`",
        )
    } else {
        return None;
    };
    Some(Mistake { cause, cure })
}
