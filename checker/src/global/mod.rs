//! Theories whose axioms hold at every world: what follows from them, and checks of their views.

mod axioms;
mod branch;
mod chains;
mod consequence;
mod counterpart;
mod hierarchy;
mod propositional;
mod replay;
mod stage;
mod tableau;
mod view;

use hierarchy::Hierarchy;
use rustc_hash::FxHashSet;
use uniterp_syntax::{Formula, Modality, Name, Theory};
pub use view::ViewClaim;

use crate::checker::REDUCTION_EFFORT;
use crate::limits::Limits;
use crate::model::Wanted;
use crate::{Checker, Decision, Error, Evidence, Finding, Model};
pub(crate) use chains::without_chains;
pub(crate) use consequence::countermodel;
use consequence::countermodels;

impl Checker {
    /// Whether `formula` is true at every world of every model of `theory`. In K a countermodel may
    /// have cycles.
    ///
    /// ```
    /// # use uniterp_checker::{Checker, Decision};
    /// # use uniterp_syntax::{Logic, Theory};
    /// let (checker, theory) = (Checker::new(Logic::K), Theory::new(["a -> <>a".parse()?]));
    /// assert_eq!(checker.prove_from(&theory, &"a -> <><><>T".parse()?)?, Decision::Valid);
    /// let Decision::Invalid(model) = checker.prove_from(&theory, &"~a".parse()?)? else { unreachable!() };
    /// assert_eq!(model.to_string(), "w0: {a}  sees w0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove_from(&self, theory: &Theory, formula: &Formula) -> Result<Decision, Error> {
        let wanted = Wanted { theory: Some(theory), ..Wanted::refuting(formula) };
        Ok(self.small_model(theory, formula, wanted)?.map_or(Decision::Valid, Decision::Invalid))
    }

    /// A small model of `theory` whose first world satisfies `formula`; `None` if there is none.
    pub fn satisfy_with(&self, theory: &Theory, formula: &Formula) -> Result<Option<Model>, Error> {
        let wanted = Wanted { holds: Some(formula), fails: None, theory: Some(theory) };
        self.small_model(theory, &formula.clone().implies(Formula::constant(false)), wanted)
    }

    /// For each of the `formulas`, whether it follows from `theory`. Each "no" has been confirmed on
    /// a countermodel.
    pub fn follow_from(&self, theory: &Theory, formulas: &[Formula]) -> Result<Vec<bool>, Error> {
        let limits = self.admit_theories(&[theory, &Theory::new(formulas.to_vec())])?;
        let found = countermodels(self.logic, theory, formulas, &[], &limits)?;
        Ok(found.iter().map(Option::is_none).collect())
    }

    /// An axiom or inclusion of `claims` that does not follow from `theory`, if there is one.
    pub fn first_lacking(
        &self,
        theory: &Theory,
        claims: &Theory,
    ) -> Result<Option<Evidence>, Error> {
        let limits = self.admit_theories(&[theory, claims])?;
        let mut inclusions =
            claims.inclusions.iter().zip(self.inclusions_follow(theory, claims, &limits)?);
        if let Some(((sub, sup), _)) = inclusions.find(|(_, follows)| !follows) {
            return Ok(Some(Evidence::Inclusion { sub: sub.clone(), sup: sup.clone() }));
        }
        let all = Formula::all(claims.axioms.iter().cloned());
        let model = countermodel(self.logic, theory, &all, &limits)?;
        Ok(model.map(|countermodel| Evidence::Countermodel { countermodel }))
    }

    /// Checks that each axiom and inclusion of `changes` has only `kept` names, and follows from
    /// `theory` but not from `other`.
    pub fn check_changes(
        &self,
        theory: &Theory,
        other: &Theory,
        kept: &[Name],
        changes: &Theory,
    ) -> Result<Finding, Error> {
        let (checker, kept) = (self.started(), FxHashSet::from_iter(kept));
        if let Some(variable) = changes.names().into_iter().find(|name| !kept.contains(name)) {
            return Ok(Finding::Wrong(Evidence::Variable { variable }));
        }
        if let Some(evidence) = checker.first_lacking(theory, changes)? {
            return Ok(Finding::Wrong(evidence));
        }
        let limits = checker.admit_theories(&[other])?;
        let is_shared = checker.inclusions_follow(other, changes, &limits)?.contains(&true)
            || checker.follow_from(other, &changes.axioms)?.contains(&true);
        Ok(if is_shared { Finding::Wrong(Evidence::Entailed) } else { Finding::Proved })
    }

    /// For each inclusion of `claims`, whether it follows from `theory`. An agent without edges lies
    /// within every other.
    fn inclusions_follow(
        &self,
        theory: &Theory,
        claims: &Theory,
        limits: &Limits,
    ) -> Result<Vec<bool>, Error> {
        let hierarchy = Hierarchy::new(&theory.inclusions, limits)?;
        let unstated = claims.inclusions.iter().filter(|pair| !hierarchy.has(pair));
        let no_edges = |(sub, _): &(Name, Name)| {
            Formula::constant(false).modal(Modality::Box, Some(sub.clone()))
        };
        let mut with_edge = match &Vec::from_iter(unstated.map(no_edges))[..] {
            [] => Vec::new().into_iter(),
            claims => countermodels(self.logic, theory, claims, &[], limits)?.into_iter(),
        };
        Ok(claims
            .inclusions
            .iter()
            .map(|pair| hierarchy.has(pair) || with_edge.next().flatten().is_none())
            .collect())
    }

    fn small_model(
        &self,
        theory: &Theory,
        refuted: &Formula,
        wanted: Wanted,
    ) -> Result<Option<Model>, Error> {
        let claim = Theory::new([refuted.clone()]);
        let limits = self.admit_theories(&[theory, &claim])?;
        let Some(model) = countermodel(self.logic, theory, refuted, &limits)? else {
            return Ok(None);
        };
        model.confirm(wanted, &limits)?;
        Ok(Some(model.reduced(wanted, REDUCTION_EFFORT, &limits)))
    }
}
