//! Drives swc's printer over one top-level item after another.

use swc_common::DUMMY_SP;
use swc_common::comments::SingleThreadedComments;
use swc_common::sync::Lrc;
use swc_ecma_ast::{Expr, ModuleItem, Stmt};
use swc_ecma_codegen::{Config, Emitter, Node};
use swc_ecma_visit::VisitWith;

use super::explanations::{Explanation, insert_comments};
use super::layout::INDENT;
use super::lists::OneLineLists;
use super::writer::Writer;
use super::{Output, SourceMap, TokenAt, comments, page};
use crate::compiler::js::{self, Format, Helper, HostModule, Options};
use crate::compiler::source::{Diagnostic, JoinedSources, Span, limits};

pub struct Printer<'a> {
    sources: &'a JoinedSources,
    options: &'a Options,
    writer: Writer,
    lists: Lrc<OneLineLists>,
    comments: SingleThreadedComments,
    /// The ends of the functions that wrap a script, held back until their bodies are printed.
    wrapper_ends: Vec<String>,
    /// Whether the last items printed want a blank line after them. `None` if nothing is to come
    /// between them and the next.
    wants_gap: Option<bool>,
    pub field_reads: Vec<(u32, usize)>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(sources: &'a JoinedSources, options: &'a Options) -> Self {
        // A page carries a map of its own, to tell where its errors are.
        let is_mapping = options.source_map || options.explain || options.format == Format::Html;
        Self {
            sources,
            options,
            writer: Writer::new(options.minify, is_mapping),
            lists: Lrc::default(),
            comments: SingleThreadedComments::default(),
            wrapper_ends: Vec::new(),
            wants_gap: None,
            field_reads: Vec::new(),
        }
    }

    /// Prints `(() => { "use strict"; })();`, or the same with a generator, and steps back inside
    /// its braces.
    pub fn open_script(&mut self, is_generator: bool) {
        let body = vec![js::expression_statement(js::string("use strict", DUMMY_SP))];
        self.open_wrapper(if is_generator {
            js::generator(body)
        } else {
            js::arrow(Vec::new(), body, DUMMY_SP)
        });
        self.wants_gap = Some(true);
    }

    /// Puts all that follows into a function of its own, where the code so far cannot see its names.
    pub fn open_scope(&mut self) {
        self.writer.blank_line();
        self.open_wrapper(js::arrow(Vec::new(), Vec::new(), DUMMY_SP));
        self.wants_gap = None;
    }

    fn open_wrapper(&mut self, function: Expr) {
        let wrapper = js::expression_statement(js::call(function, Vec::new(), DUMMY_SP));
        // If that is past the size limit, the next item says so.
        _ = self.emit(&wrapper);
        self.wrapper_ends.push(self.writer.reopen_block());
    }

    /// Prints `function name() { … }` around the text of a JavaScript module.
    pub fn embed(&mut self, module: &HostModule, name: &str) -> Result<(), Diagnostic> {
        let margin = " ".repeat(INDENT);
        let body = module.embedded(2 * INDENT)?;
        self.heading(module.file_name());
        self.writer.verbatim(&format!("{margin}function {name}() {{\n{body}{margin}}}\n"));
        self.wants_gap = Some(true);
        Ok(())
    }

    /// A comment of ours above the next item, unless the code is minified.
    pub fn heading(&mut self, text: &str) {
        if self.options.minify {
            return;
        }
        if self.wants_gap.is_some() {
            self.writer.blank_line();
        }
        self.writer.comment_line(&comments::inert(text));
        self.wants_gap = None;
    }

    pub fn options(&self) -> &'a Options {
        self.options
    }

    /// Returns those of the source's comments that the output is to have. Each is printed where
    /// [`crate::compiler::js::comment`] marks its place.
    pub fn keep_comments(&mut self, all: &[Span]) -> Vec<Span> {
        if !self.options.comments {
            return Vec::new();
        }
        let text = self.sources.text();
        let is_shebang = |comment: &Span| {
            comment.of(text).starts_with("#!")
                && self.sources.file_at(comment.start).start == comment.start
        };
        let kept: Vec<Span> = all.iter().copied().filter(|comment| !is_shebang(comment)).collect();
        comments::register(&self.comments, text, &kept);
        kept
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
        node.emit_with(&mut Emitter {
            cfg: Config::default().with_minify(self.options.minify).with_inline_script(true),
            cm: self.lists.clone(),
            comments: self.options.comments.then_some(&self.comments),
            wr: &mut self.writer,
        })
    }

    pub(super) fn finish(mut self, token_at: TokenAt) -> Output {
        let end: String = self.wrapper_ends.into_iter().rev().collect();
        let explanations = std::mem::take(&mut self.writer.tracer.explanations);
        let (mut code, mut marks) = self.writer.finish(&end);
        if self.options.writes_explanations() {
            code = insert_comments(&code, &mut marks, &explanations);
        }
        let is_page = self.options.format == Format::Html;
        let first_line = if is_page { page::FIRST_LINE } else { 0 };
        let map = || SourceMap::new(self.sources, token_at, &code, &marks, first_line);
        let source_map = self.options.source_map.then(map);
        if is_page {
            code = page::around(&code, &map());
        }
        let field_reads = self.field_reads;
        let explanations = explanations.into_iter().map(|explanation| explanation.text).collect();
        Output {
            code,
            warnings: Vec::new(),
            source_map,
            optimizations: Vec::new(),
            field_reads,
            explanations,
        }
    }
}

fn is_comment(item: &ModuleItem) -> bool {
    item.as_stmt().is_some_and(Stmt::is_empty)
}

/// No blank line comes after a comment, or between imports and exports.
fn belong_together(item: &ModuleItem, next: &ModuleItem) -> bool {
    is_comment(item) || (item.is_module_decl() && next.is_module_decl())
}
