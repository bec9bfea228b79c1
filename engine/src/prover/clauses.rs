//! Unit propagation and clause learning, for a search that picks its own decisions.
//!
//! A general SAT solver assigns every variable. The prover asks thousands of small questions
//! and needs only the part of an assignment that justifies its assumptions.

use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub fn var(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// A stretch of [`Clauses::pool`].
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    len: u32,
}

impl Span {
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause; while it is true the clause need not be read.
    blocker: Lit,
    clause: Span,
}

#[derive(Clone, Copy, Default)]
struct Assignment {
    level: u32,
    reason: Option<Span>,
    seen: bool,
}

/// A set of clauses with a partial assignment. Decision level 0 holds the theorems, level 1 the
/// assumptions, and higher levels the decisions.
#[derive(Default)]
pub struct Clauses {
    /// A deterministic measure of the work done.
    pub steps: u64,
    pool: Vec<Lit>,
    watches: Vec<SmallVec<[Watch; 3]>>,
    truth: Vec<bool>,
    /// Whether each literal was true when its variable last had a value.
    phase: Vec<bool>,
    assignments: Vec<Assignment>,
    trail: Vec<Lit>,
    level_starts: Vec<usize>,
    propagated: usize,
}

impl Clauses {
    pub fn reserve(&mut self, variables: usize) {
        self.pool.reserve(6 * variables);
        self.watches.reserve(2 * variables);
        self.truth.reserve(2 * variables);
        self.phase.reserve(2 * variables);
        self.assignments.reserve(variables);
        self.trail.reserve(variables);
    }

    pub fn new_var(&mut self) -> Lit {
        let lit = Lit(self.truth.len() as u32);
        self.truth.extend([false; 2]);
        self.phase.extend([false; 2]);
        self.watches.extend([SmallVec::new(), SmallVec::new()]);
        self.assignments.push(Assignment::default());
        lit
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit.index()]
    }

    pub fn was_true(&self, lit: Lit) -> bool {
        self.phase[lit.index()]
    }

    pub fn bytes(&self) -> usize {
        self.pool.len() * 12 + self.truth.len() * 100
    }

    /// Adds a clause that holds at every world, and drops the assumptions.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
        let mut lits: SmallVec<[Lit; 8]> = clause.into_iter().collect();
        lits.sort_unstable();
        lits.dedup();
        if lits.iter().any(|&lit| self.is_true(lit)) {
            return;
        }
        lits.retain(|lit| !self.is_true(!*lit));
        match lits[..] {
            [] => unreachable!("the clauses are theorems of a consistent logic"),
            [unit] => {
                self.assign(unit, None);
                self.propagate();
            }
            _ => drop(self.attach(&lits)),
        }
    }

    fn attach(&mut self, lits: &[Lit]) -> Span {
        let clause = Span { start: self.pool.len() as u32, len: lits.len() as u32 };
        self.pool.extend_from_slice(lits);
        self.watches[lits[0].index()].push(Watch { blocker: lits[1], clause });
        self.watches[lits[1].index()].push(Watch { blocker: lits[0], clause });
        clause
    }

    fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    fn assign(&mut self, lit: Lit, reason: Option<Span>) {
        self.truth[lit.index()] = true;
        self.assignments[lit.var()] = Assignment { level: self.level(), reason, seen: false };
        self.trail.push(lit);
    }

    fn backtrack(&mut self, level: u32) {
        if let Some(&start) = self.level_starts.get(level as usize) {
            for lit in self.trail.drain(start..) {
                self.truth[lit.index()] = false;
                (self.phase[lit.index()], self.phase[(!lit).index()]) = (true, false);
            }
            self.level_starts.truncate(level as usize);
            self.propagated = start;
        }
    }

    /// Returns a falsified clause, if propagation meets one.
    fn propagate(&mut self) -> Option<Span> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = !lit;
            self.steps += 1 + self.watches[falsified.index()].len() as u64;
            let mut next = 0;
            while let Some(&Watch { blocker, clause }) = self.watches[falsified.index()].get(next) {
                next += 1;
                if self.is_true(blocker) {
                    continue;
                }
                let (lits, truth) = (&mut self.pool[clause.range()], &self.truth);
                if lits[0] == falsified {
                    lits.swap(0, 1);
                }
                let other = lits[0];
                if truth[other.index()] {
                    continue;
                }
                if let Some(free) = (2..lits.len()).find(|&i| !truth[(!lits[i]).index()]) {
                    lits.swap(1, free);
                    next -= 1;
                    self.watches[falsified.index()].swap_remove(next);
                    self.watches[lits[1].index()].push(Watch { blocker: other, clause });
                } else if self.is_true(!other) {
                    return Some(clause);
                } else {
                    self.assign(other, Some(clause));
                }
            }
        }
        None
    }

    /// Starts afresh from `assumptions`. The error is a contradictory subset of them.
    pub fn assume(&mut self, assumptions: &[Lit]) -> Result<(), Vec<Lit>> {
        self.backtrack(0);
        self.level_starts.push(self.trail.len());
        self.steps += assumptions.len() as u64;
        for &lit in assumptions {
            if self.is_true(!lit) {
                let mut core = self.assumptions_behind(&[lit]);
                core.push(lit);
                return Err(core);
            }
            if !self.is_true(lit) {
                self.assign(lit, None);
            }
        }
        match self.propagate() {
            Some(conflict) => Err(self.core_of(conflict)),
            None => Ok(()),
        }
    }

    /// Makes `lit` true. Returns false if that led to a conflict, which has then been learnt from
    /// and has undone some decisions. The error is a contradictory subset of the `assumptions`.
    pub fn decide(&mut self, lit: Lit, assumptions: &[Lit]) -> Result<bool, Vec<Lit>> {
        self.level_starts.push(self.trail.len());
        self.assign(lit, None);
        let mut held = true;
        while let Some(conflict) = self.propagate() {
            held = false;
            if self.level() == 1 {
                return Err(self.core_of(conflict));
            }
            let learnt = self.analyse(conflict);
            if let [_, second, ..] = learnt[..] {
                self.backtrack(self.assignments[second.var()].level);
                let reason = self.attach(&learnt);
                self.assign(learnt[0], Some(reason));
            } else {
                self.add(learnt);
                self.assume(assumptions)?;
            }
        }
        Ok(held)
    }

    /// What propagation adds to the present literals with `lit`; `None` if that meets a conflict.
    pub fn consequences(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        let (level, start) = (self.level(), self.trail.len());
        self.level_starts.push(start);
        self.assign(lit, None);
        let implied = self.propagate().is_none().then(|| self.trail[start..].to_vec());
        self.backtrack(level);
        implied
    }

    /// The first-UIP clause of a conflict, with the two literals of the highest levels first.
    fn analyse(&mut self, conflict: Span) -> Vec<Lit> {
        let level = self.level();
        let mut learnt = vec![Lit(0)];
        let (mut clause, mut skip, mut open, mut position) = (conflict, 0, 0, self.trail.len());
        learnt[0] = loop {
            self.steps += u64::from(clause.len);
            for &lit in &self.pool[clause.range()][skip..] {
                let assignment = &mut self.assignments[lit.var()];
                if !assignment.seen && assignment.level > 0 {
                    assignment.seen = true;
                    if assignment.level == level { open += 1 } else { learnt.push(lit) }
                }
            }
            let lit = loop {
                position -= 1;
                if self.assignments[self.trail[position].var()].seen {
                    break self.trail[position];
                }
            };
            self.assignments[lit.var()].seen = false;
            open -= 1;
            match self.assignments[lit.var()].reason {
                Some(reason) if open > 0 => (clause, skip) = (reason, 1),
                _ => break !lit,
            }
        };
        let follows_from_rest = |lit: &Lit| {
            let settled = |cause: &Lit| {
                let assignment = self.assignments[cause.var()];
                assignment.seen || assignment.level == 0
            };
            let reason = self.assignments[lit.var()].reason;
            reason.is_some_and(|reason| self.pool[reason.range()][1..].iter().all(settled))
        };
        let mut kept = vec![learnt[0]];
        kept.extend(learnt[1..].iter().filter(|lit| !follows_from_rest(lit)));
        for lit in learnt {
            self.assignments[lit.var()].seen = false;
        }
        kept[1..].sort_by_key(|lit| std::cmp::Reverse(self.assignments[lit.var()].level));
        kept
    }

    fn core_of(&mut self, conflict: Span) -> Vec<Lit> {
        let lits: SmallVec<[Lit; 8]> = SmallVec::from_slice(&self.pool[conflict.range()]);
        self.assumptions_behind(&lits)
    }

    /// The assumptions from which the values of `lits` were propagated.
    fn assumptions_behind(&mut self, lits: &[Lit]) -> Vec<Lit> {
        let mark = |assignments: &mut [Assignment], lit: &Lit| {
            assignments[lit.var()].seen = assignments[lit.var()].level > 0;
        };
        lits.iter().for_each(|lit| mark(&mut self.assignments, lit));
        let mut core = Vec::new();
        for &lit in self.trail[self.level_starts[0]..].iter().rev() {
            if std::mem::take(&mut self.assignments[lit.var()].seen) {
                match self.assignments[lit.var()].reason {
                    None => core.push(lit),
                    Some(reason) => {
                        let causes = &self.pool[reason.range()][1..];
                        causes.iter().for_each(|cause| mark(&mut self.assignments, cause));
                    }
                }
            }
        }
        core
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    const VARIABLES: u32 = 9;

    fn lit(number: u8) -> Lit {
        Lit(u32::from(number) % (2 * VARIABLES))
    }

    fn holds_in(values: u32, lit: Lit) -> bool {
        (values >> lit.var() & 1 == 1) == lit.is_positive()
    }

    /// Decides `wishes` in turn, until all variables have values.
    fn solve(learner: &mut Clauses, assumptions: &[Lit], wishes: &[Lit]) -> Result<u32, Vec<Lit>> {
        learner.assume(assumptions)?;
        let is_open = |learner: &Clauses, lit: Lit| !learner.is_true(lit) && !learner.is_true(!lit);
        while let Some(&open) = wishes.iter().find(|&&lit| is_open(learner, lit)) {
            learner.decide(open, assumptions)?;
        }
        Ok((0..VARIABLES).map(|var| u32::from(learner.is_true(Lit(2 * var))) << var).sum())
    }

    /// The clauses arrive between the questions, and what was learnt stays, as in the prover.
    #[test]
    fn models_cores_and_learnt_clauses_agree_with_truth_tables() {
        type Round = (Vec<(u8, u8, u8)>, Vec<u8>, u16);
        fn property(planted: u16, rounds: Vec<Round>) -> bool {
            let mut learner = Clauses::default();
            (0..VARIABLES).for_each(|_| _ = learner.new_var());
            let mut models: Vec<u32> = (0..1 << VARIABLES).collect();
            rounds.into_iter().all(|(clauses, assumed, signs)| {
                for clause in clauses.into_iter().map(|(a, b, c)| [a, b, c].map(lit)) {
                    // The learner is given theorems only, so they must have a model.
                    let satisfies = |values: u32| clause.iter().any(|&lit| holds_in(values, lit));
                    if satisfies(planted.into()) {
                        models.retain(|&values| satisfies(values));
                        learner.add(clause);
                    }
                }
                let assumptions: Vec<Lit> = assumed.into_iter().take(3).map(lit).collect();
                let wish = |var| Lit(2 * var + (u32::from(signs) >> var & 1));
                let all = |values, lits: &[Lit]| lits.iter().all(|&lit| holds_in(values, lit));
                let right = match solve(
                    &mut learner,
                    &assumptions,
                    &Vec::from_iter((0..VARIABLES).map(wish)),
                ) {
                    Ok(values) => models.contains(&values) && all(values, &assumptions),
                    Err(core) => {
                        core.iter().all(|lit| assumptions.contains(lit))
                            && !models.iter().any(|&values| all(values, &core))
                    }
                };
                let mut stored =
                    learner.watches.iter().flatten().map(|w| &learner.pool[w.clause.range()]);
                let follows = |clause: &[Lit]| {
                    models.iter().all(|&values| clause.iter().any(|&lit| holds_in(values, lit)))
                };
                right && stored.all(follows)
            })
        }
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(16, 1)).tests(1500);
        check.quickcheck(property as fn(_, _) -> _);
    }
}
