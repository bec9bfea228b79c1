//! Two routes to one result must agree.

use uniterp_engine::{Construction, Error, Strength};
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::{Formula, Logic, Notation, Parser, Quantifier, Sequent, Shape};

use super::trial::{Outcome, Trial, require};
use crate::NoAnswer;
use crate::subject::solve;

/// The memory limit for the paper's methods, which are exponential on some small inputs. It stops
/// them early, and at the same cases on every machine.
pub const SLOW_METHOD_MEMORY: u64 = 1 << 20;

/// Whether `logic` has a textbook construction.
pub fn has_tables(logic: Logic) -> bool {
    matches!(logic, Logic::K | Logic::GL | Logic::IL | Logic::ISL | Logic::CPC)
}

pub fn textbook(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let engine = trial.engine().construction(Construction::Textbook).max_memory(SLOW_METHOD_MEMORY);
    let answer = solve(&engine, problem)?;
    trial.count(&answer.stats.rules);
    trial.equivalent("fast and textbook", &trial.ask(problem)?, &answer.formula)
}

pub fn provers(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let (formula, answer) = (problem.formula.clone(), trial.ask(problem)?);
    // One of the implications is a theorem, and few random formulas are.
    for goal in [formula.clone().implies(answer.clone()), answer.implies(formula.clone()), formula]
    {
        let valid = trial.checker().prove(&goal)? == uniterp_checker::Decision::Valid;
        // Without a calculus, the engine's prover gives the second opinion.
        let derivable = match trial.checker().max_memory(16 * SLOW_METHOD_MEMORY).derive(&goal) {
            Err(uniterp_checker::Error::NoCalculus(_)) => {
                let entailed =
                    trial.engine().craig(&Formula::constant(true), &goal, Strength::Strongest);
                match entailed {
                    Err(Error::NotImplied) => false,
                    other => other.map(|_| true)?,
                }
            }
            other => other?.is_some(),
        };
        let bare = Certificate::new(problem.logic, goal.clone(), Formula::constant(true));
        let accepted = trial.checker().verify(&bare)?.is_ok();
        require(derivable == valid && accepted == valid, || {
            format!(
                "{goal}: derivable is {derivable}, accepted is {accepted}, but valid is {valid}"
            )
        })?;
    }
    Ok(())
}

fn prints_and_parses_back(formula: &Formula) -> Outcome {
    for (&notation, shared) in
        Notation::ALL.iter().flat_map(|notation| [(notation, false), (notation, true)])
    {
        let text = formula.display(notation).shared(shared).to_string();
        let mut reading = Parser::new().reading();
        let read = reading.plain(&text, Shape::Formula);
        require(read.as_ref() == Ok(formula), || format!("{text} does not parse back"))?;
        require(reading.take_doubts().is_empty(), || format!("{text} gets a warning"))?;
    }
    Ok(())
}

pub fn round_trip(trial: &mut Trial) -> Outcome {
    let (problem, other) = (&trial.case.problem, &trial.case.other);
    let quantified = problem.question();
    prints_and_parses_back(&quantified.clone().implies(other.clone()))?;
    prints_and_parses_back(&trial.ask(problem)?)?;
    let sequent =
        Sequent { left: vec![quantified, other.clone()], right: vec![problem.formula.clone()] };
    require(sequent.to_string().parse() == Ok(sequent.clone()), || {
        format!("{sequent} does not parse back")
    })
}

pub fn threads(trial: &mut Trial) -> Outcome {
    let on = |jobs| {
        let answer = solve(&trial.engine().jobs(jobs), &trial.case.problem)?;
        if answer.cut_short { Err(NoAnswer::Limit) } else { Ok(answer.formula.to_string()) }
    };
    let (one, two) = (on(1)?, on(2)?);
    require(one == two, || format!("one thread gives {one}, and two give {two}"))
}

pub fn text(trial: &mut Trial) -> Outcome {
    let (parser, text) = (Parser::new(), &trial.case.text);
    let readings = [
        parser.scope(Quantifier::Exists, text),
        parser.scope(Quantifier::Forall, text),
        parser.tptp(text),
        parser.tptp(&format!("fof(a, axiom, {text}).")),
        parser.reading().theory(text, Shape::SequentOrContext),
        parser.reading().dimacs(&format!("p cnf 1 1\n{text}")),
        parser.intohylo(&format!("begin {text} end")),
    ];
    readings.iter().flatten().try_for_each(prints_and_parses_back)?;
    let misplaced = parser.formula(text).is_err_and(|error| text.get(error.span).is_none());
    require(!misplaced, || "the error points outside the text".into())
}

pub fn minimal(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let engine = trial.engine().max_memory(SLOW_METHOD_MEMORY);
    let usual = solve(&engine, problem)?.formula;
    let smallest = solve(&engine.clone().minimal(true), problem)?.formula;
    require(smallest.size(problem.logic) <= usual.size(problem.logic), || {
        format!("{smallest} is larger than {usual}")
    })?;
    trial.equivalent("minimal and usual", &smallest, &usual)?;
    trial.equivalent("unshrunk and usual", &solve(&engine.shrink(false), problem)?.formula, &usual)
}
