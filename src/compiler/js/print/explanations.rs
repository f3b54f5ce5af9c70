//! Puts the sentences of `--explain` above the lines that they are about.
//!
//! That happens last, when the code is laid out, so the code is the same with them as without.

use rustc_hash::FxHashSet;

use super::comments::inert;
use super::layout::WIDTH;
use super::mark::{Explanation, Mark};

/// However deep the code is indented, a comment's lines may be this long.
const LEAST_ROOM: usize = 40;

/// Returns the code with comments, and moves the marks along.
pub fn insert_comments(code: &str, marks: &mut [Mark], explanations: &[Explanation]) -> String {
    let mut commented = String::new();
    let mut told = FxHashSet::default();
    let mut marks = marks.iter_mut().peekable();
    let mut line_start = 0;
    for line in code.split_inclusive('\n') {
        let line_end = line_start + line.len();
        let on_line: Vec<_> =
            std::iter::from_fn(|| marks.next_if(|mark| mark.offset < line_end)).collect();
        let margin = &line[..line.len() - line.trim_start_matches(' ').len()];
        for index in on_line.iter().filter_map(|mark| mark.explanation) {
            let Explanation { text, topic, .. } = &explanations[index as usize];
            if topic.as_ref().is_some_and(|topic| told.insert(topic)) {
                write_wrapped(&mut commented, margin, &inert(text));
            }
        }
        for mark in on_line {
            mark.offset = commented.len() + mark.offset - line_start;
        }
        commented += line;
        line_start = line_end;
    }
    for mark in marks {
        mark.offset = commented.len();
    }
    commented
}

fn write_wrapped(output: &mut String, margin: &str, text: &str) {
    let room = WIDTH.saturating_sub(margin.len() + "// ".len()).max(LEAST_ROOM);
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= room => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    for line in lines {
        *output += &format!("{margin}// {line}\n");
    }
}
