//! The engine's certificates pass the kernel, and forged ones do not.

use fastrand::Rng;
use uniterp_engine::{Construction, Engine, Error, Form};
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::{Formula, Quantifier};

use super::agreement::{SLOW_METHOD_MEMORY, has_tables};
use super::trial::{Outcome, Trial, certificate, require};
use crate::forge::{forged, with_forged_proofs};
use crate::{Case, NoAnswer};

const FORGERIES: usize = 10;

/// The case's question, or that inside another quantifier, beside another, or as part of a formula.
fn nested(case: &Case, random: &mut Rng) -> Formula {
    let (inner, other) = (case.problem.question(), case.other.clone());
    let quantifier = if random.bool() { Quantifier::Exists } else { Quantifier::Forall };
    let variables = Vec::from_iter(random.choice(case.problem.formula.variables()));
    match random.u8(..6) {
        0 => inner.quantified(quantifier, &variables),
        1 => inner.implies(other).quantified(quantifier, &variables),
        2 => inner.clone().or(other).and(inner.quantified(quantifier, &variables)),
        3 => other.quantified(quantifier, &variables).implies(inner),
        _ => inner,
    }
}

pub fn every_way(trial: &mut Trial) -> Outcome {
    let mut random = Rng::with_seed(trial.case.seed());
    let question = nested(trial.case, &mut random);
    let frugal = trial.engine().max_memory(SLOW_METHOD_MEMORY);
    let engine = match random.u8(..5) {
        0 => frugal.shrink(false),
        1 => frugal.minimal(true),
        2 if has_tables(trial.case.problem.logic) => frugal.construction(Construction::Textbook),
        3 => trial.engine().form(Form::Clauses),
        _ => trial.engine(),
    };
    let written = certificate(&engine, &question)?;
    trial.verify(&written)?;
    let written = trial.checker().with_proofs(&written)?;
    trial.verify(&written)?;
    let read = serde_json::to_string(&written).and_then(|text| serde_json::from_str(&text));
    require(read.is_ok_and(|read: Certificate| read == written), || {
        format!("the certificate for {question} does not read back")
    })?;
    let usual = certificate(&trial.engine(), &question)?;
    require(usual.answer == trial.engine().eval(&question)?.formula, || {
        format!("certifying changes the answer to {question}")
    })?;
    require(usual == certificate(&trial.engine().jobs(2), &question)?, || {
        format!("one thread and two give different certificates for {question}")
    })
}

pub fn forgery(trial: &mut Trial) -> Outcome {
    let mut random = Rng::with_seed(trial.case.seed());
    let genuine = certificate(&trial.engine(), &nested(trial.case, &mut random))?;
    for _ in 0..FORGERIES {
        let forged = forged(&genuine, &mut random);
        if forged == genuine {
            continue;
        }
        let checker = trial.checker();
        let (is_accepted, standalone) =
            (checker.verify(&forged)?.is_ok(), checker.with_proofs(&forged)?);
        let text = |certificate| serde_json::to_string(certificate).unwrap_or_default();
        require(checker.verify(&standalone)?.is_ok() == is_accepted, || {
            format!("the verdict changes once there are proofs: {}", text(&standalone))
        })?;
        let damaged = with_forged_proofs(&standalone, &mut random);
        require(is_accepted || checker.verify(&damaged)?.is_err(), || {
            format!("forged proofs get a certificate accepted: {}", text(&damaged))
        })?;
        let fate = match (is_accepted, is_true(trial, &forged)?) {
            (false, false) => "false and rejected",
            (false, true) => "true and rejected",
            (true, true) => "true and accepted",
            (true, false) => {
                let text = text(&forged);
                return Err(NoAnswer::Fault(format!(
                    "the kernel accepts a false statement: {text}"
                )));
            }
        };
        *trial.notes.forgeries.entry(fate).or_default() += 1;
    }
    Ok(())
}

/// What the engine and the plain prover say of a statement, with no help from the kernel.
fn is_true(
    trial: &Trial,
    Certificate { logic, formula, answer, .. }: &Certificate,
) -> Result<bool, NoAnswer> {
    let right = match Engine::new(*logic).jobs(1).timeout(trial.timeout).eval(formula) {
        Err(Error::Language(_)) => return Ok(false),
        other => other?.formula,
    };
    let checker = uniterp_checker::Checker::new(*logic).timeout(trial.timeout);
    let fits = logic.admits(answer).is_ok()
        && answer.variables_outside(&formula.free_variables()).is_empty();
    Ok(fits && checker.is_valid(&right.iff(answer.clone()))?)
}
