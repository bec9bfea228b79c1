//! One computation's memo table and counters, on top of its workspace.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::arena::{ConcurrentMap, Id, Var, concurrent_map};
use crate::entry::Entry;
use crate::limits::with_stack;
use crate::recorder::Recorder;
use crate::stats::{Rule, Stats};
use crate::workspace::Workspace;
use crate::{Error, shrink};

/// What an entry takes while it is computed: its stack, and the copies made of each of its members.
const OPEN_ENTRY_BYTES: usize = 3000;
const OPEN_MEMBER_BYTES: usize = 24;

pub struct Job {
    pub space: Workspace,
    recorder: Option<Mutex<Recorder>>,
    memo: ConcurrentMap<Entry, Id>,
    hits: AtomicU64,
    fired: [AtomicU64; Rule::TABLE.len()],
}

impl Job {
    /// A job that records its first `explained` entries, if any are asked for.
    pub fn new(space: Workspace, explained: Option<usize>) -> Self {
        Self {
            recorder: explained.map(|steps| Mutex::new(Recorder::new(steps))),
            memo: concurrent_map(space.threads.are_several()),
            space,
            hits: AtomicU64::new(0),
            fired: std::array::from_fn(|_| AtomicU64::new(0)),
        }
    }

    /// The value of `entry`, computed and shrunk on first use.
    pub fn memoised(
        &self,
        entry: Entry,
        compute: impl FnOnce() -> Result<Id, Error>,
    ) -> Result<Id, Error> {
        // The guard must be gone before recursing: holding it across a join would deadlock.
        let known = self.memo.get(&entry).map(|value| *value);
        if let Some(value) = known {
            self.hits.fetch_add(1, Relaxed);
            self.record(|recorder| recorder.reuse(&entry));
            return Ok(value);
        }
        self.space.check_limits()?;
        self.record(|recorder| recorder.enter(&entry));
        let members = entry.left.len() + entry.right.len();
        let open = self.space.limits.hold(OPEN_ENTRY_BYTES + OPEN_MEMBER_BYTES * members);
        let value = shrink::step(&self.space, with_stack(compute)?);
        drop(open);
        self.record(|recorder| recorder.leave(value));
        self.space.limits.charge(3 * size_of::<Entry>() + 4 * members);
        self.memo.insert(entry, value);
        Ok(value)
    }

    /// Computes an entry from which the parts without the pivot, `free`, are first moved out.
    /// Only what remains is memoised, but an explanation must show the whole.
    pub fn moving_out(
        &self,
        free: Id,
        entry: impl Fn() -> Entry,
        compute: impl FnOnce() -> Result<Id, Error>,
    ) -> Result<Id, Error> {
        if free == Id::TRUE {
            return compute();
        }
        self.record(|recorder| recorder.enter(&entry()));
        self.fire(Rule::MoveOut);
        let value = compute()?;
        self.record(|recorder| recorder.leave(value));
        Ok(value)
    }

    pub fn fire(&self, rule: Rule) {
        self.fired[rule as usize].fetch_add(1, Relaxed);
        self.record(|recorder| recorder.fire(rule));
    }

    /// Tells an explanation which variable the pivot stands for from now on.
    pub fn pivot_is(&self, var: Var) {
        self.record(|recorder| recorder.pivot = var);
    }

    pub fn record(&self, note: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &self.recorder {
            note(&mut recorder.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    pub fn stats(&self) -> Stats {
        let counts = Rule::TABLE.iter().zip(&self.fired).map(|(rule, n)| (rule.0, n.load(Relaxed)));
        Stats {
            nodes: self.space.arena.node_count() as u64,
            memo_entries: self.memo.len() as u64,
            memo_hits: self.hits.load(Relaxed),
            rules: counts.filter(|(_, count)| *count > 0).collect(),
        }
    }
}
