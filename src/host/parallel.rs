//! Spreads numbered jobs over the machine's cores.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Runs `work` on one thread for each core, at most `jobs` of them. Each call of `next` gives out
/// the lowest job number that no thread has had yet.
pub fn share<T: Send>(
    jobs: usize,
    work: impl Fn(&dyn Fn() -> Option<usize>) -> T + Sync,
) -> Vec<T> {
    let taken = AtomicUsize::new(0);
    let next = || Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&job| job < jobs);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    if cores.min(jobs) <= 1 {
        return vec![work(&next)];
    }
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..cores.min(jobs)).map(|_| scope.spawn(|| work(&next))).collect();
        let join = |thread: std::thread::ScopedJoinHandle<T>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().map(join).collect()
    })
}

/// Maps `items` in parallel and keeps their order. Each thread has a state of its own.
pub fn map<I: Sync, S, T: Send>(
    items: &[I],
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &I) -> T + Sync,
) -> Vec<T> {
    let batches = share(items.len(), |next| {
        let mut state = state();
        std::iter::from_fn(next).map(|job| (job, work(&mut state, &items[job]))).collect::<Vec<_>>()
    });
    let mut results: Vec<_> = batches.into_iter().flatten().collect();
    results.sort_by_key(|&(job, _)| job);
    results.into_iter().map(|(_, result)| result).collect()
}
