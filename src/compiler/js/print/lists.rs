//! Keeps arrays on one line.
//!
//! swc asks its source mapper where a list had line breaks, and by default assumes everywhere.

use swc_common::source_map::{FileLinesResult, SpanSnippetError};
use swc_common::sync::Lrc;
use swc_common::{BytePos, FileName, Loc, SourceMap, SourceMapper, Span};
use swc_ecma_ast::{ListFormat, SourceMapperExt};

/// The empty source map only serves the questions that the printer never asks.
#[derive(Default)]
pub struct OneLineLists(SourceMap);

fn breaks(format: ListFormat) -> bool {
    format.contains(ListFormat::MultiLine)
}

impl SourceMapperExt for OneLineLists {
    fn get_code_map(&self) -> &dyn SourceMapper {
        self
    }

    fn should_write_separating_line_terminator(
        &self,
        _: Option<Span>,
        _: Option<Span>,
        format: ListFormat,
    ) -> bool {
        breaks(format)
    }

    fn should_write_leading_line_terminator(
        &self,
        _: Span,
        _: Option<Span>,
        format: ListFormat,
    ) -> bool {
        breaks(format)
    }

    fn should_write_closing_line_terminator(
        &self,
        _: Span,
        _: Option<Span>,
        format: ListFormat,
    ) -> bool {
        breaks(format)
    }
}

impl SourceMapper for OneLineLists {
    /// Asked in order to keep a trailing comma, which no list of ours has.
    fn span_to_snippet(&self, _: Span) -> Result<String, Box<SpanSnippetError>> {
        Ok(String::new())
    }

    fn lookup_char_pos(&self, position: BytePos) -> Loc {
        self.0.lookup_char_pos(position)
    }

    fn span_to_lines(&self, span: Span) -> FileLinesResult {
        self.0.span_to_lines(span)
    }

    fn span_to_string(&self, span: Span) -> String {
        self.0.span_to_string(span)
    }

    fn span_to_filename(&self, span: Span) -> Lrc<FileName> {
        self.0.span_to_filename(span)
    }

    fn merge_spans(&self, left: Span, right: Span) -> Option<Span> {
        self.0.merge_spans(left, right)
    }

    fn call_span_if_macro(&self, span: Span) -> Span {
        span
    }

    fn doctest_offset_line(&self, line: usize) -> usize {
        line
    }
}
