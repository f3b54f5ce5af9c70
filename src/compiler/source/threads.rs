//! Threads with room for the recursive stages. No result depends on how many there are.

use std::thread::{Builder, Scope, ScopedJoinHandle};

use super::{Diagnostic, limits};

/// Enough for the nesting limit, even unoptimised. Pages that are never touched cost nothing.
const STACK_BYTES: usize = 128 << 20;

/// For a smaller source, a second thread costs more than it saves.
const LARGE_SOURCE: usize = 64 << 10;

/// WebAssembly has none. There the JavaScript around it sees to the stack.
const HAS_THREADS: bool = cfg!(not(target_family = "wasm"));

/// Runs `work` on a stack that the limits are sure to fit, whatever stack the caller has.
pub fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Diagnostic> + Send,
) -> Result<T, Diagnostic> {
    if !HAS_THREADS {
        return work();
    }
    std::thread::scope(|scope| {
        join(
            spawn(scope, work)
                .map_err(|cause| limits::exceeded(format!("out of memory: {cause}")))?,
        )
    })
}

/// Whether work on a source of this size should be shared with a second thread.
fn is_worth_sharing(source_bytes: usize) -> bool {
    HAS_THREADS
        && source_bytes >= LARGE_SOURCE
        && std::thread::available_parallelism().is_ok_and(|count| count.get() > 1)
}

/// Runs two jobs, at once if that is worth it and a thread can be had.
pub fn both<A: Send, B>(
    source_bytes: usize,
    a: impl Fn() -> A + Sync,
    b: impl FnOnce() -> B,
) -> (A, B) {
    if !is_worth_sharing(source_bytes) {
        return (a(), b());
    }
    std::thread::scope(|scope| {
        let (thread, b) = (spawn(scope, &a), b());
        (thread.map_or_else(|_| a(), join), b)
    })
}

fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> std::io::Result<ScopedJoinHandle<'s, T>> {
    Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)
}

/// A panic goes on in this thread.
pub fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
