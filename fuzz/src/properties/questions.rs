//! The engine's answers to the questions that are built on interpolants.

use uniterp_engine::{Error, Strength};
use uniterp_syntax::{Formula, Kind, Logic, Name, Quantifier};

use super::trial::{Outcome, Trial, require, require_proved};
use crate::subject::solve;
use crate::{NoAnswer, Problem};

/// The problem of removing from `formula` all variables but the `kept` ones.
fn keeping(logic: Logic, quantifier: Quantifier, kept: &[Name], formula: &Formula) -> Problem {
    Problem {
        logic,
        quantifier,
        variables: formula.variables_outside(kept),
        formula: formula.clone(),
    }
}

pub fn craig(trial: &mut Trial) -> Outcome {
    let (problem, other) = (&trial.case.problem, &trial.case.other);
    let premise = &problem.formula;
    // The second conclusion follows from the premise, and has variables of its own.
    let own = Formula::var(Name::new("own").map_err(|error| NoAnswer::Fault(error.to_string()))?);
    let weakening =
        problem.variables.iter().fold(other.clone(), |f, removed| f.substitute(removed, &own));
    let implied = trial.engine().exists(&problem.variables, premise)?.formula.or(weakening);
    for conclusion in [other, &implied] {
        let holds = trial.checker().is_valid(&premise.clone().implies(conclusion.clone()))?;
        let interpolant =
            |strength| trial.engine().craig(premise, conclusion, strength).map(|a| a.formula);
        let smaller = match interpolant(Strength::Smaller) {
            Err(Error::NotImplied) if !holds => continue,
            other => other?,
        };
        require_proved(
            "interpolant",
            &smaller,
            trial.checker().check_craig(premise, conclusion, &smaller)?,
        )?;
        let (strongest, weakest) =
            (interpolant(Strength::Strongest)?, interpolant(Strength::Weakest)?);
        trial.confirm(
            &keeping(problem.logic, Quantifier::Exists, &conclusion.variables(), premise),
            &strongest,
        )?;
        trial.confirm(
            &keeping(problem.logic, Quantifier::Forall, &premise.variables(), conclusion),
            &weakest,
        )?;
        let least = strongest.size(problem.logic).min(weakest.size(problem.logic));
        require(smaller.size(problem.logic) == least, || {
            format!("{smaller} is not the smaller interpolant")
        })?;
    }
    Ok(())
}

pub fn fixpoint(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let variable = &problem.variables[0];

    let guarded = problem.formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Var(name) if name == variable => part.clone().boxed(),
        Kind::Modal(..) => part.clone(),
        _ => part.with_operands(operands),
    });
    if guarded != problem.formula {
        let refusal =
            trial.engine().fixpoint(variable, &problem.formula).map(|answer| answer.formula);
        require(refusal == Err(Error::Unguarded(variable.clone())), || {
            "an unguarded variable is accepted".into()
        })?;
    }
    let fixpoint = trial.engine().fixpoint(variable, &guarded)?.formula;
    require_proved(
        "fixed point",
        &fixpoint,
        trial.checker().check_fixpoint(variable, &guarded, &fixpoint)?,
    )
}

pub fn keep(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let theory = problem.formula.clone().and(trial.case.other.clone());
    let kept = theory.variables_outside(&problem.variables);
    let conjuncts = trial.engine().keep(&kept, &theory)?.formula.conjuncts();
    trial.confirm(
        &keeping(problem.logic, Quantifier::Exists, &kept, &theory),
        &Formula::all(conjuncts),
    )
}

pub fn diff(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let old = &problem.formula;
    let new = &old.clone().and(trial.case.other.clone());
    let kept = old.variables_outside(&problem.variables);
    let difference = trial.engine().diff(old, new, Some(&kept))?;
    require(difference.lost.is_none(), || "an extension loses a consequence".into())?;
    let mirrored = trial.engine().diff(new, old, Some(&kept))?;
    require(mirrored.lost == difference.gained, || {
        "swapping the theories changes the witness".into()
    })?;
    match difference.gained {
        Some(gained) => require_proved(
            "witness",
            &gained,
            trial.checker().check_separation(new, old, &kept, &gained)?,
        ),
        None => {
            let view = |theory| trial.engine().keep(&kept, theory).map(|answer| answer.formula);
            trial.equivalent("the views of theories that do not differ", &view(old)?, &view(new)?)
        }
    }
}

pub fn explain(trial: &mut Trial) -> Outcome {
    const ENTRIES: usize = 4;
    let problem = &trial.case.problem;
    let answer = solve(&trial.engine().explain(ENTRIES), problem)?;
    require(answer.formula == trial.ask(problem)?, || "explaining changes the answer".into())?;
    let explanation = answer.explanation.ok_or_else(|| NoAnswer::Fault("no explanation".into()))?;
    let entries = explanation.steps.len() + explanation.omitted;
    require(
        explanation.steps.len() <= ENTRIES && entries as u64 >= answer.stats.memo_entries,
        || "entries are miscounted".into(),
    )?;
    // In GL an inner entry may leave out a box that its surroundings state. In a logic that is
    // reduced to K, the inner ones are K's.
    let is_reduced = explanation.steps.iter().any(|step| step.rules.contains(&"reduce"));
    let exact = if problem.logic == Logic::GL || is_reduced { 1 } else { ENTRIES };
    explanation.steps.iter().take(exact).try_for_each(|step| {
        let (quantifier, formula) = match step.function {
            "E" => (Quantifier::Exists, step.sequent.context()),
            _ => (Quantifier::Forall, step.sequent.to_formula()),
        };
        let variables = vec![step.variable.clone()];
        trial.confirm(
            &Problem { logic: problem.logic, quantifier, variables, formula },
            &step.interpolant,
        )
    })
}
