//! Sharing one job's work between threads.

use std::sync::{Arc, OnceLock};

use rayon::ThreadPool;
use rayon::prelude::*;

use crate::Error;

/// Sequents smaller than this are not worth handing to another thread.
const PARALLEL_SIZE: u64 = 24;

#[derive(Clone, Debug, Default)]
pub struct Threads {
    /// How many there are; 0 means one for each core.
    count: usize,
    /// Started by the first sequent that is large enough to need it.
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Threads {
    pub fn new(count: usize) -> Self {
        Self { count, pool: Arc::default() }
    }

    pub fn are_several(&self) -> bool {
        self.count != 1
    }

    /// The private pool, unless the work is to stay on this thread or no thread can be started.
    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            rayon::ThreadPoolBuilder::new()
                .num_threads(self.count)
                .stack_size(64 << 20)
                .build()
                .ok()
        };
        self.are_several().then(|| self.pool.get_or_init(start).as_ref())?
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
