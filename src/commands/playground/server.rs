//! Answers the playground's requests. It compiles; it never runs a program.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::system::files::input::Reading;
use crate::system::files::paths::{real, shown};
use crate::system::{LARGEST_BODY, Request, Response};
use crate::tools::playground::{answers, assets};

/// Nothing loads from elsewhere and no other page may embed this one. Running a program is `eval`.
const POLICY: &str =
    "default-src 'self'; script-src 'self' 'unsafe-eval'; img-src data:; frame-ancestors 'none'";

#[derive(Clone)]
pub struct Site {
    pub file: Option<PathBuf>,
    pub reading: Reading,
}

impl Site {
    pub fn answer(&self, request: Request) -> Response {
        if !is_from_own_page(&request) {
            return refusal(403, "This server answers only its own page.");
        }
        let (path, query) = request.target.split_once('?').unwrap_or((&request.target, ""));
        let switches = answers::Switches::new(|switch| query.split('&').any(|word| word == switch));
        match (&*request.method, path, assets::file(path)) {
            ("POST", "/compile", _) => {
                with_text(request.body, |text| answers::translation(text, switches))
            }
            ("POST", "/script", _) => {
                with_text(request.body, |text| answers::script(text, switches))
            }
            ("POST", "/failure", _) => {
                with_text(request.body, |text| answers::failure(text, switches))
            }
            ("POST", "/format", _) => with_text(request.body, answers::formatted),
            ("POST", "/prepare", _) => with_text(request.body, answers::preparation),
            ("POST", "/grade", _) => with_text(request.body, answers::grading),
            ("POST", "/compare", _) => with_text(request.body, answers::verdict),
            ("POST", "/skip", _) => with_text(request.body, answers::skipping),
            ("POST", "/read", _) => {
                with_bytes(request.body, |bytes| json_response(&answers::dropped_text(bytes)))
            }
            ("GET", "/start", _) => json_response(&self.start()),
            ("GET", _, Some(text)) => {
                let kind = match path.rsplit('.').next() {
                    Some("js") => "text/javascript",
                    Some("css") => "text/css",
                    _ => "text/html",
                };
                response(200, kind, text.into())
            }
            (
                _,
                "/compile" | "/script" | "/failure" | "/format" | "/prepare" | "/grade"
                | "/compare" | "/skip" | "/read" | "/start",
                _,
            )
            | (_, _, Some(_)) => refusal(405, "Wrong method."),
            _ => refusal(404, "There is nothing here."),
        }
    }

    /// The file is read anew each time, so that a reload shows what is on disk.
    fn start(&self) -> Value {
        let file = self.file.as_ref().and_then(|path| {
            let source = self.reading.file(path).ok()?;
            Some(
                json!({ "name": path.file_stem()?.to_string_lossy(), "path": shown(&real(path)), "text": source.text().ok()? }),
            )
        });
        json!({ "file": file, "examples": answers::examples() })
    }
}

/// The Host test stops a site that has pointed its own name at 127.0.0.1, and the Origin test stops
/// one that simply sends a request here.
fn is_from_own_page(request: &Request) -> bool {
    let Some(host) = request.host.as_deref() else { return false };
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    matches!(name, "127.0.0.1" | "localhost")
        && port == request.port.to_string()
        && request.origin.as_ref().is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
}

fn with_text(body: Option<Vec<u8>>, answer: impl FnOnce(&str) -> Value) -> Response {
    with_bytes(body, |bytes| match str::from_utf8(bytes) {
        Ok(text) => json_response(&answer(text)),
        Err(_) => refusal(400, "That is not UTF-8."),
    })
}

fn with_bytes(body: Option<Vec<u8>>, respond: impl FnOnce(&[u8]) -> Response) -> Response {
    match body {
        None => refusal(400, "The request broke off."),
        Some(bytes) if bytes.len() <= LARGEST_BODY => respond(&bytes),
        Some(_) => refusal(413, "The playground takes programs of up to 1 MiB."),
    }
}

fn json_response(value: &Value) -> Response {
    response(200, "application/json", value.to_string())
}

fn refusal(status: u16, reason: &str) -> Response {
    response(status, "text/plain", reason.into())
}

fn response(status: u16, kind: &str, body: String) -> Response {
    let headers = vec![
        ("content-type", format!("{kind}; charset=utf-8")),
        ("content-security-policy", POLICY.into()),
        ("x-content-type-options", "nosniff".into()),
        ("cache-control", "no-store".into()),
        ("cross-origin-resource-policy", "same-origin".into()),
    ];
    Response { status, headers, body }
}
