//! Keeping a row's panic, or its overrun of the time limit, from the other rows.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use crate::fault::Fault;
use crate::record::Record;

pub fn contained(work: impl FnOnce() -> Result<Record, Fault>) -> Result<Record, Fault> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Fault::input("internal error: this row caused a panic")))
}

/// Runs `work` on a thread of its own, and waits no longer than `patience`. After that the outcome
/// is the record that `work` offered last, if any, and the thread ends at its next look at the clock.
pub fn supervised(
    patience: Duration,
    work: impl FnOnce(&dyn Fn(&Record)) -> Result<Record, Fault> + Send + 'static,
) -> Result<Record, Fault> {
    let (sender, receiver) = mpsc::channel();
    let (offers, offered) = mpsc::channel();
    let offer = move |record: &Record| drop(offers.send(record.clone()));
    std::thread::Builder::new()
        .spawn(move || sender.send(contained(|| work(&offer))).is_ok())
        .map_err(|error| Fault::Limit(format!("no thread could be started: {error}")))?;
    receiver
        .recv_timeout(patience)
        .unwrap_or_else(|_| offered.try_iter().last().ok_or(Fault::Timeout))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_on_either_route() {
        for outcome in [
            contained(|| panic!("on purpose")),
            supervised(Duration::MAX, |_| panic!("on purpose")),
        ] {
            assert_eq!(outcome.unwrap_err().to_string(), "internal error: this row caused a panic");
        }
    }

    #[test]
    fn work_that_never_ends_leaves_what_it_offered() {
        let stuck = |patience, record: Option<Record>| {
            let (_release, wait) = mpsc::channel::<()>();
            supervised(patience, move |offer| {
                record.iter().for_each(offer);
                wait.recv().map(|()| Record::default()).map_err(Fault::input)
            })
        };
        assert!(matches!(stuck(Duration::ZERO, None), Err(Fault::Timeout)));
        // On a busy machine the thread may need more than one try to get as far as its offer.
        let mut tries = (0..15).map(|doublings| Duration::from_millis(1 << doublings));
        let kept = tries.find_map(|patience| stuck(patience, Some(Record::of_result("q"))).ok());
        assert_eq!(kept.and_then(|record| record.result).as_deref(), Some("q"));
    }
}
