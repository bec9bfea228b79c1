//! Checking the clauses that are written for a formula.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Formula;
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::problems::{Cnf, dimacs_variable};

use crate::{Checker, Error, Evidence, Finding};

impl Checker {
    /// Checks that `cnf` has the models of `formula` on its shown variables, and that these determine
    /// all others. So it also has as many models.
    pub fn check_clauses(&self, formula: &Formula, cnf: &Cnf) -> Result<Finding, Error> {
        let written = match read(cnf) {
            Ok(written) => written,
            Err(number) => {
                let variable = dimacs_variable(number.try_into().unwrap_or(u32::MAX));
                return Ok(Finding::Wrong(Evidence::Variable { variable }));
            }
        };
        // The kernel takes a long equivalence clause by clause, but gives no countermodel.
        match self.verify(&Certificate::new(self.logic, formula.clone(), written.clone())) {
            Ok(Ok(_)) => Ok(Finding::Proved),
            Err(error) if error.is_limit() => Ok(Finding::Unknown { reason: error.to_string() }),
            _ => self.check_equivalence(formula, &written),
        }
    }
}

/// The formula that `cnf` is, with each auxiliary variable replaced by the conjunction that it is
/// defined to be. The error is the number of one that has no such definition by lower variables.
fn read(cnf: &Cnf) -> Result<Formula, i64> {
    let mut values = FxHashMap::from_iter(
        cnf.variables().map(|(name, number)| (number, Formula::var(name.clone()))),
    );
    let literal = |values: &FxHashMap<i64, Formula>, literal: i64| {
        let value = values.get(&literal.abs()).cloned().ok_or(literal.abs())?;
        Ok::<_, i64>(if literal < 0 { !value } else { value })
    };
    let mut by_highest: BTreeMap<i64, Vec<&[i64]>> = BTreeMap::new();
    for clause in cnf.clauses() {
        let highest = clause.iter().map(|literal| literal.abs()).max().unwrap_or(0);
        by_highest.entry(highest).or_default().push(clause);
    }
    let mut conjuncts = Vec::new();
    for (highest, mut clauses) in by_highest {
        if highest > 0 && !values.contains_key(&highest) {
            let inputs = take_definition(highest, &mut clauses).ok_or(highest)?;
            let inputs = inputs.into_iter().map(|input| literal(&values, input));
            values.insert(highest, Formula::all(inputs.collect::<Result<Vec<_>, _>>()?));
        }
        for clause in clauses {
            let disjuncts = clause.iter().map(|&one| literal(&values, one));
            conjuncts.push(Formula::any(disjuncts.collect::<Result<Vec<_>, _>>()?));
        }
    }
    Ok(Formula::all(conjuncts))
}

/// Takes out the `clauses` which say that `gate` is true just if some inputs are, and gives those.
fn take_definition(gate: i64, clauses: &mut Vec<&[i64]>) -> Option<Vec<i64>> {
    let implied_by_gate = |clause: &[i64]| match *clause {
        [input, negated] | [negated, input] if negated == -gate => Some(input),
        _ => None,
    };
    let implied = FxHashSet::from_iter(clauses.iter().filter_map(|clause| implied_by_gate(clause)));
    let inputs =
        |clause: &[i64]| Vec::from_iter(clause.iter().filter(|&&it| it != gate).map(|it| -it));
    let defines = |clause: &&[i64]| {
        clause.len() > 1
            && clause.contains(&gate)
            && inputs(clause).iter().all(|it| implied.contains(it))
    };
    let inputs = inputs(clauses.remove(clauses.iter().position(defines)?));
    let defining = FxHashSet::from_iter(&inputs);
    clauses.retain(|clause| implied_by_gate(clause).is_none_or(|input| !defining.contains(&input)));
    Some(inputs)
}

#[cfg(test)]
mod tests {
    use uniterp_syntax::Logic;

    use super::*;
    use crate::Verdict;

    fn verdict(clauses: &[&[i64]]) -> Verdict {
        let mut cnf = Cnf::showing(&[1, 2, 3].map(dimacs_variable), &Default::default());
        cnf.add_variable();
        clauses.iter().for_each(|clause| cnf.add_clause(clause.to_vec()));
        let formula = "(x1 & x2) | x3".parse().unwrap();
        Checker::new(Logic::CPC).check_clauses(&formula, &cnf).unwrap().verdict()
    }

    #[test]
    fn clauses_must_have_the_same_models_and_as_many() {
        assert_eq!(verdict(&[&[1, 3], &[2, 3]]), Verdict::Proved);
        assert_eq!(verdict(&[&[1, -4], &[2, -4], &[-1, -2, 4], &[3, 4]]), Verdict::Proved);
        for wrong in [
            &[&[1, 3][..]][..],
            &[&[1, 3], &[2, 3], &[-1, 2]],
            // Half a definition gives the right projection, but more models.
            &[&[1, -4], &[2, -4], &[3, 4]],
            &[&[1, -4], &[2, -4], &[-1, -2, 4], &[3, 4], &[3, -4]],
            &[&[1, 3], &[2, 3], &[4, 5]],
        ] {
            assert_eq!(verdict(wrong), Verdict::Wrong, "{wrong:?}");
        }
    }
}
