//! The rules of the report card. Each is one fact, and comes after all that its programs need.
//!
//! A program needs the first rule of its topic, those that its own rule `needs`, and every earlier
//! rule that `covers` some of its text.

/// A rule is its kind, topic, name and sentence, and then any of the lists in [`Rule`].
macro_rules! rules {
    ($($kind:ident $topic:ident $name:ident $sentence:literal {
        $($list:ident: $($item:literal)*;)*
        $(+ $($fixture:literal)*;)?
    })*) => {
        use super::{BLANK, Kind, Rule, Topic};
        pub const RULES: &[Rule] = &[$(Rule {
            kind: Kind::$kind,
            topic: Topic::$topic,
            name: stringify!($name),
            sentence: $sentence,
            $($list: &[$($item),*],)*
            $(harder: &[$(
                include_str!(concat!("../../../../fixtures/egg/recorded/", $fixture, ".egg"))
            ),*],)?
            ..BLANK
        }),*];
    };
}

mod basics;
mod errors;
mod exercises;
mod functions;
mod javascript;

pub fn all() -> impl Iterator<Item = &'static Rule> {
    [basics::RULES, functions::RULES, errors::RULES, exercises::RULES, javascript::RULES]
        .into_iter()
        .flatten()
}

/// The rows of the card, in the chapter's order.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Topic {
    Parsing,
    Evaluation,
    Forms,
    Environment,
    Functions,
    Scope,
    Errors,
    Javascript,
    Arrays,
    Comments,
    Set,
}

impl Topic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Parsing => "parsing",
            Self::Evaluation => "evaluation",
            Self::Forms => "special forms",
            Self::Environment => "environment",
            Self::Functions => "functions",
            Self::Scope => "scope",
            Self::Errors => "errors",
            Self::Javascript => "javascript",
            Self::Arrays => "arrays",
            Self::Comments => "comments",
            Self::Set => "set",
        }
    }

    pub fn is_exercise(self) -> bool {
        self >= Self::Arrays
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Each program must pass.
    Each,
    /// One must. They share only the rule, so if all fail it is to blame.
    Any,
    /// The same, and if all fail the topic is not written yet.
    Start,
    /// Each must pass, with the [`super::Twist`] of the same name.
    Shown,
    Twice,
}

type List = &'static [&'static str];

pub struct Rule {
    pub kind: Kind,
    pub topic: Topic,
    pub name: &'static str,
    pub sentence: &'static str,
    pub needs: List,
    pub covers: List,
    /// Programs that are judged by what they do.
    pub runs: List,
    /// Judged by their syntax trees, in place of `runs`, if the parser can be called.
    pub trees: List,
    /// Run if there is an evaluator, and judged by their trees if not.
    pub texts: List,
    /// Fixtures that mix many rules. They are written after `+`, and count only if all else passes.
    pub harder: List,
    /// Lines on why a compiler usually breaks this, and on what helps.
    pub for_compilers: List,
}

const BLANK: Rule = Rule {
    kind: Kind::Each,
    topic: Topic::Parsing,
    name: "",
    sentence: "",
    needs: &[],
    covers: &[],
    runs: &[],
    trees: &[],
    texts: &[],
    harder: &[],
    for_compilers: &[],
};

impl Rule {
    pub fn programs(&self) -> impl Iterator<Item = &'static str> {
        [self.runs, self.trees, self.texts, self.harder].into_iter().flatten().copied()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_rule_needs_only_earlier_ones() {
        let mut earlier = Vec::new();
        for rule in super::all() {
            assert!(rule.needs.iter().all(|name| earlier.contains(name)), "{}", rule.name);
            assert!(!earlier.contains(&rule.name), "{} is there twice", rule.name);
            earlier.push(rule.name);
        }
    }
}
