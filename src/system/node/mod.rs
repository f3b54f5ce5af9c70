//! The system of the npm package. `packages/npm/src/system` answers its calls, and `native` says what
//! each function is for.

mod calls;
pub mod files;
pub mod http;
pub mod paths;
pub mod peer;
pub mod processes;
pub mod terminal;
pub mod watcher;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::task::Poll;
use std::time::Duration;

use serde_json::json;

use calls::ask;
pub use calls::drive;

pub fn arguments() -> Vec<OsString> {
    ask::<Vec<String>>("arguments", json!([])).into_iter().map(Into::into).collect()
}

pub fn variable(name: &str) -> Option<OsString> {
    ask::<Option<String>>("variable", json!([name])).map(Into::into)
}

pub fn home() -> Option<PathBuf> {
    calls::attempt::<String>("home", json!([])).ok().map(paths::path)
}

pub fn is_windows() -> bool {
    static IS_WINDOWS: LazyLock<bool> = LazyLock::new(|| ask("isWindows", json!([])));
    *IS_WINDOWS
}

pub fn now() -> Duration {
    Duration::from_secs_f64(ask("now", json!([])))
}

pub fn sleep(time: Duration) {
    calls::tell("sleep", json!([time.as_millis()]));
}

pub fn random() -> u64 {
    ask("random", json!([]))
}

pub fn cores() -> usize {
    ask("cores", json!([]))
}

/// The tasks share one thread, and take turns wherever they wait.
pub async fn together<T: Send>(count: usize, task: impl AsyncFn() -> T + Sync) -> Vec<T> {
    let (mut tasks, mut results): (Vec<_>, _) =
        ((0..count).map(|_| Box::pin(task())).collect(), Vec::new());
    let take_turns = std::future::poll_fn(|context| {
        tasks.retain_mut(|task| {
            task.as_mut().poll(context).map(|result| results.push(result)).is_pending()
        });
        if tasks.is_empty() { Poll::Ready(()) } else { Poll::Pending }
    });
    take_turns.await;
    results
}
