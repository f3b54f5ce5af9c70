//! Shows the part of a compiler's JavaScript that matters for a finding.
//!
//! Most compilers put the same helpers around every program. So what the code shares at its start and at
//! its end with the code for another program is left out.

use std::ops::Range;

use super::files::on_large_stack;
use crate::compiler::js::parsing::{self, Error};
use crate::compiler::source::diagnostic::harmless;

/// A longer line takes several rows.
const WIDTH: usize = 96;
const MOST_ROWS: usize = 12;

/// `spots` are the lines and columns that an error has come through, with the innermost first.
pub fn excerpt(code: &str, other_code: &str, spots: &[(usize, usize)]) -> String {
    let part = own_part(code, other_code);
    let offsets: Vec<usize> = spots.iter().filter_map(|&spot| offset_of(code, spot)).collect();
    let in_part = offsets.iter().copied().find(|offset| part.contains(offset));
    let error = syntax_error(code).or(in_part).or(offsets.first().copied());

    let all_rows = rows_of(code);
    let error_row = error.and_then(|offset| all_rows.iter().rposition(|row| row.start <= offset));
    let is_in_part = |row: &Range<usize>| row.start < part.end && part.start < row.end;
    let mut shown: Vec<usize> = (0..all_rows.len())
        .filter(|&index| is_in_part(&all_rows[index]) || Some(index) == error_row)
        .collect();
    let middle = shown.iter().position(|&index| Some(index) == error_row).unwrap_or(0);
    shown.drain(..middle.saturating_sub(MOST_ROWS / 2).min(shown.len().saturating_sub(MOST_ROWS)));
    shown.truncate(MOST_ROWS);

    let mut text = String::new();
    let mut next = 0;
    for index in shown {
        let row = &all_rows[index];
        if index > next {
            text += "  …\n";
        }
        text += &format!("  {}\n", visible(&code[row.clone()]));
        if let Some(offset) = error.filter(|_| Some(index) == error_row) {
            let before = visible(&code[row.start..offset.min(row.end)]);
            text += &format!("  {}^ the error is here\n", " ".repeat(before.chars().count()));
        }
        next = index + 1;
    }
    if next < all_rows.len() {
        text += "  …\n";
    }
    text
}

fn visible(text: &str) -> String {
    harmless(&text.replace('\t', " ")).to_string()
}

/// All of it, if the two are the same.
fn own_part(code: &str, other: &str) -> Range<usize> {
    if code == other {
        return 0..code.len();
    }
    let is_same = |(ours, theirs): &(u8, u8)| ours == theirs;
    let start = code.bytes().zip(other.bytes()).take_while(is_same).count();
    let shared_end = code.bytes().rev().zip(other.bytes().rev()).take_while(is_same).count();
    start..(code.len() - shared_end).max(start + 1)
}

/// Blank lines have none.
fn rows_of(code: &str) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut line_start = 0;
    for line in code.split('\n') {
        let (mut start, mut rest) = (line_start, line.trim_end());
        while !rest.is_empty() {
            let length = row_length(rest);
            rows.push(start..start + length);
            (start, rest) = (start + length, &rest[length..]);
        }
        line_start += line.len() + 1;
    }
    rows
}

/// A row ends between two tokens where it can.
fn row_length(line: &str) -> usize {
    let Some((limit, _)) = line.char_indices().nth(WIDTH) else { return line.len() };
    line[..limit].rfind([' ', ',', ';']).map_or(limit, |index| index + 1)
}

/// Both count from 1, and the column in UTF-16 units.
fn offset_of(code: &str, (line, column): (usize, usize)) -> Option<usize> {
    let mut lines = code.split_inclusive('\n');
    let line_start: usize = lines.by_ref().take(line.checked_sub(1)?).map(str::len).sum();
    let mut units = 0;
    let (index, _) = lines.next()?.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units >= column
    })?;
    Some(line_start + index)
}

/// The engine does not say where code fails to parse.
fn syntax_error(code: &str) -> Option<usize> {
    let find = || match parsing::program(code) {
        Err(Error::Syntax { span, .. }) => Ok(Some(code.floor_char_boundary(span.start as usize))),
        _ => Ok(None),
    };
    on_large_stack(find).ok()?
}

#[cfg(test)]
mod tests {
    use super::excerpt;

    const OTHER: &str = "let a;\nlet b;\nreturn 42;\nend();";

    #[test]
    fn what_every_program_has_is_left_out() {
        assert_eq!(
            excerpt("let a;\nlet b;\nreturn f(1);\nend();", OTHER, &[]),
            "  …\n  return f(1);\n  …\n"
        );
    }

    #[test]
    fn an_error_is_shown_in_the_programs_own_code() {
        let shown =
            excerpt("let a;\nlet b;\nreturn 'é' + f(1);\nend();", OTHER, &[(1, 1), (3, 14)]);
        assert_eq!(shown, "  …\n  return 'é' + f(1);\n               ^ the error is here\n  …\n");
    }

    #[test]
    fn a_syntax_error_is_found() {
        assert_eq!(excerpt("f(a b)", "42", &[]), "  f(a b)\n      ^ the error is here\n");
    }

    #[test]
    fn long_code_is_cut_around_the_error() {
        let shown =
            excerpt(&format!("{}oops;{}", "1;".repeat(2000), "2;".repeat(2000)), "", &[(1, 4001)]);
        assert!(shown.contains("oops") && shown.lines().count() == 15, "{shown}");
    }
}
