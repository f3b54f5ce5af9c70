//! Makes a JavaScript module into the body of a function, for a script or a page to carry.
//!
//! ```js
//! export function twice(n) {          function twice(n) {
//!   return 2 * n;                       return 2 * n;
//! }                                   }
//!
//!                                     return { twice };
//! ```
//!
//! The module's own text is kept, with its comments and its layout. The parser only says where to
//! edit it. This is no bundler, so a module that needs other files is refused.

use std::ops::Range;

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use super::{Content, Export, HostModule, imported_specifier, parse, span};
use crate::compiler::js::mangle::is_plain_identifier;
use crate::compiler::source::Diagnostic;

const ADVICE: &str = "build an ES module with `--format esm`, which imports it. To get one file, let a \
                      bundler such as Vite or esbuild join them";

/// Text that would end a page's `<script>`, or mislead a debugger. Each comes with how to write it in
/// a string, a template or a regular expression, and how to write it in code or a comment.
const ACTIVE_TEXTS: [(&str, &str, &str); 4] = [
    ("</script", "<\\/script", "< /script"),
    ("<!--", "<!-\\x2d", "< !--"),
    ("sourceMappingURL=", "sourceMappingURL=", "sourceMappingURL ="),
    ("sourceURL=", "sourceURL=", "sourceURL ="),
];

impl HostModule {
    /// The lines of the function's body, each indented by this many spaces.
    pub(crate) fn embedded(&self, indent: usize) -> Result<String, Diagnostic> {
        let Content::JavaScript { source: Some(source), .. } = &self.content else {
            let message = format!(
                "a script or a page cannot hold {}, since eggc does not have its text",
                self.specifier
            );
            return Err(Diagnostic::error("import", message).help(ADVICE));
        };
        let text = source.text()?;
        let module = parse(text)?;
        let mut survey = Survey {
            text,
            function_depth: 0,
            obstacle: None,
            literals: Vec::new(),
            edits: Vec::new(),
        };
        module.visit_with(&mut survey);
        if let Some((place, what)) = survey.obstacle {
            let message = format!("a script or a page cannot hold this module, because it {what}");
            return Err(Diagnostic::error("import", message)
                .at(span(place), "")
                .help(ADVICE)
                .in_file(source));
        }

        let margin = " ".repeat(indent);
        survey.remove_exports(&module);
        survey.defuse_active_texts();
        survey.indent(&margin);
        let code = survey.edited_text();
        Ok(format!(
            "{}\n\n{}",
            code.trim_end().trim_start_matches('\n'),
            returned_exports(&self.exports, &margin)
        ))
    }
}

/// Puts a text in place of a range of the module's, which may be empty.
struct Edit {
    range: Range<usize>,
    text: String,
}

struct Survey<'a> {
    text: &'a str,
    function_depth: usize,
    /// The first thing that only a real module can have.
    obstacle: Option<(swc_common::Span, &'static str)>,
    /// The strings, the regular expressions and the texts of templates, in order.
    literals: Vec<Range<usize>>,
    edits: Vec<Edit>,
}

impl Survey<'_> {
    fn edit(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push(Edit { range, text: text.into() });
    }

    fn remove_exports(&mut self, module: &ast::Module) {
        if module.shebang.is_some() {
            self.edit(0.."#!".len(), "//");
        }
        let mut follows_whole_statement = true;
        for item in &module.body {
            let whole = range_of(item);
            match item.as_module_decl() {
                Some(ast::ModuleDecl::ExportDecl(export)) => {
                    self.edit(whole.start..range_of(&export.decl).start, "");
                }
                // Without a `;`, the lines before and after it might join up.
                Some(ast::ModuleDecl::ExportNamed(_)) => {
                    self.edit(whole.clone(), if follows_whole_statement { "" } else { ";" });
                }
                Some(ast::ModuleDecl::ExportDefaultExpr(export)) => {
                    self.edit(whole.start..range_of(&export.expr).start, "const $default = ");
                }
                Some(ast::ModuleDecl::ExportDefaultDecl(export)) => self.remove_default(export),
                _ => {}
            }
            follows_whole_statement = self.text[whole].ends_with(';') || declares_function(item);
        }
    }

    fn remove_default(&mut self, export: &ast::ExportDefaultDecl) {
        let has_name = match &export.decl {
            ast::DefaultDecl::Class(class) => class.ident.is_some(),
            ast::DefaultDecl::Fn(function) => function.ident.is_some(),
            ast::DefaultDecl::TsInterfaceDecl(_) => true,
        };
        let (whole, declaration) = (range_of(export), range_of(&export.decl));
        if has_name {
            self.edit(whole.start..declaration.start, "");
        } else {
            self.edit(whole.start..declaration.start, "const $default = ");
            self.edit(whole.end..whole.end, ";");
        }
    }

    /// HTML takes `</SCRIPT` for an end too.
    fn defuse_active_texts(&mut self) {
        let lower_case = self.text.to_ascii_lowercase();
        for (active, in_literal, in_code) in ACTIVE_TEXTS {
            for (start, _) in lower_case.match_indices(&active.to_ascii_lowercase()) {
                let inert = if self.is_in_literal(start) { in_literal } else { in_code };
                // Only the part that differs is replaced, so that all letters keep their case.
                let same_start =
                    active.bytes().zip(inert.bytes()).take_while(|(a, b)| a == b).count();
                let (active, inert) = (&active[same_start..], &inert[same_start..]);
                let start = start + same_start;
                match inert.strip_suffix(active) {
                    Some(inserted) => self.edit(start..start, inserted),
                    None => self.edit(start..start + active.len(), inert),
                }
            }
        }
    }

    /// A line that starts inside a template is part of its value, and has to stay as it is.
    fn indent(&mut self, margin: &str) {
        let mut start = 0;
        for line in self.text.split_inclusive('\n') {
            let continues_literal = start > 0 && self.is_in_literal(start - 1);
            if line != "\n" && !continues_literal {
                self.edit(start..start, margin);
            }
            start += line.len();
        }
    }

    fn is_in_literal(&self, offset: usize) -> bool {
        let next = self.literals.partition_point(|literal| literal.end <= offset);
        self.literals.get(next).is_some_and(|literal| literal.contains(&offset))
    }

    /// An edit inside a range that another has replaced is left out.
    fn edited_text(mut self) -> String {
        self.edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let mut result = String::new();
        let mut done = 0;
        for Edit { range, text } in &self.edits {
            if range.start < done {
                continue;
            }
            result += &self.text[done..range.start];
            result += text;
            done = range.end;
            // A statement that is gone takes its line with it.
            if text.is_empty() && !range.is_empty() && self.text[done..].starts_with('\n') {
                result.truncate(result.trim_end_matches(' ').len());
                if result.ends_with('\n') {
                    done += 1;
                }
            }
        }
        result + &self.text[done..]
    }

    /// A tag can see a template's backslashes, so none may be added. It gets a plain call instead.
    fn tag_as_call(&mut self, template: &ast::Tpl) {
        let list = |text_of: fn(&ast::TplElement) -> Option<String>| {
            let items = template
                .quasis
                .iter()
                .map(|part| text_of(part).map_or("undefined".into(), |text| quoted(&text)));
            items.collect::<Vec<_>>().join(", ")
        };
        let cooked = list(|part| Some(part.cooked.as_ref()?.to_string_lossy().into()));
        let raw = list(|part| Some(part.raw.to_string()));

        let whole = range_of(template);
        let mut start = whole.start;
        let mut before = format!("(Object.assign([{cooked}], {{ raw: [{raw}] }})");
        for value in &template.exprs {
            let value = range_of(value);
            self.edit(start..value.start, before + ", (");
            (start, before) = (value.end, ")".into());
        }
        self.edit(start..whole.end, before + ")");
    }

    fn note_obstacle(&mut self, place: swc_common::Span, what: &'static str) {
        self.obstacle.get_or_insert((place, what));
    }

    fn note_await(&mut self, place: swc_common::Span) {
        if self.function_depth == 0 {
            self.note_obstacle(place, "has an `await` outside of any function");
        }
    }

    fn in_function(&mut self, function: &impl VisitWith<Self>) {
        self.function_depth += 1;
        function.visit_children_with(self);
        self.function_depth -= 1;
    }
}

impl Visit for Survey<'_> {
    fn visit_module_item(&mut self, item: &ast::ModuleItem) {
        if let Some(specifier) = imported_specifier(item) {
            self.note_obstacle(specifier.span, "has imports of its own");
        }
        item.visit_children_with(self);
    }

    fn visit_import(&mut self, import: &ast::Import) {
        self.note_obstacle(import.span, "has imports of its own");
    }

    fn visit_meta_prop_expr(&mut self, meta: &ast::MetaPropExpr) {
        if meta.kind == ast::MetaPropKind::ImportMeta {
            self.note_obstacle(meta.span, "uses `import.meta`");
        }
    }

    fn visit_await_expr(&mut self, wait: &ast::AwaitExpr) {
        self.note_await(wait.span);
        wait.visit_children_with(self);
    }

    fn visit_for_of_stmt(&mut self, the_loop: &ast::ForOfStmt) {
        if the_loop.is_await {
            self.note_await(the_loop.span);
        }
        the_loop.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, using: &ast::UsingDecl) {
        if using.is_await {
            self.note_await(using.span);
        }
        using.visit_children_with(self);
    }

    fn visit_function(&mut self, function: &ast::Function) {
        self.in_function(function);
    }

    fn visit_arrow_expr(&mut self, arrow: &ast::ArrowExpr) {
        self.in_function(arrow);
    }

    fn visit_str(&mut self, string: &ast::Str) {
        self.literals.push(range_of(string));
    }

    fn visit_regex(&mut self, regex: &ast::Regex) {
        self.literals.push(range_of(regex));
    }

    fn visit_tpl(&mut self, template: &ast::Tpl) {
        for (index, part) in template.quasis.iter().enumerate() {
            self.literals.push(range_of(part));
            if let Some(value) = template.exprs.get(index) {
                value.visit_with(self);
            }
        }
    }

    fn visit_tagged_tpl(&mut self, tagged: &ast::TaggedTpl) {
        let ends_script = |part: &ast::TplElement| {
            let raw = part.raw.to_ascii_lowercase();
            raw.contains("</script") || raw.contains("<!--")
        };
        if tagged.tpl.quasis.iter().any(ends_script) {
            self.tag_as_call(&tagged.tpl);
        }
        tagged.visit_children_with(self);
    }
}

fn range_of(node: &impl Spanned) -> Range<usize> {
    span(node.span()).range()
}

fn declares_function(item: &ast::ModuleItem) -> bool {
    let declaration = match item {
        ast::ModuleItem::Stmt(statement) => statement.as_decl(),
        ast::ModuleItem::ModuleDecl(other) => other.as_export_decl().map(|export| &export.decl),
    };
    declaration.is_some_and(ast::Decl::is_fn_decl)
}

/// `return { a, b };`, with a line for each. One that may change is a getter, to stay live.
fn returned_exports(exports: &[Export], margin: &str) -> String {
    let mut text = format!("{margin}return {{\n");
    for Export { name, local, is_constant, .. } in exports {
        let local = local.as_deref().unwrap_or(name);
        let key = match name.as_str() {
            // In brackets, it is a key like any other.
            "__proto__" => format!("[{}]", quoted(name)),
            _ if is_plain_identifier(name) => name.clone(),
            _ => quoted(name),
        };
        text += &if !is_constant {
            format!("{margin}  get {key}() {{\n{margin}    return {local};\n{margin}  }},\n")
        } else if key == local {
            format!("{margin}  {key},\n")
        } else {
            format!("{margin}  {key}: {local},\n")
        };
    }
    text + margin + "};\n"
}

/// A string literal that is safe in a page.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace("</", "<\\/").replace("<!", "<\\!")
}
