//! A long-lived Node process that takes requests and gives replies, each one line of JSON.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Node;
use crate::host::{Peer, Silence, Status};
use crate::terminal::Result;

const STARTUP_LIMIT: Duration = Duration::from_secs(60);

pub struct Worker(Peer);

impl Worker {
    /// Starts `script`, which shares standard output and standard error if it `is_heard`.
    pub async fn start(node: &Node, script: &str, is_heard: bool) -> Result<Self> {
        let peer = Peer::start(&node.launch(script), is_heard).await;
        let mut peer = peer.map_err(|cause| node.missing(&cause))?;
        // It says when it is ready.
        peer.exchange("", Some(STARTUP_LIMIT)).await.map_err(|_| node.unfit())?;
        Ok(Self(peer))
    }

    /// Sends a request, and waits for the reply as long as `limit` allows.
    pub async fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Value,
        limit: Option<Duration>,
    ) -> std::result::Result<T, Silence> {
        let reply = self.0.exchange(&format!("{request}\n"), limit).await?;
        serde_json::from_str(&reply).map_err(|_| Silence::Died)
    }

    /// Hangs up, and waits until the process has nothing left to do.
    pub async fn finish(&mut self) -> Option<Status> {
        self.0.finish().await
    }
}
