//! The sentences for guards: the checks that keep JavaScript from doing what Egg would not.

use super::Lowerer;
use crate::compiler::egg::forms::{Form, FunctionId, NodeId};
use crate::compiler::egg::values::{Cause, Escape, Kinds, Value};

/// JavaScript counts some values of each of these kinds as false.
const FALSY: [(Kinds, &str); 4] = [
    (Kinds::FINITE, "the number 0"),
    (Kinds::NAN, "NaN"),
    (Kinds::PLAIN_STRING.union(Kinds::ANY_STRING), "an empty string"),
    (Kinds::UNDEFINED, "`undefined`"),
];

const UNCALLABLE: [(Kinds, &str); 7] = [
    (Kinds::FALSE, "`false`"),
    (Kinds::NUMBER, "a number"),
    (Kinds::STRING, "a string"),
    (Kinds::ARRAY, "an array"),
    (Kinds::TRUE, "`true`"),
    (Kinds::DICTIONARY, "a dictionary"),
    (Kinds::UNDEFINED, "`undefined`"),
];

/// One of these that the value may be. One is reason enough.
fn example(kinds: &[(Kinds, &'static str)], value: Value) -> Option<&'static str> {
    kinds.iter().find(|&&(kind, _)| value.may_be(kind)).map(|&(_, name)| name)
}

/// Only JavaScript can make a value of the other kinds, and then it could make any.
fn is_unknown(value: Value) -> bool {
    value.may_be(Kinds::OTHER)
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Lowerer<'_> {
    pub(super) fn why_test(&self, node: NodeId) -> String {
        let (subject, value) = (self.subject(node), self.values[node]);
        match example(&FALSY, value) {
            _ if value == Value::default() => {
                format!(
                    "no value ever reaches {subject}, so eggc cannot tell that it is a boolean."
                )
            }
            None => format!("{subject} need not be a boolean, and the result has to be one."),
            Some(falsy) if value.may_be(Kinds::FALSE) => {
                format!(
                    "as far as eggc can tell, {subject} may be {falsy}, which Egg counts as true."
                )
            }
            Some(falsy) => format!(
                "{subject} is never `false`, so this test always passes: Egg counts even {falsy} as true. \
                 To ask something about it, use `==`, `<` or `>`."
            ),
        }
    }

    pub(super) fn why_callable(&self, callee: NodeId) -> String {
        let (subject, value) = (self.subject(callee), self.values[callee]);
        if value.is_callable() {
            return format!(
                "{subject} is a function, but without `$callable` JavaScript would give it a `this`."
            );
        }
        if is_unknown(value) {
            return format!("eggc cannot tell what {subject} is, so it checks for a function.");
        }
        let other = example(&UNCALLABLE, value).unwrap_or("something else");
        if !value.may_be(Kinds::FUNCTION) {
            return format!("{subject} is never a function, so this call fails.");
        }
        // See `values/narrowing.rs`.
        let variable = self.bindings.variable_read(self.program, callee);
        let can_narrow = variable.is_some_and(|var| self.bindings.writes[var].len() <= 1)
            && variable.is_some_and(|var| !self.bindings.traits[var].is_captured)
            && value.is(Kinds::FUNCTION | Kinds::FALSE);
        let advice = if can_narrow {
            let word = self.program.source_of(callee);
            format!(" Inside `if({word}, …)` the call would need no check.")
        } else {
            String::new()
        };
        format!("as far as eggc can tell, {subject} may be {other} instead of a function.{advice}")
    }

    pub(super) fn why_argument_count(&self, function: FunctionId) -> String {
        let uses = &self.values.functions[function];
        let takes = self.program.parameters(function).len();
        match (uses.wrong_call, uses.escape) {
            (Some(call), _) => {
                let (line, given) = (self.line_of(call), self.program.arguments(call).len());
                let callee = self.values[self.program.callee(call)];
                if callee.only_function().is_some() {
                    format!(
                        "{line} calls this with {}, and it takes {takes}. That call fails, so mend it.",
                        arguments(given)
                    )
                } else {
                    format!("{line} may call this with {}, and it takes {takes}.", arguments(given))
                }
            }
            (None, escape) => format!(
                "{}, so it may be called with any number of arguments.",
                escape.map_or(String::new(), |escape| self.way_out(escape))
            ),
        }
    }

    fn way_out(&self, Escape { cause, is_direct }: Escape) -> String {
        let this =
            if is_direct { "this function" } else { "something that leads to this function" };
        match cause {
            Cause::Export => format!("{this} is exported"),
            Cause::Argument(call) => {
                format!("{} hands {this} to code that eggc cannot see", self.line_of(call))
            }
            Cause::Builtin(call) => {
                format!("on {}, JavaScript's own code could get hold of {this}", self.line_of(call))
            }
            Cause::Crowd => format!("{this} ends up among more values than eggc can follow"),
        }
    }

    pub(super) fn why_equality_helper(&self, call: NodeId) -> String {
        let (list, other) = match *self.program.arguments(call) {
            [a, b] if self.values.is_costly(self.program, a, b) => (a, b),
            [a, b] => (b, a),
            _ => (call, call),
        };
        let what = if self.values[list].may_be(Kinds::ARRAY) { "an array" } else { "a function" };
        let mut sentence = format!(
            "{} may be {what}, which `==` would turn into text. `$isEqual` gives the same answer sooner.",
            self.subject(list)
        );
        if self.values[other].is(Kinds::FALSE) {
            sentence += " If you only mean to look for `false`, test it with `if` and no `==`.";
        }
        sentence
    }

    pub(super) fn why_type_test(&self, call: NodeId, index: usize) -> String {
        let subject = self.subject(self.program.arguments(call)[index]);
        format!(
            "{subject} may be an array, which cannot be equal here. `typeof` finds that out sooner."
        )
    }

    pub(super) fn why_sure_error(&self, node: NodeId) -> String {
        let fault = match self.program[node].form {
            Form::Malformed { .. } => "this special form has the wrong shape".into(),
            _ if self.bindings.is_undefined(node) => {
                format!("`{}` is not defined here", self.word(node))
            }
            _ => format!("`{}` may not be defined here", self.word(node)),
        };
        format!("{fault}. Egg reports that only if the program gets this far.")
    }
}
