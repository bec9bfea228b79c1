//! Working on a stream in parallel, with the results in order and memory bounded.

use std::sync::{Condvar, Mutex};

use uniterp_front::fault::Fault;
use uniterp_front::lock::lock;

use super::backlog::Backlog;
use super::encode::Encoded;
use crate::console::note;

struct Intake<R> {
    read: R,
    taken: u64,
    /// Set when the input ends, with the fault if that ended it.
    ended: Option<Result<(), Fault>>,
}

struct Outlet<W> {
    write: W,
    backlog: Backlog,
    warned: bool,
    fault: Option<Fault>,
}

/// Each thread reads an item, answers it, and writes whatever is then ready.
/// After a fault in reading, the items before it are still answered and written.
pub fn run<T>(
    threads: usize,
    backlog: Backlog,
    read: impl FnMut() -> Result<Option<T>, Fault> + Send,
    answer: impl Fn(T) -> Encoded + Sync,
    write: impl FnMut(&[Encoded]) -> Result<(), Fault> + Send,
) -> Result<(), Fault> {
    let intake = Mutex::new(Intake { read, taken: 0, ended: None });
    let outlet = Mutex::new(Outlet { write, backlog, warned: false, fault: None });
    let drained = Condvar::new();
    let work = || {
        loop {
            let Some((position, item)) = lock(&intake).take() else { return };
            let encoded = answer(item);
            let mut outlet = lock(&outlet);
            let was_full = outlet.is_full();
            outlet.accept(position, encoded);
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
            .map(|_| std::thread::Builder::new().spawn_scoped(scope, work))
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

impl<W: FnMut(&[Encoded]) -> Result<(), Fault>> Outlet<W> {
    fn is_full(&self) -> bool {
        self.backlog.is_full() && self.fault.is_none()
    }

    fn accept(&mut self, position: u64, encoded: Encoded) {
        self.backlog.insert(position, encoded);
        if self.fault.is_none() {
            self.fault = self.write_due().err();
        }
        if self.is_full()
            && let Err(error) = self.backlog.store()
            && !std::mem::replace(&mut self.warned, true)
        {
            note(format_args!(
                "warning: {}: {error}; so the other threads wait for a slow row",
                backlog_name()
            ));
        }
    }

    fn write_due(&mut self) -> Result<(), Fault> {
        while let Some(records) =
            self.backlog.take_due().map_err(|error| Fault::io(backlog_name(), &error))?
        {
            (self.write)(&records)?;
        }
        Ok(())
    }
}

fn backlog_name() -> String {
    format!("the temporary file in {}", std::env::temp_dir().display())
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
            Encoded { line: item.to_string(), ..Encoded::default() }
        };
        let write = |ready: &[Encoded]| {
            written.extend(ready.iter().map(|encoded| encoded.line.parse::<u32>().unwrap()));
            Ok(())
        };
        // The records take several times what may wait in memory.
        run(2, Backlog::new(10_000, tempfile::tempfile), || Ok(items.next()), answer, write)
            .unwrap();
        assert_eq!(written, Vec::from_iter(0..500));
    }
}
