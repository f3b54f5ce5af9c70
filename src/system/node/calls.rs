//! Calls to JavaScript. `packages/npm/src/system/instance.js` is the other side.
//!
//! A call and its reply are each a line of JSON and then any bytes. Making a call gives a *ticket*, for
//! which the reply is there at once or later. JavaScript drives the command on whenever one comes.

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

#[link(wasm_import_module = "system")]
unsafe extern "C" {
    /// JavaScript only reads these two ranges.
    fn call(head: *const u8, head_length: usize, bytes: *const u8, length: usize) -> u32;
    /// Negative until the reply is there.
    safe fn reply_length(ticket: u32) -> i32;
    /// JavaScript writes that many bytes.
    fn take_reply(ticket: u32, place: *mut u8);
}

/// Runs the task that `start` makes, as far as the replies so far allow. Then it exits.
pub fn drive<Task: Future<Output = i32> + 'static>(start: fn() -> Task) {
    thread_local! {
        static TASK: RefCell<Option<Pin<Box<dyn Future<Output = i32>>>>> = const { RefCell::new(None) };
    }
    TASK.with_borrow_mut(|task| {
        let task = task.get_or_insert_with(|| Box::pin(start()));
        if let Poll::Ready(status) = task.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            tell("exit", json!([status]));
        }
    });
    // swc keeps every name that it has seen until it is told otherwise.
    swc_atoms::hstr::global_atom_store_gc();
}

pub struct Ticket(u32);

impl Ticket {
    pub fn new(name: &str, args: Value, bytes: &[u8]) -> Self {
        let head = json!([name, args]).to_string();
        // SAFETY: both ranges are alive during the call.
        Self(unsafe { call(head.as_ptr(), head.len(), bytes.as_ptr(), bytes.len()) })
    }

    /// For a call that JavaScript answers at once.
    pub fn reply<T: DeserializeOwned>(self) -> io::Result<(T, Vec<u8>)> {
        let mut bytes = vec![0; usize::try_from(reply_length(self.0)).expect("the reply is there")];
        // SAFETY: there is room for just that length.
        unsafe { take_reply(self.0, bytes.as_mut_ptr()) };
        let end = bytes.iter().position(|&byte| byte == b'\n').expect("a reply starts with a line");
        let (value, error): (Value, Option<(String, String)>) =
            serde_json::from_slice(&bytes[..end])?;
        bytes.drain(..=end);
        match error {
            Some((code, text)) => Err(system_error(&code, text)),
            None => Ok((serde_json::from_value(value)?, bytes)),
        }
    }

    pub async fn later<T: DeserializeOwned>(self) -> io::Result<(T, Vec<u8>)> {
        std::future::poll_fn(|_| {
            if reply_length(self.0) < 0 { Poll::Pending } else { Poll::Ready(()) }
        })
        .await;
        self.reply()
    }
}

pub fn attempt<T: DeserializeOwned>(name: &str, args: Value) -> io::Result<T> {
    Ok(Ticket::new(name, args, &[]).reply()?.0)
}

pub async fn wait_for<T: DeserializeOwned>(name: &str, args: Value) -> io::Result<T> {
    Ok(Ticket::new(name, args, &[]).later().await?.0)
}

/// For a call that cannot fail.
pub fn ask<T: DeserializeOwned>(name: &str, args: Value) -> T {
    attempt(name, args).expect("this call cannot fail")
}

/// For one that has no answer.
pub fn tell(name: &str, args: Value) {
    _ = attempt::<Value>(name, args);
}

pub fn send(name: &str, args: Value, bytes: &[u8]) -> io::Result<()> {
    Ticket::new(name, args, bytes).reply::<Value>().map(drop)
}

pub fn fetch(name: &str, args: Value) -> io::Result<Vec<u8>> {
    Ok(Ticket::new(name, args, &[]).reply::<Value>()?.1)
}

/// In the C library's words, where Node has others.
fn system_error(code: &str, text: String) -> io::Error {
    let kind = match code {
        "ENOENT" => ErrorKind::NotFound,
        "EACCES" | "EPERM" => ErrorKind::PermissionDenied,
        "EPIPE" | "ECONNRESET" | "EOF" => ErrorKind::BrokenPipe,
        "EEXIST" => ErrorKind::AlreadyExists,
        "EBUSY" => ErrorKind::ResourceBusy,
        _ => ErrorKind::Other,
    };
    let text = match code {
        "EISDIR" => "Is a directory",
        "EEXIST" => "File exists",
        "ELOOP" => "Too many levels of symbolic links",
        "ENAMETOOLONG" => "File name too long",
        _ => &crate::compiler::js::capitalized(&text),
    };
    io::Error::new(kind, text)
}
