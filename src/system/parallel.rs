//! Spreads numbered jobs over the machine's cores.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Runs `work` once for each core, at most `jobs` times. Each call of `next` gives out the lowest job
/// number that no task has had yet.
pub async fn share<T: Send>(
    jobs: usize,
    work: impl AsyncFn(&dyn Fn() -> Option<usize>) -> T + Sync,
) -> Vec<T> {
    let taken = AtomicUsize::new(0);
    let next = || Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&job| job < jobs);
    if jobs <= 1 {
        return vec![work(&next).await];
    }
    super::together(super::cores().min(jobs), async || work(&next).await).await
}

/// Maps `items` in parallel and keeps their order. Each task has a state of its own.
pub async fn map<I: Sync, S, T: Send>(
    items: &[I],
    state: impl Fn() -> S + Sync,
    work: impl AsyncFn(&mut S, &I) -> T + Sync,
) -> Vec<T> {
    let batches = share(items.len(), async |next| {
        let (mut state, mut batch) = (state(), Vec::new());
        while let Some(job) = next() {
            batch.push((job, work(&mut state, &items[job]).await));
        }
        batch
    });
    let mut results: Vec<_> = batches.await.into_iter().flatten().collect();
    results.sort_by_key(|&(job, _)| job);
    results.into_iter().map(|(_, result)| result).collect()
}
