//! What follows from axioms that hold at every world.

use uniterp_syntax::{Formula, Logic, Meaning, Name, Theory};

use super::axioms::{Axioms, Values};
use super::hierarchy::Hierarchy;
use super::tableau::Tableau;
use crate::frames::Frames;
use crate::limits::Limits;
use crate::model::Wanted;
use crate::sat::Prover;
use crate::terms::Lit;
use crate::{Error, Model};

/// Whether in `logic` one formula can say that axioms hold at a world and at all that it reaches.
pub fn can_be_stated(logic: Logic) -> bool {
    let frames = Frames::of(logic);
    frames.transitive || frames.clustered || logic.admits_box(&None).is_err()
}

/// The formula which says that the `axioms` hold at a world and at all that it reaches, where that
/// [`can_be_stated`].
pub fn throughout(logic: Logic, axioms: &[Formula]) -> Formula {
    let all = Formula::all(axioms.iter().cloned());
    let needs_box = !Frames::of(logic).ordered && logic.admits_box(&None).is_ok();
    if needs_box { all.clone().and(all.boxed()) } else { all }
}

/// For each of the `claims`, a model of `theory` whose first world refutes it, if there is one. New
/// variables are read by their `meanings`. If there are none, each model has been confirmed by the
/// evaluator.
pub fn countermodels(
    logic: Logic,
    theory: &Theory,
    claims: &[Formula],
    meanings: &[(Name, Meaning)],
    limits: &Limits,
) -> Result<Vec<Option<Model>>, Error> {
    let found: Vec<Option<Model>> = if can_be_stated(logic) {
        let premise = throughout(logic, &theory.axioms);
        let refute = |claim: &Formula| {
            Prover::new(logic, limits).countermodel(&premise.clone().implies(claim.clone()))
        };
        claims.iter().map(refute).collect::<Result<_, _>>()?
    } else if Frames::of(logic).have_cycles() {
        return Err(Error::NoGlobalAxioms(logic));
    } else {
        by_tableau(theory, claims, meanings, limits)?
    };
    for (claim, model) in claims.iter().zip(&found).filter(|_| meanings.is_empty()) {
        let wanted = Wanted { theory: Some(theory), ..Wanted::refuting(claim) };
        model.iter().try_for_each(|model| model.confirm(wanted, limits))?;
    }
    Ok(found)
}

/// Like [`countermodels`], for one `claim` without new variables.
pub fn countermodel(
    logic: Logic,
    theory: &Theory,
    claim: &Formula,
    limits: &Limits,
) -> Result<Option<Model>, Error> {
    Ok(countermodels(logic, theory, std::slice::from_ref(claim), &[], limits)?.pop().flatten())
}

fn by_tableau(
    theory: &Theory,
    claims: &[Formula],
    meanings: &[(Name, Meaning)],
    limits: &Limits,
) -> Result<Vec<Option<Model>>, Error> {
    let (mut axioms, mut values) =
        (Axioms::new(Hierarchy::new(&theory.inclusions, limits)?), Values::default());
    for axiom in &theory.axioms {
        let lit = axioms.read(axiom, &mut values, limits)?;
        axioms.add(lit);
    }
    let mut marks = Vec::new();
    for (name, meaning) in meanings {
        match meaning {
            Meaning::ReachedBy(agent) => {
                marks.push((axioms.terms.variable(name), Some(agent.clone())))
            }
            Meaning::Formula(formula) => {
                let value = axioms.read(formula, &mut values, limits)?;
                values.variables.insert(name.clone(), value);
            }
        }
    }
    let claims: Vec<Lit> = claims
        .iter()
        .map(|claim| axioms.read(claim, &mut values, limits))
        .collect::<Result<_, _>>()?;
    let mut tableau = Tableau::new(&axioms, &marks, limits);
    claims.into_iter().map(|claim| tableau.countermodel(claim)).collect()
}
