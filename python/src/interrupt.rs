//! Working without the GIL, in a way that Ctrl-C ends.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;
use uniterp::Deadline;
use uniterp_front::pool::thread;

use crate::trouble::internal;

/// How often Python gets to run its signal handlers.
const POLLING: Duration = Duration::from_millis(20);

/// Runs `work` on a thread of its own. If a signal handler raises, the work's deadline is cancelled,
/// and it is not waited for.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Deadline) -> T + Send + 'static,
) -> PyResult<T> {
    watched(py, work, || Ok(()))
}

/// Like [`interruptible`], and calls `meanwhile` as often as the signal handlers. It may raise as they may.
pub fn watched<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Deadline) -> T + Send + 'static,
    mut meanwhile: impl FnMut() -> PyResult<()>,
) -> PyResult<T> {
    serving(py, |deadline, _| work(deadline), |_: Option<()>| meanwhile())
}

enum Message<Q, T> {
    Request(Q),
    Done(T),
}

/// Like [`interruptible`], but the work may send requests, which `serve` meets on the calling thread.
/// While there is none, it is called with `None`. If it raises, it ends the work as an interrupt does.
pub fn serving<Q: Send + 'static, T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Deadline, &(dyn Fn(Q) + Sync)) -> T + Send + 'static,
    mut serve: impl FnMut(Option<Q>) -> PyResult<()>,
) -> PyResult<T> {
    let (deadline, (sender, mut receiver)) = (Deadline::never(), mpsc::channel());
    let own = deadline.clone();
    thread().spawn(move || {
        let result = work(own, &|request| drop(sender.send(Message::Request(request))));
        drop(sender.send(Message::Done(result)));
    })?;
    loop {
        let receiver = &mut receiver;
        let served = match py.detach(move || receiver.recv_timeout(POLLING)) {
            Ok(Message::Done(result)) => return Ok(result),
            Ok(Message::Request(request)) => serve(Some(request)),
            Err(RecvTimeoutError::Timeout) => serve(None),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(internal(py, "this question caused a panic"));
            }
        };
        served.and_then(|()| py.check_signals()).inspect_err(|_| deadline.cancel())?;
    }
}
