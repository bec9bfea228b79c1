//! The moment by which a piece of work must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

/// A time limit that can also be cut short from another thread. Cancelling one clone cancels all.
///
/// One deadline can cover the parsing, solving and checking of a formula.
///
/// ```
/// let deadline = uniterp_syntax::Deadline::after(std::time::Duration::from_secs(3600));
/// assert!(deadline.check().is_ok());
/// deadline.clone().cancel();
/// assert!(deadline.check().is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Deadline {
    end: Option<Instant>,
    cancelled: Arc<AtomicBool>,
}

/// A [`Deadline`] has passed or was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the time limit was reached")]
pub struct Expired;

impl Deadline {
    /// A deadline that only [`cancel`](Self::cancel) ends.
    pub fn never() -> Self {
        Self { end: None, cancelled: Arc::default() }
    }

    /// A deadline `time` from now.
    pub fn after(time: Duration) -> Self {
        Self { end: Instant::now().checked_add(time), cancelled: Arc::default() }
    }

    /// A deadline `time` from now, or this one if that is earlier. The two are cancelled together.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let all = uniterp_syntax::Deadline::never();
    /// assert!(all.within(Duration::ZERO).check().is_err() && all.check().is_ok());
    /// let one = all.within(Duration::MAX);
    /// all.cancel();
    /// assert!(one.check().is_err());
    /// ```
    pub fn within(&self, time: Duration) -> Self {
        let end = Instant::now().checked_add(time).into_iter().chain(self.end).min();
        Self { end, cancelled: self.cancelled.clone() }
    }

    /// An earlier deadline, which leaves `1 / parts` of the remaining time unused. The two are
    /// cancelled together.
    pub fn sparing(&self, parts: u32) -> Self {
        let spared = self.remaining().and_then(|time| time.checked_div(parts));
        let end = self.end.map(|end| end - spared.unwrap_or_default());
        Self { end, cancelled: self.cancelled.clone() }
    }

    /// A deadline that is `time` later. The two are cancelled together.
    #[doc(hidden)]
    pub fn later(&self, time: Duration) -> Self {
        Self {
            end: self.end.and_then(|end| end.checked_add(time)),
            cancelled: self.cancelled.clone(),
        }
    }

    /// Ends this deadline and its clones now.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// The time that is left, unless it is cancelled first; `None` if there is no end.
    pub fn remaining(&self) -> Option<Duration> {
        self.end.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// Fails once the deadline has passed.
    pub fn check(&self) -> Result<(), Expired> {
        let late = self.end.is_some_and(|end| Instant::now() >= end);
        if late || self.cancelled.load(Ordering::Relaxed) { Err(Expired) } else { Ok(()) }
    }
}
