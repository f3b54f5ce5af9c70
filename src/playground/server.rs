//! Answers the playground's requests. It compiles; it never runs a program.

use std::io::Read;
use std::path::PathBuf;

use oxhttp::model::header::{self, HeaderName};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use serde_json::{Value, json};

use super::assets;
use crate::files::input::Reading;

const LARGEST_PROGRAM: u64 = 1 << 20;

/// Nothing loads from elsewhere and no other page may embed this one. Running a program is `eval`.
const POLICY: &str =
    "default-src 'self'; script-src 'self' 'unsafe-eval'; img-src data:; frame-ancestors 'none'";

pub struct Site {
    pub port: u16,
    pub file: Option<PathBuf>,
    pub reading: Reading,
}

impl Site {
    pub fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        if !self.is_from_own_page(request) {
            return refusal(StatusCode::FORBIDDEN, "This server answers only its own page.");
        }
        let path = request.uri().path().to_owned();
        let optimize = request.uri().query() == Some("optimize");
        match (request.method(), path.as_str(), assets::file(&path)) {
            (&Method::POST, action @ ("/compile" | "/format"), _) => {
                match read_program(request.body_mut()) {
                    Ok(text) if action == "/format" => {
                        json_response(&crate::tooling::formatted(&text))
                    }
                    Ok(text) => json_response(&crate::tooling::translation(&text, optimize)),
                    Err((status, reason)) => refusal(status, reason),
                }
            }
            (&Method::GET, "/start", _) => json_response(&self.start()),
            (&Method::GET, _, Some(text)) => {
                let kind = match path.rsplit('.').next() {
                    Some("js") => "text/javascript",
                    Some("css") => "text/css",
                    _ => "text/html",
                };
                response(StatusCode::OK, kind, text.into())
            }
            (_, "/compile" | "/format" | "/start", _) | (_, _, Some(_)) => {
                refusal(StatusCode::METHOD_NOT_ALLOWED, "Wrong method.")
            }
            _ => refusal(StatusCode::NOT_FOUND, "There is nothing here."),
        }
    }

    /// The Host test stops a site that has pointed its own name at 127.0.0.1, and the Origin test
    /// stops one that simply sends a request here.
    fn is_from_own_page(&self, request: &Request<Body>) -> bool {
        let value = |name: HeaderName| {
            request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
        };
        let Some(host) = value(header::HOST) else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port == self.port.to_string()
            && value(header::ORIGIN)
                .is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
    }

    /// The file is read anew each time, so that a reload shows what is on disk.
    fn start(&self) -> Value {
        let file = self.file.as_ref().and_then(|path| {
            let source = self.reading.file(path).ok()?;
            Some(
                json!({ "name": path.file_stem()?.to_string_lossy(), "text": source.text().ok()? }),
            )
        });
        json!({ "file": file, "examples": crate::tooling::examples() })
    }
}

fn read_program(body: &mut Body) -> Result<String, (StatusCode, &'static str)> {
    let too_large =
        (StatusCode::PAYLOAD_TOO_LARGE, "The playground takes programs of up to 1 MiB.");
    let mut bytes = Vec::new();
    let read = body.take(LARGEST_PROGRAM + 1).read_to_end(&mut bytes);
    match read.map_err(|_| (StatusCode::BAD_REQUEST, "The request broke off."))? as u64 {
        ..=LARGEST_PROGRAM => {
            String::from_utf8(bytes).map_err(|_| (StatusCode::BAD_REQUEST, "That is not UTF-8."))
        }
        _ => Err(too_large),
    }
}

fn json_response(value: &Value) -> Response<Body> {
    response(StatusCode::OK, "application/json", value.to_string())
}

fn refusal(status: StatusCode, reason: &str) -> Response<Body> {
    response(status, "text/plain", reason.into())
}

fn response(status: StatusCode, kind: &str, body: String) -> Response<Body> {
    Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store")
        .header("cross-origin-resource-policy", "same-origin")
        .body(body.into())
        .expect("the headers are valid")
}
