//! The Language Server Protocol, around the functions of [`crate::tools::editor`].
//!
//! The server does no I/O. Its host feeds it bytes, reads the host modules that it wants, and writes
//! out what each step returns.

mod client;
mod command;
mod files;
mod frames;
mod lines;
mod mirror;
mod requests;

use std::collections::BTreeMap;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::compiler::js::HostModule;
use crate::compiler::source::{Source, threads};
use client::Client;
pub use command::Lsp;
use files::File;
use frames::{Frames, Skipped};

/// A code and a message for the client.
struct Refusal(ErrorCode, String);

/// What has become of one of `imports`.
#[derive(Clone, PartialEq)]
pub enum HostText {
    Source {
        text: String,
        /// Its URI, if the editor has this very file open.
        open_as: Option<String>,
    },
    Extras,
    /// One of Node's own modules.
    Names(Vec<String>),
    Unreadable(String),
}

/// The state of one conversation with an editor.
#[derive(Default)]
pub struct Server {
    frames: Frames,
    output: Vec<u8>,
    phase: Phase,
    client: Client,
    /// By their URIs.
    files: BTreeMap<String, File>,
    hosts: Vec<HostModule>,
    /// For each open document that is one of `hosts` itself, how many stand before it.
    imports_before: BTreeMap<String, usize>,
    host_texts: Vec<(String, HostText)>,
    /// The URI of the folder from which `imports` lead.
    pub root: Option<String>,
    /// The host modules as `--import` takes them, from the editor's settings.
    pub imports: Vec<String>,
    /// The exit status, once the client has said to exit.
    pub exit: Option<i32>,
}

#[derive(Default, PartialEq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

impl Server {
    /// Takes in more of the client's bytes.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.frames.feed(bytes);
    }

    /// Takes the present text of each of `imports`, and handles one message. Returns what to send,
    /// or `None` if there is nothing to do until more bytes come.
    pub fn step(&mut self, host_texts: Vec<HostText>) -> Option<Vec<u8>> {
        let work = || {
            self.update_hosts(host_texts);
            match self.frames.next() {
                Some(Ok(bytes)) => self.receive(bytes),
                Some(Err(skipped)) => self.skip(skipped),
                None => return Ok(false),
            }
            Ok(true)
        };
        let has_worked = threads::on_large_stack(work).unwrap_or(false);
        (has_worked || !self.output.is_empty()).then(|| std::mem::take(&mut self.output))
    }

    fn receive(&mut self, bytes: Vec<u8>) {
        let mended = mirror::with_stand_ins(&bytes);
        let mut message: Value = match serde_json::from_slice(mended.as_ref().unwrap_or(&bytes)) {
            Ok(message) => message,
            Err(cause) => return self.skip(Skipped { reason: cause.to_string(), start: bytes }),
        };
        let params = message.get_mut("params").map(Value::take).unwrap_or_default();
        let id = message.get("id").map(|id| serde_json::from_value(id.clone()));
        match (id, message["method"].as_str()) {
            (None, Some(method)) => {
                if let Err(Refusal(_, reason)) = self.notice(method, params, mended.is_some()) {
                    self.notify(
                        "window/logMessage",
                        json!({ "type": 1, "message": format!("{method}: {reason}") }),
                    );
                }
            }
            (Some(Ok(id)), method) if message.get("result").or(message.get("error")).is_none() => {
                let answer =
                    method.ok_or(Refusal(ErrorCode::InvalidRequest, "there is no method".into()));
                let response = match answer.and_then(|method| self.answer(method, params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
                };
                self.send(response.into());
            }
            (Some(Ok(_)), _) => {}
            _ => self.refuse_unread(ErrorCode::InvalidRequest, "this is no request"),
        }
    }

    /// A message that cannot be read may have been an edit, of the file that it names or else of any.
    fn skip(&mut self, Skipped { reason, start }: Skipped) {
        self.refuse_unread(ErrorCode::ParseError, &reason);
        let start = String::from_utf8_lossy(&start);
        if start.contains("didChange\"") || start.contains("contentChanges") {
            let (named, others): (Vec<_>, _) =
                self.files.keys().cloned().partition(|uri| start.contains(&json!(uri).to_string()));
            for uri in if named.is_empty() { others } else { named } {
                self.files.entry(uri.clone()).and_modify(|file| file.mirror.is_lost = true);
                self.publish(&uri);
            }
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (&self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "initialize comes first".into()))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err(Refusal(ErrorCode::InvalidRequest, "it is too late for that".into()))
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => requests::answer(self, method, &params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Serving;
        self.client = Client::new(&params["capabilities"]);
        self.root = params["workspaceFolders"][0]["uri"]
            .as_str()
            .or(params["rootUri"].as_str())
            .map(Into::into);
        self.configure(&params["initializationOptions"]);
        json!({
            "serverInfo": { "name": "eggc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": requests::capabilities(self.client),
        })
    }

    /// Editors differ in whether they put settings under the server's name.
    fn configure(&mut self, settings: &Value) {
        if let Some(paths) =
            settings["eggc"]["imports"].as_array().or(settings["imports"].as_array())
        {
            self.imports = paths.iter().filter_map(Value::as_str).map(Into::into).collect();
        }
    }

    fn notice(&mut self, method: &str, params: Value, has_stand_ins: bool) -> Result<(), Refusal> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        match method {
            "exit" => self.exit = Some(i32::from(self.phase != Phase::ShutDown)),
            _ if self.phase != Phase::Serving => {}
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            "textDocument/didOpen" => {
                let item = &params["textDocument"];
                self.files.remove(&uri);
                parsed::<String>(item["text"].clone())?;
                self.files.insert(uri.clone(), File::new(&uri, item));
                self.edit(&uri, &params, std::slice::from_ref(item), has_stand_ins)?;
            }
            "textDocument/didChange" => {
                let changes = params["contentChanges"].as_array();
                self.edit(&uri, &params, changes.map_or(&[Value::Null], |it| it), has_stand_ins)?;
            }
            "textDocument/didClose" => {
                self.files.remove(&uri);
                self.publish(&uri);
            }
            _ => {}
        }
        Ok(())
    }

    fn edit(
        &mut self,
        uri: &str,
        params: &Value,
        changes: &[Value],
        has_stand_ins: bool,
    ) -> Result<(), Refusal> {
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        let unit = self.client.unit;
        let outcome = changes.iter().try_for_each(|it| file.mirror.change(it, has_stand_ins, unit));
        file.version =
            params["textDocument"]["version"].as_i64().map_or(file.version, |it| it as i32);
        self.publish(uri);
        outcome
    }

    fn update_hosts(&mut self, texts: Vec<HostText>) {
        let texts: Vec<_> = self.imports.iter().cloned().zip(texts).collect();
        if texts == self.host_texts {
            return;
        }
        self.hosts.clear();
        self.imports_before.clear();
        for (path, text) in &texts {
            let module = match text {
                HostText::Source { text, open_as } => {
                    if let Some(uri) = open_as {
                        self.imports_before.entry(uri.clone()).or_insert(self.hosts.len());
                    }
                    HostModule::by_file_name(path, &Source::new(path, text))
                        .map_err(|error| error.to_string())
                }
                HostText::Extras => Ok(HostModule::extras()),
                HostText::Names(names) => Ok(HostModule::with_names(path, names)),
                HostText::Unreadable(reason) => Err(reason.clone()),
            };
            match module {
                Ok(module) => self.hosts.push(module),
                Err(reason) => {
                    let message = format!("eggc cannot learn the names of {path}: {reason}");
                    self.notify("window/showMessage", json!({ "type": 2, "message": message }));
                }
            }
        }
        self.host_texts = texts;
        self.files.keys().cloned().collect::<Vec<_>>().iter().for_each(|uri| self.publish(uri));
    }

    fn imports_of(&self, uri: &str) -> &[HostModule] {
        &self.hosts[..self.imports_before.get(uri).copied().unwrap_or(self.hosts.len())]
    }

    pub fn open_documents(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    fn publish(&mut self, uri: &str) {
        let file = self.files.get(uri);
        let found = file
            .map(|file| file.diagnostics(uri, self.imports_of(uri), self.client))
            .unwrap_or_default();
        let diagnostics = found.into_iter().map(|(diagnostic, _)| diagnostic).collect();
        let params = lsp::PublishDiagnosticsParams {
            uri: uri.into(),
            version: file.map(|it| it.version),
            diagnostics,
        };
        self.notify("textDocument/publishDiagnostics", json!(params));
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification { method: method.into(), params }.into());
    }

    fn send(&mut self, message: Message) {
        message.write(&mut self.output).expect("writing to memory cannot fail");
    }

    /// The answer to a message whose id is unknown, for which `Response` has no place.
    fn refuse_unread(&mut self, code: ErrorCode, reason: &str) {
        let body = json!({ "jsonrpc": "2.0", "id": null, "error": { "code": code as i32, "message": reason } }).to_string();
        self.output.extend(format!("Content-Length: {}\r\n\r\n{body}", body.len()).bytes());
    }
}

fn parsed<T: DeserializeOwned>(value: Value) -> Result<T, Refusal> {
    serde_json::from_value(value)
        .map_err(|cause| Refusal(ErrorCode::InvalidParams, cause.to_string()))
}

fn not_open(uri: &str) -> Refusal {
    Refusal(ErrorCode::InvalidParams, format!("the document {uri:?} is not open"))
}
