//! The part of a source that a diagnostic shows, with long lines cut around the labels.

use std::ops::Range;

use crate::compiler::source::{Locator, Span};

/// How many bytes of a long line are kept on each side of a label's start.
const CONTEXT: usize = 50;

/// Lines up to this many bytes are shown whole.
const LONG_LINE: usize = 140;

pub struct Excerpt {
    pub text: String,
    /// The number of the first line, from 1.
    pub first_line: usize,
    /// Where each of the given spans lies in `text`. None reaches past the end of its line.
    pub ranges: Vec<Range<usize>>,
}

impl Excerpt {
    pub fn new(source: &str, spans: &[Span]) -> Self {
        let starts = || spans.iter().map(|span| span.start as usize);
        let (first, last) = (starts().min().unwrap_or(0), starts().max().unwrap_or(0));
        let mut offset = source[..first].rfind('\n').map_or(0, |newline| newline + 1);
        let mut excerpt = Self {
            text: String::new(),
            first_line: Locator::new(source).locate(first as u32).line as usize + 1,
            ranges: vec![0..0; spans.len()],
        };
        for line in source[offset..].split('\n') {
            excerpt.push_line(source, offset..offset + line.len(), spans);
            offset += line.len() + 1;
            if offset > last {
                break;
            }
        }
        excerpt
    }

    /// The column of the first span in the excerpt, from 0.
    pub fn column(&self) -> usize {
        self.text[..self.ranges[0].start].chars().rev().take_while(|&c| c != '\n').count()
    }

    fn push_line(&mut self, source: &str, line: Range<usize>, spans: &[Span]) {
        let mut shown_to = line.start;
        for window in windows(source, &line, spans) {
            if window.start > shown_to {
                self.text.push('…');
            }
            let shift = |offset: usize| self.text.len() + offset.min(window.end) - window.start;
            for (range, span) in self.ranges.iter_mut().zip(spans) {
                if (window.start..=window.end).contains(&(span.start as usize)) {
                    *range = shift(span.start as usize)..shift(span.end as usize);
                }
            }
            self.text.extend(source[window.clone()].chars().map(visible));
            shown_to = window.end;
        }
        self.text.push_str(if shown_to < line.end { "…\n" } else { "\n" });
    }
}

/// The parts of a line to keep, in order and without overlap.
fn windows(source: &str, line: &Range<usize>, spans: &[Span]) -> Vec<Range<usize>> {
    if line.len() <= LONG_LINE {
        return vec![line.clone()];
    }
    let mut spots: Vec<usize> = spans.iter().map(|span| span.start as usize).collect();
    spots.retain(|spot| (line.start..=line.end).contains(spot));
    spots.sort_unstable();
    if spots.is_empty() {
        spots.push(line.start);
    }
    let mut windows: Vec<Range<usize>> = Vec::new();
    for spot in spots {
        let start = source.floor_char_boundary(spot.saturating_sub(CONTEXT).max(line.start));
        let end = source.ceil_char_boundary((spot + CONTEXT).min(line.end));
        match windows.last_mut() {
            Some(previous) if previous.end >= start => previous.end = end,
            _ => windows.push(start..end),
        }
    }
    windows
}

/// The renderer defuses ASCII controls and text-direction marks, but not these. Each stand-in
/// has as many bytes as what it replaces, so that offsets stay true.
fn visible(c: char) -> char {
    match c {
        '\u{80}'..='\u{9F}' => '¿',
        '\u{2028}' | '\u{2029}' => '␤',
        _ => c,
    }
}
