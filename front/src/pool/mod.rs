//! The threads of a batch: a stream of rows is answered in parallel, with the records in order and
//! memory bounded. Both the command and the Python package run on it.

mod backlog;

use std::sync::{Condvar, Mutex};

use crate::fault::Fault;
use crate::lock::lock;
use backlog::Backlog;
pub use backlog::{Finished, Overflow};

/// A thread with as much stack as a main thread usually has, so that it does not matter which does the work.
pub fn thread() -> std::thread::Builder {
    std::thread::Builder::new().name("uniterp".into()).stack_size(8 << 20)
}

struct Intake<R> {
    read: R,
    taken: u64,
    /// Set when the input ends, with the fault if that ended it.
    ended: Option<Result<(), Fault>>,
}

struct Outlet<R, W> {
    write: W,
    backlog: Backlog<R>,
    fault: Option<Fault>,
}

/// Each thread reads a row, answers it, and writes whatever is then due. This thread is one of them.
/// After a fault in reading, the rows before it are still answered and written.
pub fn run<T, R: Finished>(
    threads: usize,
    overflow: Option<Overflow>,
    read: impl FnMut() -> Result<Option<T>, Fault> + Send,
    answer: impl Fn(T) -> R + Sync,
    write: impl FnMut(Vec<R>) -> Result<(), Fault> + Send,
) -> Result<(), Fault> {
    run_with(threads, Backlog::new(overflow), read, answer, write)
}

fn run_with<T, R: Finished>(
    threads: usize,
    backlog: Backlog<R>,
    read: impl FnMut() -> Result<Option<T>, Fault> + Send,
    answer: impl Fn(T) -> R + Sync,
    write: impl FnMut(Vec<R>) -> Result<(), Fault> + Send,
) -> Result<(), Fault> {
    let intake = Mutex::new(Intake { read, taken: 0, ended: None });
    let outlet = Mutex::new(Outlet { write, backlog, fault: None });
    let drained = Condvar::new();
    let work = || {
        loop {
            let Some((position, item)) = lock(&intake).take() else { return };
            let record = answer(item);
            let mut outlet = lock(&outlet);
            let was_full = outlet.is_full();
            outlet.accept(position, record);
            if was_full {
                drained.notify_all();
            }
            if drained
                .wait_while(outlet, |outlet| outlet.is_full())
                .map_or(true, |outlet| outlet.fault.is_some())
            {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        // If no more threads can be started, those that run do all the work.
        (1..threads)
            .map(|_| thread().spawn_scoped(scope, work))
            .take_while(Result::is_ok)
            .for_each(drop);
        work();
    });
    let ended = lock(&intake).ended.take();
    lock(&outlet).fault.take().map_or(ended.unwrap_or(Ok(())), Err)
}

impl<T, R: FnMut() -> Result<Option<T>, Fault>> Intake<R> {
    fn take(&mut self) -> Option<(u64, T)> {
        if self.ended.is_none() {
            match (self.read)() {
                Ok(Some(item)) => {
                    self.taken += 1;
                    return Some((self.taken - 1, item));
                }
                other => self.ended = Some(other.map(drop)),
            }
        }
        None
    }
}

impl<R: Finished, W: FnMut(Vec<R>) -> Result<(), Fault>> Outlet<R, W> {
    fn is_full(&self) -> bool {
        self.backlog.is_full() && self.fault.is_none()
    }

    fn accept(&mut self, position: u64, record: R) {
        self.backlog.insert(position, record);
        if self.fault.is_none() {
            self.fault = self.write_due().err();
        }
        if self.is_full() {
            self.backlog.make_room();
        }
    }

    fn write_due(&mut self) -> Result<(), Fault> {
        while let Some(records) =
            self.backlog.take_due().map_err(|error| Fault::io(backlog::file_name(), &error))?
        {
            (self.write)(records)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_slow_row_holds_up_neither_the_other_threads_nor_the_order() {
        let (finished, wait) = mpsc::channel();
        let (wait, mut items, mut written) = (Mutex::new(wait), 0..500, Vec::new());
        let answer = |item: u32| {
            // The first row ends only after the last one has.
            match item {
                0 => lock(&wait).recv().unwrap(),
                499 => finished.send(()).unwrap(),
                _ => {}
            }
            item.to_string()
        };
        let write = |ready: Vec<String>| {
            written.extend(ready.iter().map(|line| line.parse::<u32>().unwrap()));
            Ok(())
        };
        // The records take several times what may wait in memory.
        let overflow =
            Overflow { create_file: tempfile::tempfile, warn: |warning| panic!("{warning}") };
        run_with(2, Backlog::holding(10_000, Some(overflow)), || Ok(items.next()), answer, write)
            .unwrap();
        assert_eq!(written, Vec::from_iter(0..500));
    }
}
