//! Deciding a formula with the help of a weaker and a stronger logic, in which it can be far
//! easier.

use uniterp_syntax::{Formula, Logic};

use crate::frames::Frames;
use crate::limits::Limits;
use crate::model::Wanted;
use crate::sat::{Attempt, Prover};
use crate::{Error, Model};

/// How much work the solver may do in the first round. Each further round has twice as much.
const FIRST_PATIENCE: usize = 1_000_000;

/// A confirmed model whose root refutes `formula`, or `None` if that is a theorem. Once the logic's
/// own prover is slow, those of a weaker and a stronger logic take turns with it. A theorem of the
/// weaker one is a theorem, and a model of the stronger one is a model.
pub fn countermodel(
    logic: Logic,
    formula: &Formula,
    limits: &Limits,
) -> Result<Option<Model>, Error> {
    let Some([weaker, stronger]) = Frames::of(logic).neighbours else {
        return Prover::new(logic, limits).countermodel(formula);
    };
    let share = Limits { max_memory: limits.max_memory / 8, ..limits.clone() };
    let mut own = Prover::new(logic, limits);
    let mut others = Vec::from_iter(
        [weaker, stronger]
            .into_iter()
            .filter(|other| other.admits(formula).is_ok())
            .map(|other| (other, Prover::new(other, &share))),
    );
    let mut patience = FIRST_PATIENCE;
    loop {
        match own.attempt(formula, patience)? {
            Attempt::Valid => return Ok(None),
            Attempt::Refuted(model) => return Ok(Some(model)),
            Attempt::GaveUp => {}
        }
        for (other, mut prover) in std::mem::take(&mut others) {
            match prover.attempt(formula, patience) {
                Ok(Attempt::Valid) if other == weaker => return Ok(None),
                Ok(Attempt::Refuted(model)) if other == stronger => {
                    let model = model.into_logic(logic);
                    return model.confirm(Wanted::refuting(formula), limits).map(|()| Some(model));
                }
                Ok(Attempt::GaveUp) => others.push((other, prover)),
                Ok(_) | Err(Error::MemoryLimit { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        patience = patience.saturating_mul(2);
    }
}
