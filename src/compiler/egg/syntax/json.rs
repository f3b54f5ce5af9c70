//! The syntax tree in its customary JSON form.

use super::lexer::TokenKind;
use super::string_value;
use super::tree::{ExprId, ExprKind, Tree};
use crate::compiler::source::tree_json::TreeJson;
use crate::compiler::source::{Diagnostic, number_value};

pub fn to_json(text: &str) -> Result<String, Diagnostic> {
    let (tree, mut json) = (Tree::parse(text)?, TreeJson::default());
    write(&tree, tree.root(), &mut json);
    Ok(json.finish())
}

fn write(tree: &Tree, id: ExprId, json: &mut TreeJson) {
    let text = tree[id].span.of(tree.text);
    match tree[id].kind {
        ExprKind::Atom(TokenKind::Number) => json.number(number_value(text)),
        ExprKind::Atom(TokenKind::String) => json.string(string_value(text)),
        ExprKind::Atom(_) => json.word(text),
        ExprKind::Apply { operator, args } => json.branch("apply", |json| {
            json.key("operator");
            write(tree, operator, json);
            json.key("args");
            json.list(tree.args(args), |json, &arg| write(tree, arg, json));
        }),
    }
}
