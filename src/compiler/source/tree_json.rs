//! Lays out a syntax tree as JSON, one leaf to a line.

use serde_json::Value;

/// Deeper levels are indented no further, or output would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

#[derive(Default)]
pub struct TreeJson {
    text: String,
    depth: usize,
}

impl TreeJson {
    pub fn number(&mut self, value: f64) {
        // JSON has no infinity, but JavaScript reads `1e999` as one.
        let digits = if value.is_finite() { value.to_string() } else { "1e999".into() };
        self.leaf("value", "value", digits);
    }

    pub fn string(&mut self, value: &str) {
        self.leaf("value", "value", Value::from(value));
    }

    pub fn word(&mut self, name: &str) {
        self.leaf("word", "name", Value::from(name));
    }

    fn leaf(&mut self, kind: &str, key: &str, value: impl std::fmt::Display) {
        self.text += &format!(r#"{{"type": "{kind}", "{key}": {value}}}"#);
    }

    /// A node with children. `fields` calls [`Self::key`] before each value that it writes.
    pub fn branch(&mut self, kind: &str, fields: impl FnOnce(&mut Self)) {
        self.indented('{', '}', |json| {
            json.text += &format!(r#""type": "{kind}""#);
            fields(json);
        });
    }

    pub fn key(&mut self, key: &str) {
        self.separate();
        self.text += &format!(r#""{key}": "#);
    }

    pub fn field(&mut self, key: &str, value: &str) {
        self.key(key);
        self.text += &Value::from(value).to_string();
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        let [first, rest @ ..] = items else { return self.text += "[]" };
        self.indented('[', ']', |json| {
            write(json, first);
            for item in rest {
                json.separate();
                write(json, item);
            }
        });
    }

    pub fn finish(self) -> String {
        self.text + "\n"
    }

    fn indented(&mut self, open: char, close: char, inside: impl FnOnce(&mut Self)) {
        self.text.push(open);
        self.depth += 1;
        self.new_line();
        inside(self);
        self.depth -= 1;
        self.new_line();
        self.text.push(close);
    }

    fn separate(&mut self) {
        self.text.push(',');
        self.new_line();
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(DEEPEST_INDENT)));
    }
}
