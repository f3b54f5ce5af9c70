//! The diff of `fmt --check`.
//!
//! Formatting moves only blanks and punctuation, so a line can be told by how much else comes before
//! it. That makes the diff one pass, where a general one would be a tenth of the WebAssembly module.

use crate::compiler::source::diagnostic::harmless;
use crate::compiler::source::{Source, is_blank};

const CONTEXT: usize = 3;

/// A line of the diff, and how many old and new lines come before it.
struct Row<'t> {
    sign: char,
    line: &'t str,
    before: [usize; 2],
}

/// A unified diff from a source to its formatted text, safe to show in a terminal.
pub fn difference(source: &Source, formatted: &str) -> String {
    let (name, rows) = (harmless(source.name()), rows(source.shown_text(), formatted));
    let changed: Vec<usize> = (0..rows.len()).filter(|&index| rows[index].sign != ' ').collect();
    if changed.is_empty() {
        return format!("{name} has mixed line ends\n");
    }
    let mut text = format!("--- {name}\n+++ {name}\n");
    for group in changed.chunk_by(|a, b| b - a <= 2 * CONTEXT + 1) {
        let end = rows.len().min(group[group.len() - 1] + CONTEXT + 1);
        let hunk = &rows[group[0].saturating_sub(CONTEXT)..end];
        let [old, new] =
            ['+', '-'].map(|other| hunk.iter().filter(|row| row.sign != other).count());
        let [old_start, new_start] = hunk[0].before.map(|count| count + 1);
        text += &format!("@@ -{old_start},{old} +{new_start},{new} @@\n");
        for run in hunk.chunk_by(|a, b| (a.sign == ' ') == (b.sign == ' ')) {
            let with = |sign| run.iter().filter(move |row| row.sign == sign);
            for Row { sign, line, .. } in with(' ').chain(with('-')).chain(with('+')) {
                let cells: Vec<_> = line.trim_end_matches('\n').split('\t').map(harmless).collect();
                let end = if line.ends_with('\n') { "" } else { "\\ No newline at end of file\n" };
                text += &format!("{sign}{}\n{end}", cells.join("\t"));
            }
        }
    }
    text
}

fn rows<'t>(old: &'t str, new: &'t str) -> Vec<Row<'t>> {
    let weight = |line: &str| line.chars().filter(|&c| !is_blank(c) && !"(),".contains(c)).count();
    let mut sides = [old, new].map(|text| text.split_inclusive('\n').peekable());
    let (mut rows, mut before, mut passed) = (Vec::new(), [0; 2], [0; 2]);
    loop {
        let (sign, line, taken): (_, _, &[usize]) =
            match sides.each_mut().map(|side| side.peek().copied()) {
                [Some(a), Some(b)] if passed[0] == passed[1] && a == b => (' ', a, &[0, 1]),
                // Whichever side is behind catches up, and a line with only punctuation goes at once.
                [Some(a), Some(b)]
                    if passed[1] < passed[0]
                        || (passed[1] == passed[0] && weight(b) == 0 && weight(a) > 0) =>
                {
                    ('+', b, &[1])
                }
                [Some(a), _] => ('-', a, &[0]),
                [None, Some(b)] => ('+', b, &[1]),
                [None, None] => return rows,
            };
        rows.push(Row { sign, line, before });
        for &side in taken {
            sides[side].next();
            before[side] += 1;
            passed[side] += weight(line);
        }
    }
}
