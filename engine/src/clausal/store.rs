//! A set of clauses that changes, with unit propagation over it.

use rustc_hash::FxHashSet;

use super::literal::{Clause, Lit};

/// A clause's position in its [`Store`]. A clause never changes: a shorter one is a new clause.
pub type ClauseId = u32;

/// The reason of a literal that was assumed.
const ASSUMED: ClauseId = ClauseId::MAX;

struct Stored {
    literals: Clause,
    /// The two literals that propagation waits on, if there are more than two.
    watched: [Lit; 2],
    /// The position of the literal that was last chosen to be watched. The next search goes on from
    /// there, or a long clause would take quadratic time.
    position: u32,
}

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause; while it is true the clause need not be read.
    blocker: Lit,
    clause: ClauseId,
}

/// Removed clauses stay in the lists by literal until those are next walked.
#[derive(Default)]
pub struct Store {
    /// A deterministic measure of the work done.
    pub steps: u64,
    clauses: Vec<Stored>,
    is_live: Vec<bool>,
    occurrences: Vec<Vec<ClauseId>>,
    /// For each literal, how many clauses have it, and how many literals those have.
    counts: Vec<(u32, u32)>,
    binaries: Vec<Vec<Watch>>,
    watches: Vec<Vec<Watch>>,
    live_literals: u64,
    stored_literals: usize,
    truth: Vec<bool>,
    reasons: Vec<ClauseId>,
    trail: Vec<Lit>,
}

impl Store {
    pub fn new(variables: usize) -> Self {
        let literals = 2 * variables;
        Self {
            occurrences: vec![Vec::new(); literals],
            counts: vec![(0, 0); literals],
            binaries: vec![Vec::new(); literals],
            watches: vec![Vec::new(); literals],
            truth: vec![false; literals],
            reasons: vec![ASSUMED; variables],
            ..Self::default()
        }
    }

    pub fn variables(&self) -> usize {
        self.reasons.len()
    }

    /// How many literals the clauses have in all.
    pub fn size(&self) -> u64 {
        self.live_literals
    }

    pub fn bytes(&self) -> usize {
        200 * self.variables() + 64 * self.clauses.len() + 12 * self.stored_literals
    }

    /// The literals of a clause, even if it has been removed.
    pub fn literals(&self, id: ClauseId) -> &Clause {
        &self.clauses[id as usize].literals
    }

    pub fn is_live(&self, id: ClauseId) -> bool {
        self.is_live[id as usize]
    }

    /// The id that the next clause will get.
    pub fn next_id(&self) -> ClauseId {
        self.clauses.len() as ClauseId
    }

    pub fn live(&self) -> impl Iterator<Item = ClauseId> {
        (0..self.next_id()).filter(|&id| self.is_live(id))
    }

    /// How many clauses have `lit`, and how many literals those have.
    pub fn count(&self, lit: Lit) -> (u64, u64) {
        let (clauses, literals) = self.counts[lit.index()];
        (clauses.into(), literals.into())
    }

    /// The clauses that have `lit`.
    pub fn with(&mut self, lit: Lit) -> Vec<ClauseId> {
        let list = &mut self.occurrences[lit.index()];
        self.steps += list.len() as u64;
        list.retain(|&id| self.is_live[id as usize]);
        list.clone()
    }

    /// Adds a clause, while nothing is assumed. One of fewer than two literals does not propagate.
    pub fn add(&mut self, literals: Clause) -> ClauseId {
        let id = self.next_id();
        literals.iter().for_each(|lit| self.occurrences[lit.index()].push(id));
        let mut watched = [Lit::new(0, true); 2];
        if let [first, .., last] = literals[..] {
            watched = [first, last];
            let lists = if literals.len() == 2 { &mut self.binaries } else { &mut self.watches };
            lists[first.index()].push(Watch { blocker: last, clause: id });
            lists[last.index()].push(Watch { blocker: first, clause: id });
        }
        self.stored_literals += literals.len();
        self.clauses.push(Stored { literals, watched, position: 0 });
        self.is_live.push(true);
        self.tally(id, 1);
        id
    }

    pub fn remove(&mut self, id: ClauseId) {
        self.is_live[id as usize] = false;
        self.tally(id, -1);
    }

    fn tally(&mut self, id: ClauseId, sign: i32) {
        let literals = &self.clauses[id as usize].literals;
        let length = sign * literals.len() as i32;
        for lit in literals {
            let (clauses, total) = &mut self.counts[lit.index()];
            (*clauses, *total) =
                (clauses.wrapping_add_signed(sign), total.wrapping_add_signed(length));
        }
        self.live_literals = self.live_literals.wrapping_add_signed(length.into());
        self.steps += literals.len() as u64;
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit.index()]
    }

    /// The literals that are true.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Takes back all that has been assumed.
    pub fn backtrack(&mut self) {
        self.trail.drain(..).for_each(|lit| self.truth[lit.index()] = false);
    }

    fn assign(&mut self, lit: Lit, reason: ClauseId) {
        self.truth[lit.index()] = true;
        self.reasons[lit.var()] = reason;
        self.trail.push(lit);
    }

    /// Makes `lit` true, which has no value yet, and propagates over all clauses but the `ignored`
    /// one until the step `stop_at`. A literal with too many clauses for that is passed over. Gives a clause that has become false, if it meets one.
    pub fn assume(
        &mut self,
        lit: Lit,
        ignored: Option<ClauseId>,
        stop_at: u64,
    ) -> Option<ClauseId> {
        let (mut by_binaries, mut by_others) = (self.trail.len(), self.trail.len());
        self.assign(lit, ASSUMED);
        let ignored = ignored.unwrap_or(ASSUMED);
        while by_others < self.trail.len() && self.steps < stop_at {
            // Binary clauses come first, as they are cheaper and give shorter reasons.
            let is_binary = by_binaries < self.trail.len();
            let next = if is_binary { &mut by_binaries } else { &mut by_others };
            let falsified = !self.trail[*next];
            *next += 1;
            let conflict = match is_binary {
                _ if self.count(falsified).0 > stop_at - self.steps => None,
                true => self.propagate_binaries(falsified, ignored),
                false => self.propagate_others(falsified, ignored),
            };
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    fn propagate_binaries(&mut self, falsified: Lit, ignored: ClauseId) -> Option<ClauseId> {
        let mut next = 0;
        self.steps += 1;
        while let Some(&Watch { blocker, clause }) = self.binaries[falsified.index()].get(next) {
            self.steps += 1;
            if !self.is_live(clause) {
                self.binaries[falsified.index()].swap_remove(next);
                continue;
            }
            next += 1;
            match (self.is_true(blocker) || clause == ignored, self.is_true(!blocker)) {
                (true, _) => {}
                (_, true) => return Some(clause),
                _ => self.assign(blocker, clause),
            }
        }
        None
    }

    fn propagate_others(&mut self, falsified: Lit, ignored: ClauseId) -> Option<ClauseId> {
        let mut next = 0;
        while let Some(&Watch { blocker, clause }) = self.watches[falsified.index()].get(next) {
            self.steps += 1;
            if !self.is_live(clause) {
                self.watches[falsified.index()].swap_remove(next);
                continue;
            }
            next += 1;
            if self.is_true(blocker) || clause == ignored {
                continue;
            }
            let (Stored { literals, watched, position }, truth) =
                (&mut self.clauses[clause as usize], &self.truth);
            let other = if watched[0] == falsified { watched[1] } else { watched[0] };
            self.steps += 2;
            let is_free = |&at: &usize| literals[at] != other && !truth[(!literals[at]).index()];
            let mut positions = (*position as usize..literals.len()).chain(0..*position as usize);
            if truth[other.index()] {
                self.watches[falsified.index()][next - 1].blocker = other;
            } else if let Some(at) = positions.find(is_free) {
                let free = literals[at];
                (*watched, *position) = ([other, free], at as u32);
                next -= 1;
                self.watches[falsified.index()].swap_remove(next);
                self.watches[free.index()].push(Watch { blocker: other, clause });
            } else if self.is_true(!other) {
                return Some(clause);
            } else {
                self.assign(other, clause);
            }
        }
        None
    }

    /// The clauses from which the values of `literals` were propagated. This counts no steps, as
    /// only a certificate asks for it.
    pub fn reasons(&self, literals: &[Lit]) -> Vec<ClauseId> {
        let (mut reasons, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = literals.to_vec();
        while let Some(lit) = pending.pop() {
            let reason = self.reasons[lit.var()];
            if reason != ASSUMED && seen.insert(reason) {
                reasons.push(reason);
                pending.extend(self.literals(reason));
            }
        }
        reasons
    }
}
