//! The engine's settings, and its entry points for quantifiers.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::{Deadline, Formula, Logic, Name, Quantifier, Sequent};

use crate::arena::{Id, Vocabulary};
use crate::job::Job;
use crate::limits::Limits;
use crate::proof::{self, Removal};
use crate::threads::{Pools, Threads};
use crate::workspace::Workspace;
use crate::{Construction, Error, Explanation, Form, Stats, fast, shrink, textbook};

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
    /// The certificate that the formula is right, if [`Engine::certify`] asked for one and the
    /// limits allowed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Arc<Certificate>>,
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
    form: Form,
    pub(crate) certify: bool,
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
            form: Form::Merged,
            certify: false,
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

    /// Chooses the shape of the answer, unless it is to be [minimal](Self::minimal).
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Form, Logic};
    /// let theory = "exists p. (~~a -> b) & (a -> p) & (p -> c)".parse()?;
    /// let answer = |form| Engine::new(Logic::K).form(form).eval(&theory).map(|a| a.formula.to_string());
    /// assert_eq!(answer(Form::Merged)?, "a -> (b & c)");
    /// assert_eq!(answer(Form::Theory)?, "(~~a -> b) & (a -> c)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Also writes [`Answer::certificate`], for the checker's kernel. The answer stays the same,
    /// unless a limit cuts its shrinking short.
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Logic};
    /// let question = "exists p. <>(p & q) & <>~p".parse()?;
    /// let certificate = Engine::new(Logic::K).certify(true).eval(&question)?.certificate.unwrap();
    /// assert_eq!((&certificate.formula, &certificate.answer), (&question, &"<>q".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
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
        if !self.certify {
            return self.compute(formula, false);
        }
        // No answer is lost for want of its certificate.
        let engine = self.started();
        if self.construction == Construction::Textbook {
            let answer = engine.compute(formula, false)?;
            let certificate = engine.certificate(formula, &answer.formula).ok().map(Arc::new);
            return Ok(Answer { certificate, ..answer });
        }
        match engine.compute(formula, true) {
            Err(Error::MemoryLimit { .. }) => engine.compute(formula, false),
            other => other,
        }
    }

    /// A certificate that `answer` is `formula` with its quantifiers removed, by way of the fast
    /// construction. It is written whether or not that is so: only the kernel can tell.
    pub fn certificate(&self, formula: &Formula, answer: &Formula) -> Result<Certificate, Error> {
        let engine =
            Self { explain: None, construction: Construction::Fast, shrink: true, ..self.clone() };
        let (job, mut vocabulary) =
            (engine.start_job().keeping_lemmas(true), Vocabulary::default());
        let removals = engine.remove_quantifiers(&job, &mut vocabulary, formula)?.1;
        let statement = Certificate::new(self.logic, formula.clone(), answer.clone());
        Ok(proof::certificate(statement, &removals, &job.lemmas, &job.space.arena, &vocabulary))
    }

    fn compute(&self, question: &Formula, certify: bool) -> Result<Answer, Error> {
        let (job, mut vocabulary) =
            (self.start_job().keeping_lemmas(certify), Vocabulary::default());
        let (raw, mut removals) = self.remove_quantifiers(&job, &mut vocabulary, question)?;
        let form = if self.minimal { Form::Merged } else { self.form };
        let (mut result, lines) = form.shape(&job.space, &mut vocabulary, question, raw);
        let cut_short = job.space.limits.have_cut_short();
        let mut minimal = None;
        if self.minimal {
            let (smallest, established) = shrink::minimal(&job.space, result);
            (result, minimal) = (smallest, Some(established));
        }
        let formula = lines.unwrap_or_else(|| vocabulary.export(&job.space.arena, result));
        let mut explanation = None;
        job.record(|recorder| explanation = Some(recorder.explanation(&job.space, &vocabulary)));
        // The kernel then has one implication less to prove.
        if let Some(outermost) = removals.last_mut().filter(|last| last.part == *question) {
            outermost.found.formula = result;
        }
        let certificate = certify.then(|| {
            let statement = Certificate::new(self.logic, question.clone(), formula.clone());
            Arc::new(proof::certificate(
                statement,
                &removals,
                &job.lemmas,
                &job.space.arena,
                &vocabulary,
            ))
        });
        Ok(Answer { formula, cut_short, minimal, stats: job.stats(), explanation, certificate })
    }

    /// Stores `formula` in the job's arena, with its quantifiers removed.
    pub(crate) fn import(
        &self,
        job: &Job,
        vocabulary: &mut Vocabulary,
        formula: &Formula,
    ) -> Result<Id, Error> {
        Ok(self.remove_quantifiers(job, vocabulary, formula)?.0)
    }

    /// Like [`import`](Self::import). If a certificate is to be written, also says what became of
    /// each run of quantifiers.
    fn remove_quantifiers(
        &self,
        job: &Job,
        vocabulary: &mut Vocabulary,
        formula: &Formula,
    ) -> Result<(Id, Vec<Removal>), Error> {
        let formula = match self.construction {
            Construction::Fast => formula,
            Construction::Textbook => &textbook::eliminate_all(job, vocabulary, formula)?,
        };
        let (arena, mut removals) = (&job.space.arena, Vec::new());
        let limits = || job.space.check_limits();
        let result =
            vocabulary.import(arena, formula, limits, &mut |part, quantifier, vars, body| {
                let found = fast::eliminate(job, quantifier, vars, body)?;
                if job.keeps_lemmas {
                    removals.push(Removal { part: part.clone(), quantifiers: vars.len(), found });
                }
                Ok(found.formula)
            })?;
        Ok((result, removals))
    }

    /// This engine with its clock started, so that several calls share one time limit.
    pub(crate) fn started(&self) -> Self {
        self.clone().deadline(self.current_deadline())
    }

    pub(crate) fn current_deadline(&self) -> Deadline {
        self.deadline.clone().unwrap_or_else(|| Deadline::after(self.timeout))
    }

    pub(crate) fn start_job(&self) -> Job {
        let limits = Limits::new(self.current_deadline(), self.max_memory);
        let threads = if self.explain.is_some() { Threads::default() } else { self.pools.lend() };
        let mut job =
            Job::new(Workspace::new(self.logic, limits, threads, self.shrink), self.explain);
        job.wants_clauses = self.form == Form::Clauses;
        job
    }
}
