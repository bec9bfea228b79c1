//! The axioms as they stand between two steps of a trace.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Change, Formula, Kind, Name, Theory};

use crate::Error;

#[derive(Default)]
pub struct Stage {
    /// The axioms, each with the number of its arrival.
    axioms: FxHashMap<Formula, usize>,
    arrivals: usize,
    /// For each name, how often it occurs in the axioms as a variable, and as an agent.
    uses: FxHashMap<Name, [isize; 2]>,
}

impl Stage {
    /// Makes the `change`, which must leave none of its names behind. Gives the axioms that really
    /// went, and those that really came.
    pub fn apply<'a>(&mut self, change: &'a Change) -> Result<[Vec<&'a Formula>; 2], Error> {
        let removed = Vec::from_iter(
            change.removed.iter().filter(|&axiom| self.axioms.remove(axiom).is_some()),
        );
        let mut added = Vec::new();
        for axiom in &change.added {
            self.arrivals += 1;
            added.extend(
                self.axioms.insert(axiom.clone(), self.arrivals).is_none().then_some(axiom),
            );
        }
        removed.iter().for_each(|axiom| self.count(axiom, -1));
        added.iter().for_each(|axiom| self.count(axiom, 1));
        let stays =
            |name: &&Name, side: usize| self.uses.get(*name).is_some_and(|uses| uses[side] != 0);
        let mut left = change.variables.iter().filter(|name| stays(name, 0));
        match left.next().or(change.agents.iter().find(|name| stays(name, 1))) {
            Some(name) => {
                Err(Error::Unconfirmed(format!("a step of the trace leaves {name} behind")))
            }
            None => Ok([removed, added]),
        }
    }

    fn count(&mut self, axiom: &Formula, change: isize) {
        for part in axiom.subformulas() {
            match part.kind() {
                Kind::Var(name) => self.uses.entry(name.clone()).or_default()[0] += change,
                Kind::Modal(_, Some(name), _) => {
                    self.uses.entry(name.clone()).or_default()[1] += change
                }
                _ => {}
            }
        }
    }

    pub fn axioms(&self) -> Vec<Formula> {
        self.change_to(&Theory::default()).removed
    }

    /// Whether `name` occurs in the axioms, or ever did.
    pub fn mentions(&self, name: &Name) -> bool {
        self.uses.contains_key(name)
    }

    /// The change that leaves just the axioms of `view`.
    pub fn change_to(&self, view: &Theory) -> Change {
        let staying = FxHashSet::from_iter(&view.axioms);
        let mut removed =
            Vec::from_iter(self.axioms.keys().filter(|axiom| !staying.contains(axiom)).cloned());
        removed.sort_by_cached_key(|axiom| self.axioms[axiom]);
        Change { removed, added: view.axioms.clone(), ..Change::default() }
    }
}
