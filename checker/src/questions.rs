//! Checks for what is built on uniform interpolants. Each is decided outright.

use uniterp_syntax::{Formula, Name};

use crate::checker::freeness;
use crate::{Checker, Error, Evidence, Finding};

impl Checker {
    /// Checks that two formulas are equivalent.
    pub fn check_equivalence(&self, a: &Formula, b: &Formula) -> Result<Finding, Error> {
        let claim = a.clone().iff(b.clone());
        self.validity(&claim, &self.admit(&[&claim])?)
    }

    /// Checks that `interpolant` uses shared variables only, follows from `premise`, and implies
    /// `conclusion`. Whether it is the strongest or weakest is a matter for [`check`](Self::check).
    pub fn check_craig(
        &self,
        premise: &Formula,
        conclusion: &Formula,
        interpolant: &Formula,
    ) -> Result<Finding, Error> {
        let shared = premise.variables_outside(&premise.variables_outside(&conclusion.variables()));
        let between = premise
            .clone()
            .implies(interpolant.clone())
            .and(interpolant.clone().implies(conclusion.clone()));
        self.valid_over(interpolant, &shared, &between)
    }

    /// Checks that `fixpoint` lacks `variable` and is equivalent to `formula[fixpoint/variable]`.
    pub fn check_fixpoint(
        &self,
        variable: &Name,
        formula: &Formula,
        fixpoint: &Formula,
    ) -> Result<Finding, Error> {
        let others = formula.variables_outside(std::slice::from_ref(variable));
        self.valid_over(
            fixpoint,
            &others,
            &fixpoint.clone().iff(formula.substitute(variable, fixpoint)),
        )
    }

    /// Checks that `consequence` uses only `variables`, and follows from `theory` but not `other`.
    pub fn check_separation(
        &self,
        theory: &Formula,
        other: &Formula,
        variables: &[Name],
        consequence: &Formula,
    ) -> Result<Finding, Error> {
        let checker = self.started();
        let finding = checker.valid_over(
            consequence,
            variables,
            &theory.clone().implies(consequence.clone()),
        )?;
        if finding != Finding::Proved {
            return Ok(finding);
        }
        match checker.is_valid(&other.clone().implies(consequence.clone())) {
            Ok(false) => Ok(Finding::Proved),
            Ok(true) => Ok(Finding::Wrong(Evidence::Entailed)),
            Err(error) if error.is_limit() => Ok(Finding::Unknown { reason: error.to_string() }),
            Err(error) => Err(error),
        }
    }

    fn valid_over(
        &self,
        answer: &Formula,
        allowed: &[Name],
        claim: &Formula,
    ) -> Result<Finding, Error> {
        let limits = self.admit(&[claim])?;
        match freeness(answer, allowed) {
            Finding::Proved => self.validity(claim, &limits),
            wrong => Ok(wrong),
        }
    }
}
