//! Keeping a question's panic, or its overrun of the time limit, from whoever asked it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use web_time::Instant;

use crate::Error;

/// The stack of a supervised thread is as large as a main thread's usually is.
const STACK_BYTES: usize = 8 << 20;

/// What the work on a question hands on to whoever waits for it.
pub enum Delivery<T> {
    /// A result that stands if nothing more comes in time.
    SoFar(T),
    Done(Result<T, Error>),
}

/// Runs `work` on this thread. It must hand on [`Delivery::Done`] unless it panics.
pub fn contained<T>(work: impl FnOnce(&dyn Fn(Delivery<T>))) -> Result<T, Error> {
    let result = std::cell::Cell::new(None);
    let keep = |delivery| {
        if let Delivery::Done(done) = delivery {
            result.set(Some(done));
        }
    };
    let _ = catch_unwind(AssertUnwindSafe(|| work(&keep)));
    result.take().unwrap_or_else(|| Err(panicked()))
}

/// Runs `work` on a thread of its own, and waits no longer than `patience`. After that the thread
/// is left to end at its next look at the clock.
pub fn supervised<T: Send + 'static>(
    patience: Duration,
    work: impl Fn(&dyn Fn(Delivery<T>)) + Send + Sync + 'static,
    mut watch: impl FnMut(&T),
) -> Result<T, Error> {
    let (start, work) = (Instant::now(), Arc::new(work));
    let (shared, (sender, receiver)) = (work.clone(), mpsc::channel());
    let thread = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || shared(&|delivery| drop(sender.send(delivery))));
    if thread.is_err() {
        // The work's own looks at the clock must do.
        return contained(&*work);
    }
    let mut standing = Err(Error::timeout());
    loop {
        match receiver.recv_timeout(patience.saturating_sub(start.elapsed())) {
            Ok(Delivery::SoFar(value)) => {
                watch(&value);
                standing = Ok(value);
            }
            Ok(Delivery::Done(result)) => return result,
            Err(mpsc::RecvTimeoutError::Timeout) => return standing,
            Err(mpsc::RecvTimeoutError::Disconnected) => return Err(panicked()),
        }
    }
}

fn panicked() -> Error {
    Error::internal("this question caused a panic")
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_panic_becomes_an_error_on_either_route() {
        for outcome in [
            contained::<()>(|_| panic!("on purpose")),
            supervised(Duration::MAX, |_| panic!("on purpose"), |_| ()),
        ] {
            assert_eq!(
                outcome.unwrap_err().to_string(),
                "internal error: this question caused a panic"
            );
        }
    }

    #[test]
    fn work_that_never_ends_leaves_what_it_offered() {
        let stuck = |patience, offered: Option<&'static str>| {
            let (_release, wait) = mpsc::channel::<()>();
            let wait = Mutex::new(wait);
            let work = move |hand_on: &dyn Fn(Delivery<_>)| {
                offered.into_iter().map(Delivery::SoFar).for_each(hand_on);
                wait.lock().unwrap().recv().unwrap_err();
            };
            supervised(patience, work, |_| ())
        };
        assert_eq!(stuck(Duration::ZERO, None), Err(Error::timeout()));
        // On a busy machine the thread may need more than one try to get as far as its offer.
        let mut tries = (0..15).map(|doublings| Duration::from_millis(1 << doublings));
        assert_eq!(tries.find_map(|patience| stuck(patience, Some("q")).ok()), Some("q"));
    }
}
