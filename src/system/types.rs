//! What passes between the commands and a system.

use std::ffi::OsString;
use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

/// How the name of a file starts while it is being written. Watching ignores those.
pub const DRAFT_PREFIX: &str = ".eggc-";

/// How much of each end of a captured standard error is kept.
pub const STDERR_END: usize = 1500;

/// A server reads one byte more than this of a request's body.
pub const LARGEST_BODY: usize = 1 << 20;

/// Their numbers are their descriptors.
#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FileKind {
    File,
    Folder,
    Link,
    /// A device or a pipe.
    Other,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metadata {
    pub kind: FileKind,
    pub is_read_only: bool,
    /// It has hard links.
    pub has_other_names: bool,
    /// The device and the number on it, where the system has those.
    pub identity: Option<String>,
    /// When it last changed, in some unit.
    pub modified: String,
}

/// Who may use a new file.
#[derive(Clone, Copy)]
pub enum Access<'a> {
    Ordinary,
    Private,
    /// The owner and the permissions of this file.
    Like(&'a Path),
}

/// A program to start. No shell ever sees it.
pub struct Launch {
    pub program: OsString,
    pub args: Vec<OsString>,
    /// The variables that it does not inherit.
    pub without: &'static [&'static str],
    /// Where it starts, if not in the current folder.
    pub folder: Option<OsString>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Status {
    Code(i32),
    Signal(i32, String),
}

impl Status {
    pub const SUCCESS: Self = Self::Code(0);
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Code(code) => write!(formatter, "exit status: {code}"),
            Self::Signal(number, name) => write!(formatter, "signal: {number} ({name})"),
        }
    }
}

pub struct Captured {
    pub stdout: Vec<u8>,
    /// Its two ends. Node says what went wrong first, and Python says it last.
    pub stderr: String,
    pub end: Ending,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Ending {
    Exited(Status),
    TimedOut,
    Flooded,
}

/// Why a peer gave no reply.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Silence {
    TimedOut,
    Died,
}

/// What a person did at a prompt.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Typed {
    /// One line, or all that were pasted.
    Text(String),
    Interrupt,
    NotUtf8,
    End,
}

/// Given a line up to the caret: where the word to complete starts, and what could stand there.
pub type Completer = Box<dyn Fn(&str) -> (usize, Vec<String>)>;

#[derive(Deserialize)]
pub struct Request {
    pub method: String,
    /// The path and the query.
    pub target: String,
    pub host: Option<String>,
    pub origin: Option<String>,
    /// The one that the server listens on.
    pub port: u16,
    /// `None` if it broke off.
    #[serde(skip)]
    pub body: Option<Vec<u8>>,
}

#[derive(Serialize)]
pub struct Response {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: String,
}
