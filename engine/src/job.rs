//! What one computation shares between its threads: arena, memo table, limits and counters.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use uniterp_syntax::Logic;

use crate::arena::{Arena, ConcurrentMap, Id, Ids, Var, concurrent_map};
use crate::explain::Recorder;
use crate::limits::{Limits, with_stack};
use crate::stats::{Rule, Stats};
use crate::{Engine, Error, shrink};

/// Sequents smaller than this are not worth handing to another thread.
const PARALLEL_SIZE: u64 = 24;

/// The function whose value a memo entry holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Task {
    /// `∃p ⋀Γ`. In GL, `right` holds the boxes whose own entry is still being computed.
    Exists,
    /// `∀p (⋀Γ → φ)`.
    Forall,
    /// The paper's E, A and N, on sequents in [`Job::verbatim`].
    PaperE,
    PaperA,
    PaperN,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub task: Task,
    pub left: Ids,
    pub right: Ids,
}

pub struct Job<'a> {
    pub engine: &'a Engine,
    pub arena: Arena,
    pub limits: Limits,
    /// Shrinking is a function of the formula alone, so its results can be reused.
    pub shrunk: ConcurrentMap<Id, Id>,
    pub recorder: Option<Mutex<Recorder>>,
    verbatim: OnceLock<Arena>,
    memo: ConcurrentMap<Entry, Id>,
    memo_bytes: AtomicUsize,
    hits: AtomicU64,
    fired: [AtomicU64; Rule::TABLE.len()],
}

impl<'a> Job<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        let parallel = engine.is_parallel();
        Self {
            engine,
            arena: Arena::new(engine.logic, parallel),
            limits: engine.start_limits(),
            shrunk: concurrent_map(parallel),
            recorder: engine.explain.map(|steps| Mutex::new(Recorder::new(steps))),
            verbatim: OnceLock::new(),
            memo: concurrent_map(parallel),
            memo_bytes: AtomicUsize::new(0),
            hits: AtomicU64::new(0),
            fired: std::array::from_fn(|_| AtomicU64::new(0)),
        }
    }

    /// The textbook construction's sequents, in the paper's language and not normalised.
    pub fn verbatim(&self) -> &Arena {
        self.verbatim.get_or_init(|| Arena::new(Logic::ISL, self.engine.is_parallel()))
    }

    pub fn check_limits(&self) -> Result<(), Error> {
        self.check_limits_with(0)
    }

    /// Checks the limits, counting `extra` bytes that the caller holds for the moment.
    pub fn check_limits_with(&self, extra: usize) -> Result<(), Error> {
        let verbatim = self.verbatim.get().map_or(0, Arena::bytes);
        self.limits.check(self.arena.bytes() + verbatim + self.memo_bytes.load(Relaxed) + extra)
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
        self.check_limits()?;
        self.record(|recorder| recorder.enter(&entry));
        let value = shrink::step(self, with_stack(compute)?);
        self.record(|recorder| recorder.leave(value));
        let bytes = 3 * size_of::<Entry>() + 4 * (entry.left.len() + entry.right.len());
        self.memo_bytes.fetch_add(bytes, Relaxed);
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

    /// Computes the branches of a sequent of this `size`, in parallel if that pays.
    pub fn branches<T: Sync, R: Send>(
        &self,
        size: u64,
        branches: &[T],
        compute: impl Fn(&T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let worthwhile = branches.len() > 1 && size >= PARALLEL_SIZE;
        match worthwhile.then(|| self.engine.pool()).flatten() {
            Some(pool) => pool.install(|| branches.par_iter().map(&compute).collect()),
            None => branches.iter().map(compute).collect(),
        }
    }

    /// Does two pieces of work, side by side if there are threads for it.
    pub fn both<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self.engine.pool() {
            Some(pool) => pool.join(a, b),
            None => (a(), b()),
        }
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
            nodes: self.arena.node_count() as u64,
            memo_entries: self.memo.len() as u64,
            memo_hits: self.hits.load(Relaxed),
            rules: counts.filter(|(_, count)| *count > 0).collect(),
        }
    }
}
