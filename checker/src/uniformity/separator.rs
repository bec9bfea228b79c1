//! Making the formula that breaks uniformity short enough to read.

use uniterp_syntax::{Connective, Formula, Kind};

use super::{Claim, SEARCH_PATIENCE};
use crate::sat::Attempt;

/// How many candidates may be put to the prover.
const MOST_CANDIDATES: usize = 400;

impl Claim<'_> {
    /// Cuts `separator` down while it still follows from the formula and not from the answer.
    pub(super) fn shortened(&self, mut separator: Formula) -> Formula {
        let separates = |candidate: &Formula| {
            let from = |premise| self.attempt(premise, candidate, SEARCH_PATIENCE);
            matches!(from(self.formula), Ok(Attempt::Valid))
                && matches!(from(self.answer), Ok(Attempt::Refuted(_)))
        };
        let mut allowance = 0..MOST_CANDIDATES;
        let mut skip = 0;
        loop {
            let in_time = |_: &Formula| self.limits.check(0).is_ok();
            let mut tries = separator
                .reductions()
                .take_while(in_time)
                .enumerate()
                .skip(skip)
                .zip(&mut allowance);
            match tries.find(|((_, candidate), _)| separates(candidate)) {
                // Changes that failed before this place would mostly fail again, so go on from here.
                Some(((index, shorter), _)) => {
                    (separator, skip) = (shorter, index.saturating_sub(4))
                }
                None if skip > 0 && !allowance.is_empty() => skip = 0,
                None => return with_negations(&separator),
            }
        }
    }
}

/// Writes `a -> F` as `~a`.
fn with_negations(formula: &Formula) -> Formula {
    formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Binary(Connective::Implies, _, falsum) if *falsum.kind() == Kind::False => {
            !operands[0].clone()
        }
        _ => part.with_operands(operands),
    })
}
