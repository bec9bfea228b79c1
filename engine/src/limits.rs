//! Time, memory and stack: the one place where a job's limits are checked.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use uniterp_syntax::Deadline;

use crate::Error;

/// Beyond this the arena's 32-bit ids would run out.
const MOST_BYTES: u64 = 200 << 30;
/// Estimates of the bytes and the seconds that a symbol of a result takes, until it is in a file.
const SYMBOL_BYTES: u64 = 1000;
const SYMBOL_SECONDS: f64 = 3e-6;
/// A result of at most this many symbols needs no time of its own.
const QUICKLY_WRITTEN: u64 = 10_000;

pub struct Limits {
    deadline: Deadline,
    /// After this, entries are no longer shrunk, so that the time that is left gives an answer at
    /// all.
    last_call: Deadline,
    hurried: AtomicBool,
    max_memory: u64,
    /// The bytes in use outside the arenas, on all threads.
    held: AtomicUsize,
    reached: OnceLock<Error>,
}

/// Bytes that count against the memory limit until this is dropped.
pub struct Holding<'a> {
    limits: &'a Limits,
    bytes: usize,
}

impl Holding<'_> {
    pub fn set(&mut self, bytes: usize) {
        let before = std::mem::replace(&mut self.bytes, bytes);
        if before != bytes {
            self.limits.held.fetch_add(bytes.wrapping_sub(before), Relaxed);
        }
    }
}

impl Drop for Holding<'_> {
    fn drop(&mut self) {
        self.set(0);
    }
}

impl Limits {
    pub fn new(deadline: Deadline, max_memory: u64) -> Self {
        let (last_call, (hurried, held, reached)) = (deadline.sparing(8), Default::default());
        Self { deadline, last_call, hurried, max_memory: max_memory.min(MOST_BYTES), held, reached }
    }

    /// Counts `bytes` that stay in use until the job ends.
    pub fn charge(&self, bytes: usize) {
        self.held.fetch_add(bytes, Relaxed);
    }

    /// Counts `bytes` that a step keeps while it waits for the steps below it.
    pub fn hold(&self, bytes: usize) -> Holding<'_> {
        let mut holding = Holding { limits: self, bytes: 0 };
        holding.set(bytes);
        holding
    }

    /// Fails if time is up, or if `arena_bytes` and those counted here are too many.
    pub fn check(&self, arena_bytes: usize) -> Result<(), Error> {
        let bytes = arena_bytes + self.held.load(Relaxed);
        let verdict = if bytes as u64 > self.max_memory {
            Err(Error::MemoryLimit { bytes: self.max_memory })
        } else {
            self.deadline.check().map_err(|_| Error::Timeout)
        };
        verdict.inspect_err(|error| drop(self.reached.set(error.clone())))
    }

    /// How many symbols a result may have, if it is to be written within the memory limit. A small graph of
    /// shared parts can stand for any amount of text.
    pub fn room_for_text(&self) -> u64 {
        self.max_memory / SYMBOL_BYTES
    }

    /// Whether there is still time to write a result of so many `symbols`.
    pub fn has_time_for_text(&self, symbols: u64) -> bool {
        let needed = symbols as f64 * SYMBOL_SECONDS;
        self.deadline.remaining().is_none_or(|left| left.as_secs_f64() > needed)
    }

    /// Like [`must_hurry`](Self::must_hurry), but also if the time that is left is needed for writing so many
    /// `symbols`.
    pub fn must_hurry_to_write(&self, symbols: u64) -> bool {
        if symbols > QUICKLY_WRITTEN && !self.has_time_for_text(symbols) {
            self.hurried.store(true, Relaxed);
        }
        self.must_hurry()
    }

    /// Whether any check has failed.
    pub fn were_reached(&self) -> bool {
        self.reached.get().is_some()
    }

    /// Whether the work that only makes the answer smaller must be left out from now on.
    pub fn must_hurry(&self) -> bool {
        if self.last_call.check().is_err() {
            self.hurried.store(true, Relaxed);
        }
        self.have_cut_short()
    }

    pub fn have_cut_short(&self) -> bool {
        self.were_reached() || self.hurried.load(Relaxed)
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
