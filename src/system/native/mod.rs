//! The system of the native binary.

mod cleanup;
pub mod files;
pub mod http;
#[cfg(target_os = "linux")]
pub mod huge_pages;
pub mod paths;
pub mod peer;
pub mod processes;
pub mod terminal;
pub mod watcher;

use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

/// Those after the command's own name.
pub fn arguments() -> Vec<OsString> {
    std::env::args_os().skip(1).collect()
}

pub fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name)
}

pub fn home() -> Option<PathBuf> {
    std::env::home_dir()
}

pub fn is_windows() -> bool {
    cfg!(windows)
}

/// The time since some fixed moment.
pub fn now() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

pub fn sleep(time: Duration) {
    std::thread::sleep(time);
}

pub fn random() -> u64 {
    RandomState::new().hash_one(0)
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Runs `count` copies of a task at once.
pub async fn together<T: Send>(count: usize, task: impl AsyncFn() -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|_| scope.spawn(|| complete(task()))).collect();
        threads.into_iter().map(crate::compiler::source::threads::join).collect()
    })
}

/// Runs a task to its end.
pub fn complete<T>(task: impl Future<Output = T>) -> T {
    match std::pin::pin!(task).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!("this system blocks instead"),
    }
}
