//! Appending to a file in few calls: a write for each small record would cost a twentieth of a run.

use std::fs::File;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use uniterp_front::lock::lock;

/// No text waits longer than this to be written.
const PERIOD: Duration = Duration::from_millis(10);
const MOST_BYTES: usize = 64 << 10;

pub struct Gatherer {
    pending: Arc<Mutex<Pending>>,
    /// Whether a thread writes the waiting text now and then. If not, no text may wait.
    has_timer: bool,
}

struct Pending {
    file: File,
    text: String,
    /// The error of a write that has failed. Nothing is written after it, as the file may end in a
    /// torn line.
    failure: Option<Arc<io::Error>>,
}

impl Pending {
    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.file.write_all(self.text.as_bytes()).err().map(Arc::new);
        }
        self.text.clear();
    }

    fn status(&self) -> io::Result<()> {
        self.failure.clone().map_or(Ok(()), |error| Err(io::Error::new(error.kind(), error)))
    }
}

impl Gatherer {
    /// Appends to `file`. Unless text `may_wait`, it is written at once.
    pub fn new(file: File, may_wait: bool) -> Self {
        let pending = Arc::new(Mutex::new(Pending { file, text: String::new(), failure: None }));
        let watched = Arc::downgrade(&pending);
        let timer = move || {
            while watched.upgrade().map(|pending| lock(&pending).flush()).is_some() {
                std::thread::sleep(PERIOD);
            }
        };
        Self { pending, has_timer: may_wait && std::thread::Builder::new().spawn(timer).is_ok() }
    }

    /// Appends `text`. This also fails if earlier text could not be written.
    pub fn write(&self, text: &str) -> io::Result<()> {
        let mut pending = lock(&self.pending);
        pending.text.push_str(text);
        if !self.has_timer || pending.text.len() > MOST_BYTES {
            pending.flush();
        }
        pending.status()
    }

    pub fn flush(&self) -> io::Result<()> {
        let mut pending = lock(&self.pending);
        pending.flush();
        pending.status()
    }

    pub fn truncate(&self, length: u64) -> io::Result<()> {
        self.flush().and_then(|()| lock(&self.pending).file.set_len(length))
    }
}

impl Drop for Gatherer {
    /// Writes what is waiting, so that a run that ends with a fault keeps the records before it.
    fn drop(&mut self) {
        lock(&self.pending).flush();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_reaches_the_file_though_no_more_follows() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let gatherer = Gatherer::new(file.reopen().unwrap(), true);
        let stored = || std::fs::read_to_string(file.path()).unwrap();
        for (line, all) in [("one\n", "one\n"), ("two\n", "one\ntwo\n")] {
            gatherer.write(line).unwrap();
            let mut pauses = (0..15).map(|doublings| Duration::from_millis(1 << doublings));
            assert!(pauses.any(|pause| {
                std::thread::sleep(pause);
                stored() == all
            }));
        }
        gatherer.write("three\n").unwrap();
        drop(gatherer);
        assert_eq!(stored(), "one\ntwo\nthree\n");
    }

    #[test]
    fn a_failed_write_is_reported_from_then_on() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let read_only = Gatherer::new(File::open(file.path()).unwrap(), true);
        assert!(read_only.write("one\n").and_then(|()| read_only.flush()).is_err());
        assert!(read_only.write("two\n").is_err() && read_only.flush().is_err());
    }
}
