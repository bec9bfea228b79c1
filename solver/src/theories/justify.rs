//! The axioms of a theory that something follows from.

use uniterp_checker::Decision;
use uniterp_syntax::{Formula, Theory};

use crate::justification::smallest;
use crate::settings::Tools;
use crate::{Consequence, Error, Justification};

/// A smallest part of `theory` that has `claim` as a consequence, as the whole does.
pub fn justify(tools: &Tools, theory: &Theory, claim: &Formula) -> Result<Justification, Error> {
    let part = |positions: &[usize]| {
        let (axioms, inclusions) = (&theory.axioms, &theory.inclusions);
        let mut part = Theory::new(positions.iter().filter_map(|&at| axioms.get(at)).cloned());
        let others =
            positions.iter().filter_map(|at| inclusions.get(at.checked_sub(axioms.len())?));
        part.inclusions = others.cloned().collect();
        part
    };
    let follows = |positions: &[usize]| {
        Ok(Some(matches!(tools.checker.prove_from(&part(positions), claim)?, Decision::Valid)))
    };
    let count = theory.axioms.len() + theory.inclusions.len();
    let core = smallest(count, &Vec::from_iter(0..count), &follows)?;
    let part = part(&core.positions);
    let inclusions = part.inclusions.iter().map(|pair| Consequence::inclusion(pair).to_string());
    let axioms = Vec::from_iter(part.axioms.iter().map(ToString::to_string).chain(inclusions));
    Ok(Justification { readings: axioms.clone(), axioms, smallest: core.smallest })
}
