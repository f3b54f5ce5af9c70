//! How a name is used: its parameters, and what it is for.

use super::{Document, vocabulary};
use crate::compiler::egg::forms::SPECIAL_FORMS;
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::imports::{Export, Import};
use crate::compiler::source::Span;

pub struct Signature<'t> {
    pub name: &'t str,
    /// `None` unless it is known to be a function.
    pub parameters: Option<Vec<&'t str>>,
    pub about: String,
    /// Whether `about` is the author's own text, which is no Markdown.
    pub is_comment: bool,
}

impl<'t> Signature<'t> {
    /// That of a special form or a builtin.
    pub fn of_word(name: &'t str) -> Option<Self> {
        let (parameters, about) = vocabulary::entry(name)?;
        Some(Self {
            name,
            parameters: parameters.map(Into::into),
            about: about.into(),
            is_comment: false,
        })
    }

    pub fn of_import(export: &'t Export, module: &Import) -> Self {
        Self {
            name: &export.name,
            parameters: export
                .parameters
                .as_ref()
                .map(|names| names.iter().map(String::as_str).collect()),
            about: format!("From {}.", module.file_name()),
            is_comment: true,
        }
    }

    pub fn of_variable(document: &Document<'t>, var: VarId) -> Self {
        let (program, name) = (&document.program, document.word(var));
        let about = match document.bindings.scopes[var].origin {
            Origin::Builtin(_) if let Some(builtin) = Self::of_word(name) => return builtin,
            Origin::Import(export) => {
                return Self::of_import(
                    program.graph.export(export),
                    &program.graph.modules[export.module].import,
                );
            }
            _ if program.is_in_main_file(document.bindings.scopes[var].name) => {
                document.comment_on(var)
            }
            _ => {
                let file = program.graph.sources.files()[document.file_of(var)].source.file_name();
                format!("{}\n\nFrom {file}.", document.comment_on(var)).trim_start().into()
            }
        };
        let words = |function| {
            program.parameters(function).iter().map(|it| program.spelling(it.symbol)).collect()
        };
        Self { name, parameters: document.function_of(var).map(words), about, is_comment: true }
    }

    /// `area(width, height)`.
    pub fn label(&self) -> String {
        match &self.parameters {
            Some(parameters) => format!("{}({})", self.name, parameters.join(", ")),
            None => self.name.into(),
        }
    }
}

/// The innermost call around the offset, if its parameters are known, and which of them is there.
pub fn at<'t>(document: &Document<'t>, offset: u32) -> Option<(Signature<'t>, usize)> {
    // Each open call's operator if that is a word, and how many commas it has so far.
    let mut open: Vec<(Option<Span>, usize)> = Vec::new();
    let mut word = None;
    let file = document.program.graph.sources.file_at(offset);
    for token in
        Lexer::starting_at(document.text, file.start).take_while(|token| token.span.start < offset)
    {
        match (token.kind, open.last_mut()) {
            (TokenKind::Open, _) => open.push((word, 0)),
            (TokenKind::Close, _) => _ = open.pop(),
            (TokenKind::Comma, Some((_, commas))) => *commas += 1,
            _ => {}
        }
        word = (token.kind == TokenKind::Word).then_some(token.span);
    }
    let (operator, commas) = open.pop()?;
    let (operator, name) = operator.map(|span| (span, span.of(document.text)))?;
    let signature = if SPECIAL_FORMS.contains(&name) {
        Signature::of_word(name)?
    } else {
        Signature::of_variable(
            document,
            *document.meanings(document.mention_at(operator.start)?).first()?,
        )
    };
    let repeated = signature.parameters.as_ref()?.iter().position(|it| it.ends_with('…'));
    Some((signature, repeated.unwrap_or(commas)))
}
