//! Parses a reader's file, or says what is wrong with it.

use swc_ecma_ast::Program;

use crate::compiler::js::parsing::{self, Error};
use crate::compiler::source::Locator;

const TYPESCRIPT: &str = "Make JavaScript of it first, as with `tsc --target es2022 --module commonjs`, and \
                          grade the .js files.";

const OTHER_LANGUAGE: &str = "If it is an interpreter in another language, give the command that runs it, as in\n\
                              `eggc grade --interpreter \"python3 egg.py {}\"`.";

/// A longer line is not shown.
const LONGEST_SHOWN_LINE: usize = 160;

pub fn advice_for_folder(name: &str) -> String {
    format!("{name} is a folder; name the JavaScript files in it")
}

fn ending_of(name: &str) -> Option<String> {
    let base_name = name.rsplit(['/', '\\']).next()?;
    Some(base_name.rsplit_once('.')?.1.to_ascii_lowercase())
}

/// Notepad may add `.txt` to a name.
fn is_named_as_script(name: &str) -> bool {
    matches!(ending_of(name).as_deref(), None | Some("js" | "mjs" | "cjs" | "jsx" | "txt"))
}

/// Advice for what a reader may name in place of their JavaScript.
fn advice_by_kind(name: &str, text: &str) -> Option<String> {
    Some(match ending_of(name).as_deref() {
        Some("html" | "htm") => {
            format!(
                "{name} is a page; name the scripts that it loads, or save its own as a .js file"
            )
        }
        Some("egg") => {
            format!("{name} is a program in Egg; name the JavaScript that runs such programs")
        }
        Some("ts" | "mts" | "cts" | "tsx") => {
            format!("{name} is TypeScript, which eggc cannot run.\n{TYPESCRIPT}")
        }
        _ if text.contains('\0') && text.contains('\u{FFFD}') => {
            format!("{name} is not a text file, so it cannot be JavaScript")
        }
        _ => return None,
    })
}

/// Spans count bytes from 1.
pub fn parse(name: &str, text: &str) -> Result<Program, String> {
    if let Some(advice) = advice_by_kind(name, text) {
        return Err(advice);
    }
    parsing::program(text).map_err(|error| match error {
        Error::TooDeep(error) => format!("{name}: {error}"),
        Error::Syntax { .. } if !is_named_as_script(name) => {
            format!("{name} is not JavaScript.\n{OTHER_LANGUAGE}")
        }
        Error::Syntax { message, span } => syntax_error(name, text, span.start, &message),
    })
}

fn syntax_error(name: &str, text: &str, offset: u32, message: &str) -> String {
    let rest = &text[text.floor_char_boundary(offset as usize)..];
    let message = match message {
        "Expression expected" if rest.starts_with('}') => "Unexpected '}'",
        _ => &message
            .replace("'<eof>'", "the end of the file")
            .replace("<eof>", "the end of the file"),
    };
    let spot = Locator::new(text).locate(offset);
    let mut report =
        format!("SyntaxError: {message}\n  at {name}:{}:{}", spot.line + 1, spot.column + 1);

    let line = text.split('\n').nth(spot.line as usize).unwrap_or_default().replace('\t', " ");
    if !line.trim().is_empty() && line.len() <= LONGEST_SHOWN_LINE {
        report += &format!("\n{line}\n{}^", " ".repeat(spot.column as usize));
    }
    let annotation = [": string", ": number", ": any", "interface "];
    if annotation.iter().any(|mark| line.contains(mark)) {
        report += &format!("\nIs this TypeScript? {TYPESCRIPT}");
    }
    report
}
