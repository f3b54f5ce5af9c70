//! The Language Server Protocol, around the functions of [`crate::tools::editor`].
//!
//! The command feeds the server bytes, and writes out what each step returns.

mod across_files;
mod client;
mod command;
mod files;
mod frames;
mod lines;
mod mirror;
mod requests;
mod workspace;

use std::collections::HashSet;
use std::path::PathBuf;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::compiler::source::threads;
use crate::system;
use client::Client;
pub use command::Lsp;
use files::File;
use frames::{Frames, Skipped};
use workspace::Workspace;

/// A code and a message for the client.
struct Refusal(ErrorCode, String);

/// The state of one conversation with an editor.
#[derive(Default)]
pub struct Server {
    frames: Frames,
    output: Vec<u8>,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// What the user has been told about the setting, and is not told again.
    complaints: HashSet<String>,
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

    /// Handles one message. Returns what to send, or `None` if there is nothing to do until more bytes come.
    pub fn step(&mut self) -> Option<Vec<u8>> {
        let work = || {
            let Some(frame) = self.frames.next() else { return Ok(false) };
            match frame {
                Ok(bytes) => self.receive(bytes),
                Err(skipped) => self.skip(skipped),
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
                let outcome = self.notice(method, params, mended.is_some());
                self.publish_outdated();
                if let Err(Refusal(_, reason)) = outcome {
                    self.notify(
                        "window/logMessage",
                        json!({ "type": 1, "message": format!("{method}: {reason}") }),
                    );
                }
            }
            (Some(Ok(id)), method) if message.get("result").or(message.get("error")).is_none() => {
                self.publish_outdated();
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
            let (named, others): (Vec<_>, _) = self
                .workspace
                .files
                .keys()
                .cloned()
                .partition(|uri| start.contains(&json!(uri).to_string()));
            for uri in if named.is_empty() { others } else { named } {
                self.workspace
                    .files
                    .entry(uri.clone())
                    .and_modify(|file| file.mirror.is_lost = true);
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
        self.workspace.folders = folders_in(&params["workspaceFolders"]);
        if self.workspace.folders.is_empty() {
            self.workspace.folders.extend(params["rootUri"].as_str().and_then(system::path_of_url));
        }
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
            self.workspace.options =
                paths.iter().filter_map(Value::as_str).map(Into::into).collect();
        }
    }

    fn notice(&mut self, method: &str, params: Value, has_stand_ins: bool) -> Result<(), Refusal> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        match method {
            "exit" => self.exit = Some(i32::from(self.phase != Phase::ShutDown)),
            _ if self.phase != Phase::Serving => {}
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders_in(&params["event"]["removed"]);
                self.workspace.folders.retain(|folder| !removed.contains(folder));
                self.workspace.folders.extend(folders_in(&params["event"]["added"]));
            }
            "textDocument/didOpen" => {
                let item = &params["textDocument"];
                self.workspace.files.remove(&uri);
                parsed::<String>(item["text"].clone())?;
                self.workspace.files.insert(uri.clone(), File::new(&uri, item));
                self.edit(&uri, &params, std::slice::from_ref(item), has_stand_ins)?;
            }
            "textDocument/didChange" => {
                let changes = params["contentChanges"].as_array();
                self.edit(&uri, &params, changes.map_or(&[Value::Null], |it| it), has_stand_ins)?;
            }
            "textDocument/didClose" => {
                self.workspace.files.remove(&uri);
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
        let file = self.workspace.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        let unit = self.client.unit;
        let outcome = changes.iter().try_for_each(|it| file.mirror.change(it, has_stand_ins, unit));
        file.version =
            params["textDocument"]["version"].as_i64().map_or(file.version, |it| it as i32);
        self.publish(uri);
        outcome
    }

    /// Checks again each document whose imports have changed since its last diagnostics.
    fn publish_outdated(&mut self) {
        if self.phase != Phase::Serving {
            return;
        }
        let may_have_new_packages = self.workspace.forget_missing_packages();
        let workspace = &self.workspace;
        let is_outdated = |(_, file): &(&String, &File)| {
            may_have_new_packages || file.fingerprint != workspace.fingerprint(&file.dependencies)
        };
        let outdated: Vec<String> =
            workspace.files.iter().filter(is_outdated).map(|it| it.0.clone()).collect();
        outdated.iter().for_each(|uri| self.publish(uri));
    }

    /// Finds the diagnostics of an open document, and notes what they depend on.
    fn check(&mut self, uri: &str) -> Vec<(lsp::Diagnostic, Option<lsp::TextEdit>)> {
        let view = self.workspace.view(uri);
        let found = self.workspace.files[uri].diagnostics(uri, &view, self.client);
        let (dependencies, complaints) =
            view.map(|view| (view.dependencies, view.complaints)).unwrap_or_default();
        let fingerprint = self.workspace.fingerprint(&dependencies);
        let file = self.workspace.files.get_mut(uri).expect("it is open");
        (file.dependencies, file.fingerprint) = (dependencies, fingerprint);
        for message in complaints {
            if self.complaints.insert(message.clone()) {
                self.notify("window/showMessage", json!({ "type": 2, "message": message }));
            }
        }
        found
    }

    fn publish(&mut self, uri: &str) {
        let found =
            if self.workspace.files.contains_key(uri) { self.check(uri) } else { Vec::new() };
        let file = self.workspace.files.get(uri);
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

fn folders_in(list: &Value) -> Vec<PathBuf> {
    let folders = list.as_array().into_iter().flatten();
    folders.filter_map(|folder| system::path_of_url(folder["uri"].as_str()?)).collect()
}

fn not_open(uri: &str) -> Refusal {
    Refusal(ErrorCode::InvalidParams, format!("the document {uri:?} is not open"))
}
