//! Threads that turn items into lines, which come out in the items' order. Memory is bounded if
//! whoever puts items in also takes lines out whenever the pool is full.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use uniterp::front::lock::lock;

use crate::interrupt::thread;

/// Enough small items that no thread runs dry while lines are taken.
const WAITING_ITEMS: usize = 1024;
/// For the items that wait, and again for the lines that wait behind a slow item.
const WAITING_BYTES: usize = 16 << 20;
/// A wake-up for each line would cost as much as a small item does, so the taker looks this often.
const GLANCE: Duration = Duration::from_millis(5);

pub struct Pool<T>(Arc<Shared<T>>);

struct Shared<T> {
    state: Mutex<State<T>>,
    has_items: Condvar,
    ran_dry: Condvar,
}

struct State<T> {
    /// Each with its position and its bytes.
    items: VecDeque<(usize, T, usize)>,
    item_bytes: usize,
    /// A place for each item from position `taken` on.
    lines: VecDeque<Option<String>>,
    line_bytes: usize,
    taken: usize,
    idle_threads: usize,
    is_closed: bool,
}

fn weight(line: &String) -> usize {
    line.capacity() + size_of::<String>()
}

impl<T: Send + 'static> Pool<T> {
    pub fn new(
        threads: usize,
        work: impl Fn(T) -> String + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let (items, item_bytes, lines, line_bytes, taken, idle_threads, is_closed) =
            Default::default();
        let state = Mutex::new(State {
            items,
            item_bytes,
            lines,
            line_bytes,
            taken,
            idle_threads,
            is_closed,
        });
        let pool =
            Self(Arc::new(Shared { state, has_items: Condvar::new(), ran_dry: Condvar::new() }));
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
}

impl<T> Pool<T> {
    pub fn put(&self, item: T, bytes: usize) {
        let mut state = lock(&self.0.state);
        let position = state.taken + state.lines.len();
        state.items.push_back((position, item, bytes));
        state.lines.push_back(None);
        state.item_bytes += bytes;
        if state.idle_threads > 0 {
            self.0.has_items.notify_one();
        }
    }

    /// The next lines that are ready, perhaps none. `None` says to wait and ask again: the pool is
    /// full, or it is to be `drained` and is not empty.
    pub fn take(&self, drained: bool) -> Option<Vec<String>> {
        let mut state = lock(&self.0.state);
        let ready =
            state.lines.iter().take(WAITING_ITEMS).take_while(|line| line.is_some()).count();
        let lines = Vec::from_iter(state.lines.drain(..ready).flatten());
        state.line_bytes -= lines.iter().map(weight).sum::<usize>();
        state.taken += ready;
        let is_full = state.items.len() >= WAITING_ITEMS
            || state.item_bytes.max(state.line_bytes) > WAITING_BYTES;
        let must_wait = ready == 0 && !state.lines.is_empty() && (drained || is_full);
        (!must_wait).then_some(lines)
    }

    /// Waits a moment, or until a thread has run out of items.
    pub fn wait(&self) {
        drop(self.0.ran_dry.wait_timeout(lock(&self.0.state), GLANCE));
    }

    /// Each thread ends after the item that it has.
    pub fn close(&self) {
        let mut state = lock(&self.0.state);
        state.is_closed = true;
        state.items.clear();
        self.0.has_items.notify_all();
    }
}

impl<T> Drop for Pool<T> {
    fn drop(&mut self) {
        self.close();
    }
}

impl<T> Shared<T> {
    fn serve(&self, work: &dyn Fn(T) -> String) {
        let mut state = lock(&self.state);
        while !state.is_closed {
            let Some((position, item, bytes)) = state.items.pop_front() else {
                self.ran_dry.notify_one();
                state.idle_threads += 1;
                state = self.has_items.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.idle_threads -= 1;
                continue;
            };
            state.item_bytes -= bytes;
            drop(state);
            let line = work(item);
            state = lock(&self.state);
            state.line_bytes += weight(&line);
            let place = position - state.taken;
            state.lines[place] = Some(line);
        }
    }
}
