//! The checker's verdict on an answer, as it is given and in other forms.

use quickcheck::{Arbitrary, Gen};
use uniterp_checker::Verdict;
use uniterp_syntax::{Formula, Kind};

use super::trial::{Outcome, Trial};
use crate::NoAnswer;

/// With how many conjuncts ⊤ an answer is padded. Long forms matter, as the checker counts its
/// effort in symbols.
const MOST_PADDING: u64 = 120;

pub fn interpolant(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let reply = trial.subject.interpolate(problem, trial.timeout)?;
    trial.count(&reply.rules);
    let constant = matches!(reply.formula.kind(), Kind::True | Kind::False);
    trial.notes.non_trivial = !constant && problem.has_mixed_polarity();
    let verdict = trial.judge(problem, &reply.formula);
    trial.notes.verdict = match &verdict {
        Ok(verdict) => Some(*verdict),
        Err(_) => Some(Verdict::Wrong),
    };
    if verdict? == Verdict::Unknown { Err(NoAnswer::Limit) } else { Ok(()) }
}

pub fn roundabout(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let mut answer = trial.ask(problem)?;
    let mut random = Gen::from_size_and_seed(1, trial.case.seed());
    let mut below = |bound: u64| u64::arbitrary(&mut random) % bound;
    let kept = problem.formula.variables_outside(&problem.variables);
    let to_kept = |aside: Formula, name| {
        aside
            .substitute(name, &kept.first().cloned().map_or(Formula::constant(false), Formula::var))
    };
    let aside =
        trial.case.other.variables_outside(&kept).iter().fold(trial.case.other.clone(), to_kept);
    for _ in 0..below(4) {
        let way = below(6);
        answer = answer.changed_at(below(answer.places()), |part| detour(way, part, &aside));
    }
    let padding = (0..below(MOST_PADDING)).map(|_| Formula::constant(true));
    trial.confirm(problem, &Formula::all([answer].into_iter().chain(padding)))
}

/// A formula that is equivalent to `part` in intuitionistic logic, and so in all the others.
fn detour(way: u64, part: &Formula, aside: &Formula) -> Formula {
    let (a, b) = (|| part.clone(), || aside.clone());
    match way {
        0 => a().or(a().and(b())),
        1 => a().and(a().or(b())),
        2 => b().implies(b()).implies(a()),
        3 => a().or(b().and(!b())),
        4 => (!!a()).and((!!a()).implies(a())),
        _ => a().or(b()).and(b().implies(a())),
    }
}
