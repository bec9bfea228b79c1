//! Threads that turn rows into lines, which come out in the rows' order. Memory is bounded if
//! whoever puts rows in also takes lines out whenever the pool is full.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use uniterp_front::input::Row;
use uniterp_front::lock::lock;

use crate::interrupt::thread;

/// Enough small rows that no thread runs dry while lines are taken.
const WAITING_ROWS: usize = 1024;
/// For the rows that wait, and again for the lines that wait behind a slow row.
const WAITING_BYTES: usize = 16 << 20;
/// A wake-up for each line would cost as much as a small row does, so the taker looks this often.
const GLANCE: Duration = Duration::from_millis(5);

pub struct Pool(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    has_rows: Condvar,
    ran_dry: Condvar,
}

#[derive(Default)]
struct State {
    /// Each with its position and its bytes.
    rows: VecDeque<(usize, Row, usize)>,
    row_bytes: usize,
    /// A place for each row from position `taken` on.
    lines: VecDeque<Option<String>>,
    line_bytes: usize,
    taken: usize,
    idle_threads: usize,
    is_closed: bool,
}

fn weight(line: &String) -> usize {
    line.capacity() + size_of::<String>()
}

impl Pool {
    pub fn new(
        threads: usize,
        work: impl Fn(Row) -> String + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let pool = Self(Arc::default());
        let work = Arc::new(work);
        for started in 0..threads {
            let (shared, work) = (pool.0.clone(), work.clone());
            match thread().spawn(move || shared.serve(&*work)) {
                Err(error) if started == 0 => return Err(error),
                // Those that run do all the work.
                Err(_) => break,
                Ok(_) => {}
            }
        }
        Ok(pool)
    }

    pub fn put(&self, row: Row) {
        let cells = row.form.iter().flat_map(|form| &form.cells);
        let bytes = row.id.len() + cells.map(|(_, cell)| cell.text.len()).sum::<usize>();
        let mut state = lock(&self.0.state);
        let position = state.taken + state.lines.len();
        state.rows.push_back((position, row, bytes));
        state.lines.push_back(None);
        state.row_bytes += bytes;
        if state.idle_threads > 0 {
            self.0.has_rows.notify_one();
        }
    }

    /// The next lines that are ready, perhaps none. `None` says to wait and ask again: the pool is
    /// full, or it is to be `drained` and is not empty.
    pub fn take(&self, drained: bool) -> Option<Vec<String>> {
        let mut state = lock(&self.0.state);
        let ready = state.lines.iter().take(WAITING_ROWS).take_while(|line| line.is_some()).count();
        let lines = Vec::from_iter(state.lines.drain(..ready).flatten());
        state.line_bytes -= lines.iter().map(weight).sum::<usize>();
        state.taken += ready;
        let is_full = state.rows.len() >= WAITING_ROWS
            || state.row_bytes.max(state.line_bytes) > WAITING_BYTES;
        let must_wait = ready == 0 && !state.lines.is_empty() && (drained || is_full);
        (!must_wait).then_some(lines)
    }

    /// Waits a moment, or until a thread has run out of rows.
    pub fn wait(&self) {
        drop(self.0.ran_dry.wait_timeout(lock(&self.0.state), GLANCE));
    }

    /// Each thread ends after the row that it has.
    pub fn close(&self) {
        let mut state = lock(&self.0.state);
        state.is_closed = true;
        state.rows.clear();
        self.0.has_rows.notify_all();
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.close();
    }
}

impl Shared {
    fn serve(&self, work: &dyn Fn(Row) -> String) {
        let mut state = lock(&self.state);
        while !state.is_closed {
            let Some((position, row, bytes)) = state.rows.pop_front() else {
                self.ran_dry.notify_one();
                state.idle_threads += 1;
                state = self.has_rows.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.idle_threads -= 1;
                continue;
            };
            state.row_bytes -= bytes;
            drop(state);
            let line = work(row);
            state = lock(&self.state);
            state.line_bytes += weight(&line);
            let place = position - state.taken;
            state.lines[place] = Some(line);
        }
    }
}
