//! Reads the parser's tree, and recognises the special forms in it.

use rustc_hash::FxHashMap;

use super::{Builder, Form, Literal, Malformed, Name, Symbol};
use crate::compiler::egg::syntax::{ExprId, ExprKind, Tree};
use crate::compiler::source::{Diagnostic, Span, limits};

/// The symbol of each word of one file.
pub type Words<'t> = FxHashMap<&'t str, Symbol>;

/// Adds a file's expression to the program. In the program's text, the file begins at `start`.
pub fn read<'t>(
    tree: &Tree<'t>,
    start: u32,
    builder: &mut Builder<'t>,
) -> Result<Words<'t>, Diagnostic> {
    let mut reader = Reader { tree, start, builder, words: Words::default(), depth: 0 };
    reader.expression(tree.root())?;
    Ok(reader.words)
}

struct Reader<'a, 't> {
    tree: &'a Tree<'t>,
    start: u32,
    builder: &'a mut Builder<'t>,
    words: Words<'t>,
    /// How many functions are open.
    depth: u32,
}

impl Reader<'_, '_> {
    /// Builds the node for an expression, after those for its parts.
    fn expression(&mut self, id: ExprId) -> Result<(), Diagnostic> {
        let span = self.span(id);
        match self.tree[id].kind {
            ExprKind::Number => self.builder.leaf(span, Form::Literal(Literal::Number)),
            ExprKind::String => self.builder.leaf(span, Form::Literal(Literal::String)),
            ExprKind::Word => {
                let name = self.name(id);
                self.builder.word(span, name.symbol);
            }
            ExprKind::Apply { operator, args } => {
                self.application(span, operator, self.tree.args(args))?;
            }
        }
        Ok(())
    }

    /// Each special form has one arm for its right shape, and one for any other.
    fn application(
        &mut self,
        span: Span,
        operator: ExprId,
        args: &[ExprId],
    ) -> Result<(), Diagnostic> {
        match (self.tree.word(operator), args) {
            (Some("do"), steps) => {
                let first = self.builder.mark();
                self.expressions(steps)?;
                self.builder.steps(span, first);
            }

            (Some("if"), [_test, _then, _otherwise]) => {
                self.expressions(args)?;
                self.builder.branch(span);
            }
            (Some("if"), _) => self.malformed(span, Malformed::If, args),

            (Some("while"), [_test, _body]) => {
                self.expressions(args)?;
                self.builder.repeat(span);
            }
            (Some("while"), _) => self.malformed(span, Malformed::While, args),

            (Some("define"), &[target, value]) if self.are_words(&[target]) => {
                let name = self.name(target);
                self.expression(value)?;
                self.builder.define(span, name);
            }
            (Some("define"), _) => self.malformed(span, Malformed::Define, args),

            (Some("set"), &[target, value]) if self.are_words(&[target]) => {
                let name = self.name(target);
                self.expression(value)?;
                self.builder.set(span, name);
            }
            (Some("set"), _) => self.malformed(span, Malformed::Set, args),

            (Some("fun"), [parameters @ .., body]) if self.are_words(parameters) => {
                self.function(span, parameters, *body)?;
            }
            (Some("fun"), []) => self.malformed(span, Malformed::FunWithoutBody, args),
            (Some("fun"), _) => self.malformed(span, Malformed::FunParameter, args),

            _ => {
                self.expression(operator)?;
                let first = self.builder.mark();
                self.expressions(args)?;
                self.builder.call(span, first);
            }
        }
        Ok(())
    }

    fn expressions(&mut self, ids: &[ExprId]) -> Result<(), Diagnostic> {
        ids.iter().try_for_each(|&id| self.expression(id))
    }

    fn function(
        &mut self,
        span: Span,
        parameters: &[ExprId],
        body: ExprId,
    ) -> Result<(), Diagnostic> {
        if self.depth == limits::BLOCK_NESTING {
            return Err(limits::blocks_too_deep(self.span(body)));
        }
        let names: Vec<Name> = parameters.iter().map(|&parameter| self.name(parameter)).collect();
        self.builder.open_function();
        self.depth += 1;
        self.expression(body)?;
        self.depth -= 1;
        self.builder.close_function(span, names);
        Ok(())
    }

    /// Such a form throws before any of its arguments runs, so they are not read at all.
    fn malformed(&mut self, span: Span, fault: Malformed, args: &[ExprId]) {
        self.builder.leaf(span, Form::Malformed { fault, count: args.len() as u32 });
    }

    fn are_words(&self, ids: &[ExprId]) -> bool {
        ids.iter().all(|&id| matches!(self.tree[id].kind, ExprKind::Word))
    }

    fn name(&mut self, word: ExprId) -> Name {
        let spelling = self.tree[word].span.of(self.tree.text);
        let symbol =
            *self.words.entry(spelling).or_insert_with(|| self.builder.symbols().add(spelling));
        Name { symbol, start: self.span(word).start }
    }

    fn span(&self, id: ExprId) -> Span {
        self.tree[id].span.moved_by(self.start)
    }
}

#[cfg(test)]
mod tests {
    use crate::compiler::egg::forms::{Form, MAIN, NodeId, Program};
    use crate::compiler::egg::testing;

    fn shown(program: &Program, node: NodeId) -> String {
        let word = |symbol| program.spelling(symbol);
        let label = match program[node].form {
            Form::Literal(_) | Form::Word(_) => return program.source_of(node).into(),
            Form::Malformed { fault, count } => return format!("<{}: {count}>", fault.message()),
            Form::Do(_) => "Do".into(),
            Form::If { .. } => "If".into(),
            Form::While { .. } => "While".into(),
            Form::Call { .. } => "Call".into(),
            Form::Define { name, .. } => format!("Define {}", word(name.symbol)),
            Form::Set { name, .. } => format!("Set {}", word(name.symbol)),
            Form::Fun(function) => {
                let names = program.parameters(function).iter().map(|name| word(name.symbol));
                format!("Fun {}", names.collect::<Vec<_>>().join(" "))
            }
        };
        let mut parts: Vec<_> =
            program.children_backwards(node).map(|it| shown(program, it)).collect();
        parts.reverse();
        format!("{label}[{}]", parts.join(", "))
    }

    #[track_caller]
    fn check(text: &str, expected: &str) {
        testing::analyse(text, |analysis| {
            assert_eq!(shown(analysis.program, analysis.program.body(MAIN)), expected);
        });
    }

    #[test]
    fn special_forms() {
        check("do(a, 1)", "Do[a, 1]");
        check("if(a, b, c)", "If[a, b, c]");
        check("while(a, do())", "While[a, Do[]]");
        check("define(x, set(y, z))", "Define x[Set y[z]]");
        check("fun(a, b, a)", "Fun a b[a]");
    }

    #[test]
    fn only_an_applied_word_is_a_keyword() {
        check("f(if, do)", "Call[f, if, do]");
        check("define(if, 1)", "Define if[1]");
        check("do(if)(1)", "Call[Do[if], 1]");
        check("\"if\"(1)", "Call[\"if\", 1]");
    }

    #[test]
    fn a_form_of_the_wrong_shape_loses_its_arguments() {
        check("if(a, print(1))", "<Wrong number of args to if: 2>");
        check("while()", "<Wrong number of args to while: 0>");
        check("define(\"x\", 1)", "<Incorrect use of define: 2>");
        check("set(x, y, 1)", "<Bad use of set: 3>");
        check("fun()", "<Functions need a body: 0>");
        check("fun(a, f(b), c)", "<Parameter names must be words: 3>");
    }
}
