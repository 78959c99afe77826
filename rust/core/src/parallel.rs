//! Data parallelism on scoped threads.
//!
//! No pool outlives a call, so a process may fork between calls, as Python's `multiprocessing`
//! does. A global pool would deadlock in the child.

use std::sync::Mutex;
use std::thread;

/// How many threads the machine can run at once.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Maps `items` in order on up to `threads` threads, each with its own workspace of type `W`.
pub fn map<T: Sync, W: Default, R: Send>(
    items: &[T],
    threads: usize,
    apply: impl Fn(&mut W, &T) -> R + Sync,
) -> Vec<R> {
    let threads = threads.clamp(1, items.len().max(1));
    let chunk_len = items.len().div_ceil(threads * 8).max(1);
    let mut results: Vec<Vec<R>> = items.chunks(chunk_len).map(|_| Vec::new()).collect();
    let queue = Mutex::new(items.chunks(chunk_len).zip(&mut results));
    let take = || queue.lock().ok()?.next();
    let work = || {
        let mut workspace = W::default();
        while let Some((chunk, result)) = take() {
            result.extend(chunk.iter().map(|item| apply(&mut workspace, item)));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no thread to give, the others take its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    results.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn keeps_order() {
        let items: Vec<u32> = (0..1000).collect();
        for threads in [0, 1, 3, 2000] {
            let doubled = super::map(&items, threads, |(): &mut (), item| item * 2);
            assert!(doubled.into_iter().eq((0..2000).step_by(2)));
        }
    }
}
