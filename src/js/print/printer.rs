//! Drives swc's printer over one top-level item after another.

use swc_common::DUMMY_SP;
use swc_common::comments::SingleThreadedComments;
use swc_common::sync::Lrc;
use swc_ecma_ast::{ModuleItem, Stmt};
use swc_ecma_codegen::{Config, Emitter, Node};
use swc_ecma_visit::VisitWith;

use super::lists::OneLineLists;
use super::writer::Writer;
use super::{Output, SourceMap, TokenAt, comments, page};
use crate::js::{self, Format, Options};
use crate::source::{Diagnostic, Source, Span, limits};

pub struct Printer<'a> {
    source: &'a Source,
    options: &'a Options,
    writer: Writer,
    lists: Lrc<OneLineLists>,
    comments: SingleThreadedComments,
    /// The end of the function that wraps a script, held back until its body is printed.
    wrapper_end: String,
    /// Whether the last items printed want a blank line after them. `None` before the first.
    wants_gap: Option<bool>,
    pub field_reads: Vec<(u32, usize)>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(source: &'a Source, options: &'a Options) -> Self {
        let mut printer = Self {
            source,
            options,
            writer: Writer::new(options.minify, options.source_map),
            lists: Lrc::default(),
            comments: SingleThreadedComments::default(),
            wrapper_end: String::new(),
            wants_gap: None,
            field_reads: Vec::new(),
        };
        if options.format != Format::Esm {
            printer.open_wrapper();
        }
        printer
    }

    /// Prints `(() => { "use strict"; })();` and steps back inside its braces.
    fn open_wrapper(&mut self) {
        let strict = js::expression_statement(js::string("use strict", DUMMY_SP));
        let function = js::arrow(Vec::new(), vec![strict], DUMMY_SP);
        let wrapper = js::expression_statement(js::call(function, Vec::new(), DUMMY_SP));
        self.emit(&wrapper).expect("it is within the limit");
        self.wrapper_end = self.writer.reopen_block();
        self.wants_gap = Some(true);
    }

    pub fn is_minifying(&self) -> bool {
        self.options.minify
    }

    /// Returns those of the source's comments that the output is to have. Each is printed where
    /// [`crate::js::comment`] marks its place.
    pub fn keep_comments<'c>(&mut self, all: &'c [Span]) -> &'c [Span] {
        let text = self.source.shown_text();
        let kept = if !self.options.comments {
            &[]
        } else if text.starts_with("#!") {
            &all[1..]
        } else {
            all
        };
        comments::register(&self.comments, text, kept);
        kept
    }

    pub fn statements(
        &mut self,
        statements: impl IntoIterator<Item = Stmt>,
    ) -> Result<(), Diagnostic> {
        self.items(statements.into_iter().map(ModuleItem::Stmt).collect())
    }

    /// Prints the prelude's functions, which have no place in the source.
    pub fn helpers(&mut self, declarations: Vec<Stmt>) -> Result<(), Diagnostic> {
        self.writer.tracer.stop();
        self.comments = SingleThreadedComments::default();
        self.statements(declarations)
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
        node.emit_with(&mut Emitter {
            cfg: Config::default().with_minify(self.options.minify).with_inline_script(true),
            cm: self.lists.clone(),
            comments: self.options.comments.then_some(&self.comments),
            wr: &mut self.writer,
        })
    }

    pub(super) fn finish(self, token_at: TokenAt) -> Output {
        let (mut code, marks) = self.writer.finish(&self.wrapper_end);
        let is_page = self.options.format == Format::Html;
        let first_line = if is_page { page::FIRST_LINE } else { 0 };
        let source_map = self
            .options
            .source_map
            .then(|| SourceMap::new(self.source, token_at, &code, marks, first_line));
        if is_page {
            code = page::around(&code, self.source.name());
        }
        let field_reads = self.field_reads;
        Output { code, warnings: Vec::new(), source_map, optimizations: Vec::new(), field_reads }
    }
}

fn is_comment(item: &ModuleItem) -> bool {
    item.as_stmt().is_some_and(Stmt::is_empty)
}

/// No blank line comes after a comment, or between imports and exports.
fn belong_together(item: &ModuleItem, next: &ModuleItem) -> bool {
    is_comment(item) || (item.is_module_decl() && next.is_module_decl())
}
