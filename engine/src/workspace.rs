//! What the prover and the shrinker work in: an arena, limits and threads.

use std::sync::OnceLock;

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
    /// The shrunk form of each formula so far. Shrinking is a function of the formula alone, so its
    /// results can be reused.
    pub shrunk: ConcurrentMap<Id, Id>,
    verbatim: OnceLock<Arena>,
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
        }
    }

    /// The arena for the textbook construction's sequents, which are in the paper's language and
    /// not normalised.
    pub fn verbatim(&self) -> &Arena {
        self.verbatim.get_or_init(|| Arena::new(Logic::ISL, self.threads.are_several()))
    }

    pub fn check_limits(&self) -> Result<(), Error> {
        self.limits.check(self.arena.bytes() + self.verbatim.get().map_or(0, Arena::bytes))
    }
}
