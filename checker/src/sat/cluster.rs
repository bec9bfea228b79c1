//! The prover's step in K45, KD45 and S5, where a root sees one cluster. A box has the same value
//! at all these worlds, so the root decides every nested box, and each other world is one call to
//! the solver.

use rustc_hash::FxHashSet;
use varisat::Lit;

use super::encoding::Solution;
use super::premise::Premise;
use super::{Prover, Reasons};
use crate::terms::Meaning;
use crate::{Edge, Error, World};

impl Prover<'_> {
    /// The boxes that stand inside a box of the `assumptions`.
    pub(super) fn nested_boxes(&self, assumptions: &[Lit]) -> Vec<Lit> {
        let mut pending = Vec::from_iter(assumptions.iter().map(|&lit| (lit, false)));
        let (mut seen, mut nested) = (FxHashSet::default(), Vec::new());
        while let Some((lit, is_inside)) = pending.pop() {
            if seen.insert((lit.var(), is_inside)) {
                let meaning = self.encoding.meaning(lit);
                let is_box = matches!(meaning, Meaning::Box(..));
                nested.extend((is_box && is_inside).then(|| lit.var().positive()));
                pending.extend(meaning.operands().map(|part| (part, is_inside || is_box)));
            }
        }
        nested
    }

    /// Whether `lit` is made of boxes alone, and so has one value at all these worlds.
    fn is_rigid(&self, lit: Lit) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![lit]);
        while let Some(part) = pending.pop() {
            match self.encoding.meaning(part) {
                Meaning::Box(..) => {}
                Meaning::All(parts) => {
                    pending.extend(parts.iter().filter(|part| seen.insert(part.var())))
                }
                _ => return false,
            }
        }
        true
    }

    /// Whether one of the false boxes among the `reasons` has no witness, whatever the nested boxes
    /// are. That is learnt as one theorem, where there could be one for each way to decide those.
    pub(super) fn learns_without_cluster(
        &mut self,
        assumptions: &[Lit],
        reasons: &Reasons,
    ) -> Result<bool, Error> {
        let rigid = assumptions.iter().chain(&reasons.standing).filter(|&&lit| self.is_rigid(lit));
        let rigid = Vec::from_iter(rigid.map(|&lit| (lit, lit)));
        let ceiling = self.ceiling;
        for &target in reasons.refuted.iter().filter(|target| target.index() < ceiling) {
            let premise = Premise::against(target, &reasons.standing, &self.encoding, self.frames);
            self.ceiling = target.index();
            let found = self.successor(&premise.carrying(rigid.iter().copied()), 8 * rigid.len());
            self.ceiling = ceiling;
            if found?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like [`complete`](Self::complete), for a root at which the nested boxes are as `fixed`.
    pub(super) fn complete_with_cluster(
        &mut self,
        reasons: &Reasons,
        fixed: &[Lit],
    ) -> Result<Option<usize>, Error> {
        let (mut root, mut open) = (World::default(), reasons.refuted.clone());
        loop {
            let (standing, encoding) = (&reasons.standing, &self.encoding);
            let premise = match open.pop() {
                Some(target) => Premise::against(target, standing, encoding, self.frames),
                None if self.agents_without_edge(reasons, &root).is_empty() => {
                    return Ok(Some(self.add_world(root, reasons, FxHashSet::default())));
                }
                None => Premise::any(None, standing, encoding, self.frames),
            };
            let mut premise = premise.carrying(fixed.iter().map(|&lit| (lit, lit)));
            let values = match self.encoding.solve(&premise.assumptions)? {
                Solution::Assignment(values) => values,
                Solution::Core(core) => {
                    self.learn(&premise, &core);
                    return Ok(None);
                }
            };
            self.patience = self.patience.saturating_sub(values.len());
            // This world serves for each other box whose body it happens to refute.
            open.retain(|&target| match *self.encoding.meaning(target) {
                Meaning::Box(_, body) if values[body.index()] != body.is_positive() => {
                    premise.assumptions.push(!body);
                    false
                }
                _ => true,
            });
            let own = self.reasons(&premise.assumptions, &values);
            let to = self.add_world(World::default(), &own, FxHashSet::default());
            root.successors.insert(Edge { to, agent: None });
        }
    }
}
