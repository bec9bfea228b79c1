//! The engine's settings, and its entry points for quantifiers.

use std::str::FromStr;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use uniterp_syntax::{Deadline, Formula, Logic, Name, Quantifier, Sequent, UnknownWord};

use crate::arena::{Id, Vocabulary};
use crate::job::Job;
use crate::limits::Limits;
use crate::{Error, Explanation, Stats, fast, shrink, textbook};

/// The time limit of a new [`Engine`].
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// The memory limit of a new [`Engine`], in bytes.
pub const DEFAULT_MAX_MEMORY: u64 = 2 << 30;

/// How interpolants are computed. Both give equivalent results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// The recursion on sequents, cut short by the laws of the quantifiers.
    #[default]
    Fast,
    /// The paper's tables, rule for rule. Slow; there to be read, and to test the other.
    Textbook,
}

impl FromStr for Construction {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.to_ascii_lowercase().as_str() {
            "fast" => Ok(Self::Fast),
            "textbook" => Ok(Self::Textbook),
            _ => Err(UnknownWord::new("construction", text, "fast or textbook")),
        }
    }
}

/// A formula that the engine computed, with what is known about it.
#[derive(Clone, Debug)]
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
    pub(crate) shrink: bool,
    pub(crate) explain: Option<usize>,
    construction: Construction,
    minimal: bool,
    jobs: usize,
    timeout: Duration,
    deadline: Option<Deadline>,
    max_memory: u64,
    /// Started by the first sequent that is large enough to need it.
    pool: Arc<OnceLock<Option<rayon::ThreadPool>>>,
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
            jobs: 0,
            timeout: DEFAULT_TIMEOUT,
            deadline: None,
            max_memory: DEFAULT_MAX_MEMORY,
            pool: Arc::default(),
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

    /// Uses this many threads; 0 means one for each core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, pool: Arc::default(), ..self }
    }

    /// Gives each call this much time.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, deadline: None, ..self }
    }

    /// Gives all calls one deadline, in place of a timeout. It can be cancelled.
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Limits the bytes that a call's formulas, tables and proofs may take, as the engine counts them.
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
        let job = Job::new(self);
        let mut vocabulary = Vocabulary::default();
        let mut result = shrink::polish(&job, self.import(&job, &mut vocabulary, formula)?);
        let cut_short = job.limits.were_reached();
        let mut minimal = None;
        if self.minimal {
            let (smallest, established) = shrink::minimal(&job, result);
            (result, minimal) = (smallest, Some(established));
        }
        let mut explanation = None;
        job.record(|recorder| explanation = Some(recorder.explanation(&job, &vocabulary)));
        let formula = vocabulary.export(&job.arena, result);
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
        vocabulary.import(job, formula, &|quantifier, vars, body| {
            fast::eliminate(job, quantifier, vars, body)
        })
    }

    /// The same engine with its clock started, so that several calls share one time limit.
    pub(crate) fn started(&self) -> Self {
        self.clone().deadline(self.current_deadline())
    }

    fn current_deadline(&self) -> Deadline {
        self.deadline.clone().unwrap_or_else(|| Deadline::after(self.timeout))
    }

    pub(crate) fn start_limits(&self) -> Limits {
        Limits::new(self.current_deadline(), self.max_memory)
    }

    pub(crate) fn is_parallel(&self) -> bool {
        self.jobs != 1 && self.explain.is_none()
    }

    /// The private pool, unless the work is to stay on this thread or no thread can be started.
    pub(crate) fn pool(&self) -> Option<&rayon::ThreadPool> {
        let start = || {
            rayon::ThreadPoolBuilder::new().num_threads(self.jobs).stack_size(64 << 20).build().ok()
        };
        self.is_parallel().then(|| self.pool.get_or_init(start).as_ref())?
    }
}
