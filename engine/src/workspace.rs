//! What the prover and the shrinker work in: an arena, limits and threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use uniterp_syntax::Logic;

use crate::Error;
use crate::arena::{Arena, ConcurrentMap, Id, concurrent_map};
use crate::limits::Limits;
use crate::threads::Threads;

pub struct Workspace {
    pub arena: Arena,
    pub limits: Limits,
    pub threads: Threads,
    /// Whether formulas are shrunk at all.
    pub shrinks: bool,
    /// Shrinking is a function of the formula alone, so its results can be reused.
    pub shrunk: ConcurrentMap<Id, Id>,
    verbatim: OnceLock<Arena>,
    table_bytes: AtomicUsize,
}

impl Workspace {
    pub fn new(logic: Logic, limits: Limits, threads: Threads, shrinks: bool) -> Self {
        Self {
            arena: Arena::new(logic, threads.are_several()),
            shrunk: concurrent_map(threads.are_several()),
            limits,
            threads,
            shrinks,
            verbatim: OnceLock::new(),
            table_bytes: AtomicUsize::new(0),
        }
    }

    /// The textbook construction's sequents, in the paper's language and not normalised.
    pub fn verbatim(&self) -> &Arena {
        self.verbatim.get_or_init(|| Arena::new(Logic::ISL, self.threads.are_several()))
    }

    /// Counts `bytes` that stay in use until the job ends.
    pub fn charge(&self, bytes: usize) {
        self.table_bytes.fetch_add(bytes, Relaxed);
    }

    pub fn check_limits(&self) -> Result<(), Error> {
        self.check_limits_with(0)
    }

    /// Checks the limits, counting `extra` bytes that the caller holds for the moment.
    pub fn check_limits_with(&self, extra: usize) -> Result<(), Error> {
        let verbatim = self.verbatim.get().map_or(0, Arena::bytes);
        self.limits.check(self.arena.bytes() + verbatim + self.table_bytes.load(Relaxed) + extra)
    }
}
