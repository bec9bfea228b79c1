//! The queues between Python and a batch's threads. Python draws the rows and takes the records, on its
//! own thread. Memory is bounded if it takes records whenever enough rows are waiting.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use uniterp_front::input::Row;
use uniterp_front::lock::lock;
use uniterp_front::pool;

/// How many rows may wait: enough small ones that no thread runs dry while records are taken.
const WAITING_ROWS: usize = 1024;
/// The most bytes that the waiting rows may have together.
const WAITING_BYTES: usize = 16 << 20;
/// A wake-up for each record would cost as much as a small row does, so Python looks this often.
const POLLING: Duration = Duration::from_millis(5);

pub struct Queues(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    has_rows: Condvar,
    ran_dry: Condvar,
}

#[derive(Default)]
struct State {
    rows: VecDeque<Row>,
    row_bytes: usize,
    /// The finished records, in order.
    records: VecDeque<String>,
    /// The rows that have been put in, and whose records have not been taken.
    unanswered: usize,
    has_idle_thread: bool,
    is_closed: bool,
}

fn bytes(row: &Row) -> usize {
    let cells = row.form.iter().flat_map(|form| &form.cells);
    row.id.len() + cells.map(|(_, cell)| cell.text.len()).sum::<usize>()
}

impl Queues {
    /// Starts the threads, which turn each row into a record by `answer`.
    pub fn new(
        threads: usize,
        answer: impl Fn(Row) -> String + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let shared = Arc::<Shared>::default();
        let queues = Self(shared.clone());
        pool::thread().spawn(move || {
            let write = |records| {
                shared.deliver(records);
                Ok(())
            };
            // With no file to overflow into, rows are drawn only so far ahead of a slow one.
            pool::run(threads, None, || Ok(shared.next_row()), answer, write)
        })?;
        Ok(queues)
    }

    pub fn put(&self, row: Row) {
        let mut state = lock(&self.0.state);
        state.row_bytes += bytes(&row);
        state.rows.push_back(row);
        state.unanswered += 1;
        if state.has_idle_thread {
            self.0.has_rows.notify_one();
        }
    }

    /// The next records that are ready, perhaps none. `None` says to wait and ask again: enough rows
    /// are waiting, or the queues are to be `drained` and are not empty.
    pub fn take(&self, drained: bool) -> Option<Vec<String>> {
        let mut state = lock(&self.0.state);
        let ready = state.records.len().min(WAITING_ROWS);
        let is_full = state.rows.len() >= WAITING_ROWS || state.row_bytes > WAITING_BYTES;
        let must_wait = ready == 0 && state.unanswered > 0 && (drained || is_full);
        state.unanswered -= ready;
        (!must_wait).then(|| state.records.drain(..ready).collect())
    }

    /// Waits a moment, or until the threads have run out of rows.
    pub fn wait(&self) {
        drop(self.0.ran_dry.wait_timeout(lock(&self.0.state), POLLING));
    }

    /// Closes the queues. Each thread ends after the row that it has.
    pub fn close(&self) {
        let mut state = lock(&self.0.state);
        state.is_closed = true;
        state.rows.clear();
        self.0.has_rows.notify_all();
    }
}

impl Drop for Queues {
    fn drop(&mut self) {
        self.close();
    }
}

impl Shared {
    /// Waits for a row, or for the queues to be closed. The pool lets one thread at a time do so.
    fn next_row(&self) -> Option<Row> {
        let mut state = lock(&self.state);
        while state.rows.is_empty() && !state.is_closed {
            state.has_idle_thread = true;
            state = self.has_rows.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.has_idle_thread = false;
        }
        let row = state.rows.pop_front()?;
        state.row_bytes -= bytes(&row);
        Some(row)
    }

    fn deliver(&self, records: Vec<String>) {
        let mut state = lock(&self.state);
        state.records.extend(records);
        if state.rows.is_empty() {
            self.ran_dry.notify_one();
        }
    }
}
