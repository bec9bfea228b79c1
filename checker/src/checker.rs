//! The checker's settings, and its entry points for validity and the three properties.

use std::time::Duration;

use rustc_hash::FxHashSet;
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::{Deadline, Formula, Kind, Logic, Name, Quantifier, Sequent, Theory};

use crate::frames::Frames;
use crate::limits::Limits;
use crate::model::Wanted;
use crate::neighbours::countermodel;
use crate::uniformity::Claim;
use crate::{
    Certified, Derivation, Error, Evidence, Finding, Model, Rejection, Report, certificate,
    derivation,
};

pub(crate) const REDUCTION_EFFORT: u64 = 30_000_000;

/// Whether a formula is a theorem.
#[derive(Clone, Debug, PartialEq)]
pub enum Decision {
    /// The formula is a theorem.
    Valid,
    /// The formula fails at the first world of this model, as an evaluator that shares nothing with
    /// the prover has confirmed.
    Invalid(Model),
}

/// Decides formulas and checks interpolants in one logic. Limits apply to each call on its own.
///
/// ```
/// use uniterp_checker::{Checker, Decision};
/// use uniterp_syntax::Logic;
///
/// let four = "[]p -> [][]p".parse()?;
/// assert_eq!(Checker::new(Logic::GL).prove(&four)?, Decision::Valid);
/// let Decision::Invalid(model) = Checker::new(Logic::K).prove(&four)? else { unreachable!() };
/// assert_eq!(model.worlds().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    pub(crate) logic: Logic,
    timeout: Duration,
    deadline: Option<Deadline>,
    max_memory: u64,
    pub(crate) worlds: usize,
    pub(crate) seed: u64,
}

impl Checker {
    /// How many worlds uniformity is tested at, unless [`worlds`](Self::worlds) says otherwise.
    pub const DEFAULT_WORLDS: usize = 120;

    /// An attempt at proving uniformity leaves `1 / SPARED` of its time for testing it.
    pub const SPARED: u32 = 4;

    /// A checker with 60 seconds and 2 GiB for each call.
    pub fn new(logic: Logic) -> Self {
        let (timeout, worlds) = (Duration::from_secs(60), Self::DEFAULT_WORLDS);
        Self { logic, timeout, deadline: None, max_memory: 2 << 30, worlds, seed: 0 }
    }

    /// Gives each call this much time.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, deadline: None, ..self }
    }

    /// Gives all calls one deadline, in place of a timeout. It can be cancelled.
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Limits the bytes that a proof search may take, as the checker estimates them.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Tests uniformity at up to this many worlds, where it cannot be proved.
    pub fn worlds(self, worlds: usize) -> Self {
        Self { worlds, ..self }
    }

    /// Chooses other worlds for testing uniformity. The same seed always chooses the same.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether `formula` is a theorem. A "no" has been confirmed on a countermodel.
    pub fn is_valid(&self, formula: &Formula) -> Result<bool, Error> {
        let limits = self.admit(&[formula])?;
        Ok(countermodel(self.logic, formula, &limits)?.is_none())
    }

    /// Like [`is_valid`](Self::is_valid), but returns the countermodel, reduced to few worlds.
    pub fn prove(&self, formula: &Formula) -> Result<Decision, Error> {
        let limits = self.admit(&[formula])?;
        Ok(match countermodel(self.logic, formula, &limits)? {
            None => Decision::Valid,
            Some(model) => Decision::Invalid(model.reduced(
                Wanted::refuting(formula),
                REDUCTION_EFFORT,
                &limits,
            )),
        })
    }

    /// A small model whose first world satisfies `formula`, or `None` if there is none. An
    /// evaluator that shares nothing with the prover has confirmed it.
    ///
    /// ```
    /// # use uniterp_checker::Checker;
    /// # use uniterp_syntax::Logic;
    /// let endless = "<>T & []<>T".parse()?;
    /// assert!(Checker::new(Logic::K).satisfy(&endless)?.is_some());
    /// assert!(Checker::new(Logic::GL).satisfy(&endless)?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn satisfy(&self, formula: &Formula) -> Result<Option<Model>, Error> {
        let limits = self.admit(&[formula])?;
        let denial = formula.clone().implies(Formula::constant(false));
        let Some(model) = countermodel(self.logic, &denial, &limits)? else {
            return Ok(None);
        };
        let wanted = Wanted { holds: Some(formula), fails: None, theory: None };
        model.confirm(wanted, &limits)?;
        Ok(Some(model.reduced(wanted, REDUCTION_EFFORT, &limits)))
    }

    /// Searches the paper's sequent calculus. A derivation that is returned has passed the kernel;
    /// `None` means that there is none.
    pub fn derive(&self, formula: &Formula) -> Result<Option<Derivation>, Error> {
        self.admits_derivations()?;
        derivation::search(self.logic, formula, &self.admit(&[formula])?)
    }

    /// Checks that there is a calculus for [`derive`](Self::derive) to search.
    pub fn admits_derivations(&self) -> Result<(), Error> {
        Frames::of(self.logic).calculus.map(drop).ok_or(Error::NoCalculus(self.logic))
    }

    /// Has the kernel check `certificate`, in the logic that it names. The outer error is a limit,
    /// which says nothing about the certificate.
    ///
    /// ```
    /// # use uniterp_checker::Checker;
    /// # use uniterp_syntax::{Logic, certificate::Certificate};
    /// let unfounded = Certificate::new(Logic::K, "exists p. p & q".parse()?, "q".parse()?);
    /// let rejection = Checker::new(Logic::K).verify(&unfounded)?.unwrap_err();
    /// assert_eq!(rejection.to_string(), "the statement: it has a quantifier that no earlier block removes");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn verify(&self, certificate: &Certificate) -> Result<Result<Certified, Rejection>, Error> {
        certificate::verify(certificate, &self.admit(&[])?)
    }

    /// `certificate` with proofs of its side conditions, so that [`verify`](Self::verify) needs no
    /// prover. This vouches for nothing: one that was false is still rejected.
    ///
    /// ```
    /// # use uniterp_checker::Checker;
    /// # use uniterp_syntax::{Logic, certificate::Certificate};
    /// let loeb = Certificate::new(Logic::GL, "[]([]p -> p) -> []p".parse()?, "T".parse()?);
    /// let checker = Checker::new(Logic::GL);
    /// let standalone = checker.with_proofs(&loeb)?;
    /// assert!(standalone.proofs.is_some() && checker.verify(&standalone)?.is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_proofs(&self, certificate: &Certificate) -> Result<Certificate, Error> {
        let proofs = certificate::write_proofs(certificate, &self.admit(&[])?)?;
        let mut standalone = certificate.clone();
        standalone.proofs = Some(proofs);
        Ok(standalone)
    }

    /// Checks that `answer` is `formula` with `variables` removed by `quantifier`.
    /// Reaching a limit is no error here: it makes a finding [`Finding::Unknown`].
    ///
    /// Uniformity is often only tested. [`check_against`](Self::check_against) decides it.
    pub fn check(
        &self,
        quantifier: Quantifier,
        variables: &[Name],
        formula: &Formula,
        answer: &Formula,
    ) -> Result<Report, Error> {
        self.check_against(quantifier, variables, formula, answer, || None)
    }

    /// Like [`check`](Self::check), but decides uniformity by comparing `answer` with a `certified`
    /// one to the same question. That is asked for only if the other two properties do not fail.
    /// If there is none, or the comparison reaches a limit, uniformity is tested.
    pub fn check_against(
        &self,
        quantifier: Quantifier,
        variables: &[Name],
        formula: &Formula,
        answer: &Formula,
        certified: impl FnOnce() -> Option<Certified>,
    ) -> Result<Report, Error> {
        let limits = self.admit(&[formula, answer])?;
        let kept = formula.variables_outside(variables);
        let freeness = freeness(answer, &kept);
        let claim = Claim { logic: self.logic, quantifier, formula, answer, kept, limits: &limits };
        let implication =
            self.validity(&claim.oriented(formula.clone(), answer.clone()), &limits)?;
        if matches!(freeness, Finding::Wrong(_)) || matches!(implication, Finding::Wrong(_)) {
            let reason = "not examined, as another property fails".into();
            return Ok(Report { freeness, implication, uniformity: Finding::Unknown { reason } });
        }
        let compared = certified().and_then(|certified| {
            let question = formula.clone().quantified(quantifier, variables);
            let limits = &Limits { deadline: limits.deadline.sparing(Self::SPARED), ..limits };
            let interpolant = certified.answer_to(self.logic, &question)?;
            Some(Claim { limits, kept: claim.kept.clone(), ..claim }.compared_with(interpolant))
        });
        let uniformity = match compared {
            Some(Err(error)) if !error.is_limit() => return Err(error),
            Some(Ok(finding)) => finding,
            _ => or_unknown(claim.uniformity(self.worlds, self.seed))?,
        };
        Ok(Report { freeness, implication, uniformity })
    }

    /// Checks `e` and `a` as the `E(Γ)` and `A(Γ ⇒ Δ)` of the paper's Definition 2, and returns a
    /// report for each. Its conditions say that `e` is `∃ ⋀Γ` and that `e → a` is `∀ (⋀Γ → ⋁Δ)`.
    pub fn check_sequent(
        &self,
        variables: &[Name],
        sequent: &Sequent,
        e: &Formula,
        a: &Formula,
    ) -> Result<[Report; 2], Error> {
        let checker = self.started();
        Ok([
            checker.check(Quantifier::Exists, variables, &sequent.context(), e)?,
            checker.check(
                Quantifier::Forall,
                variables,
                &sequent.to_formula(),
                &e.clone().implies(a.clone()),
            )?,
        ])
    }

    /// The finding on whether `formula` is valid, with a countermodel if it is not.
    pub(crate) fn validity(&self, formula: &Formula, limits: &Limits) -> Result<Finding, Error> {
        let refutation = countermodel(self.logic, formula, limits);
        or_unknown(refutation.map(|model| match model {
            None => Finding::Proved,
            Some(model) => Finding::Wrong(Evidence::Countermodel {
                countermodel: model.reduced(Wanted::refuting(formula), REDUCTION_EFFORT, limits),
            }),
        }))
    }

    /// This checker with its clock started, so that several calls share one time limit.
    pub(crate) fn started(&self) -> Self {
        self.clone().deadline(self.current_deadline())
    }

    fn current_deadline(&self) -> Deadline {
        self.deadline.clone().unwrap_or_else(|| Deadline::after(self.timeout))
    }

    /// Starts the limits of a call, if `formulas` are in the logic's language.
    pub(crate) fn admit(&self, formulas: &[&Formula]) -> Result<Limits, Error> {
        let limits = Limits { deadline: self.current_deadline(), max_memory: self.max_memory };
        for formula in formulas {
            formula.try_fold(|part, _| match part.kind() {
                Kind::Modal(_, agent, _) => Ok(self.logic.admits_box(agent)?),
                Kind::Quantified(..) => Err(Error::Quantified),
                _ => Ok(()),
            })?;
        }
        Ok(limits)
    }

    /// Like [`admit`](Self::admit), for `theories`. Their role inclusions need a logic with agents.
    pub(crate) fn admit_theories(&self, theories: &[&Theory]) -> Result<Limits, Error> {
        for (agent, _) in theories.iter().flat_map(|theory| &theory.inclusions) {
            self.logic.admits_box(&Some(agent.clone()))?;
        }
        self.admit(&Vec::from_iter(theories.iter().flat_map(|theory| &theory.axioms)))
    }
}

/// The finding on whether `answer` has only `allowed` variables.
pub(crate) fn freeness(answer: &Formula, allowed: &[Name]) -> Finding {
    let allowed: FxHashSet<&Name> = allowed.iter().collect();
    match answer.variables().into_iter().find(|name| !allowed.contains(name)) {
        Some(variable) => Finding::Wrong(Evidence::Variable { variable }),
        None => Finding::Proved,
    }
}

pub(crate) fn or_unknown(finding: Result<Finding, Error>) -> Result<Finding, Error> {
    match finding {
        Err(error) if error.is_limit() => Ok(Finding::Unknown { reason: error.to_string() }),
        other => other,
    }
}
