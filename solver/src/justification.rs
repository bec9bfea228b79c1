//! A smallest set of axioms from which something follows.
//!
//! A minimal set is found by halving (Junker's QuickXplain). A smaller one must have a member of each
//! *correction set*, the complement of a largest set from which the claim does not follow. So small sets that
//! meet all known correction sets are tried, and each that fails gives a new one (as in Ignatiev, Previti,
//! Liffiton and Marques-Silva's smallest unsatisfiable subsets).

use serde::{Deserialize, Serialize};

use crate::Error;

/// The search for a smaller set ends once its questions have had this many axioms in all.
const MOST_AXIOMS: usize = 150_000;
/// A question counts for this many axioms beside its own.
const QUESTION_COST: usize = 30;
/// The search for a set that meets all correction sets takes at most this many steps in all.
const MOST_STEPS: usize = 1_000_000;

/// Some axioms from which something follows, and of which none can be spared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Justification {
    /// The axioms, in the order of the input: formulas, or for an ontology, OWL's functional syntax.
    pub axioms: Vec<String>,
    /// The same for people. An ontology's are in the Manchester syntax, with labels beside the ids.
    pub readings: Vec<String>,
    /// Whether it is established that no set with fewer axioms will do. The search has a budget.
    pub smallest: bool,
}

/// Tells whether the claim follows from the axioms at some positions; `None` if that stays open.
pub type Oracle<'a> = &'a dyn Fn(&[usize]) -> Result<Option<bool>, Error>;

/// The positions of a justification's axioms, in order, and whether it is sure to be a smallest.
pub struct Core {
    pub positions: Vec<usize>,
    pub smallest: bool,
}

/// A subset of the `candidates` from which the claim follows, and that has no member to spare. The claim
/// must follow from them all.
pub fn minimal(candidates: &[usize], follows: Oracle) -> Result<Vec<usize>, Error> {
    /// What is needed of the `candidates` beside the `base`, which is not enough by itself unless it `has_grown`.
    fn needed(
        base: &[usize],
        has_grown: bool,
        candidates: &[usize],
        follows: Oracle,
    ) -> Result<Vec<usize>, Error> {
        if has_grown && follows(base)? == Some(true) {
            return Ok(Vec::new());
        }
        if candidates.len() < 2 {
            return Ok(candidates.into());
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let of_second = needed(&[base, first].concat(), true, second, follows)?;
        let of_first = needed(&[base, &of_second].concat(), !of_second.is_empty(), first, follows)?;
        Ok([of_first, of_second].concat())
    }
    needed(&[], true, candidates, follows)
}

/// A smallest justification among `count` axioms, given a `known` set of them that is enough. A limit that
/// is reached once a minimal one is at hand only leaves it open whether that is a smallest.
pub fn smallest(count: usize, known: &[usize], follows: Oracle) -> Result<Core, Error> {
    let mut search = Search {
        count,
        follows,
        best: minimal(known, follows)?,
        corrections: Vec::new(),
        axioms: 0,
        steps: 0,
    };
    let smallest = match search.improve() {
        Err(error) if !error.is_limit() => return Err(error),
        ended => ended.is_ok(),
    };
    search.best.sort_unstable();
    Ok(Core { positions: search.best, smallest })
}

struct Search<'a> {
    count: usize,
    follows: Oracle<'a>,
    best: Vec<usize>,
    corrections: Vec<Vec<usize>>,
    /// What has been spent of the two budgets.
    axioms: usize,
    steps: usize,
}

impl Search<'_> {
    /// Makes `best` a smallest set. An open question ends the search as a limit does.
    fn improve(&mut self) -> Result<(), Error> {
        let mut chosen = Vec::new();
        while self.best.len() > 1 && self.meet_all(&mut chosen, self.best.len() - 1)? {
            if self.is_enough(&chosen)? {
                self.best = minimal(&chosen, self.follows)?;
            } else {
                let others = Vec::from_iter((0..self.count).filter(|it| !chosen.contains(it)));
                let mut correction = Vec::new();
                self.grow(&mut chosen, &others, true, &mut correction)?;
                self.corrections.push(correction);
            }
            chosen.clear();
        }
        Ok(())
    }

    fn is_enough(&mut self, axioms: &[usize]) -> Result<bool, Error> {
        self.axioms += axioms.len() + QUESTION_COST;
        let within_budget =
            (self.axioms <= MOST_AXIOMS).then(|| (self.follows)(axioms)).transpose()?;
        within_budget.flatten().ok_or_else(Error::timeout)
    }

    /// Adds to `base` as many of the `others` as leave it too weak, and the rest to the `correction`. With
    /// `are_enough`, all of them together are known to be too many.
    fn grow(
        &mut self,
        base: &mut Vec<usize>,
        others: &[usize],
        are_enough: bool,
        correction: &mut Vec<usize>,
    ) -> Result<(), Error> {
        if !are_enough && !self.is_enough(&[base, others].concat())? {
            base.extend(others);
        } else if others.len() < 2 {
            correction.extend(others);
        } else {
            let ((first, second), before) = (others.split_at(others.len() / 2), correction.len());
            self.grow(base, first, false, correction)?;
            self.grow(base, second, correction.len() == before, correction)?;
        }
        Ok(())
    }

    /// Extends `chosen` by at most `room` axioms so that it meets each correction set, if that can be done.
    fn meet_all(&mut self, chosen: &mut Vec<usize>, room: usize) -> Result<bool, Error> {
        self.steps += 1 + self.corrections.len();
        if self.steps > MOST_STEPS {
            return Err(Error::timeout());
        }
        let unmet = self.corrections.iter().filter(|set| !set.iter().any(|it| chosen.contains(it)));
        let Some(unmet) = unmet.min_by_key(|set| set.len()).cloned() else { return Ok(true) };
        for axiom in unmet.into_iter().filter(|_| room > 0) {
            chosen.push(axiom);
            if self.meet_all(chosen, room - 1)? {
                return Ok(true);
            }
            chosen.pop();
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_smallest_of_several_sufficient_sets_is_found() {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut set = || {
                let size = random.usize(1..6);
                random.choose_multiple(0..12, size)
            };
            let sets: [Vec<usize>; 4] = std::array::from_fn(|_| set());
            let is_enough =
                |axioms: &[usize]| sets.iter().any(|set| set.iter().all(|it| axioms.contains(it)));
            let core =
                super::smallest(12, &Vec::from_iter(0..12), &|it| Ok(Some(is_enough(it)))).unwrap();
            assert!(is_enough(&core.positions) && core.smallest, "{sets:?}");
            assert_eq!(Some(core.positions.len()), sets.iter().map(Vec::len).min(), "{sets:?}");
        }
    }
}
