//! Drives swc's printer over one top-level item after another.

use std::ops::Range;

use swc_common::DUMMY_SP;
use swc_common::comments::SingleThreadedComments;
use swc_common::sync::Lrc;
use swc_ecma_ast::{Decl, Expr, ModuleItem, Stmt};
use swc_ecma_codegen::{Config, Emitter, Node};
use swc_ecma_visit::VisitWith;

use super::explanations::insert_comments;
use super::layout::INDENT;
use super::lists::OneLineLists;
use super::writer::Writer;
use super::{Explanation, Output, SourceMap, TokenAt, comments};
use crate::compiler::js::{self, Format, Helper, Style};
use crate::compiler::source::{Diagnostic, JoinedSources, Span, limits};

pub struct Printer<'a> {
    sources: &'a JoinedSources,
    pub style: Style,
    writer: Writer,
    lists: Lrc<OneLineLists>,
    comments: SingleThreadedComments,
    /// The ends of the functions that wrap a script, held back until their bodies are printed.
    wrapper_ends: Vec<String>,
    /// Whether the last items printed want a blank line after them. `None` if nothing is to come
    /// between them and the next.
    wants_gap: Option<bool>,
    pub field_reads: Vec<(u32, usize)>,
    pub awaited_imports: Vec<String>,
    pub embedded_lines: Vec<(String, Range<usize>)>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(sources: &'a JoinedSources, style: Style) -> Self {
        let is_mapping = style.has_source_map || style.has_explanations;
        Self {
            sources,
            style,
            writer: Writer::new(style.minify, is_mapping),
            lists: Lrc::default(),
            comments: SingleThreadedComments::default(),
            wrapper_ends: Vec::new(),
            wants_gap: None,
            field_reads: Vec::new(),
            awaited_imports: Vec::new(),
            embedded_lines: Vec::new(),
        }
    }

    /// Prints `(() => { "use strict"; })();`, or the same with a generator, and steps back inside
    /// its braces.
    pub fn open_script(&mut self, is_generator: bool) {
        let body = vec![js::expression_statement(js::string("use strict", DUMMY_SP))];
        let function =
            if is_generator { js::generator(body) } else { js::arrow(Vec::new(), body, DUMMY_SP) };
        self.open_wrapper(function, false);
        self.wants_gap = Some(true);
    }

    /// Puts all that follows into a function of its own, where the code so far cannot see its names.
    pub fn open_scope(&mut self, returns_value: bool) {
        self.writer.blank_line();
        self.open_wrapper(js::arrow(Vec::new(), Vec::new(), DUMMY_SP), returns_value);
        self.wants_gap = None;
    }

    fn open_wrapper(&mut self, function: Expr, returns_value: bool) {
        let call = js::call(function, Vec::new(), DUMMY_SP);
        let wrapper = if returns_value {
            js::return_statement(call, DUMMY_SP)
        } else {
            js::expression_statement(call)
        };
        // If that is past the size limit, the next item says so.
        _ = self.emit(&wrapper);
        self.wrapper_ends.push(self.writer.reopen_block());
    }

    /// Prints `function name() { … }` around a body that is text already, and leaves that as it is.
    /// Returns the lines of the body, counted from 0.
    pub fn function_of_text(&mut self, name: &str, body: &str) -> Range<usize> {
        let margin = " ".repeat(INDENT);
        self.writer.verbatim(&format!("{margin}function {name}() {{\n{body}{margin}}}\n"));
        self.wants_gap = Some(true);
        let last = self.writer.count_lines() - 1;
        last - body.matches('\n').count()..last
    }

    /// A comment of ours above the next item, unless the code is minified.
    pub fn heading(&mut self, text: &str) {
        if self.style.minify {
            return;
        }
        if self.wants_gap.is_some() {
            self.writer.blank_line();
        }
        self.writer.comment_line(&comments::inert(text));
        self.wants_gap = None;
    }

    /// Each of these comments of the source is printed where [`crate::compiler::js::comment`] marks its place.
    pub fn keep_comments(&mut self, kept: &[Span]) {
        comments::register(&self.comments, self.sources.text(), kept);
    }

    pub fn statements(
        &mut self,
        statements: impl IntoIterator<Item = Stmt>,
    ) -> Result<(), Diagnostic> {
        self.items(statements.into_iter().map(ModuleItem::Stmt).collect())
    }

    /// Prints the prelude's functions, which have no place in the source.
    pub fn helpers(&mut self, helpers: Vec<Helper>) -> Result<(), Diagnostic> {
        self.writer.tracer.stop();
        self.comments = SingleThreadedComments::default();
        for Helper { summary, declaration } in helpers {
            self.heading(summary);
            self.statements([declaration.into()])?;
        }
        Ok(())
    }

    /// Takes the explanations that the next statements refer to.
    pub fn explain(&mut self, explanations: impl Iterator<Item = Explanation>) {
        self.writer.tracer.explanations.extend(explanations);
    }

    /// Functions, imports and exports are set off by blank lines.
    pub fn items(&mut self, items: Vec<ModuleItem>) -> Result<(), Diagnostic> {
        for group in items.chunk_by(belong_together) {
            let stands_apart =
                group.iter().any(|item| item.as_stmt().is_none_or(js::declares_function));
            if let Some(previous_wants_gap) = self.wants_gap
                && (previous_wants_gap || stands_apart || is_comment(&group[0]))
            {
                self.writer.blank_line();
            }
            self.wants_gap = Some(stands_apart);
            for item in group {
                self.print(item).map_err(|_| limits::output_too_large())?;
            }
        }
        Ok(())
    }

    /// The writer fails only if the output grows too large.
    fn print(&mut self, item: &ModuleItem) -> std::io::Result<()> {
        if self.writer.tracer.is_on() {
            item.visit_with(&mut self.writer.tracer);
        }
        self.writer.start_item();
        self.emit(item)?;
        self.writer.end_item()
    }

    fn emit(&mut self, node: &impl Node) -> std::io::Result<()> {
        let comments = self.style.has_comments.then_some(&self.comments);
        emit(node, &mut self.writer, self.lists.clone(), comments)
    }

    pub(super) fn finish(mut self, token_at: TokenAt) -> Output {
        let end: String = self.wrapper_ends.into_iter().rev().collect();
        let explanations = std::mem::take(&mut self.writer.tracer.explanations);
        let (mut code, mut marks) = self.writer.finish(&end);
        let bare_size = code.len();
        if self.style.has_explanations {
            code = insert_comments(&code, &mut marks, &explanations);
        }
        // In a page, a script starts on the line after its tag, and browsers count its lines from that tag.
        let first_line = u32::from(self.style.format == Format::Html);
        let map = || SourceMap::new(self.sources, token_at, &code, &marks, first_line);
        Output {
            source_map: self.style.has_source_map.then(map),
            code,
            bare_size,
            warnings: Vec::new(),
            optimizations: Vec::new(),
            field_reads: self.field_reads,
            awaited_imports: self.awaited_imports,
            embedded_lines: self.embedded_lines,
            shows_objects: true,
            explanations: explanations.into_iter().map(|explanation| explanation.text).collect(),
        }
    }
}

/// Prints code that has no source in Egg.
pub fn minified<'a>(declarations: impl Iterator<Item = &'a Decl>) -> String {
    let mut writer = Writer::new(true, false);
    for declaration in declarations {
        emit(declaration, &mut writer, Lrc::default(), None)
            .expect("it is far below the size limit");
    }
    writer.finish("").0.trim_end().to_owned()
}

/// All printing goes through here. With a writer of another type, swc's printer would be in the binary twice.
fn emit(
    node: &impl Node,
    writer: &mut Writer,
    lists: Lrc<OneLineLists>,
    comments: Option<&SingleThreadedComments>,
) -> std::io::Result<()> {
    node.emit_with(&mut Emitter {
        cfg: Config::default().with_minify(writer.minify).with_inline_script(true),
        cm: lists,
        comments: comments.map(|comments| comments as _),
        wr: writer,
    })
}

fn is_comment(item: &ModuleItem) -> bool {
    item.as_stmt().is_some_and(Stmt::is_empty)
}

/// No blank line comes after a comment, or between imports and exports.
fn belong_together(item: &ModuleItem, next: &ModuleItem) -> bool {
    is_comment(item) || (item.is_module_decl() && next.is_module_decl())
}
