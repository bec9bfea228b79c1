//! The way in: settings, and asking.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use uniterp_engine::{Construction, Form};
use uniterp_syntax::Deadline;

use crate::answer::answer;
use crate::session::{Offer, Session, Warnings};
use crate::settings::{LAST_MOMENT, Settings, Watcher};
use crate::supervise::{Delivery, contained, supervised};
use crate::{Error, Question, Reply};

/// A question with more input than this is supervised from another thread. Even copying, printing
/// or freeing it or its answer could overrun the time limit.
const LONG_INPUT: u64 = 400;

/// Answers questions, each within the limits on its own. It can be shared between threads.
///
/// With serde it is an object with a field for each setter but `deadline` and `progress`; all are optional.
///
/// ```
/// use std::time::Duration;
/// use uniterp::{Logic, Question, Solver};
///
/// let solver = Solver::new().timeout(Duration::from_secs(5)).minimal(true);
/// let goedel = solver.ask(Question::fixpoint(Logic::GL, "p".parse()?, "~[]p"))?;
/// assert_eq!(goedel.formula(), Some(&"<>T".parse()?));
/// assert!(solver.ask(Question::prove(Logic::IL, "forall p. p | ~p"))?.is_negative());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Solver(Settings);

impl Solver {
    /// How many worlds uniformity is tested at, unless [`worlds`](Self::worlds) says otherwise.
    pub const DEFAULT_WORLDS: usize = uniterp_checker::Checker::DEFAULT_WORLDS;

    /// The time for a question, unless [`timeout`](Self::timeout) says otherwise.
    pub const DEFAULT_TIMEOUT: Duration = uniterp_engine::DEFAULT_TIMEOUT;

    /// The bytes for a question, unless [`max_memory`](Self::max_memory) says otherwise.
    pub const DEFAULT_MAX_MEMORY: u64 = uniterp_engine::DEFAULT_MAX_MEMORY;

    /// The fast construction, with shrinking and no check, on all cores, in 60 s and 2 GiB.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the construction.
    pub fn construction(self, construction: Construction) -> Self {
        Self(Settings { construction, ..self.0 })
    }

    /// Turns shrinking on or off. Without it, answers can be exponentially larger.
    pub fn shrink(self, shrink: bool) -> Self {
        Self(Settings { shrink, ..self.0 })
    }

    /// Also searches for a smallest equivalent of an answer that is a formula.
    pub fn minimal(self, minimal: bool) -> Self {
        Self(Settings { minimal, ..self.0 })
    }

    /// Chooses whether an answer that is a formula is merged, or reads like a theory.
    pub fn form(self, form: Form) -> Self {
        Self(Settings { form, ..self.0 })
    }

    /// Records this many entries of the recursion behind an answer that is a formula.
    pub fn explain(self, entries: Option<usize>) -> Self {
        Self(Settings { explain: entries, ..self.0 })
    }

    /// Has the independent checker examine all that the engine contributes to an answer.
    pub fn check(self, check: bool) -> Self {
        Self(Settings { check, ..self.0 })
    }

    /// Whether the check of a strongest or weakest Craig interpolant also examines that it is the
    /// strongest or weakest, which takes far longer than the rest. It does by default.
    pub fn check_extremes(self, check_extremes: bool) -> Self {
        Self(Settings { check_extremes, ..self.0 })
    }

    /// Tests uniformity at up to this many worlds, if a limit keeps it from being decided.
    pub fn worlds(self, worlds: usize) -> Self {
        Self(Settings { worlds, ..self.0 })
    }

    /// Chooses other worlds for testing uniformity. The same seed always chooses the same.
    pub fn seed(self, seed: u64) -> Self {
        Self(Settings { seed, ..self.0 })
    }

    /// Whether `invalid` and `satisfiable` come with a small model. They do by default.
    pub fn models(self, models: bool) -> Self {
        Self(Settings { models, ..self.0 })
    }

    /// Whether a formula that is computed, a `valid` and an `unsatisfiable` come with a
    /// [`Reply::certificate`], which [`Question::verify`] checks once it is written as JSON.
    ///
    /// ```
    /// # use uniterp::{Logic, Outcome, Question, Solver};
    /// let reply = Solver::new().certificate(true).ask(Question::eval(Logic::GL, "forall p. []p"))?;
    /// let json = serde_json::to_string(&reply.certificate.unwrap()?)?;
    /// let verified = Solver::new().ask(Question::verify(json))?;
    /// let Outcome::Accepted { answer, .. } = verified.outcome else { unreachable!() };
    /// assert_eq!(answer, Some("[]F".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn certificate(self, certificate: bool) -> Self {
        Self(Settings { certificate, ..self.0 })
    }

    /// Whether a certificate carries the proofs of its side conditions, so that it is checked with no
    /// prover. That goes for [`Reply::certificate`], and for one that is verified and handed back with
    /// [`proof`](Self::proof).
    ///
    /// ```
    /// # use uniterp::{Logic, Question, Solver};
    /// let solver = Solver::new().certificate(true).standalone(true);
    /// let certificate = solver.ask(Question::prove(Logic::IL, "~~(p | ~p)"))?.certificate.unwrap()?;
    /// assert!(certificate.to_rocq()?.contains("Theorem certified : valid IL"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn standalone(self, standalone: bool) -> Self {
        Self(Settings { standalone, ..self.0 })
    }

    /// Whether a uniform interpolant or an evaluated formula also comes as [`Reply::cnf`]. The logic
    /// must be classical, and the question without boxes.
    ///
    /// ```
    /// # use uniterp::{Logic, Question, Solver};
    /// let reply = Solver::new().cnf(true).ask(Question::eval(Logic::CPC, "exists x2. (x1 -> x2) & (x2 -> x3)"))?;
    /// assert_eq!(reply.cnf.unwrap().to_string(), "p cnf 3 1\nc p show 1 3 0\n-1 3 0");
    /// # Ok::<(), uniterp::Error>(())
    /// ```
    pub fn cnf(self, cnf: bool) -> Self {
        Self(Settings { cnf, ..self.0 })
    }

    /// Whether `valid` and `unsatisfiable` come with a derivation, and an accepted certificate or
    /// derivation is handed back.
    pub fn proof(self, proof: bool) -> Self {
        Self(Settings { proof, ..self.0 })
    }

    /// Makes the first warning an error. One about the input comes before anything is computed.
    pub fn strict(self, strict: bool) -> Self {
        Self(Settings { strict, ..self.0 })
    }

    /// Whether a name that is listed for a view or a comparison, and that the axioms lack, is a
    /// [warning](crate::Warning::UnknownNames) and not an error.
    pub fn ignore_unknown(self, ignore_unknown: bool) -> Self {
        Self(Settings { ignore_unknown, ..self.0 })
    }

    /// Whether [`ignore_unknown`](Self::ignore_unknown) is on.
    #[doc(hidden)]
    pub fn ignores_unknown(&self) -> bool {
        self.0.ignore_unknown
    }

    /// Whether what follows from axioms comes with a smallest set of them that it follows from. That goes
    /// for `valid` and `unsatisfiable`, and for each finding of a comparison.
    ///
    /// ```
    /// # use uniterp::{Logic, Question, Solver};
    /// let question = Question::prove_from(Logic::K, "a -> b, b -> c, c -> d, a -> c", "a -> d");
    /// let justification = Solver::new().justify(true).ask(question)?.justification.unwrap();
    /// assert_eq!(justification.axioms, ["c -> d", "a -> c"]);
    /// # Ok::<(), uniterp::Error>(())
    /// ```
    pub fn justify(self, justify: bool) -> Self {
        Self(Settings { justify, ..self.0 })
    }

    /// Uses this many threads for each question; 0 means one for each core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self(Settings { jobs, ..self.0 })
    }

    /// Gives each question this much time, from reading to checking.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self(Settings { timeout, deadline: None, ..self.0 })
    }

    /// Gives all questions one deadline, in place of a timeout. It can be cancelled.
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self(Settings { deadline: Some(deadline), ..self.0 })
    }

    /// Limits the bytes that the engine or the checker may take for a question, as they count them.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self(Settings { max_memory: bytes, ..self.0 })
    }

    /// Has `watch` told, before each step of forgetting, how far that has come.
    pub fn progress(
        self,
        watch: impl Fn(uniterp_engine::Progress) + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self(Settings { progress: Some(Watcher(Arc::new(watch))), ..self.0 })
    }

    /// Answers `question`.
    ///
    /// A panic becomes an error. A limit that is reached only during shrinking, the search for a
    /// derivation or the check leaves a reply that says so. A step that overruns the time limit is
    /// not waited for, and ends on a thread of its own.
    pub fn ask(&self, question: Question) -> Result<Reply, Error> {
        self.ask_with(question, Reply::clone)
    }

    /// Like [`ask`](Self::ask), but gives what `present` makes of the reply. That is done within
    /// the time limit, which matters when a formula of megabytes is to be printed.
    ///
    /// ```
    /// # use uniterp::{Logic, Question, Solver};
    /// let question = Question::eval(Logic::K, "exists p. <>(p & q)");
    /// let text = Solver::new().ask_with(question, |reply| reply.formula().map(ToString::to_string))?;
    /// assert_eq!(text.as_deref(), Some("<>q"));
    /// # Ok::<(), uniterp::Error>(())
    /// ```
    pub fn ask_with<T: Send + 'static>(
        &self,
        question: Question,
        present: impl Fn(&Reply) -> T + Send + Sync + 'static,
    ) -> Result<T, Error> {
        // A thread costs as much as a small question does.
        let may_overrun = question.length() > LONG_INPUT || !self.0.shrink || self.0.proof;
        self.run(question, present, may_overrun.then_some(|_: &T| ()))
    }

    /// Like [`ask_with`](Self::ask_with), but shows `watch` the answer before its derivation is
    /// sought or its check begins.
    pub fn ask_watching<T: Send + 'static>(
        &self,
        question: Question,
        present: impl Fn(&Reply) -> T + Send + Sync + 'static,
        watch: impl FnMut(&T),
    ) -> Result<T, Error> {
        self.run(question, present, Some(watch))
    }

    /// The deadline of a question that is asked now.
    #[doc(hidden)]
    pub fn current_deadline(&self) -> Deadline {
        self.0.current_deadline()
    }

    /// This solver with one deadline for all that follows. Its clock starts now, unless it has been
    /// started.
    #[doc(hidden)]
    pub fn started(&self) -> Self {
        self.clone().deadline(self.0.current_deadline())
    }

    /// This solver with the deadline of `other`, if that has one.
    #[doc(hidden)]
    pub fn on_clock_of(self, other: &Self) -> Self {
        Self(Settings { deadline: other.0.deadline.clone().or(self.0.deadline), ..self.0 })
    }

    #[cfg(feature = "ontology")]
    pub(crate) fn settings(&self) -> &Settings {
        &self.0
    }

    /// Answers `question`. With a `watch`, the work is done on another thread and supervised from
    /// this one.
    fn run<T: Send + 'static>(
        &self,
        question: Question,
        present: impl Fn(&Reply) -> T + Send + Sync + 'static,
        watch: Option<impl FnMut(&T)>,
    ) -> Result<T, Error> {
        let deadline = self.0.current_deadline();
        let patience = deadline.remaining().map_or(Duration::MAX, |time| patience(time, &question));
        let Solver(settings) = self.clone().deadline(deadline);
        let warnings = Arc::new(Warnings::default());
        let (found, watched) = (warnings.clone(), watch.is_some());
        let work = move |hand_on: &dyn Fn(Delivery<T>)| {
            let offer: Offer = &|reply| hand_on(Delivery::SoFar(present(reply)));
            let mut session = Session::new(&settings, &found, watched.then_some(offer));
            let reply = answer(&mut session, &question);
            hand_on(Delivery::Done(reply.as_ref().map(&present).map_err(Error::clone)));
        };
        let result = match watch {
            Some(watch) => supervised(patience, work, watch),
            None => contained(work),
        };
        result.map_err(|error| Error { warnings: warnings.list().clone(), ..error })
    }
}

/// How long to wait for the answer to a `question` that has this much `time`. A little is added for
/// handing in a result whose shrinking was cut short, and more for writing a view.
fn patience(time: Duration, question: &Question) -> Duration {
    let writing =
        if matches!(question, Question::Forget { .. }) { 2 * LAST_MOMENT } else { Duration::ZERO };
    time.saturating_add(time / 16 + writing + Duration::from_millis(20))
}
