//! Sharing one job's work between threads.
//!
//! A rayon worker that waits takes up any other task of its pool, and that would run on the waiting
//! job's clock. So a job has a pool to itself, and a worker of the caller's pool never waits for one.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

/// Sequents smaller than this are not worth handing to another thread.
const PARALLEL_SIZE: u64 = 24;
/// The stack of each thread. Deeper recursions move to segments that count against the memory
/// limit.
const STACK_BYTES: usize = 8 << 20;

/// The pools that an engine and its clones keep between jobs.
#[derive(Clone, Debug)]
pub struct Pools {
    /// How many threads each pool has; 0 means one for each core.
    threads: usize,
    idle: Arc<Mutex<Vec<ThreadPool>>>,
}

impl Pools {
    pub fn new(threads: usize) -> Self {
        Self { threads, idle: Arc::default() }
    }

    /// The threads for a job that starts on this one.
    pub fn lend(&self) -> Threads {
        let alone = cfg!(target_family = "wasm")
            || self.threads == 1
            || rayon::current_thread_index().is_some();
        Threads { lender: (!alone).then(|| self.clone()), pool: OnceLock::new() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<ThreadPool>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> Option<ThreadPool> {
        let idle = self.idle().pop();
        let builder = ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES);
        idle.or_else(|| builder.build().ok())
    }
}

/// One job's threads. By default that is just the thread which started it.
#[derive(Default)]
pub struct Threads {
    lender: Option<Pools>,
    /// The job's pool, which is taken when the first sequent is large enough to need it.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Drop for Threads {
    fn drop(&mut self) {
        if let (Some(lender), Some(Some(pool))) = (&self.lender, self.pool.take()) {
            lender.idle().push(pool);
        }
    }
}

impl Threads {
    pub fn are_several(&self) -> bool {
        self.lender.is_some()
    }

    /// The pool, unless the work is to stay on this thread or no thread can be started.
    fn pool(&self) -> Option<&ThreadPool> {
        // A browser lends no threads, and saying so here keeps rayon out of the page's download.
        if cfg!(target_family = "wasm") {
            return None;
        }
        let lender = self.lender.as_ref()?;
        self.pool.get_or_init(|| lender.take()).as_ref()
    }

    /// Computes the branches of a sequent of this `size`, in parallel if that pays.
    pub fn branches<T: Sync, R: Send>(
        &self,
        size: u64,
        branches: &[T],
        compute: impl Fn(&T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let worthwhile = branches.len() > 1 && size >= PARALLEL_SIZE;
        match worthwhile.then(|| self.pool()).flatten() {
            Some(pool) => pool.install(|| branches.par_iter().map(&compute).collect()),
            None => branches.iter().map(compute).collect(),
        }
    }

    /// Like [`both`](Self::both) if that `is_worthwhile`, and otherwise does one after the other.
    pub fn both_if<A: Send, B: Send>(
        &self,
        is_worthwhile: bool,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if is_worthwhile { self.both(a, b) } else { (a(), b()) }
    }

    /// Does `a` on this thread, and `b` beside it if there are threads for that, or else after it.
    pub fn beside<A, B: Send>(
        &self,
        a: impl FnOnce() -> A,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let Some(pool) = self.pool() else { return (a(), b()) };
        let mut second = None;
        let first = pool.in_place_scope(|scope| {
            scope.spawn(|_| second = Some(b()));
            a()
        });
        (first, second.expect("a scope waits for its work"))
    }

    /// Does two pieces of work, side by side if there are threads for it.
    pub fn both<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self.pool() {
            Some(pool) => pool.join(a, b),
            None => (a(), b()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::thread::{ThreadId, current};

    use super::*;

    fn workers(threads: &Threads) -> HashSet<ThreadId> {
        threads.pool().unwrap().broadcast(|_| current().id()).into_iter().collect()
    }

    #[test]
    fn jobs_that_overlap_share_no_thread_and_later_ones_start_none() {
        let pools = Pools::new(2);
        let (first, second) = (pools.lend(), pools.clone().lend());
        let used = workers(&first);
        assert!(used.len() == 2 && used.is_disjoint(&workers(&second)));
        drop(first);
        assert_eq!(workers(&pools.lend()), used);
    }
}
