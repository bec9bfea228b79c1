//! Forgetting under global axioms in the logics where one formula can say that the axioms hold at
//! every world from here on: T itself, or `T ∧ □T`. The view is `∃p` of that formula.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Change, Formula, Kind, Modality, Name, Theory, Trace};

use super::compare::Changes;
use super::view::{Forgetting, Progress, View};
use crate::arena::Vocabulary;
use crate::frames::Frames;
use crate::shrink::{self, Neighbours};
use crate::{Engine, Error, Form};

impl Engine {
    /// Whether in this logic one formula can say that axioms hold at a world and at all that it
    /// reaches.
    pub(super) fn can_state_axioms(&self) -> bool {
        let frames = Frames::of(self.logic);
        frames.transitive || frames.clustered || frames.propositional
    }

    /// The formula which says that the `axioms` hold at a world and at all that it reaches. In the
    /// intuitionistic logics that is just their conjunction, since what is true stays true.
    fn throughout(&self, axioms: &[Formula]) -> Formula {
        let (all, frames) = (Formula::all(axioms.iter().cloned()), Frames::of(self.logic));
        if frames.ordered || frames.propositional { all } else { all.clone().and(all.boxed()) }
    }

    pub(super) fn forget_by_quantifiers(
        &self,
        theory: &Theory,
        task: Forgetting,
    ) -> Result<View, Error> {
        let (engine, deadline) =
            (self.clone().form(Form::Rules).minimal(false), self.current_deadline());
        let mut uses: FxHashMap<Name, usize> = FxHashMap::default();
        theory
            .axioms
            .iter()
            .flat_map(Formula::variables)
            .for_each(|name| *uses.entry(name).or_default() += 1);
        let mut names =
            Vec::from_iter(task.names.iter().filter_map(|name| uses.remove_entry(name)));
        names.sort_by_key(|&(_, uses)| uses);
        let names = Vec::from_iter(names.into_iter().map(|(name, _)| name));
        let (mut axioms, mut changes, mut view) =
            (theory.axioms.clone(), Vec::new(), View::default());
        // All names at once do best. A group that takes over half the time left is halved.
        let (mut groups, last_call) = (vec![&names[..]], deadline.sparing(8));
        let mut removed = 0;
        while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
            (task.progress)(Progress { removed, total: names.len() });
            let is_last = names.len() == 1 || group.len() == 1 && groups.is_empty();
            let engine = engine.clone().deadline(if is_last {
                last_call.clone()
            } else {
                last_call.sparing(2)
            });
            match engine.remove_group(group, &axioms) {
                Ok((change, cut_short)) => {
                    let gone = FxHashSet::from_iter(&change.removed);
                    axioms.retain(|axiom| !gone.contains(axiom));
                    axioms.extend(change.added.iter().cloned());
                    (removed, view.cut_short) =
                        (removed + group.len(), view.cut_short || cut_short);
                    changes.push(change);
                }
                Err(Error::Timeout | Error::MemoryLimit { .. })
                    if group.len() == 1 || last_call.check().is_err() =>
                {
                    view.remaining.extend_from_slice(group)
                }
                Err(Error::Timeout | Error::MemoryLimit { .. }) => {
                    let (first, second) = group.split_at(group.len() / 2);
                    groups.extend([second, first]);
                }
                Err(error) => return Err(error),
            }
        }
        let present = FxHashSet::from_iter(&axioms);
        view.untouched.extend(
            (0..theory.axioms.len()).filter(|&index| present.contains(&theory.axioms[index])),
        );
        let old = Vec::from_iter(view.untouched.iter().map(|&index| &theory.axioms[index]));
        let mut seen = FxHashSet::from_iter(old.clone());
        view.theory = Theory::new(
            old.into_iter().chain(axioms.iter().filter(|&axiom| seen.insert(axiom))).cloned(),
        );
        view.trace = self.certify.then(|| Trace { changes, meanings: Vec::new() }.into());
        Ok(view)
    }

    /// The step that removes the `group` of variables from the `axioms`, and whether a limit cut
    /// its shrinking short.
    fn remove_group(&self, group: &[Name], axioms: &[Formula]) -> Result<(Change, bool), Error> {
        let going = FxHashSet::from_iter(group);
        let is_touched =
            |axiom: &Formula| axiom.variables().iter().any(|name| going.contains(name));
        let (removed, rest): (Vec<Formula>, Vec<Formula>) =
            axioms.iter().cloned().partition(is_touched);
        let answer = self.exists(group, &self.throughout(&removed))?;
        let added = self.without_repeats(&answer.formula, &rest);
        let change = Change {
            variables: group.into(),
            removed,
            added,
            certificate: answer.certificate,
            ..Change::default()
        };
        Ok((change, answer.cut_short))
    }

    /// The conjuncts of `answer`, without the boxes that only repeat the others and the `rest`.
    fn without_repeats(&self, answer: &Formula, rest: &[Formula]) -> Vec<Formula> {
        let mut rules = answer.conjuncts();
        if Frames::of(self.logic).reflexive {
            // As an axiom, a box says just what its body does.
            let opened = rules.iter().flat_map(|rule| match rule.kind() {
                Kind::Modal(Modality::Box, _, body) => body.conjuncts(),
                _ => vec![rule.clone()],
            });
            rules = Formula::all(opened).conjuncts();
        }
        rules.retain(|rule| *rule != Formula::constant(true));
        let is_box = |rule: &Formula| matches!(rule.kind(), Kind::Modal(Modality::Box, ..));
        let (boxes, mut plain): (Vec<Formula>, Vec<Formula>) =
            rules.iter().cloned().partition(is_box);
        let (job, mut vocabulary) = (self.start_job(), Vocabulary::default());
        let arena = &job.space.arena;
        let mut import = |formulas: &[Formula]| {
            self.import(&job, &mut vocabulary, &Formula::all(formulas.iter().cloned()))
        };
        let (Ok(boxes), Ok(known)) = (import(&boxes), import(&[&plain[..], rest].concat())) else {
            return rules;
        };
        let agent = vocabulary.agent(&None);
        let pieces = arena.conjuncts(boxes).into_iter().flat_map(|boxed| {
            let body = arena.kind(boxed).operands().pop().filter(|_| arena.is_modal(boxed));
            body.map_or(vec![boxed], |body| {
                arena.conjuncts(body).iter().map(|&part| arena.boxed(agent, part)).collect()
            })
        });
        let mut neighbours = Neighbours::new(arena);
        for rule in arena.conjuncts(known).into_iter().filter(|_| boxes != crate::arena::Id::TRUE) {
            neighbours.insert(arena.boxed(agent, rule));
        }
        let repeats = FxHashSet::from_iter(
            arena.conjuncts(known).iter().map(|&rule| arena.boxed(agent, rule)),
        );
        let pieces = pieces.filter(|piece| !repeats.contains(piece));
        let needed = shrink::prune(&job.space, pieces.collect(), &mut neighbours).0;
        plain.extend(vocabulary.export_each(arena, needed));
        plain
    }

    pub(super) fn beyond_by_quantifiers(
        &self,
        theory: &Theory,
        other: &Theory,
        kept: &[Name],
    ) -> Result<Changes, Error> {
        let [theory, other] = [theory, other].map(|theory| self.throughout(&theory.axioms));
        let witness = self.started().separating_consequence(&theory, &other, kept)?;
        Ok(Changes { theory: Theory::new(witness), complete: true, ..Changes::default() })
    }
}
