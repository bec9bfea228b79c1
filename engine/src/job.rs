//! One computation's memo table and counters, on top of its workspace.

use std::sync::atomic::{AtomicI64, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use uniterp_syntax::Quantifier;

use crate::arena::{ConcurrentMap, Id, Ids, Var, concurrent_map};
use crate::entry::{Entry, Task};
use crate::frames::Frames;
use crate::limits::with_stack;
use crate::proof::{Found, Lemma, LemmaId, Lemmas, Reason, Side};
use crate::recorder::Recorder;
use crate::stats::{ConstructionRule, Stats};
use crate::workspace::Workspace;
use crate::{Error, shrink};

/// The bytes that an entry takes while it is being computed: its stack, and the copies made of each
/// of its members.
const OPEN_ENTRY_BYTES: usize = 3000;
const OPEN_MEMBER_BYTES: usize = 24;
/// In the fast construction, an entry of fewer symbols than this is left to be shrunk with the
/// entries above it.
const UNSHRUNK_SIZE: u64 = 30;
/// Shrinking an entry of more symbols than this takes no longer.
const MOST_ENTRY_WORK: u64 = 5000;
/// The bytes that a lemma takes, and each of its premises, here and then in the certificate.
const LEMMA_BYTES: usize = 400;
const PREMISE_BYTES: usize = 40;

pub struct Job {
    pub space: Workspace,
    /// Whether a certificate is to be written. If not, there are no lemmas.
    pub keeps_lemmas: bool,
    /// Whether the answer is to be written as clauses.
    pub wants_clauses: bool,
    pub lemmas: Lemmas,
    recorder: Option<Mutex<Recorder>>,
    memo: ConcurrentMap<Entry, Found>,
    /// The greatest number of selectors that one removal has used.
    selectors: AtomicUsize,
    /// The greatest number of rigid variables that one removal has used.
    rigid: AtomicUsize,
    /// The greatest number of events that one theory has had.
    events: AtomicUsize,
    /// How many more symbols the present [`trial`](Self::trial) may work on.
    allowance: AtomicI64,
    hits: AtomicU64,
    fired: [AtomicU64; ConstructionRule::TABLE.len()],
}

impl Job {
    /// A job that records its first `explained` entries, if any are asked for.
    pub fn new(space: Workspace, explained: Option<usize>) -> Self {
        Self {
            keeps_lemmas: false,
            wants_clauses: false,
            lemmas: Lemmas::default(),
            recorder: explained.map(|steps| Mutex::new(Recorder::new(steps))),
            memo: concurrent_map(space.threads.are_several()),
            space,
            selectors: AtomicUsize::new(0),
            rigid: AtomicUsize::new(0),
            events: AtomicUsize::new(0),
            allowance: AtomicI64::new(i64::MAX),
            hits: AtomicU64::new(0),
            fired: std::array::from_fn(|_| AtomicU64::new(0)),
        }
    }

    pub fn keeping_lemmas(self, keeps_lemmas: bool) -> Self {
        Self { keeps_lemmas, ..self }
    }

    /// The value of an entry of the textbook construction, computed and shrunk on first use.
    pub fn memoised(
        &self,
        entry: Entry,
        compute: impl FnOnce() -> Result<Id, Error>,
    ) -> Result<Id, Error> {
        Ok(self.memoised_with_lemma(entry, || compute().map(Found::unexplained))?.formula)
    }

    /// The value of an entry of the fast construction with its lemma, computed and shrunk on first
    /// use.
    pub fn memoised_with_lemma(
        &self,
        entry: Entry,
        compute: impl FnOnce() -> Result<Found, Error>,
    ) -> Result<Found, Error> {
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
        let raw = with_stack(compute)?;
        // In KT the entries are K's. Most of their length is `a ∧ □a` for `□a`, which K cannot shorten,
        // and which goes once they are KT's again.
        let Frames { reflexive, clustered, .. } = self.space.arena.frames;
        let can_wait = matches!(entry.task, Task::Exists | Task::Forall)
            && (self.space.arena.size(raw.formula) <= UNSHRUNK_SIZE || reflexive && !clustered);
        let formula = if can_wait { raw.formula } else { shrink::step(&self.space, raw.formula) };
        let quantifier =
            if entry.task == Task::Forall { Quantifier::Forall } else { Quantifier::Exists };
        let lemma = self.lemma(|| {
            let (given, goal) = (Side::of(quantifier, formula), self.lemmas.get(raw.lemma).goal);
            Lemma { given, goal, by: Reason::cases([&raw]) }
        });
        let value = Found { formula, lemma };
        drop(open);
        self.record(|recorder| recorder.leave(formula));
        self.space.limits.charge(3 * size_of::<Entry>() + 4 * members);
        // Two threads may compute one entry. It counts once, so a trial's outcome does not depend on them.
        if self.memo.insert(entry, value).is_none() {
            self.spend(self.space.arena.size(raw.formula).min(MOST_ENTRY_WORK))?;
        }
        Ok(value)
    }

    /// Counts the shrinking of so many `symbols` against a trial. The error ends the trial, unless the
    /// time is too short to begin another.
    pub fn spend(&self, symbols: u64) -> Result<(), Error> {
        let symbols = symbols.min(u32::MAX.into()) as i64;
        let is_over = self.allowance.fetch_sub(symbols, Relaxed) < symbols;
        if is_over && !self.space.limits.must_hurry() { Err(Error::Timeout) } else { Ok(()) }
    }

    /// The result of `compute`, unless it has to shrink more than so many `symbols`.
    pub fn trial<T>(
        &self,
        symbols: u64,
        compute: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let mut recorded = None;
        self.record(|recorder| recorded = Some(recorder.clone()));
        self.allowance.store(symbols.try_into().unwrap_or(i64::MAX), Relaxed);
        let result = compute();
        let is_over = self.allowance.swap(i64::MAX, Relaxed) < 0;
        if !is_over || result.is_ok() || self.space.limits.were_reached() {
            return result.map(Some);
        }
        // Which entries were finished depends on how threads were scheduled.
        self.memo.clear();
        self.record(|recorder| *recorder = recorded.expect("there is a recorder"));
        Ok(None)
    }

    /// Computes an entry from which the parts without the pivot, `free`, are first moved out.
    /// Only what remains is memoised, but an explanation must show the whole.
    pub fn moving_out(
        &self,
        free: Id,
        entry: impl Fn() -> Entry,
        compute: impl FnOnce() -> Result<Found, Error>,
    ) -> Result<Found, Error> {
        if free == Id::TRUE {
            return compute();
        }
        self.unmemoised(ConstructionRule::MoveOut, entry, compute)
    }

    /// Applies a `rule` to a whole formula. The result is not memoised, but an explanation shows it.
    pub fn explained(
        &self,
        rule: ConstructionRule,
        quantifier: Quantifier,
        formula: Id,
        compute: impl FnOnce() -> Result<Found, Error>,
    ) -> Result<Found, Error> {
        let arena = &self.space.arena;
        let entry = || match (quantifier, arena.as_implication(formula)) {
            (Quantifier::Exists, _) => {
                Entry { task: Task::Exists, left: arena.conjuncts(formula), right: Ids::new() }
            }
            (Quantifier::Forall, (context, goal)) => Entry {
                task: Task::Forall,
                left: arena.conjuncts(context),
                right: Ids::from_slice(&[goal]),
            },
        };
        self.unmemoised(rule, entry, compute)
    }

    fn unmemoised(
        &self,
        rule: ConstructionRule,
        entry: impl Fn() -> Entry,
        compute: impl FnOnce() -> Result<Found, Error>,
    ) -> Result<Found, Error> {
        self.record(|recorder| recorder.enter(&entry()));
        self.fire(rule);
        let value = compute()?;
        self.record(|recorder| recorder.leave(value.formula));
        Ok(value)
    }

    /// Keeps a lemma, if a certificate is to be written.
    #[inline]
    pub fn lemma(&self, lemma: impl FnOnce() -> Lemma) -> LemmaId {
        if self.keeps_lemmas { self.keep(lemma()) } else { LemmaId::default() }
    }

    #[cold]
    fn keep(&self, lemma: Lemma) -> LemmaId {
        self.space.limits.charge(LEMMA_BYTES + PREMISE_BYTES * lemma.by.premise_count());
        self.lemmas.add(lemma)
    }

    /// The result that `formula` is the interpolant of `body` under `quantifier`. `by` says why it
    /// is uniform, and is called only for a certificate.
    #[inline]
    pub fn found(
        &self,
        quantifier: Quantifier,
        body: Id,
        formula: Id,
        by: impl FnOnce() -> Reason,
    ) -> Found {
        #[cfg(test)]
        let formula = crate::fault::planted(&self.space.arena, quantifier, formula);
        let side = |formula| Side::of(quantifier, formula);
        Found {
            formula,
            lemma: self.lemma(|| Lemma { given: side(formula), goal: side(body), by: by() }),
        }
    }

    /// A formula without the pivot is its own interpolant.
    pub fn unchanged(&self, quantifier: Quantifier, formula: Id) -> Found {
        self.found(quantifier, formula, formula, || Reason::EVIDENT)
    }

    pub fn uses_selectors(&self, count: usize) {
        self.selectors.fetch_max(count, Relaxed);
    }

    /// `vars` and all selectors that have been used so far. A lemma about `vars` may have changed
    /// those too.
    pub fn with_selectors(&self, vars: &[Var]) -> Vec<Var> {
        let selectors = (0..self.selectors.load(Relaxed)).map(Var::selector);
        if self.keeps_lemmas { vars.iter().copied().chain(selectors).collect() } else { Vec::new() }
    }

    pub fn uses_rigid(&self, count: usize) {
        self.rigid.fetch_max(count, Relaxed);
    }

    /// Like [`with_selectors`](Self::with_selectors), with the rigid variables too.
    pub fn with_helpers(&self, vars: &[Var]) -> Vec<Var> {
        let rigid = (0..self.rigid.load(Relaxed)).map(Var::rigid).take_while(|_| self.keeps_lemmas);
        self.with_selectors(vars).into_iter().chain(rigid).collect()
    }

    pub fn uses_events(&self, count: usize) {
        self.events.fetch_max(count, Relaxed);
    }

    /// Like [`with_helpers`](Self::with_helpers), with the events too, which outlast single removals.
    pub fn with_events(&self, vars: &[Var]) -> Vec<Var> {
        let events =
            (0..self.events.load(Relaxed)).map(Var::event).take_while(|_| self.keeps_lemmas);
        self.with_helpers(vars).into_iter().chain(events).collect()
    }

    pub fn fire(&self, rule: ConstructionRule) {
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
        let counts = ConstructionRule::TABLE
            .iter()
            .zip(&self.fired)
            .map(|(rule, n)| (rule.0, n.load(Relaxed)));
        Stats {
            nodes: self.space.arena.node_count() as u64,
            memo_entries: self.memo.len() as u64,
            memo_hits: self.hits.load(Relaxed),
            rules: counts.filter(|(_, count)| *count > 0).collect(),
        }
    }
}
