//! Finished records that wait for an earlier row: in memory at first, then in a temporary file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The most records that are stored, or handed on, in one piece.
const RUN_LENGTH: u64 = 1024;

/// How many bytes of records may wait in memory.
const HELD_BYTES: usize = 16 << 20;

/// A row's record, in the form in which it waits to be written.
pub trait Finished: Serialize + DeserializeOwned + Send {
    /// The memory that the record owns, apart from its own size.
    fn heap_bytes(&self) -> usize;
}

impl Finished for String {
    fn heap_bytes(&self) -> usize {
        self.capacity()
    }
}

/// Where records go once memory is full.
#[derive(Clone, Copy)]
pub struct Overflow {
    pub create_file: fn() -> io::Result<File>,
    /// Is told, once, if the file cannot be written.
    pub warn: fn(&str),
}

pub struct Backlog<R> {
    /// The position of the record that is to be handed on next.
    due: u64,
    held: BTreeMap<u64, R>,
    held_bytes: usize,
    most_bytes: usize,
    /// Where in the file each run of consecutive records lies, by its first position.
    stored: BTreeMap<u64, Range<u64>>,
    file: Option<File>,
    /// Where records go once memory is full. Without such a place, the threads wait instead.
    overflow: Option<Overflow>,
    has_warned: bool,
}

fn weight<R: Finished>(record: &R) -> usize {
    record.heap_bytes() + 2 * size_of::<R>()
}

pub fn file_name() -> String {
    format!("the temporary file in {}", std::env::temp_dir().display())
}

impl<R: Finished> Backlog<R> {
    pub fn new(overflow: Option<Overflow>) -> Self {
        Self::holding(HELD_BYTES, overflow)
    }

    pub fn holding(most_bytes: usize, overflow: Option<Overflow>) -> Self {
        let (held, stored) = Default::default();
        Self {
            due: 0,
            held,
            held_bytes: 0,
            most_bytes,
            stored,
            file: None,
            overflow,
            has_warned: false,
        }
    }

    pub fn insert(&mut self, position: u64, record: R) {
        self.held_bytes += weight(&record);
        self.held.insert(position, record);
    }

    /// Whether more is held in memory than allowed.
    pub fn is_full(&self) -> bool {
        self.held_bytes > self.most_bytes
    }

    /// The next records in order, if the first of them is finished.
    pub fn take_due(&mut self) -> io::Result<Option<Vec<R>>> {
        let run = match (self.stored.remove(&self.due), &mut self.file) {
            (Some(place), Some(file)) => {
                let mut bytes = vec![0; (place.end - place.start) as usize];
                file.seek(SeekFrom::Start(place.start))?;
                file.read_exact(&mut bytes)?;
                serde_json::from_slice(&bytes)?
            }
            _ => self.take_held(self.due),
        };
        if self.stored.is_empty() {
            self.file = None;
        }
        self.due += run.len() as u64;
        Ok(Some(run).filter(|run| !run.is_empty()))
    }

    /// Moves what is in memory to the file, if there may be one. What cannot be written stays in memory.
    pub fn make_room(&mut self) {
        if let Some(Overflow { create_file, warn }) = self.overflow
            && let Err(error) = self.store(create_file)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warn(&format!("{}: {error}; so the other threads wait for a slow row", file_name()));
        }
    }

    fn store(&mut self, create_file: fn() -> io::Result<File>) -> io::Result<()> {
        while let Some(&first) = self.held.keys().next() {
            let run = self.take_held(first);
            match self.append(&run, create_file) {
                Ok(place) => self.stored.insert(first, place),
                Err(error) => {
                    (first..).zip(run).for_each(|(position, record)| self.insert(position, record));
                    return Err(error);
                }
            };
        }
        Ok(())
    }

    fn take_held(&mut self, first: u64) -> Vec<R> {
        let run: Vec<R> =
            (first..first + RUN_LENGTH).map_while(|next| self.held.remove(&next)).collect();
        self.held_bytes -= run.iter().map(weight).sum::<usize>();
        run
    }

    fn append(
        &mut self,
        run: &[R],
        create_file: fn() -> io::Result<File>,
    ) -> io::Result<Range<u64>> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(create_file()?),
        };
        let (bytes, start) = (serde_json::to_vec(run)?, file.seek(SeekFrom::End(0))?);
        file.write_all(&bytes)?;
        Ok(start..start + bytes.len() as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Finishes rows 0 and 1500 last, and returns what comes out and whether memory ever overflowed.
    fn through(create_file: fn() -> io::Result<File>) -> (Vec<String>, bool) {
        let (mut backlog, mut lines, mut overflowed) = (
            Backlog::holding(100_000, Some(Overflow { create_file, warn: |_| () })),
            Vec::new(),
            false,
        );
        for position in (1..1500).chain(1501..4000).chain([0, 1500]) {
            backlog.insert(position, format!("{position}\n"));
            while let Some(run) = backlog.take_due().unwrap() {
                lines.extend(run);
            }
            if backlog.is_full() && !overflowed {
                backlog.make_room();
                assert_eq!(backlog.has_warned, backlog.is_full());
                overflowed = backlog.is_full();
            }
        }
        assert!(backlog.file.is_none() && backlog.held_bytes == 0);
        (lines, overflowed)
    }

    #[test]
    fn records_come_out_in_order_whether_or_not_the_disk_takes_them() {
        let expected: Vec<String> = (0..4000).map(|position| format!("{position}\n")).collect();
        assert_eq!(through(tempfile::tempfile), (expected.clone(), false));
        assert_eq!(through(|| Err(io::Error::other("no folder"))), (expected.clone(), true));
        let read_only = || File::open(std::env::current_exe()?);
        assert_eq!(through(read_only), (expected, true));
    }
}
