//! A long-lived Node process that takes requests and gives replies, each one line of JSON.
//!
//! They go over a loopback connection, which works alike on every system and which no program
//! writes to by accident.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::process::{ExitStatus, Stdio};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Node;
use crate::host::native::cleanup::Process;
use crate::terminal::{Result, Stop};

const STARTUP_LIMIT: Duration = Duration::from_secs(60);
const GREETING_LIMIT: Duration = Duration::from_secs(10);

pub struct Worker {
    process: Process,
    channel: BufReader<TcpStream>,
}

/// Why there was no reply.
pub enum Silence {
    TimedOut,
    Died,
}

impl Worker {
    /// Starts `script`, whose standard output and standard error each go to an `output()`.
    pub fn start(node: &Node, script: &str, output: fn() -> Stdio) -> Result<Self> {
        let no_channel =
            |cause| Stop::refusal(format!("cannot talk to Node on 127.0.0.1: {cause}"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).map_err(no_channel)?;
        let port = listener.local_addr().map_err(no_channel)?.port();
        // Any process on this machine could connect, so the worker has to say who it is.
        let password =
            format!("{:x}{:x}", RandomState::new().hash_one(0), RandomState::new().hash_one(1));

        let mut command = node.command(script);
        command.env("EGGC_CHANNEL", format!("{port} {password}"));
        command.stdin(Stdio::null()).stdout(output()).stderr(output());
        let mut process =
            Process::background(&mut command).map_err(|cause| node.missing(&cause))?;
        match accept(&listener, &password, &mut process).map_err(no_channel)? {
            Some(stream) => Ok(Self { process, channel: BufReader::new(stream) }),
            None => Err(node.unfit()),
        }
    }

    /// Sends a request, and waits for the reply as long as `limit` allows.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Value,
        limit: Option<Duration>,
    ) -> std::result::Result<T, Silence> {
        let mut reply = String::new();
        let stream = self.channel.get_mut();
        let sent = stream
            .set_read_timeout(limit)
            .and_then(|()| stream.write_all(format!("{request}\n").as_bytes()));
        match sent.and_then(|()| self.channel.read_line(&mut reply)).map_err(|cause| cause.kind()) {
            Err(ErrorKind::WouldBlock | ErrorKind::TimedOut) => Err(Silence::TimedOut),
            _ => serde_json::from_str(&reply).map_err(|_| Silence::Died),
        }
    }

    /// Hangs up, and waits until the process has nothing left to do.
    pub fn finish(&mut self) -> Option<ExitStatus> {
        _ = self.channel.get_ref().shutdown(Shutdown::Both);
        self.process.wait().ok()
    }
}

/// The connection that gives the password, unless the process ends first.
fn accept(
    listener: &TcpListener,
    password: &str,
    process: &mut Process,
) -> io::Result<Option<TcpStream>> {
    listener.set_nonblocking(true)?;
    let start = Instant::now();
    while start.elapsed() < STARTUP_LIMIT && process.child.try_wait()?.is_none() {
        let Ok((mut stream, _)) = listener.accept() else {
            std::thread::sleep(Duration::from_millis(1));
            continue;
        };
        stream.set_nonblocking(false)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(GREETING_LIMIT))?;
        let mut greeting = vec![0; password.len() + 1];
        if stream.read_exact(&mut greeting).is_ok() && greeting.starts_with(password.as_bytes()) {
            return Ok(Some(stream));
        }
    }
    Ok(None)
}
