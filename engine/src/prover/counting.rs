//! Refuting by counting, where clause learning would take exponentially long.
//!
//! Each disjunction needs a true literal. If their literals fall into groups of which at most one
//! can be true, each disjunction needs a group of its own, and a matching shows if there are too few.

use rustc_hash::FxHashSet;

use super::clauses::{Clauses, Lit};
use crate::limits::with_stack;

/// Whether the `disjunctions` cannot all hold under the present assumptions.
/// Gives up when the clauses have taken `stop_at` steps.
pub fn are_too_many(clauses: &mut Clauses, disjunctions: &[Vec<Lit>], stop_at: u64) -> bool {
    let (mut groups, mut matching) = (Vec::<Vec<Lit>>::new(), Matching::default());
    for literals in disjunctions {
        let mut options = Vec::new();
        for &lit in literals {
            let Some(implied) = clauses.consequences(lit) else { continue };
            let implied = FxHashSet::from_iter(implied);
            // Two literals of one disjunction gain nothing by sharing a group.
            let fits = |(index, group): (usize, &Vec<Lit>)| {
                group.iter().all(|&other| implied.contains(&!other)) && !options.contains(&index)
            };
            let group = groups.iter().enumerate().position(fits).unwrap_or(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(lit);
            options.push(group);
            clauses.steps += (groups.len() + implied.len()) as u64;
            if clauses.steps > stop_at {
                return false;
            }
        }
        if !matching.add(options, groups.len()) {
            return true;
        }
    }
    false
}

/// A bipartite matching, which gives each disjunction one of its groups, and no group to two.
#[derive(Default)]
struct Matching {
    options: Vec<Vec<usize>>,
    owners: Vec<Option<usize>>,
}

impl Matching {
    fn add(&mut self, options: Vec<usize>, groups: usize) -> bool {
        self.options.push(options);
        self.owners.resize(groups, None);
        self.place(self.options.len() - 1, &mut FxHashSet::default())
    }

    /// Finds a group for `disjunction`, if need be by moving its owner to another.
    fn place(&mut self, disjunction: usize, tried: &mut FxHashSet<usize>) -> bool {
        let mut options = self.options[disjunction].clone();
        options.sort_by_key(|&group| self.owners[group].is_some());
        let found = options.into_iter().find(|&group| {
            tried.insert(group)
                && self.owners[group].is_none_or(|owner| with_stack(|| self.place(owner, tried)))
        });
        found.inspect(|&group| self.owners[group] = Some(disjunction)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pigeons with random holes to choose from, where most pairs in a hole are forbidden.
    #[test]
    fn what_it_refutes_has_no_model() {
        let (mut random, mut refuted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let (pigeons, holes) = (random.usize(2..=4), random.usize(1..=3));
            let mut clauses = Clauses::default();
            let lits = Vec::from_iter((0..pigeons * holes).map(|_| clauses.new_var()));
            let pairs = (0..lits.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            let forbidden = pairs
                .filter(|(a, b)| random.u8(..20) < if a % holes == b % holes { 19 } else { 2 });
            let mut all = Vec::from_iter(forbidden.map(|(a, b)| vec![!lits[a], !lits[b]]));
            all.iter().for_each(|clause| clauses.add(clause.iter().copied()));
            let mut wanted = Vec::from_iter(lits.chunks(holes).map(<[Lit]>::to_vec));
            wanted[0][0] = lits[random.usize(..lits.len()) * usize::from(random.u8(..4) == 0)];
            clauses.assume(&[]).unwrap();
            if are_too_many(&mut clauses, &wanted, u64::MAX) {
                all.extend(wanted);
                let holds =
                    |values: u32, lit: &Lit| (values >> lit.var() & 1 == 1) == lit.is_positive();
                let is_model =
                    |values| all.iter().all(|clause| clause.iter().any(|lit| holds(values, lit)));
                assert!(!(0..1 << lits.len()).any(is_model), "{all:?}");
                refuted += 1;
            }
        }
        assert!(refuted > 500, "{refuted}");
    }
}
