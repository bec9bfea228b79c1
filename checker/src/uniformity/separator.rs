//! Confirming the formula that breaks uniformity, and making it short enough to read.

use uniterp_syntax::{Connective, Formula, Kind};

use super::{Claim, SEARCH_PATIENCE};
use crate::sat::Attempt;
use crate::{Error, Model};

/// How many candidates may be put to the prover.
const MOST_CANDIDATES: usize = 400;

impl Claim<'_> {
    /// Confirms the rest of the evidence, once the prover has found that `separator` follows from
    /// the formula: it has only kept variables, and at the root of `model` the answer holds without it.
    pub(super) fn confirm_separator(
        &self,
        separator: &Formula,
        model: &Model,
    ) -> Result<(), Error> {
        if !separator.variables_outside(&self.kept).is_empty() {
            return Err(Error::Unconfirmed("a separator has a removed variable".into()));
        }
        model.confirm(self.between(self.answer, separator), self.limits)
    }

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
                None => {
                    let neater = with_negations(&separator);
                    return if separates(&neater) { neater } else { separator };
                }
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

#[cfg(test)]
mod tests {
    use uniterp_syntax::{Logic, Quantifier};

    use super::*;
    use crate::World;
    use crate::limits::Limits;

    #[test]
    fn a_separator_needs_a_root_that_has_the_answer_and_lacks_it() {
        let parse = |text: &str| text.parse::<Formula>().unwrap();
        let q = || "q".parse().unwrap();
        let later = World { variables: [q()].into(), ..World::default() };
        let worlds = vec![World { later: [1].into(), ..World::default() }, later];
        let model = Model::new(Logic::IL, worlds).unwrap();
        let confirms = |quantifier, answer, separator| {
            let (formula, answer, limits) = (&parse("p & q"), &parse(answer), &Limits::none());
            let claim =
                Claim { logic: Logic::IL, quantifier, formula, answer, kept: vec![q()], limits };
            claim.confirm_separator(&parse(separator), &model).is_ok()
        };
        assert!(
            confirms(Quantifier::Exists, "~~q", "q") && confirms(Quantifier::Forall, "q", "~~q")
        );
        // The model refutes `q -> F`, but only at its second world.
        assert!(!confirms(Quantifier::Exists, "q", "F") && !confirms(Quantifier::Forall, "F", "q"));
        assert!(
            !confirms(Quantifier::Exists, "T", "~~q") && !confirms(Quantifier::Exists, "T", "p")
        );
    }
}
