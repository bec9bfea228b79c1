//! One property being tested on one case, and the steps that properties share.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use uniterp_checker::{Certified, Checker, Finding, Verdict};
use uniterp_engine::Engine;
use uniterp_syntax::Formula;
use uniterp_syntax::certificate::Certificate;

use crate::{Case, NoAnswer, Problem, Subject};

pub type Outcome = Result<(), NoAnswer>;

/// What the trials of one case noticed along the way.
#[derive(Default)]
pub struct Notes {
    pub verdict: Option<Verdict>,
    pub non_trivial: bool,
    pub rules: BTreeMap<&'static str, u64>,
    pub forgeries: BTreeMap<&'static str, u64>,
}

/// One property being tested on one case.
pub struct Trial<'a> {
    pub case: &'a Case,
    pub subject: &'a dyn Subject,
    pub timeout: Duration,
    pub worlds: usize,
    pub notes: &'a mut Notes,
}

impl Trial<'_> {
    pub fn engine(&self) -> Engine {
        Engine::new(self.case.problem.logic).jobs(1).timeout(self.timeout)
    }

    pub fn checker(&self) -> Checker {
        Checker::new(self.case.problem.logic).timeout(self.timeout).worlds(self.worlds)
    }

    pub fn ask(&self, problem: &Problem) -> Result<Formula, NoAnswer> {
        Ok(self.subject.interpolate(problem, self.timeout)?.formula)
    }

    pub fn count(&mut self, rules: &BTreeMap<&'static str, u64>) {
        rules.iter().for_each(|(rule, count)| *self.notes.rules.entry(rule).or_default() += count);
    }

    pub fn equivalent(&self, what: &str, a: &Formula, b: &Formula) -> Outcome {
        let same = a == b || self.checker().is_valid(&a.clone().iff(b.clone()))?;
        require(same, || format!("{what}: {a} is not equivalent to {b}"))
    }

    /// Has the kernel check one of the engine's certificates. It must not reject it.
    pub fn verify(&self, certificate: &Certificate) -> Result<Certified, NoAnswer> {
        self.checker().verify(certificate)?.map_err(|rejection| {
            let Certificate { formula, answer, .. } = certificate;
            NoAnswer::Fault(format!(
                "the certificate that {formula} is {answer} is rejected at {rejection}"
            ))
        })
    }

    /// Has the checker judge `answer`, and returns its verdict unless that is `wrong`. The answer is
    /// compared with a certified one, and tested at worlds too, as a cross-check of the kernel.
    pub fn judge(&self, problem: &Problem, answer: &Formula) -> Result<Verdict, NoAnswer> {
        let Problem { quantifier, variables, formula, .. } = problem;
        let certificate = certificate(&self.engine(), &problem.question());
        let certified = match certificate.and_then(|certificate| self.verify(&certificate)) {
            Err(NoAnswer::Limit) => None,
            other => Some(other?),
        };
        let is_certified = certified.is_some();
        let report =
            self.checker().check_against(*quantifier, variables, formula, answer, || certified)?;
        require(report.verdict() != Verdict::Wrong, || {
            format!("the answer {answer} is wrong\n{report}")
        })?;
        if is_certified {
            let tested = self.checker().check(*quantifier, variables, formula, answer)?;
            require(tested.verdict() != Verdict::Wrong, || {
                format!(
                    "the answer {answer} is certified, but testing at worlds refutes it\n{tested}"
                )
            })?;
        }
        Ok(report.verdict())
    }

    pub fn confirm(&self, problem: &Problem, answer: &Formula) -> Outcome {
        if self.judge(problem, answer)? == Verdict::Unknown { Err(NoAnswer::Limit) } else { Ok(()) }
    }
}

pub fn certificate(engine: &Engine, question: &Formula) -> Result<Certificate, NoAnswer> {
    let answer = engine.clone().certify(true).eval(question)?;
    answer.certificate.map(Arc::unwrap_or_clone).ok_or(NoAnswer::Limit)
}

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(NoAnswer::Fault(fault())) }
}

pub fn require_proved(what: &str, answer: &Formula, finding: Finding) -> Outcome {
    match finding.verdict() {
        Verdict::Unknown => Err(NoAnswer::Limit),
        verdict => {
            require(verdict == Verdict::Proved, || format!("the {what} {answer} is {finding}"))
        }
    }
}
