//! A program with its names resolved, and the lookups that all features share.

use crate::compiler::egg::forms::{Form, FunctionId, MAIN, NodeId, Program, SPECIAL_FORMS};
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};
use crate::compiler::egg::{link, syntax};
use crate::compiler::imports::{Graph, import_lines};
use crate::compiler::source::{Diagnostic, Span};

pub struct Document<'t> {
    pub text: &'t str,
    pub program: Program<'t>,
    pub bindings: Bindings,
}

/// A word where it stands for a variable.
#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Place {
    /// A read, or the target of this `define` or `set`.
    Node(NodeId),
    Parameter(VarId),
}

/// What kind of thing a word is, for icons and colours.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Form,
    Function,
    Parameter,
    Variable,
}

impl<'t> Document<'t> {
    /// Takes the files however broken they are. Only a limit is an error.
    pub fn new(graph: &'t Graph) -> Result<Self, Diagnostic> {
        let trees = link::parse_files(graph, syntax::recovery::parse)?;
        let (program, bindings) = link::link_without_copies(graph, &trees)?;
        Ok(Self { text: program.text, program, bindings })
    }

    /// The index of the file that defines a variable, or has it in its top scope.
    pub fn file_of(&self, var: VarId) -> usize {
        self.program.file_at(self.bindings.scopes[var].name.start)
    }

    /// In no particular order.
    pub fn mentions(&self) -> impl Iterator<Item = Mention> {
        let Self { program, bindings, .. } = self;
        let in_nodes = program.nodes.indices().filter_map(|node| {
            Some(Mention { span: program.name_span(program.name(node)?), place: Place::Node(node) })
        });
        let variables = bindings.scopes.variables.iter_enumerated();
        let parameters =
            variables.filter(|(_, variable)| matches!(variable.origin, Origin::Parameter(_)));
        in_nodes.chain(parameters.map(|(var, variable)| Mention {
            span: program.name_span(variable.name),
            place: Place::Parameter(var),
        }))
    }

    /// The mention that holds the offset, or ends there.
    pub fn mention_at(&self, offset: u32) -> Option<Mention> {
        self.mentions().find(|mention| mention.span.touches(offset))
    }

    /// The variables that a mention may mean, innermost first.
    pub fn meanings(&self, mention: Mention) -> Vec<VarId> {
        match mention.place {
            Place::Node(node) => self.bindings.lookup(node).candidates().collect(),
            Place::Parameter(var) => vec![var],
        }
    }

    /// The word that starts a special form.
    pub fn keyword(&self, node: NodeId) -> Option<Span> {
        let is_form = !matches!(
            self.program[node].form,
            Form::Literal(_) | Form::Word(_) | Form::Call { .. }
        );
        let is_root = self.program[node].parent == node;
        let is_whole_file = self.program.files().len() > 1
            && (node == self.program.body(MAIN)
                || self.program[node].parent == self.program.body(MAIN));
        let span = (is_form && !is_root && !is_whole_file)
            .then(|| syntax::token_at(self.text, self.program[node].span.start))?;
        SPECIAL_FORMS.contains(&span.of(self.text)).then_some(span)
    }

    pub fn word(&self, var: VarId) -> &'t str {
        self.program.spelling(self.bindings.scopes[var].name.symbol)
    }

    /// The first `define` of a variable that has one.
    pub fn first_define(&self, var: VarId) -> Option<NodeId> {
        let is_define = |&node: &NodeId| matches!(self.program[node].form, Form::Define { .. });
        let is_defined = matches!(self.bindings.scopes[var].origin, Origin::Defined(_));
        is_defined.then(|| self.bindings.writes[var].iter().copied().find(is_define))?
    }

    /// The `fun` that a variable is first defined as.
    pub fn function_of(&self, var: VarId) -> Option<FunctionId> {
        match self.program[self.program.written_value(self.first_define(var)?)].form {
            Form::Fun(function) => Some(function),
            _ => None,
        }
    }

    pub fn role(&self, var: VarId) -> Role {
        match self.bindings.scopes[var].origin {
            Origin::Parameter(_) => Role::Parameter,
            Origin::Builtin(builtin) if builtin.is_function() => Role::Function,
            Origin::Import(export) if self.program.graph.export(export).is_function => {
                Role::Function
            }
            _ if self.function_of(var).is_some() => Role::Function,
            _ => Role::Variable,
        }
    }

    /// The comment on the lines just above a variable's first `define`.
    pub fn comment_on(&self, var: VarId) -> String {
        let Some(define) = self.first_define(var) else { return String::new() };
        let start = self.program[define].span.start;
        let above =
            &self.program.comments[..self.program.comments.partition_point(|it| it.start < start)];
        let (mut lines, mut below) = (Vec::new(), start);
        for comment in above.iter().rev() {
            let gap = &self.text[comment.end as usize..below as usize];
            let is_adjacent = gap
                .strip_prefix('\n')
                .is_some_and(|gap| matches!(gap.trim_start_matches([' ', '\t']), "" | "do("));
            let before = self.text[..comment.start as usize].trim_end_matches([' ', '\t']);
            let has_own_line = before.is_empty() || before.ends_with(['\n', '(']);
            let text = comment.of(self.text);
            let is_for_tools = text.starts_with("#!") || !import_lines(text).is_empty();
            let is_in_same_file = self.program.file_at(comment.start) == self.file_of(var);
            if !is_adjacent || !has_own_line || is_for_tools || !is_in_same_file {
                break;
            }
            lines.push(comment.of(self.text).trim_start_matches('#').trim());
            below = comment.start;
        }
        lines.reverse();
        lines.join("\n")
    }
}
