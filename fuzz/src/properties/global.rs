//! Forgetting and comparing, where axioms hold at every world.

use std::collections::BTreeMap;

use uniterp_checker::{Report, Verdict, ViewClaim};
use uniterp_engine::{Forgetting, View};
use uniterp_syntax::{Agent, Connective, Formula, Kind, Logic, Name, Theory};

use super::oracle::are_inseparable;
use super::trial::{Outcome, Trial, require};
use crate::NoAnswer;
use crate::theories::{self, Draw};

/// How many random axioms are put to both a theory and its view.
const QUESTIONS: usize = 12;
/// How deep helpers are unfolded where a view without any is needed.
const DEPTH: usize = 2;

/// The case's theory, its second theory, and the names that both keep.
fn theories(trial: &Trial) -> (Theory, Theory, Vec<Name>) {
    let (problem, other) = (&trial.case.problem, &trial.case.other);
    let agents = theories::agents(&[&problem.formula, other]);
    let [theory, other] =
        [&problem.formula, other].map(|formula| theories::of_formula(formula, &agents));
    let mut kept = theory.names();
    kept.retain(|name| !problem.variables.contains(name));
    (theory, other, kept)
}

fn view(
    trial: &Trial,
    theory: &Theory,
    names: &[Name],
    approximate: Option<usize>,
) -> Result<View, NoAnswer> {
    let mut task = Forgetting::of(names);
    task.approximate = approximate;
    let view = trial.engine().certify(true).forget(theory, task)?;
    if view.remaining.is_empty() && !view.cut_short { Ok(view) } else { Err(NoAnswer::Limit) }
}

/// The checker's report on a traced `view` of `theory`. `incomplete` says why it may lack consequences.
fn check(
    trial: &Trial,
    theory: &Theory,
    view: &View,
    incomplete: Option<&str>,
) -> Result<Report, NoAnswer> {
    Ok(trial.checker().check_view(ViewClaim {
        theory,
        removed: &trial.case.problem.variables,
        view: &view.theory,
        helpers: &view.helpers,
        trace: view.trace.as_ref().expect("it was asked for"),
        incomplete,
    })?)
}

fn shown(theory: &Theory) -> Formula {
    Formula::all(theory.axioms.iter().cloned())
}

/// The first of the `axioms` that does not follow from `theory`.
fn first_lacking<'a>(
    trial: &Trial,
    theory: &Theory,
    axioms: &'a [Formula],
) -> Result<Option<&'a Formula>, NoAnswer> {
    let follow = trial.checker().follow_from(theory, axioms)?;
    Ok(axioms.iter().zip(follow).find(|(_, follows)| !follows).map(|(axiom, _)| axiom))
}

pub fn forget(trial: &mut Trial) -> Outcome {
    let (theory, _, kept) = theories(trial);
    let (logic, removed) = (trial.case.problem.logic, &trial.case.problem.variables);
    let found = view(trial, &theory, removed, None)?;
    let (result, is_whole) = (shown(&found.theory), found.weakened.is_empty());
    let report = check(trial, &theory, &found, (!is_whole).then_some("an agent went with a loss"))?;
    require(report.verdict() != Verdict::Wrong, || {
        format!("the view {result} is wrong\n{report}")
    })?;
    let kinds = [("view with helpers", !found.helpers.is_empty()), ("view weakened", !is_whole)];
    trial.count(&BTreeMap::from_iter(
        kinds.into_iter().filter(|kind| kind.1).map(|kind| (kind.0, 1)),
    ));
    trial.notes.verdict.get_or_insert(report.verdict());
    trial.notes.non_trivial |= !found.new_axioms().is_empty();

    let is_untouched =
        |index: &usize| !theory.axioms[*index].names().iter().any(|name| removed.contains(name));
    let untouched = Vec::from_iter((0..theory.axioms.len()).filter(is_untouched));
    require(found.untouched == untouched, || format!("the view {result} touches other axioms"))?;
    for helper in &found.helpers {
        require(is_on_cycle(helper, &found), || format!("{helper} is on no cycle in {result}"))?;
    }
    if !is_whole {
        return Ok(());
    }

    // None of what follows relies on the trace.
    let questions = questions(trial, &theory, &kept);
    let [before, after] =
        [&theory, &found.theory].map(|theory| trial.checker().follow_from(theory, &questions));
    let differing =
        questions.iter().zip(before?.into_iter().zip(after?)).find(|(_, (a, b))| a != b);
    require(differing.is_none(), || format!("the view {result} differs on {differing:?}"))?;
    let mut stepwise = theory.clone();
    for name in removed.iter().rev() {
        stepwise = view(trial, &stepwise, std::slice::from_ref(name), Some(DEPTH))?.theory;
    }
    let lost = first_lacking(trial, &found.theory, &stepwise.axioms)?;
    require(lost.is_none(), || {
        format!("the view {result} lacks {lost:?}, which another order finds")
    })?;
    if logic == Logic::K {
        let changes = trial.engine().beyond(&theory, &found.theory, &kept)?.theory;
        require(changes == Theory::default(), || {
            format!("the view {result} is said to lack {changes:?}")
        })?;
    }
    Ok(())
}

/// The case's theory without its inclusions, its view, and that view on two threads are all alike.
pub fn by_oracle(trial: &mut Trial) -> Outcome {
    let (mut theory, _, kept) = theories(trial);
    theory.inclusions.clear();
    let removed = &trial.case.problem.variables;
    let found = view(trial, &theory, removed, None)?.theory;
    let on_two = trial.engine().jobs(2).forget(&theory, Forgetting::of(removed))?;
    require(on_two.cut_short || on_two.theory == found, || {
        format!("the view {} is {} on two threads", shown(&found), shown(&on_two.theory))
    })?;
    let verdict = are_inseparable([&theory, &found], &kept);
    trial.count(&BTreeMap::from_iter(verdict.map(|_| ("view put to the oracle", 1))));
    require(verdict != Some(false), || format!("the view {} has other consequences", shown(&found)))
}

pub fn best_effort(trial: &mut Trial) -> Outcome {
    let ((theory, ..), removed) = (theories(trial), &trial.case.problem.variables);
    let mut task = Forgetting::of(removed);
    task.best_effort = true;
    let found = trial.engine().certify(true).forget(&theory, task)?;
    let result = shown(&found.theory);
    require(found.remaining.is_empty(), || format!("the best effort {result} leaves names"))?;
    let report =
        check(trial, &theory, &found, (!found.is_exact()).then_some("names went with a loss"))?;
    trial.count(&BTreeMap::from_iter((!found.is_exact()).then_some(("best effort weakened", 1))));
    require(report.verdict() != Verdict::Wrong, || {
        format!("the best effort {result} is wrong\n{report}")
    })
}

/// Whether the axioms `helper -> …` of the view lead back to `helper`.
fn is_on_cycle(helper: &Name, view: &View) -> bool {
    let (mut reached, mut next) = (vec![helper.clone()], 0);
    while let Some(from) = reached.get(next).cloned().map(Formula::var) {
        next += 1;
        for axiom in view.new_axioms() {
            let names = match axiom.kind() {
                Kind::Binary(Connective::Implies, condition, _) | Kind::Not(condition)
                    if condition.conjuncts().contains(&from) =>
                {
                    let mut parts = condition.conjuncts();
                    parts.retain(|part| *part != from);
                    parts.extend(axiom.kind().operands().skip(1).cloned());
                    Formula::all(parts).variables()
                }
                _ => Vec::new(),
            };
            if names.contains(helper) {
                return true;
            }
            let new = Vec::from_iter(
                names
                    .into_iter()
                    .filter(|name| view.helpers.contains(name) && !reached.contains(name)),
            );
            reached.extend(new);
        }
    }
    false
}

fn questions(trial: &Trial, theory: &Theory, kept: &[Name]) -> Vec<Formula> {
    let all = shown(theory);
    let mut agents: Vec<Agent> = Vec::from_iter(
        theories::agents(&[&all]).into_iter().filter(|name| kept.contains(name)).map(Some),
    );
    let has_plain_box =
        all.subformulas().iter().any(|part| matches!(part.kind(), Kind::Modal(_, None, _)));
    agents.extend(has_plain_box.then_some(None));
    let classes = all.variables().into_iter().filter(|name| kept.contains(name)).collect();
    let mut draw = Draw { random: fastrand::Rng::with_seed(trial.case.seed()), classes, agents };
    (0..QUESTIONS).map(|_| draw.description(2).implies(draw.description(4))).collect()
}

pub fn compare(trial: &mut Trial) -> Outcome {
    let (theory, other, kept) = theories(trial);
    let changes = trial.engine().beyond(&theory, &other, &kept)?;
    let listed = &changes.theory.axioms;
    let foreign = changes.theory.names().into_iter().find(|name| !kept.contains(name));
    require(foreign.is_none(), || format!("the difference {listed:?} has {foreign:?}"))?;
    let unfounded = first_lacking(trial, &theory, listed)?;
    require(unfounded.is_none(), || format!("the difference {unfounded:?} does not follow"))?;
    let shared = trial.checker().follow_from(&other, listed)?.contains(&true);
    require(!shared, || format!("the other theory has some of the difference {listed:?}"))?;
    trial.notes.non_trivial |= !listed.is_empty();
    if !changes.complete {
        return Err(NoAnswer::Limit);
    }
    if listed.is_empty() {
        let view = view(trial, &theory, &trial.case.problem.variables, Some(2 * DEPTH))?;
        let missed = first_lacking(trial, &other, &view.theory.axioms)?;
        require(missed.is_none(), || format!("the difference {missed:?} is missed"))?;
    }
    Ok(())
}
