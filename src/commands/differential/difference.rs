//! Shows how two runs differ.

use similar::TextDiff;

use crate::tools::runs::{Comparison, excerpt, transcript};

/// How many lines after the first difference a diff looks at.
const MOST_COMPARED: usize = 2000;

impl Comparison {
    /// A unified diff of what the runs printed and how they ended.
    pub fn difference(&self) -> String {
        let Some(compiled) = &self.compiled else { return String::new() };
        let expected =
            transcript(&self.interpreted.output, &self.interpreted.end, self.compares_values);
        let ends_alike = self.end_alike(&self.interpreted.end, &compiled.end);
        let actual = transcript(
            &compiled.output,
            if ends_alike { &self.interpreted.end } else { &compiled.end },
            self.compares_values,
        );

        // A diff of long texts that have nothing in common takes quadratic time.
        let same = expected.lines().zip(actual.lines()).take_while(|(a, b)| a == b).count();
        let [expected, actual] = [expected, actual]
            .map(|text| text.split_inclusive('\n').take(same + MOST_COMPARED).collect::<String>());
        // The library would end a line there.
        let [expected, actual] = [expected, actual].map(|text| text.replace('\r', "\\u{d}"));
        let diff = TextDiff::from_lines(&expected, &actual);
        let [ours, theirs] = &self.sides;
        excerpt(&diff.unified_diff().header(ours, theirs).to_string())
    }
}
