//! Decides whether two runs agree, within what the language leaves open.

use super::{Accident, End, Expectation, Run};

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Agree,
    Mismatch,
    /// The runs show neither, for this reason.
    Inconclusive(String),
}

pub struct Comparison {
    /// The run of the reference interpreter.
    pub interpreted: Run,
    /// `None` if the interpreter left nothing to compare with.
    pub compiled: Option<Run>,
    /// Whether that run is of someone else's interpreter, which shows only its output and status.
    pub is_of_interpreter: bool,
    /// What a report calls the two runs.
    pub sides: [String; 2],
    pub compares_values: bool,
    pub compares_messages: bool,
    /// Whether a failure that comes from a misspelt name in a reader's code is always wrong.
    pub rejects_accidents: bool,
    pub optimizations: Vec<&'static str>,
    /// Why the other side cannot be held to this program, if it cannot.
    pub excuse: Option<&'static str>,
}

impl Comparison {
    pub fn new(interpreted: Run) -> Self {
        Self {
            interpreted,
            compiled: None,
            is_of_interpreter: false,
            sides: ["interpreted".into(), "compiled".into()],
            compares_values: false,
            compares_messages: false,
            rejects_accidents: false,
            optimizations: Vec::new(),
            excuse: None,
        }
    }

    /// The expected run takes the place of the reference's.
    pub fn with_expectation(expectation: &Expectation, actual: Run) -> Self {
        let (expected, actual) = expectation.beside(actual);
        Self {
            compares_messages: matches!(expected.end, End::Error { is_fixed: true, .. }),
            compiled: Some(actual),
            sides: ["expected".into(), "actual".into()],
            ..Self::new(expected)
        }
    }

    pub fn verdict(&self) -> Verdict {
        if let Some(excuse) = self.excuse {
            return Verdict::Inconclusive(excuse.into());
        }
        let interpreted = &self.interpreted;
        let Some(compiled) = &self.compiled else {
            return self.interruption().map_or(Verdict::Mismatch, Verdict::Inconclusive);
        };

        if let Some(reason) = self.interruption() {
            if interpreted.could_lead_to(compiled) || compiled.could_lead_to(interpreted) {
                return Verdict::Inconclusive(reason);
            }
        } else if interpreted.output == compiled.output
            && self.end_alike(&interpreted.end, &compiled.end)
        {
            return Verdict::Agree;
        }

        let excuse = if interpreted.inspected_function {
            "the runs differ after a look at a function's properties, which are left open"
        } else if interpreted.converted_element {
            "the runs differ after `==` asked an array's elements for their text, which is left open"
        } else if interpreted.showed_function && self.is_of_interpreter {
            "the runs differ after showing a function, whose looks are left open"
        } else {
            return Verdict::Mismatch;
        };
        Verdict::Inconclusive(excuse.into())
    }

    pub fn has_timed_out(&self) -> bool {
        self.compiled.iter().chain([&self.interpreted]).any(|run| matches!(run.end, End::Timeout))
    }

    /// What cut one of the runs short, and which one it was.
    fn interruption(&self) -> Option<String> {
        let [first, second] = &self.sides;
        if let Some(reason) = self.interpreted.interruption() {
            return Some(format!("{reason} ({first})"));
        }
        let compiled = self.compiled.as_ref()?;
        let reason = compiled.interruption()?;
        if matches!(compiled.end, End::Timeout) {
            return Some(format!("{second} hung: {reason}, although {first} had ended"));
        }
        Some(format!("{reason} ({second})"))
    }

    pub fn end_alike(&self, interpreted: &End, compiled: &End) -> bool {
        let accident = self.compiled.as_ref().and_then(|run| run.accident);
        if self.rejects_accidents && accident == Some(Accident::Misspelling) {
            return false;
        }
        match (interpreted, compiled) {
            (End::Value { text: expected }, End::Value { text }) if self.compares_values => {
                text == expected
            }
            // The engine may word its own errors differently on the two sides.
            (
                End::Error { class: expected_class, message: expected, is_fixed: was_fixed },
                End::Error { class, message, is_fixed },
            ) if self.compares_messages && (*was_fixed || *is_fixed) => {
                class == expected_class && message == expected
            }
            (End::Exit { status }, End::Value { .. }) => *status == 0 && self.is_of_interpreter,
            _ => interpreted.is_like(compiled),
        }
    }
}

impl Run {
    /// Whether someone else's Egg did all that it must, if this is the reference's run.
    pub fn is_matched_by(&self, actual: &Self) -> bool {
        self.output == actual.output && self.end.is_like(&actual.end)
    }

    /// Whether this run was cut short, and could still have gone on to print what the other did.
    fn could_lead_to(&self, other: &Self) -> bool {
        self.interruption().is_some() && other.output.starts_with(&self.output)
    }
}

impl End {
    /// Whether another run ended as this one of the reference did, values and messages aside.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Value { .. }, Self::Value { .. }) => true,
            (Self::Rejected { .. }, Self::Rejected { .. }) => true,
            (Self::Error { class: expected, .. }, Self::Error { class, .. }) => class == expected,
            (Self::Exit { status: expected }, Self::Exit { status }) => status == expected,
            // Someone else's interpreter only shows that it has failed, and not how.
            (Self::Exit { status }, Self::Failed { .. }) => *status != 0,
            (
                Self::Error { .. } | Self::Rejected { .. } | Self::Failed { .. },
                Self::Failed { .. },
            ) => true,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> End {
        End::Value { text: text.into() }
    }

    /// An error whose message the language fixes.
    fn error(class: &str, message: &str) -> End {
        End::Error { class: class.into(), message: message.into(), is_fixed: true }
    }

    fn engine_error(class: &str, message: &str) -> End {
        End::Error { class: class.into(), message: message.into(), is_fixed: false }
    }

    fn run(output: &str, end: End) -> Run {
        Run { output: output.into(), ..Run::silent(end) }
    }

    /// Compares as eggc's own output is compared, and as someone else's interpreter is.
    fn check(is_of_interpreter: bool, table: Vec<(Run, Run, &str)>) {
        for (row, (interpreted, compiled, expected)) in table.into_iter().enumerate() {
            let comparison = Comparison {
                compiled: Some(compiled),
                is_of_interpreter,
                compares_values: !is_of_interpreter,
                compares_messages: !is_of_interpreter,
                ..Comparison::new(interpreted)
            };
            let verdict = format!("{:?}", comparison.verdict());
            assert!(verdict.contains(expected), "row {row} gives {verdict}, not {expected}");
        }
    }

    #[test]
    fn output_and_value_must_be_the_same() {
        check(
            false,
            vec![
                (run("1\n", value("2")), run("1\n", value("2")), "Agree"),
                (run("1\n", value("2")), run("1 \n", value("2")), "Mismatch"),
                (run("1\n", value("2")), run("1\n", value("'2'")), "Mismatch"),
                (run("", value("2")), run("", error("TypeError", "a")), "Mismatch"),
            ],
        );
    }

    #[test]
    fn only_the_engine_may_word_an_error_as_it_likes() {
        let end = |end| run("", end);
        check(
            false,
            vec![
                (end(error("TypeError", "a")), end(error("TypeError", "a")), "Agree"),
                (end(error("TypeError", "a")), end(error("TypeError", "b")), "Mismatch"),
                (end(error("TypeError", "a")), end(engine_error("TypeError", "b")), "Mismatch"),
                (end(engine_error("TypeError", "a")), end(engine_error("TypeError", "b")), "Agree"),
                (
                    end(engine_error("TypeError", "a")),
                    end(engine_error("RangeError", "a")),
                    "Mismatch",
                ),
            ],
        );
    }

    #[test]
    fn a_run_that_is_cut_short_still_counts_as_far_as_it_got() {
        check(
            false,
            vec![
                (run("1\n", End::Overflow), run("1\n2\n", value("2")), "overflowed (interpreted)"),
                (run("1\n2\n", value("2")), run("1\n", End::Timeout), "compiled hung"),
                (run("1\n", End::Overflow), run("1\n", End::Overflow), "Inconclusive"),
                (run("7\n", End::Overflow), run("1\n2\n", value("2")), "Mismatch"),
                (run("1\n", value("2")), run("1\n2\n", End::Flood), "Mismatch"),
            ],
        );
    }

    #[test]
    fn how_a_function_looks_is_left_open() {
        let inspecting = |output| Run { inspected_function: true, ..run(output, value("")) };
        let showing = |output| Run { showed_function: true, ..run(output, value("")) };
        check(
            false,
            vec![
                (inspecting("0\n"), run("0\n", value("")), "Agree"),
                (inspecting("0\n"), run("2\n", value("")), "properties"),
                // Our own two runs show every function alike.
                (showing("[Function]\n"), run("f\n", value("")), "Mismatch"),
            ],
        );
        check(true, vec![(showing("[Function]\n"), run("f\n", value("")), "showing a function")]);
    }

    #[test]
    fn whether_equality_asks_the_elements_is_left_open() {
        let converting = Run { converted_element: true, ..run("asked\n", value("")) };
        check(false, vec![(converting, run("", value("")), "elements")]);
    }

    #[test]
    fn another_interpreter_only_has_to_fail_where_the_reference_does() {
        let failed = || run("", End::Failed { message: "oops".into() });
        check(
            true,
            vec![
                (run("", error("TypeError", "a")), failed(), "Agree"),
                (run("", End::Rejected { message: "a".into() }), failed(), "Agree"),
                (run("", End::Exit { status: 3 }), failed(), "Agree"),
                (run("", End::Exit { status: 0 }), run("", value("")), "Agree"),
                (run("", value("1")), failed(), "Mismatch"),
                (run("", error("TypeError", "a")), run("", value("")), "Mismatch"),
            ],
        );
    }
}
