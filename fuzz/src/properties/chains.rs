//! Theories with transitivity and chains: what follows from them, and their slims.

use std::collections::BTreeMap;

use uniterp_checker::{Finding, Instance};
use uniterp_syntax::description::{Chain, DescribedTheory, Profile};
use uniterp_syntax::{Formula, Kind, Modality, Name, Theory};

use super::trial::{Outcome, Trial, require};
use crate::NoAnswer;
use crate::theories::{self, Draw};

/// How many random questions are put to a theory.
const QUESTIONS: usize = 6;

/// A theory with chains. The agent without a name is called `r`.
#[derive(Clone)]
struct Chained {
    theory: Theory,
    chains: Vec<Chain>,
}

impl Chained {
    fn of(trial: &Trial) -> (Self, Draw) {
        let r = Name::new("r").expect("it is a name");
        let formula = theories::with_agent(&trial.case.problem.formula, &r);
        let agents = theories::agents(&[&formula]);
        let mut draw = Draw {
            random: fastrand::Rng::with_seed(trial.case.seed()),
            classes: formula.variables(),
            agents: agents.iter().cloned().map(Some).collect(),
        };
        let chains = draw.chains();
        (Self { theory: theories::of_formula(&formula, &agents), chains }, draw)
    }

    fn described(&self) -> DescribedTheory {
        DescribedTheory::new(&self.theory, &self.chains)
    }

    /// The part that is in EL.
    fn in_el(&self) -> Self {
        let mut part = self.clone();
        part.theory.axioms.retain(|axiom| {
            let alone = DescribedTheory::new(&Theory::new([axiom.clone()]), &[]);
            alone.described().axioms.iter().all(|(_, profile)| *profile == Profile::El)
        });
        part
    }

    /// For each of the `claims`, whether it follows, by the tableau for K. `None` if the chains are not
    /// regular.
    fn follow(&self, trial: &Trial, claims: &[Formula]) -> Result<Option<Vec<bool>>, NoAnswer> {
        let fails = |number| {
            Formula::var(Name::verbatim(&format!("fails {number}")).expect("it is not blank"))
        };
        let (mut theory, marks) =
            (self.theory.clone(), Vec::from_iter((0..claims.len()).map(fails)));
        theory
            .axioms
            .extend(marks.iter().zip(claims).map(|(it, claim)| it.clone().implies(!claim.clone())));
        let Some(theory) = trial.checker().without_chains(&theory, &self.chains, &|_| true)? else {
            return Ok(None);
        };
        Ok(Some(
            trial
                .checker()
                .follow_from(&theory, &Vec::from_iter(marks.into_iter().map(|it| !it)))?,
        ))
    }
}

/// The automata for chains, the search for finite models, and completion in EL agree.
pub fn decisions(trial: &mut Trial) -> Outcome {
    let (chained, mut draw) = Chained::of(trial);
    let claims =
        Vec::from_iter((0..QUESTIONS).map(|_| draw.description(3).implies(draw.description(3))));
    let claims =
        [claims, chained.chains.iter().map(|chain| draw.instance_of(chain)).collect()].concat();
    let Some(follow) = chained.follow(trial, &claims)? else { return Ok(()) };
    let mut described = chained.described();
    let goals = Vec::from_iter(claims.iter().map(|claim| !described.concept(claim)));
    let axioms = Vec::from_iter(described.described().within(Profile::Owl));
    let in_el = trial.checker().are_empty_in_el(&described.terms, &axioms, &goals)?;
    let statements = axioms.iter().map(|&axiom| std::slice::from_ref(axiom)).collect();
    let reasoner = trial.checker().reasoner(&described.terms, statements)?;
    for (((claim, follows), goal), in_el) in claims.iter().zip(follow).zip(goals).zip(in_el) {
        let found = reasoner.example(goal)?;
        let agrees =
            matches!((&found, follows), (Instance::Impossible, true) | (Instance::Found(_), false));
        require(agrees && (follows || !in_el), || {
            format!(
                "with {:?}, {claim} is {follows} by automata, {in_el} in EL, and {found:?}",
                chained.chains
            )
        })?;
    }
    trial.notes.non_trivial |= !chained.chains.is_empty();
    Ok(())
}

/// A slim's edges follow, none is lost, and none is needless. The tableau judges that, and the checker's
/// reasoning in EL must agree.
pub fn slim(trial: &mut Trial) -> Outcome {
    let ((input, draw), removed) = (Chained::of(trial), &trial.case.problem.variables);
    let is_kept = |name: &Name| !removed.contains(name);
    let mut slim = input.clone();
    slim.theory.axioms.retain(|axiom| axiom.names().iter().all(is_kept));
    slim.theory.inclusions.retain(|(sub, sup)| is_kept(sub) && is_kept(sup));
    slim.chains.retain(|chain| chain.links.iter().chain([&chain.whole]).all(is_kept));
    let (before, rest) = (input.described(), slim.described());
    let edges = trial.engine().missing_edges(
        &before.described(),
        Profile::Owl,
        &rest.described(),
        &is_kept,
    )?;
    slim.theory.axioms.extend(edges.axioms.iter().cloned());
    slim.theory.inclusions.extend(edges.inclusions.iter().cloned());
    let fault = |what: &str| format!("with {:?}, of the edges {edges:?} {what}", input.chains);

    let classes = Vec::from_iter(draw.classes.into_iter().filter(is_kept).map(Formula::var));
    let roles = Vec::from_iter(draw.agents.into_iter().flatten().filter(is_kept));
    let some = |class: &Formula| {
        Vec::from_iter(
            roles.iter().map(|it| class.clone().modal(Modality::Diamond, Some(it.clone()))),
        )
    };
    let targets = Vec::from_iter(classes.iter().flat_map(some).chain(classes.clone()));
    let all =
        classes.iter().flat_map(|sub| targets.iter().map(|sup| sub.clone().implies(sup.clone())));
    let all = Vec::from_iter(all);
    let Some(follow) = input.follow(trial, &edges.axioms)? else { return Ok(()) };
    require(!follow.contains(&false), || fault("one does not follow"))?;
    // A range that a chain brings about is beyond EL.
    let has_ranges =
        input.theory.axioms.iter().any(|it| matches!(it.kind(), Kind::Modal(Modality::Box, ..)));
    if (input.chains.is_empty() || !has_ranges)
        && let Some((had, has)) =
            input.in_el().follow(trial, &all)?.zip(slim.in_el().follow(trial, &all)?)
    {
        let lost = all.iter().zip(had.into_iter().zip(has)).find(|(_, (had, has))| *had && !has);
        require(lost.is_none(), || fault(&format!("none gives {lost:?}")))?;
        for edge in &edges.axioms {
            let mut others = slim.in_el();
            others.theory.axioms.retain(|axiom| axiom != edge);
            let follows = others.follow(trial, std::slice::from_ref(edge))?;
            require(follows != Some(vec![true]), || fault(&format!("{edge} is needless")))?;
        }
    }
    let (checker, after) = (trial.checker(), slim.described());
    for finding in [
        checker.edges_follow(&before.described(), &edges)?,
        checker.edges_are_kept(&before.described(), &after.described(), &is_kept)?,
        checker.edges_are_needed(&after.described(), &edges.axioms)?,
    ] {
        require(finding == Finding::Proved, || fault(&format!("the checker finds: {finding}")))?;
    }
    trial.notes.non_trivial |= !edges.axioms.is_empty();
    trial.count(&BTreeMap::from_iter((!edges.axioms.is_empty()).then_some(("slim with edges", 1))));
    Ok(())
}
