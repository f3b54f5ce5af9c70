//! A long-lived child process that answers each line with a line, on a channel that no program
//! writes to by accident. `runtime/node/resident.js` is the other end.

use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::net::Shutdown;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::cleanup::Process;
use super::processes::{command, status_of};
use crate::system::{Launch, Silence, Status};

#[cfg(unix)]
type Channel = std::os::unix::net::UnixStream;
#[cfg(windows)]
type Channel = std::net::TcpStream;

pub struct Peer {
    process: Process,
    channel: BufReader<Channel>,
}

impl Peer {
    /// Its standard output and standard error are eggc's if it `is_heard`.
    pub async fn start(launch: &Launch, is_heard: bool) -> io::Result<Self> {
        let output = if is_heard { Stdio::inherit } else { Stdio::null };
        let (process, channel) =
            connect(command(launch).stdin(Stdio::null()).stdout(output()).stderr(output()))?;
        Ok(Self { process, channel: BufReader::new(channel) })
    }

    /// Sends some text, and waits for a line as long as `limit` allows.
    pub async fn exchange(
        &mut self,
        text: &str,
        limit: Option<Duration>,
    ) -> Result<String, Silence> {
        let (mut reply, stream) = (String::new(), self.channel.get_mut());
        let sent = stream.set_read_timeout(limit).and_then(|()| stream.write_all(text.as_bytes()));
        match sent.and_then(|()| self.channel.read_line(&mut reply)).map_err(|cause| cause.kind()) {
            Ok(1..) => Ok(reply),
            Err(ErrorKind::WouldBlock | ErrorKind::TimedOut) => Err(Silence::TimedOut),
            _ => Err(Silence::Died),
        }
    }

    /// Hangs up, and waits until the process has nothing left to do.
    pub async fn finish(&mut self) -> Option<Status> {
        _ = self.channel.get_ref().shutdown(Shutdown::Both);
        self.process.wait().ok().map(status_of)
    }
}

/// The child inherits its end as descriptor 3.
#[cfg(unix)]
fn connect(command: &mut Command) -> io::Result<(Process, Channel)> {
    use std::os::{fd::AsRawFd, unix::process::CommandExt};
    let (ours, theirs) = Channel::pair()?;
    let descriptor = theirs.as_raw_fd();
    // SAFETY: both are plain system calls, which are allowed between fork and exec.
    unsafe {
        command.pre_exec(move || {
            match libc::dup2(descriptor, 3) | libc::fcntl(3, libc::F_SETFD, 0) {
                ..0 => Err(io::Error::last_os_error()),
                _ => Ok(()),
            }
        });
    }
    Ok((Process::background(command)?, ours))
}

/// The standard library can pass on no fourth handle, so the child connects over loopback. Any
/// process could, so it has to give a password, and none is waited for.
#[cfg(windows)]
fn connect(command: &mut Command) -> io::Result<(Process, Channel)> {
    use std::io::Read;
    let listener = std::net::TcpListener::bind(("127.0.0.1", 0)).map_err(|cause| {
        io::Error::other(format!("there is no connection on 127.0.0.1: {cause}"))
    })?;
    listener.set_nonblocking(true)?;
    let password = format!("{:016x}{:016x}", super::random(), super::random());
    command.env("EGGC_CHANNEL", format!("{} {password}", listener.local_addr()?.port()));
    let (mut process, mut callers) = (Process::background(command)?, Vec::new());
    let greeting = &mut [0; 32];
    while process.child.try_wait()?.is_none() {
        callers.extend(
            listener
                .accept()
                .map(|(stream, _)| stream)
                .into_iter()
                .filter(|it| it.set_nonblocking(true).is_ok()),
        );
        let knows = |caller: &Channel| {
            caller.peek(greeting).is_ok_and(|length| greeting[..length] == *password.as_bytes())
        };
        if let Some(index) = callers.iter().position(knows) {
            let mut channel = callers.swap_remove(index);
            channel.set_nonblocking(false)?;
            channel.set_nodelay(true)?;
            channel.read_exact(greeting)?;
            return Ok((process, channel));
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Err(io::Error::other("it ended without connecting to 127.0.0.1"))
}
