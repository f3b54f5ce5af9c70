//! Changes in folders.

use std::path::Path;
use std::time::Duration;

use serde_json::json;

use super::calls::{send, tell, wait_for};
use super::paths::spelt;
use crate::system::DRAFT_PREFIX;

pub struct Watcher;

impl Watcher {
    pub fn new() -> Self {
        Self
    }

    pub fn watch(&mut self, folder: &Path) -> bool {
        send("watch", json!([spelt(folder), DRAFT_PREFIX]), &[]).is_ok()
    }

    pub fn unwatch(&mut self, folder: &Path) {
        tell("unwatch", json!([spelt(folder)]));
    }

    pub async fn changes(&mut self, limit: Duration) -> bool {
        wait_for("changes", json!([limit.as_secs_f64()])).await.unwrap_or(false)
    }
}
