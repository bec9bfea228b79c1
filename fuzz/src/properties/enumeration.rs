//! Brute force, in the logics that have only finitely many models over three variables.
//!
//! A model is the valuation at its root and the set of valuations in its cluster. Two models are
//! variants if both are the same once the removed variables are left out. Nothing here is the
//! engine's or the checker's.

use std::collections::BTreeMap;

use uniterp_syntax::{Connective, Formula, Kind, Logic, Modality, Name, Quantifier};

use super::trial::{Outcome, Trial, require};

const VARIABLES: usize = 3;
/// A set of the eight valuations, one bit each.
type Valuations = u8;

pub fn all_models(trial: &mut Trial) -> Outcome {
    let problem = &trial.case.problem;
    let mut names = problem.formula.variables();
    // Further variables give way to the first ones.
    let further = names.split_off(names.len().min(VARIABLES));
    let formula = further
        .iter()
        .zip(names.iter().cycle())
        .fold(problem.formula.clone(), |formula, (old, new)| {
            formula.substitute(old, &Formula::var(new.clone()))
        });
    let answer = trial.ask(&problem.on(formula.clone()))?;
    let foreign = answer.variables_outside(&formula.variables_outside(&problem.variables));
    require(foreign.is_empty(), || format!("the answer {answer} for {formula} has {foreign:?}"))?;

    let is_kept =
        |&index: &usize| names.get(index).is_some_and(|name| !problem.variables.contains(name));
    let kept: usize = (0..VARIABLES).filter(is_kept).map(|index| 1 << index).sum();
    let exists = problem.quantifier == Quantifier::Exists;
    // For each class of variants: what the quantifier gives, and the answer at one of them.
    let mut classes: BTreeMap<(usize, Valuations), (bool, bool)> = BTreeMap::new();
    for cluster in clusters(problem.logic) {
        let [body, claimed] =
            [&formula, &answer].map(|formula| roots_with(formula, &names, cluster));
        let seen = members(cluster).fold(0, |seen, values| seen | 1 << (values & kept));
        for root in members(if problem.logic == Logic::S5 { cluster } else { Valuations::MAX }) {
            let holds = body >> root & 1 == 1;
            let class =
                classes.entry((root & kept, seen)).or_insert((holds, claimed >> root & 1 == 1));
            class.0 = if exists { class.0 || holds } else { class.0 && holds };
        }
    }
    let wrong = classes.iter().find(|(_, (truth, claimed))| truth != claimed);
    require(wrong.is_none(), || {
        format!(
            "for {formula} the answer {answer} is wrong at this root and cluster over {names:?}: {wrong:?}"
        )
    })
}

fn clusters(logic: Logic) -> impl Iterator<Item = Valuations> {
    match logic {
        Logic::CPC => 0..=0,
        Logic::K45 => 0..=Valuations::MAX,
        _ => 1..=Valuations::MAX,
    }
}

fn members(set: Valuations) -> impl Iterator<Item = usize> {
    (0..1 << VARIABLES).filter(move |values| set >> values & 1 == 1)
}

/// The valuations with which a root that sees `cluster` satisfies `formula`.
fn roots_with(formula: &Formula, names: &[Name], cluster: Valuations) -> Valuations {
    let all_if = |holds: bool| if holds { Valuations::MAX } else { 0 };
    formula.fold(|part, sets: &[Valuations]| match part.kind() {
        Kind::True => Valuations::MAX,
        Kind::Var(name) => names
            .iter()
            .zip([0b1010_1010, 0b1100_1100, 0b1111_0000])
            .find(|(own, _)| *own == name)
            .map_or(0, |(_, set)| set),
        Kind::Not(_) => !sets[0],
        Kind::Binary(Connective::And, ..) => sets[0] & sets[1],
        Kind::Binary(Connective::Or, ..) => sets[0] | sets[1],
        Kind::Binary(Connective::Implies, ..) => !sets[0] | sets[1],
        Kind::Binary(Connective::Iff, ..) => !(sets[0] ^ sets[1]),
        Kind::Modal(Modality::Box, ..) => all_if(cluster & !sets[0] == 0),
        Kind::Modal(Modality::Diamond, ..) => all_if(cluster & sets[0] != 0),
        Kind::False | Kind::Quantified(..) => 0,
    })
}
