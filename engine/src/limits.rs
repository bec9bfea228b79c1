//! Time, memory and stack: the one place where a job's limits are checked.

use std::sync::OnceLock;

use uniterp_syntax::Deadline;

use crate::Error;

/// Beyond this the arena's 32-bit ids would run out.
const MOST_BYTES: u64 = 200 << 30;

pub struct Limits {
    deadline: Deadline,
    max_memory: u64,
    reached: OnceLock<Error>,
}

impl Limits {
    pub fn new(deadline: Deadline, max_memory: u64) -> Self {
        Self { deadline, max_memory: max_memory.min(MOST_BYTES), reached: OnceLock::new() }
    }

    /// Fails if time is up, or if the `bytes` in use are too many.
    pub fn check(&self, bytes: usize) -> Result<(), Error> {
        let verdict = if bytes as u64 > self.max_memory {
            Err(Error::MemoryLimit { bytes: self.max_memory })
        } else {
            self.deadline.check().map_err(|_| Error::Timeout)
        };
        verdict.inspect_err(|error| drop(self.reached.set(error.clone())))
    }

    /// Whether any check has failed.
    pub fn were_reached(&self) -> bool {
        self.reached.get().is_some()
    }

    /// The limit that was reached first, if any was.
    pub fn reached(&self) -> Option<Error> {
        self.reached.get().cloned()
    }
}

/// Runs one level of a recursion, moving to a new stack segment if this one is nearly full.
#[inline]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, level)
}
