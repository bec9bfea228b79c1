//! Laws between logics.

use uniterp_checker::Checker;
use uniterp_engine::Engine;
use uniterp_syntax::Logic::{self, CPC, GL, IL, ISL, K, K45, KD, KD45, KM, KT, S5};
use uniterp_syntax::{Connective, Formula, Kind, Modality, Quantifier};

use super::agreement::SLOW_METHOD_MEMORY;
use super::trial::{Outcome, Trial, require};
use crate::subject::solve;
use crate::{Case, NoAnswer, Problem};

/// Only formulas of up to this size are translated, as GL's recursion is exponential on the
/// translation of a longer one.
const MOST_TRANSLATED: u64 = 16;

/// Each logic beside one that has all its theorems, and whether interpolants stay the same there.
/// They do if no variant leaves the stronger logic's frames.
const EXTENSIONS: [(Logic, Logic, bool); 12] = [
    (CPC, K, true),
    (CPC, S5, true),
    (K, KD, true),
    (K, K45, false),
    (KD, KT, false),
    (KD, KD45, false),
    (KT, S5, false),
    (K45, KD45, true),
    (KD45, S5, false),
    (IL, CPC, false),
    (IL, KM, false),
    (ISL, KM, false),
];

/// The pairs of [`EXTENSIONS`] that `logic` is in.
pub fn extensions(logic: Logic) -> Vec<(Logic, Logic, bool)> {
    EXTENSIONS
        .into_iter()
        .filter(|(weaker, stronger, _)| [*weaker, *stronger].contains(&logic))
        .collect()
}

fn is_valid_in(trial: &Trial, logic: Logic, formula: &Formula) -> Result<bool, NoAnswer> {
    Ok(Checker::new(logic).timeout(trial.timeout).is_valid(formula)?)
}

/// Tests that the weaker logic's answer holds its implication in the stronger logic, and that the
/// stronger one's own answer is at least as good there.
pub fn extension(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    for (weaker, stronger, stays) in extensions(problem.logic) {
        if weaker.admits(&problem.formula).and(stronger.admits(&problem.formula)).is_err() {
            continue;
        }
        let ask = |logic| trial.ask(&Problem { logic, ..problem.clone() });
        let (old, new) = (ask(weaker)?, ask(stronger)?);
        let oriented = |a: &Formula, b: &Formula| match problem.quantifier {
            Quantifier::Exists => a.clone().implies(b.clone()),
            Quantifier::Forall => b.clone().implies(a.clone()),
        };
        let mut laws = vec![oriented(&problem.formula, &old), oriented(&new, &old)];
        laws.extend(stays.then(|| oriented(&old, &new)));
        for law in laws {
            require(is_valid_in(trial, stronger, &law)?, || {
                format!(
                    "{weaker} gives {old} and {stronger} gives {new}, but {law} fails in {stronger}"
                )
            })?;
        }
    }
    Ok(())
}

/// `formula` with `a ∧ □a` in place of each `□a`, and `a ∨ ◇a` in place of each `◇a`.
fn reflexive(formula: &Formula) -> Formula {
    formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Modal(Modality::Box, ..) => operands[0].clone().and(part.with_operands(operands)),
        Kind::Modal(Modality::Diamond, ..) => operands[0].clone().or(part.with_operands(operands)),
        _ => part.with_operands(operands),
    })
}

/// The formula of GL with `a ∧ □a` in place of each variable and implication a.
fn persistent(formula: &Formula) -> Formula {
    let lasting = |formula: Formula| formula.clone().and(formula.boxed());
    formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Modal(Modality::Diamond, ..) => lasting(!lasting(!operands[0].clone()).boxed()),
        Kind::Var(_) | Kind::Not(_) | Kind::Binary(Connective::Implies | Connective::Iff, ..) => {
            lasting(part.with_operands(operands))
        }
        _ => part.with_operands(operands),
    })
}

pub fn translation(trial: &mut Trial) -> Outcome {
    let Case { problem, other, .. } = trial.case;
    let (base, translate): (_, fn(&Formula) -> Formula) =
        if problem.logic == KM { (GL, persistent) } else { (K, reflexive) };
    let is_short = problem.formula.places() <= MOST_TRANSLATED;
    let problem = &problem.on(if is_short { &problem.formula } else { other }.clone());
    let engine = Engine::new(base).jobs(1).timeout(trial.timeout).max_memory(SLOW_METHOD_MEMORY);
    let (own, other) =
        (trial.ask(problem)?, solve(&engine, &problem.on(translate(&problem.formula)))?.formula);
    let agree = if base == K {
        is_valid_in(trial, KT, &own.clone().iff(other.clone()))?
    } else {
        let kept =
            problem.formula.variables_outside(&problem.variables).into_iter().map(Formula::var);
        let persist = Formula::all(kept.map(|variable| variable.clone().implies(variable.boxed())));
        let same = translate(&own).iff(other.clone());
        is_valid_in(trial, GL, &persist.clone().and(persist.boxed()).implies(same))?
    };
    require(agree, || {
        format!("{} gives {own}, but {base} gives {other} for the translation", problem.logic)
    })
}
