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
//! Only the module's `export`s go. All else stays as it is, down to the indentation, since a space that is
//! added to a template changes its value. Some texts cannot stand in a page as they are, such as
//! `</script>`. Then the whole body is carried in a string. This is no bundler, so a module that needs other
//! files is refused.

use std::ops::Range;

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use super::javascript::{imported_specifier, parse};
use super::{Export, Import};
use crate::compiler::js::is_plain_identifier;
use crate::compiler::js::parsing::span;
use crate::compiler::source::Diagnostic;

const ADVICE: &str = "build an ES module with `--format esm`, which imports it. To get one file, let a \
                      bundler such as Vite or esbuild join them";

/// What a page would end its script at or change, and what would mislead a debugger. All are in lower case.
const ACTIVE_TEXTS: [&str; 5] = ["</script", "<!--", "\0", "sourcemappingurl=", "sourceurl="];

/// Node gives these to a script, and not to a module.
const COMMON_JS_NAMES: [&str; 5] = ["module", "exports", "require", "__filename", "__dirname"];

/// With more, all get a getter. That makes V8 keep them off the stack, as it does for a real module.
const MOST_PLAIN_EXPORTS: usize = 1_000;

/// The body of a function that runs a module, and returns its exports.
pub struct Body {
    pub text: String,
    /// Whether its code runs on the lines that it has in the module, rather than from a string.
    pub keeps_lines: bool,
}

impl Import {
    pub(crate) fn embedded(&self) -> Result<Body, Diagnostic> {
        let Some(source) = self.source() else {
            let message = format!(
                "a script or a page cannot hold {}, since eggc does not have its text",
                self.specifier
            );
            return Err(Diagnostic::error("import", message).help(ADVICE));
        };
        let text = source.text()?;
        let module = parse(text)?;
        let mut survey = Survey::default();
        module.visit_with(&mut survey);
        if let Some((place, what)) = survey.obstacle {
            let message = format!("a script or a page cannot hold this module, because it {what}");
            return Err(Diagnostic::error("import", message)
                .at(span(place), "")
                .help(ADVICE)
                .in_file(source));
        }

        let code = without_exports(text, &module);
        let body =
            format!("{}\n\n{}", code.trim_end_matches('\n'), returned_exports(self.exports()));
        let lower_case = body.to_ascii_lowercase();
        let is_active = ACTIVE_TEXTS.iter().any(|active| lower_case.contains(active));
        let keeps_lines = !is_active && !survey.mentions_common_js;
        Ok(Body { text: if keeps_lines { body } else { in_string(&body) }, keeps_lines })
    }
}

/// Code that runs a function's body from a string, and so where only the globals are in sight.
fn in_string(body: &str) -> String {
    let lines: Vec<String> =
        body.split_inclusive('\n').map(|line| format!("  {},\n", quoted(line))).collect();
    format!("return Function([\n  '\"use strict\"; ',\n{}].join(\"\"))();\n", lines.concat())
}

/// A string literal that has none of the active texts.
fn quoted(text: &str) -> String {
    let literal = serde_json::Value::from(text).to_string();
    let escapes = [("</", "\\x3c/"), ("<!", "\\x3c!"), ("L=", "L\\x3d"), ("l=", "l\\x3d")];
    escapes.iter().fold(literal, |literal, (active, inert)| literal.replace(active, inert))
}

fn without_exports(text: &str, module: &ast::Module) -> String {
    let mut result = String::new();
    let mut done = 0;
    let mut replace = |range: Range<usize>, new: &str| {
        result.extend([&text[done..range.start], new]);
        result.extend(text[range.clone()].matches('\n'));
        done = range.end;
    };
    if module.shebang.is_some() {
        replace(0.."#!".len(), "//");
    }
    for export in module.body.iter().filter_map(ast::ModuleItem::as_module_decl) {
        let whole = range_of(export);
        let (rest, is_declaration) = match export {
            ast::ModuleDecl::ExportDecl(export) => (range_of(&export.decl), true),
            ast::ModuleDecl::ExportDefaultDecl(export) => {
                (range_of(&export.decl), has_name(&export.decl))
            }
            ast::ModuleDecl::ExportDefaultExpr(export) => (range_of(&export.expr), false),
            // Without the `;`, the lines before and after it might join up.
            _ => {
                replace(whole, ";");
                continue;
            }
        };
        if is_declaration {
            replace(whole.start..rest.start, "");
        } else {
            // As a property, a function or a class without a name is still called "default".
            replace(whole.start..rest.start, "void { default: ");
            replace(rest.end..whole.end, " };");
        }
    }
    result + &text[done..]
}

fn has_name(declaration: &ast::DefaultDecl) -> bool {
    match declaration {
        ast::DefaultDecl::Class(class) => class.ident.is_some(),
        ast::DefaultDecl::Fn(function) => function.ident.is_some(),
        ast::DefaultDecl::TsInterfaceDecl(_) => true,
    }
}

fn range_of(node: &impl Spanned) -> Range<usize> {
    span(node.span()).range()
}

/// `return { a, b };`, with a line for each. One that may change is a getter, to stay live.
fn returned_exports(exports: &[Export]) -> String {
    let mut text = String::from("return {\n");
    for Export { name, local, is_constant, .. } in exports {
        let local = local.as_deref().unwrap_or(name);
        let key = match name.as_str() {
            // In brackets, it is a key like any other.
            "__proto__" => format!("[{}]", quoted(name)),
            _ if is_plain_identifier(name) => name.clone(),
            _ => quoted(name),
        };
        text += &if !is_constant || exports.len() > MOST_PLAIN_EXPORTS {
            format!("  get {key}() {{\n    return {local};\n  }},\n")
        } else if key == local {
            format!("  {key},\n")
        } else {
            format!("  {key}: {local},\n")
        };
    }
    text + "};\n"
}

/// Looks for what would mean something else inside a function of a script.
#[derive(Default)]
struct Survey {
    /// Whether the walk is in any function, and whether in one that has its own `arguments`.
    is_in_function: bool,
    has_arguments: bool,
    /// The first thing that only a real module can have.
    obstacle: Option<(swc_common::Span, &'static str)>,
    mentions_common_js: bool,
}

impl Survey {
    fn note_obstacle(&mut self, place: swc_common::Span, what: &'static str) {
        self.obstacle.get_or_insert((place, what));
    }

    fn note_await(&mut self, place: swc_common::Span) {
        if !self.is_in_function {
            self.note_obstacle(place, "has an `await` outside of any function");
        }
    }

    fn in_function(&mut self, function: &impl VisitWith<Self>, has_arguments: bool) {
        let outside = (self.is_in_function, self.has_arguments);
        (self.is_in_function, self.has_arguments) = (true, self.has_arguments || has_arguments);
        function.visit_children_with(self);
        (self.is_in_function, self.has_arguments) = outside;
    }
}

impl Visit for Survey {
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

    fn visit_ident(&mut self, name: &ast::Ident) {
        self.mentions_common_js |= COMMON_JS_NAMES.contains(&name.sym.as_str());
        if name.sym == "arguments" && !self.has_arguments {
            self.note_obstacle(name.span, "uses `arguments` outside of any function");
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
        self.in_function(function, true);
    }

    fn visit_constructor(&mut self, constructor: &ast::Constructor) {
        self.in_function(constructor, true);
    }

    fn visit_arrow_expr(&mut self, arrow: &ast::ArrowExpr) {
        self.in_function(arrow, false);
    }
}
