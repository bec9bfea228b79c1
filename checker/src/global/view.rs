//! The three properties of a theory's view.

use rustc_hash::FxHashSet;
use uniterp_syntax::{Change, Formula, Name, Quantifier, Theory, Trace};

use super::consequence::{can_be_stated, countermodel, countermodels, throughout};
use super::hierarchy::Hierarchy;
use super::replay::Replay;
use super::stage::Stage;
use crate::checker::or_unknown;
use crate::limits::Limits;
use crate::{Checker, Error, Evidence, Finding, Report, certificate};

/// The claim that `view` is `theory` without some names.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct ViewClaim<'a> {
    pub theory: &'a Theory,
    /// The names that have gone.
    pub removed: &'a [Name],
    pub view: &'a Theory,
    /// The new variables that the view may have.
    pub helpers: &'a [Name],
    pub trace: &'a Trace,
    /// Why the view is known to lack consequences, if it is. Uniformity is then not examined.
    pub incomplete: Option<&'a str>,
}

impl Checker {
    /// Checks that a view has only kept names and helpers, follows from its theory for some values
    /// of the helpers, and has all its consequences in the kept names.
    #[doc(hidden)]
    pub fn check_view(&self, claim: ViewClaim) -> Result<Report, Error> {
        let limits = self.admit_theories(&[claim.theory, claim.view])?;
        let own = FxHashSet::from_iter(claim.theory.names());
        let removed = FxHashSet::from_iter(claim.removed);
        let is_kept = |name: &Name| own.contains(name) && !removed.contains(name);
        let steps = claim.trace.changes.iter().flat_map(Change::names);
        let mut new = claim.trace.meanings.iter().map(|(name, _)| name).chain(claim.helpers);
        if let Some(name) =
            steps.into_iter().find(|name| is_kept(name)).or(new.find(|name| own.contains(*name)))
        {
            return Err(Error::Unconfirmed(format!("the trace takes {name} for its own")));
        }
        let foreign = claim
            .view
            .names()
            .into_iter()
            .find(|name| !is_kept(name) && !claim.helpers.contains(name));
        let freeness = foreign
            .map_or(Finding::Proved, |variable| Finding::Wrong(Evidence::Variable { variable }));
        let hierarchies = [
            Hierarchy::new(&claim.theory.inclusions, &limits)?,
            Hierarchy::new(&claim.view.inclusions, &limits)?,
        ];
        let [before, after] = hierarchies.each_ref().map(Hierarchy::pairs);
        let gained = after.difference(&before).next().copied();
        let implication = or_unknown(self.implication(claim, gained, &limits))?;
        let has_failed =
            matches!(freeness, Finding::Wrong(_)) || matches!(implication, Finding::Wrong(_));
        let lost = (&before - &after).into_iter().find(|(sub, sup)| is_kept(sub) && is_kept(sup));
        let uniformity = match (
            claim.incomplete.or(has_failed.then_some("not examined, as another property fails")),
            lost,
        ) {
            (Some(reason), _) => Finding::Unknown { reason: reason.into() },
            (_, Some((sub, sup))) => {
                Finding::Wrong(Evidence::Inclusion { sub: sub.clone(), sup: sup.clone() })
            }
            _ if can_be_stated(self.logic) => or_unknown(self.by_certificates(claim, &limits))?,
            _ => or_unknown(
                Replay::new(claim.theory, self.seed, &limits)
                    .and_then(|replay| replay.run(&claim.trace.changes, claim.view, self.worlds)),
            )?,
        };
        Ok(Report { freeness, implication, uniformity })
    }

    /// The finding on whether the view follows from its theory. `gained` is a role inclusion that
    /// only the view has, if there is one.
    fn implication(
        &self,
        claim: ViewClaim,
        gained: Option<(&Name, &Name)>,
        limits: &Limits,
    ) -> Result<Finding, Error> {
        if let Some((sub, sup)) = gained {
            return Ok(Finding::Wrong(Evidence::Inclusion { sub: sub.clone(), sup: sup.clone() }));
        }
        let old = FxHashSet::from_iter(&claim.theory.axioms);
        let new = claim.view.axioms.iter().filter(|axiom| !old.contains(axiom)).cloned();
        let has_helper =
            |axiom: &Formula| axiom.variables().iter().any(|name| claim.helpers.contains(name));
        let (helped, plain): (Vec<Formula>, Vec<Formula>) = new.partition(has_helper);
        if let Some(countermodel) =
            countermodel(self.logic, claim.theory, &Formula::all(plain), limits)?
        {
            return Ok(Finding::Wrong(Evidence::Countermodel { countermodel }));
        }
        if !helped.is_empty() {
            let found =
                countermodels(self.logic, claim.theory, &helped, &claim.trace.meanings, limits)?;
            if let Some((axiom, _)) = helped.iter().zip(found).find(|(_, model)| model.is_some()) {
                return Err(Error::Unconfirmed(format!(
                    "{axiom} fails for what the trace says of its helpers"
                )));
            }
        }
        Ok(Finding::Proved)
    }

    /// The finding on uniformity in a logic other than K. Each step is then the removal of a
    /// quantifier, whose certificate the kernel checks.
    fn by_certificates(&self, claim: ViewClaim, limits: &Limits) -> Result<Finding, Error> {
        let mut stage = Stage::default();
        stage.apply(&Change { added: claim.theory.axioms.clone(), ..Change::default() })?;
        let follows = |axioms: &[Formula], formula: &Formula| {
            countermodel(self.logic, &Theory::new(axioms.to_vec()), formula, limits)
                .map(|model| model.is_none())
        };
        for change in &claim.trace.changes {
            stage.apply(change)?;
            let Some(certificate) = &change.certificate else {
                return Ok(Finding::Unknown {
                    reason: "a limit left a step without its certificate".into(),
                });
            };
            let question = throughout(self.logic, &change.removed)
                .quantified(Quantifier::Exists, &change.variables);
            let certified = certificate::verify(certificate, limits)?
                .map_err(|why| Error::Unconfirmed(format!("a step is rejected at {why}")))?;
            let answer = certified.answer_to(self.logic, &question).ok_or_else(|| {
                Error::Unconfirmed("a step's certificate is for another statement".into())
            })?;
            if !follows(&change.added, answer)? && !follows(&stage.axioms(), answer)? {
                return Err(Error::Unconfirmed(format!("a step of the trace loses {answer}")));
            }
        }
        for axiom in stage.change_to(claim.view).removed {
            if !follows(&claim.view.axioms, &axiom)? {
                return Ok(Finding::Wrong(Evidence::Lost { axiom }));
            }
        }
        Ok(Finding::Proved)
    }
}
