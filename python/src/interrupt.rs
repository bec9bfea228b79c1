//! Working without the GIL, in a way that Ctrl-C ends.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;
use uniterp::Deadline;
use uniterp_front::pool::thread;

use crate::trouble::internal;

/// How often Python gets to run its signal handlers.
const GLANCE: Duration = Duration::from_millis(20);

/// Runs `work` on a thread of its own. If a signal handler raises, the work's deadline is cancelled,
/// and it is not waited for.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Deadline) -> T + Send + 'static,
) -> PyResult<T> {
    let (deadline, (sender, mut receiver)) = (Deadline::never(), mpsc::channel());
    let own = deadline.clone();
    thread().spawn(move || drop(sender.send(work(own))))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(GLANCE)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| deadline.cancel())?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(internal(py, "this question caused a panic"));
            }
        }
    }
}
