//! Says in Egg what a name from JavaScript means.
//!
//! ```text
//! point.x                 element(point, "x")
//! name.trim(…)            send(name, "trim", …)
//! set(point.x, …)         put(point, "x", …)
//! Math.PI                 element(element(globalThis, "Math"), "PI")
//! window.alert(…)         send(globalThis, "alert", …)
//! ```

use crate::compiler::egg::syntax::foreign::ADD_EXTRAS;

/// The globals that learners reach for.
const GLOBALS: &str = "Array Date Infinity JSON Math NaN Number Object RegExp String alert clearInterval clearTimeout \
                       confirm console fetch isNaN localStorage parseFloat parseInt performance process \
                       prompt requestAnimationFrame setInterval setTimeout";

/// A longer word would make too long a hint.
const LONGEST: usize = 80;

/// An undefined word, and how the program uses it.
pub struct Mention<'a> {
    pub word: &'a str,
    pub is_called: bool,
    pub is_set: bool,
    /// Whether the program has a variable named as the part before the first `.`.
    pub starts_with_variable: bool,
    pub has_extras: bool,
}

pub fn hint(mention: &Mention) -> Option<String> {
    let parts: Vec<&str> = mention.word.split('.').collect();
    let is_name = |part: &&str| part.starts_with(char::is_alphabetic);
    if mention.word.len() > LONGEST || !parts.iter().all(is_name) {
        return None;
    }
    let (is_global, owner, keys) = match (parts[0], &parts[1..]) {
        ("window" | "global" | "self" | "globalThis", keys) if !mention.starts_with_variable => {
            (true, "globalThis", keys)
        }
        (name, _) if !mention.starts_with_variable && GLOBALS.split(' ').any(|it| it == name) => {
            (true, "globalThis", &parts[..])
        }
        (_, []) => return None,
        (name, keys) => (false, name, keys),
    };

    let mut example = owner.to_owned();
    for (number, &key) in (1..).zip(keys) {
        example = match key {
            _ if mention.is_set && number == keys.len() => format!("put({example}, \"{key}\", …)"),
            "length" => format!("length({example})"),
            _ if mention.is_called && number == keys.len() => {
                format!("send({example}, \"{key}\", …)")
            }
            _ => format!("element({example}, \"{key}\")"),
        };
    }

    let cause = if is_global {
        "Egg cannot see JavaScript's globals"
    } else {
        "Egg has no `.` for properties"
    };
    let needs_extras =
        is_global || mention.is_set || owner == "document" || example.starts_with("send(");
    Some(if needs_extras && !mention.has_extras {
        format!("{cause}; write `{example}`, and for that {ADD_EXTRAS}")
    } else {
        format!("{cause}; write `{example}`")
    })
}
