//! A long-lived Node process that takes requests and gives replies, each one line of JSON.
//! `runtime/node/resident.js` is the other side.

use std::ffi::OsString;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Node;
use crate::system::terminal::Result;
use crate::system::{Peer, Silence, Status};
use crate::tools::runs::End;

const STARTUP_LIMIT: Duration = Duration::from_secs(60);

/// A new worker has yet to warm up, which does not count against a program.
pub const STARTUP_GRACE: Duration = Duration::from_secs(1);

/// What a worker is for.
pub struct Service {
    /// A file in `runtime/node/services`, without its ending.
    pub name: &'static str,
    pub node_options: &'static [&'static str],
    /// Whether it shares eggc's standard output and standard error.
    pub is_for_people: bool,
}

pub struct Worker(Peer);

impl Worker {
    pub async fn start(node: &Node, service: &Service) -> Result<Self> {
        let mut args: Vec<OsString> = service.node_options.iter().map(Into::into).collect();
        args.extend([node.script("resident.js"), service.name.into()]);
        let launch = node.launch(args, service.is_for_people);
        let peer = Peer::start(&launch, service.is_for_people).await;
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

/// A worker that is started when it is needed, and again after it has hung, died or grown old.
pub struct Resident<'a> {
    node: &'a Node,
    service: &'static Service,
    most_requests: usize,
    /// With the number of requests that it has served.
    worker: Option<(Worker, usize)>,
}

impl<'a> Resident<'a> {
    pub fn new(node: &'a Node, service: &'static Service, most_requests: usize) -> Self {
        Self { node, service, most_requests, worker: None }
    }

    /// The reply, or else how the worker's run ended.
    pub async fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Value,
        limit: Duration,
    ) -> Result<std::result::Result<T, End>> {
        let (mut worker, served) = match self.worker.take() {
            Some(worker) => worker,
            None => (Worker::start(self.node, self.service).await?, 0),
        };
        let grace = if served == 0 { STARTUP_GRACE } else { Duration::ZERO };
        let reply = worker.ask(request, Some(limit.saturating_add(grace))).await;
        if reply.is_ok() && served < self.most_requests {
            self.worker = Some((worker, served + 1));
        }
        Ok(reply.map_err(|silence| match silence {
            Silence::TimedOut => End::Timeout,
            Silence::Died => End::Crash,
        }))
    }

    pub fn is_running(&self) -> bool {
        self.worker.is_some()
    }

    pub fn retire(&mut self) {
        self.worker = None;
    }
}
