//! Forgetting several variables: cheapest first, each over only the conjuncts that mention it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;
use crate::arena::{Arena, Id, Var};

/// Removes `vars` from `formula`, calling `exists` for each.
pub fn forget(
    arena: &Arena,
    vars: &[Var],
    formula: Id,
    mut exists: impl FnMut(Var, Id) -> Result<Id, Error>,
) -> Result<Id, Error> {
    let mut theory = Theory::new(arena, vars);
    theory.add(formula);
    while let Some((var, part)) = theory.take_cheapest() {
        theory.add(exists(var, part)?);
    }
    Ok(arena.and(theory.finished))
}

/// Where a variable that is still to be removed occurs.
#[derive(Default)]
struct Mentions {
    conjuncts: Vec<Id>,
    /// The total size of the conjuncts in which it is negative, and positive.
    sizes: [u64; 2],
}

impl Mentions {
    /// Removing a variable combines its positive occurrences with its negative ones.
    fn cost(&self) -> u64 {
        self.sizes[0].saturating_mul(self.sizes[1])
    }
}

struct Theory<'a> {
    arena: &'a Arena,
    finished: Vec<Id>,
    open: FxHashSet<Id>,
    mentions: FxHashMap<Var, Mentions>,
    queue: BTreeSet<(u64, Var)>,
}

impl<'a> Theory<'a> {
    fn new(arena: &'a Arena, vars: &[Var]) -> Self {
        let mentions = vars.iter().map(|&var| (var, Mentions::default())).collect();
        let queue = vars.iter().map(|&var| (0, var)).collect();
        Self { arena, finished: Vec::new(), open: FxHashSet::default(), mentions, queue }
    }

    fn add(&mut self, formula: Id) {
        for conjunct in self.arena.conjuncts(formula) {
            if self.mentions.is_empty() || self.open.insert(conjunct) && !self.count(conjunct, true)
            {
                self.finished.push(conjunct);
            }
        }
    }

    /// Adds or removes the mentions in `conjunct`, and tells whether it has any.
    fn count(&mut self, conjunct: Id, adding: bool) -> bool {
        let size = self.arena.size(conjunct);
        let mut any = false;
        for (var, positive) in self.arena.literals(conjunct) {
            let Some(mentions) = self.mentions.get_mut(&var) else { continue };
            self.queue.remove(&(mentions.cost(), var));
            if adding {
                mentions.conjuncts.push(conjunct);
                mentions.sizes[usize::from(positive)] += size;
            } else {
                mentions.sizes[usize::from(positive)] -= size;
            }
            self.queue.insert((mentions.cost(), var));
            any = true;
        }
        any
    }

    /// The cheapest variable, with the conjunction of what mentions it.
    fn take_cheapest(&mut self) -> Option<(Var, Id)> {
        let (_, var) = self.queue.pop_first()?;
        let mut conjuncts = self.mentions.remove(&var)?.conjuncts;
        conjuncts.retain(|conjunct| self.open.remove(conjunct));
        if !self.mentions.is_empty() {
            for &conjunct in &conjuncts {
                self.count(conjunct, false);
            }
        }
        Some((var, self.arena.and(conjuncts)))
    }
}
