//! Making a model small enough to read.

use std::collections::BTreeSet;

use super::{Model, Wanted};
use crate::limits::Limits;

impl Model {
    /// Drops worlds, edges and true variables for as long as the root stays as `wanted`.
    /// Each step is confirmed anew; `effort` is how often a symbol may be evaluated at a world.
    pub(crate) fn reduced(mut self, wanted: Wanted, effort: u64, limits: &Limits) -> Model {
        let formulas = [wanted.holds, wanted.fails].into_iter().flatten();
        let formulas = formulas.chain(wanted.theory.into_iter().flat_map(|theory| &theory.axioms));
        let symbols = formulas.fold(0, |sum: u64, formula| sum.saturating_add(formula.places()));
        let mut spent = 0_u64;
        let agents = self.serial_agents(&[]);
        loop {
            let count = self.worlds.len() as u64;
            let edges = if self.frames().clustered { count * count / 4 } else { 0 };
            let cost = symbols.min(effort / 100) * (count + edges + 4);
            let affordable = |_: &Model| {
                spent += cost;
                spent < effort && limits.check(0).is_ok()
            };
            let smaller = self
                .simplifications()
                .take_while(affordable)
                .map(|model| model.with_cycles(&agents).reachable_from(0))
                .find(|model| *model != self && model.confirm(wanted, limits).is_ok());
            match smaller {
                Some(model) => self = model,
                None => return self,
            }
        }
    }

    /// Models that are smaller in one respect. Not all of them meet the frame conditions.
    fn simplifications(&self) -> impl Iterator<Item = Model> {
        let count = self.worlds.len();
        let others =
            move |world: usize| -> Vec<usize> { (0..count).filter(|&w| w != world).collect() };
        let changed = |world: usize, change: &dyn Fn(&mut super::World)| {
            let mut model = self.clone();
            change(&mut model.worlds[world]);
            model
        };
        let rerooted = (1..count)
            .rev()
            .map(|root| self.reachable_from(root))
            .filter(move |m| m.worlds.len() < count);
        let without_world = (1..count).map(move |world| self.restricted(&others(world)));
        // Where edges run from lower to higher numbers, redirecting them upwards keeps it so.
        let merged = (1..count.min(12)).flat_map(move |from| {
            (from + 1..count.min(12)).map(move |to| {
                let redirect = |target| Some(if target == from { to } else { target });
                let worlds = self.worlds.iter().map(|world| world.renumbered(redirect)).collect();
                Model { logic: self.logic, worlds }.restricted(&others(from))
            })
        });
        let with_own_edges = if self.frames().clustered { 1 } else { count };
        let without_edge = (0..with_own_edges).flat_map(move |world| {
            let edges = self.worlds[world].successors.iter();
            edges.map(move |edge| changed(world, &|w| w.successors.retain(|other| other != edge)))
        });
        let without_variable = (0..count).flat_map(move |world| {
            let names = self.worlds[world].variables.iter();
            names.map(move |name| changed(world, &|w| w.variables.retain(|other| other != name)))
        });
        rerooted.chain(without_world).chain(merged).chain(without_edge).chain(without_variable)
    }

    /// The part of the model that `root` can reach, with that first and the rest in the same order.
    fn reachable_from(&self, root: usize) -> Model {
        let (mut reached, mut pending) = (BTreeSet::from([root]), vec![root]);
        while let Some(world) = pending.pop() {
            pending.extend(self.worlds[world].targets().filter(|&to| reached.insert(to)));
        }
        reached.remove(&root);
        self.restricted(&Vec::from_iter([root].into_iter().chain(reached)))
    }
}
