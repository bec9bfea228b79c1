//! Laws of the quantifiers, which any subject must obey.

use uniterp_syntax::{Formula, Logic, Quantifier};

use super::trial::{Outcome, Trial, require};
use crate::Problem;

pub fn commute(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let mut variables = problem.variables.clone();
    variables.extend(problem.formula.variables_outside(&variables).into_iter().take(1));
    let one_by_one = |order: &mut dyn Iterator<Item = &uniterp_syntax::Name>| {
        let mut formula = problem.formula.clone();
        for variable in order {
            formula =
                trial.ask(&Problem { variables: vec![variable.clone()], ..problem.on(formula) })?;
        }
        Ok::<_, crate::NoAnswer>(formula)
    };
    let (forwards, backwards) =
        (one_by_one(&mut variables.iter())?, one_by_one(&mut variables.iter().rev())?);
    trial.equivalent("the two orders", &forwards, &backwards)
}

pub fn distribute(trial: &mut Trial) -> Outcome {
    let (problem, other) = (&trial.case.problem, &trial.case.other);
    let join = if problem.quantifier == Quantifier::Exists { Formula::or } else { Formula::and };
    let whole = trial.ask(&problem.on(join(problem.formula.clone(), other.clone())))?;
    let parts = join(trial.ask(problem)?, trial.ask(&problem.on(other.clone()))?);
    trial.equivalent("the whole and its parts", &whole, &parts)
}

pub fn substitution(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let Some(kept) = problem.formula.variables_outside(&problem.variables).pop() else {
        return Ok(());
    };
    let without_removed =
        |formula: Formula, removed| formula.substitute(removed, &Formula::var(kept.clone()));
    let value = problem.variables.iter().fold(trial.case.other.clone(), without_removed);
    let before = trial.ask(&problem.on(problem.formula.substitute(&kept, &value)))?;
    let after = trial.ask(problem)?.substitute(&kept, &value);
    trial.equivalent(&format!("putting {value} for {kept} before and after"), &before, &after)
}

pub fn duality(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let quantifier = if problem.quantifier == Quantifier::Exists {
        Quantifier::Forall
    } else {
        Quantifier::Exists
    };
    let dual = !trial.ask(&Problem { quantifier, ..problem.on(!problem.formula.clone()) })?;
    trial.equivalent("a quantifier and its dual", &trial.ask(problem)?, &dual)
}

pub fn conservativity(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let in_isl = trial.ask(&Problem { logic: Logic::ISL, ..problem.clone() })?;
    let both = trial.ask(problem)?.iff(in_isl);
    let same = uniterp_checker::Checker::new(Logic::ISL).timeout(trial.timeout).is_valid(&both)?;
    require(same, || format!("IL and iSL disagree: {both} is not valid"))
}
