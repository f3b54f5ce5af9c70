//! The sentences for guards: the checks that keep JavaScript from doing what Egg would not.

use super::Lowerer;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, FunctionId, NodeId};
use crate::compiler::egg::resolve::Origin;
use crate::compiler::egg::values::{Cause, Escape, Key, Kinds, Value, fixed_key};

/// JavaScript counts some values of each of these kinds as false: what each is called, and that value.
const FALSY: [(Kinds, (&str, &str)); 3] = [
    (Kinds::FINITE.union(Kinds::NAN), ("a number", "even 0")),
    (Kinds::PLAIN_STRING.union(Kinds::ANY_STRING), ("a string", "even an empty one")),
    (Kinds::UNDEFINED, ("`undefined`", "that")),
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
fn example<T: Copy>(kinds: &[(Kinds, T)], value: Value) -> Option<(Kinds, T)> {
    kinds.iter().copied().find(|&(kind, _)| value.may_be(kind))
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
            _ if is_unknown(value) => {
                format!("{}. Egg counts all but `false` as true.", self.unknown(node))
            }
            // `-O` may have left only some of the calls, or of the branches.
            _ if self.task.is_rewritten && !value.may_be(Kinds::FALSE) => {
                format!("{subject} need not be a boolean, and Egg counts all but `false` as true.")
            }
            _ if value == Value::default() => {
                format!(
                    "no value ever reaches {subject}, so eggc cannot tell that it is a boolean."
                )
            }
            None => format!("{subject} need not be a boolean, and the result has to be one."),
            Some((kinds, (name, falsy))) if value.may_be(Kinds::FALSE) => {
                format!("{}, and Egg counts {falsy} as true.", self.may_be(node, kinds, name))
            }
            Some((_, (name, falsy))) => format!(
                "{subject} is never `false`, so this test always passes. It may be {name}, and Egg counts {falsy} as \
                 true. To ask something about it, use `==`, `<` or `>`."
            ),
        }
    }

    /// Says that a node may be of some kinds, which are called `name`, and where such a value comes from.
    fn may_be(&self, node: NodeId, kinds: Kinds, name: &str) -> String {
        let from = match self.source(node, kinds) {
            Some(source) if kinds == Kinds::UNDEFINED && self.reads_element(source) => {
                format!(" if {} reads an element that is not there", self.line_of(source))
            }
            Some(source) => format!(" from {}", self.line_of(source)),
            None => String::new(),
        };
        format!("as far as eggc can tell, {} may be {name}{from}", self.subject(node))
    }

    /// Says that nothing is known of a node, and why.
    fn unknown(&self, node: NodeId) -> String {
        let Self { program, bindings, values, .. } = *self;
        let reason = self.source(node, Kinds::OTHER).map(|source| {
            let line = self.line_of(source);
            let var = bindings.variable_read(program, source);
            match var.map(|var| bindings.scopes[var].origin) {
                Some(Origin::Parameter(function)) if values.reaches_host => {
                    let line = self.line_of(program.functions[function].node);
                    format!("JavaScript may call the function on {line} with anything")
                }
                _ if !values.reaches_host => {
                    format!("more functions and arrays come together on {line} than it can follow")
                }
                None if self.reads_element(source) => {
                    format!("JavaScript might change what {line} reads: {}", self.way_to_host())
                }
                _ => format!("{line} may get a value from JavaScript"),
            }
        });
        let because = reason.map(|reason| format!(", since {reason}")).unwrap_or_default();
        format!("eggc cannot tell what {} is{because}", self.subject(node))
    }

    fn source(&self, node: NodeId, kinds: Kinds) -> Option<NodeId> {
        self.explanations.as_ref()?.sources.find(node, kinds)
    }

    fn reads_element(&self, node: NodeId) -> bool {
        matches!(
            self.bindings.builtin_call(self.program, node),
            Some((Builtin::Element | Builtin::Pop, _))
        )
    }

    pub(super) fn why_callable(&self, callee: NodeId) -> String {
        let (subject, value) = (self.subject(callee), self.values[callee]);
        if value.is_callable() {
            return format!(
                "{subject} is a function, but without `$callable` JavaScript would give it a `this`."
            );
        }
        if is_unknown(value) {
            return format!("{}. So it checks for a function.", self.unknown(callee));
        }
        if !value.may_be(Kinds::FUNCTION) && !self.task.is_rewritten {
            return format!("{subject} is never a function, so this call fails if it is reached.");
        }
        let (kinds, other) =
            example(&UNCALLABLE, value).unwrap_or((Kinds::all(), "something else"));
        // See `values/narrowing.rs`.
        let variable = self.bindings.variable_read(self.program, callee);
        let can_narrow = variable.is_some_and(|var| self.bindings.writes[var].len() <= 1)
            && variable.is_some_and(|var| !self.bindings.traits[var].is_captured)
            && value.is(Kinds::FUNCTION | Kinds::FALSE)
            && !self.task.is_rewritten;
        let advice = if can_narrow {
            let word = self.program.source_of(callee);
            format!(" Inside `if({word}, …)` the call would need no check.")
        } else {
            String::new()
        };
        format!("{}, so it checks for a function.{advice}", self.may_be(callee, kinds, other))
    }

    pub(super) fn why_argument_count(&self, function: FunctionId) -> String {
        let uses = &self.values.functions[function];
        let takes = self.program.parameters(function).len();
        match (uses.wrong_call, uses.escape) {
            (Some(call), _) if self.bindings.builtin_call(self.program, call).is_some() => format!(
                "the `send` on {} may call this with another number of arguments than the {takes} that it takes.",
                self.line_of(call)
            ),
            (Some(call), _) => {
                let (line, given) = (self.line_of(call), self.program.arguments(call).len());
                let callee = self.values[self.program.callee(call)];
                if callee.only_function().is_some() && !self.task.is_rewritten {
                    format!(
                        "{line} calls this with {}, and it takes {takes}. That call fails, so mend it.",
                        arguments(given)
                    )
                } else {
                    format!(
                        "as far as eggc can tell, {line} may call this with {}, and it takes {takes}.",
                        arguments(given)
                    )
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
            // The builtin itself is harmless. The reason is whatever lets JavaScript change it.
            Cause::Builtin(call) => format!(
                "{}. JavaScript might then get {this} by way of {}",
                self.way_to_host(),
                self.line_of(call)
            ),
            Cause::Crowd => format!("{this} ends up among more values than eggc can follow"),
        }
    }

    /// Says why eggc reckons with JavaScript that it cannot see.
    pub(super) fn way_to_host(&self) -> String {
        let Self { program, bindings, values, .. } = *self;
        let Some(node) = values.way_to_host else {
            let has_imports = program.graph.has_host_code();
            return if has_imports {
                "the program imports JavaScript"
            } else {
                "JavaScript may use this module"
            }
            .into();
        };
        let line = self.line_of(node);
        let key = |key| fixed_key(program, bindings, key);
        match bindings.builtin_call(program, node) {
            Some((Builtin::Send, &[_, name, ..])) if key(name).is_none() => {
                format!(
                    "the method's name on {line} is not fixed, so for all eggc knows it runs any JavaScript"
                )
            }
            Some((Builtin::Send, _)) => {
                format!("eggc cannot follow the `send` on {line}, which may run any JavaScript")
            }
            Some((Builtin::Put, &[_, name, _]))
                if let Some(Key::Name(name @ ("toString" | "valueOf"))) = key(name) =>
            {
                format!(
                    "{line} stores a `{name}`, which eggc treats as JavaScript that it cannot see"
                )
            }
            Some((Builtin::Element | Builtin::Put, &[_, name, ..]))
                if key(name).is_none() && values[name].may_name_property() =>
            {
                format!(
                    "the key on {line} is not fixed, and one such as \"constructor\" would lead to JavaScript"
                )
            }
            _ => format!("{line} may reach JavaScript"),
        }
    }

    pub(super) fn why_equality_helper(&self, call: NodeId) -> String {
        let (list, other) = match *self.program.arguments(call) {
            [a, b] if self.values.is_costly(self.program, a, b) => (a, b),
            [a, b] => (b, a),
            _ => (call, call),
        };
        let start = if is_unknown(self.values[list]) {
            format!("{}. If it is an array, `==` would turn that into text", self.unknown(list))
        } else if self.values[list].may_be(Kinds::ARRAY) {
            format!(
                "{}, which `==` would turn into text",
                self.may_be(list, Kinds::ARRAY, "an array")
            )
        } else {
            format!(
                "{}, which `==` would turn into text",
                self.may_be(list, Kinds::FUNCTION, "a function")
            )
        };
        let mut sentence = format!("{start}. `$isEqual` gives the same answer sooner.");
        if self.values[other].is(Kinds::FALSE) {
            sentence += " If you only mean to look for `false`, test it with `if` and no `==`.";
        }
        sentence
    }

    pub(super) fn why_type_test(&self, call: NodeId, index: usize) -> String {
        let start = self.may_be(self.program.arguments(call)[index], Kinds::ARRAY, "an array");
        format!("{start}, which cannot be equal here. `typeof` finds that out sooner.")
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
