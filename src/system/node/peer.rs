//! A long-lived child process that answers each line with a line.

use std::io;
use std::time::Duration;

use serde_json::json;

use super::calls::{Ticket, tell, wait_for};
use super::processes::described;
use crate::system::{Launch, Silence, Status};

pub struct Peer(u32);

impl Peer {
    pub async fn start(launch: &Launch, is_heard: bool) -> io::Result<Self> {
        wait_for("startPeer", json!([described(launch), is_heard])).await.map(Self)
    }

    pub async fn exchange(
        &mut self,
        text: &str,
        limit: Option<Duration>,
    ) -> Result<String, Silence> {
        let args = json!([self.0, limit.map(|limit| limit.as_secs_f64())]);
        match Ticket::new("exchange", args, text.as_bytes()).later().await {
            Ok((None, line)) => Ok(String::from_utf8_lossy(&line).into()),
            Ok((Some(silence), _)) => Err(silence),
            Err(_) => Err(Silence::Died),
        }
    }

    pub async fn finish(&mut self) -> Option<Status> {
        wait_for("finishPeer", json!([self.0])).await.ok()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        tell("dropPeer", json!([self.0]));
    }
}
