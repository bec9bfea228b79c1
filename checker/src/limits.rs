//! The time, memory and stack of one call to the checker.

use std::io;

use uniterp_syntax::Deadline;

use crate::Error;

/// An estimate of the bytes of stack that one level of a recursion needs.
pub const LEVEL_BYTES: usize = 600;

#[derive(Clone)]
pub struct Limits {
    pub deadline: Deadline,
    pub max_memory: u64,
}

impl Limits {
    pub fn none() -> Self {
        Self { deadline: Deadline::never(), max_memory: u64::MAX }
    }

    /// Fails if time is up, or if the `bytes` in use are too many.
    pub fn check(&self, bytes: usize) -> Result<(), Error> {
        if bytes as u64 > self.max_memory {
            return Err(Error::MemoryLimit { bytes: self.max_memory });
        }
        Ok(self.deadline.check()?)
    }
}

/// Runs one level of a recursion, on a new stack segment if need be.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, level)
}

/// A sink for varisat's proof that fails once the deadline has passed. varisat has no time limit,
/// but it stops when it cannot write its proof.
pub struct FailsWhenLate(pub Deadline);

impl io::Write for FailsWhenLate {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.check().map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
