//! The syntax tree in its customary JSON form.

use super::{ExprId, ExprKind, Tree, string_value};
use crate::compiler::source::number_value;
use crate::compiler::source::tree_json::TreeJson;

pub fn to_json(tree: &Tree) -> String {
    let mut json = TreeJson::default();
    write(tree, tree.root(), &mut json);
    json.finish()
}

fn write(tree: &Tree, id: ExprId, json: &mut TreeJson) {
    let text = tree[id].span.of(tree.text);
    match tree[id].kind {
        ExprKind::Number => json.number(number_value(text)),
        ExprKind::String => json.string(string_value(text)),
        ExprKind::Word => json.word(text),
        ExprKind::Apply { operator, args } => json.branch("apply", |json| {
            json.key("operator");
            write(tree, operator, json);
            json.key("args");
            json.list(tree.args(args), |json, &arg| write(tree, arg, json));
        }),
    }
}
