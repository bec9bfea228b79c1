//! The engine's settings, and its entry points for quantifiers.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Deadline, Formula, Logic, Name, Quantifier, Sequent};

use crate::arena::{Id, Vocabulary};
use crate::job::Job;
use crate::limits::Limits;
use crate::threads::{Pools, Threads};
use crate::workspace::Workspace;
use crate::{Construction, Error, Explanation, Stats, fast, shrink, textbook};

/// The time limit of a new [`Engine`].
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// The memory limit of a new [`Engine`], in bytes.
pub const DEFAULT_MAX_MEMORY: u64 = 2 << 30;

/// A formula that the engine computed, with what is known about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The result, free of quantifiers.
    pub formula: Formula,
    /// A limit was reached while shrinking: the formula is right, but larger than it could be.
    pub cut_short: bool,
    /// With [`Engine::minimal`], whether no equivalent formula is smaller; `Some(false)` if the
    /// search ran out of budget.
    pub minimal: Option<bool>,
    /// How much work it took.
    pub stats: Stats,
    /// The recursion, if [`Engine::explain`] asked for it.
    pub explanation: Option<Explanation>,
}

/// Computes uniform interpolants in one logic. Limits apply to each call on its own.
///
/// A result depends on the question and the settings alone, not on the number of threads.
///
/// ```
/// use std::time::Duration;
/// use uniterp_engine::{Engine, Logic};
///
/// let engine = Engine::new(Logic::K).jobs(1).timeout(Duration::from_secs(5));
/// let answer = engine.eval(&"forall p. []p -> [][]p".parse()?)?;
/// assert_eq!(answer.formula.to_string(), "[][]F");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine {
    pub(crate) logic: Logic,
    shrink: bool,
    explain: Option<usize>,
    construction: Construction,
    minimal: bool,
    pools: Pools,
    timeout: Duration,
    deadline: Option<Deadline>,
    max_memory: u64,
}

impl Engine {
    /// An engine with the fast construction, shrinking, all cores and the default limits.
    pub fn new(logic: Logic) -> Self {
        Self {
            logic,
            shrink: true,
            explain: None,
            construction: Construction::Fast,
            minimal: false,
            pools: Pools::new(0),
            timeout: DEFAULT_TIMEOUT,
            deadline: None,
            max_memory: DEFAULT_MAX_MEMORY,
        }
    }

    /// Chooses the construction.
    pub fn construction(self, construction: Construction) -> Self {
        Self { construction, ..self }
    }

    /// Turns shrinking on or off. Without it, answers can be exponentially larger.
    pub fn shrink(self, shrink: bool) -> Self {
        Self { shrink, ..self }
    }

    /// Also searches for a smallest equivalent formula; see [`Answer::minimal`].
    pub fn minimal(self, minimal: bool) -> Self {
        Self { minimal, ..self }
    }

    /// Records the first `entries` memo entries in [`Answer::explanation`], on one thread.
    pub fn explain(self, entries: usize) -> Self {
        Self { explain: Some(entries), ..self }
    }

    /// Uses this many threads for each call; 0 means one for each core.
    ///
    /// A call from inside a rayon pool, as under `par_iter`, stays on the thread that made it.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { pools: Pools::new(jobs), ..self }
    }

    /// Gives each call this much time.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, deadline: None, ..self }
    }

    /// Gives all calls one deadline, in place of a timeout. It can be cancelled.
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Limits the bytes that a call's formulas, tables, proofs and stack may take, as the engine counts them.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// The strongest consequence of `formula` without `variables`.
    pub fn exists(&self, variables: &[Name], formula: &Formula) -> Result<Answer, Error> {
        self.eval(&formula.clone().quantified(Quantifier::Exists, variables))
    }

    /// The weakest formula without `variables` that implies `formula`.
    pub fn forall(&self, variables: &[Name], formula: &Formula) -> Result<Answer, Error> {
        self.eval(&formula.clone().quantified(Quantifier::Forall, variables))
    }

    /// The interpolant of a sequent: `∃ ⋀Γ` (the right side plays no part) or `∀ (⋀Γ → ⋁Δ)`.
    /// These serve as the paper's `E(Γ)` and `A(Γ ⇒ Δ)`.
    pub fn sequent(
        &self,
        quantifier: Quantifier,
        variables: &[Name],
        sequent: &Sequent,
    ) -> Result<Answer, Error> {
        match quantifier {
            Quantifier::Exists => self.exists(variables, &sequent.context()),
            Quantifier::Forall => self.forall(variables, &sequent.to_formula()),
        }
    }

    /// Removes all quantifiers from `formula`, innermost first, and simplifies it.
    pub fn eval(&self, formula: &Formula) -> Result<Answer, Error> {
        let job = self.start_job();
        let mut vocabulary = Vocabulary::default();
        let mut result = shrink::polish(&job.space, self.import(&job, &mut vocabulary, formula)?);
        let cut_short = job.space.limits.were_reached();
        let mut minimal = None;
        if self.minimal {
            let (smallest, established) = shrink::minimal(&job.space, result);
            (result, minimal) = (smallest, Some(established));
        }
        let mut explanation = None;
        job.record(|recorder| explanation = Some(recorder.explanation(&job.space, &vocabulary)));
        let formula = vocabulary.export(&job.space.arena, result);
        Ok(Answer { formula, cut_short, minimal, stats: job.stats(), explanation })
    }

    /// Stores `formula` in the job's arena, with its quantifiers removed.
    pub(crate) fn import(
        &self,
        job: &Job,
        vocabulary: &mut Vocabulary,
        formula: &Formula,
    ) -> Result<Id, Error> {
        let formula = match self.construction {
            Construction::Fast => formula,
            Construction::Textbook => &textbook::eliminate_all(job, vocabulary, formula)?,
        };
        vocabulary.import(
            &job.space.arena,
            formula,
            || job.space.check_limits(),
            &|quantifier, vars, body| fast::eliminate(job, quantifier, vars, body),
        )
    }

    /// The same engine with its clock started, so that several calls share one time limit.
    pub(crate) fn started(&self) -> Self {
        self.clone().deadline(self.current_deadline())
    }

    fn current_deadline(&self) -> Deadline {
        self.deadline.clone().unwrap_or_else(|| Deadline::after(self.timeout))
    }

    pub(crate) fn start_job(&self) -> Job {
        let limits = Limits::new(self.current_deadline(), self.max_memory);
        let threads = if self.explain.is_some() { Threads::default() } else { self.pools.lend() };
        Job::new(Workspace::new(self.logic, limits, threads, self.shrink), self.explain)
    }
}
