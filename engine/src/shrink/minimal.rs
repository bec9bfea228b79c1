//! The search for a smallest equivalent formula, by enumeration up to equivalence.
//!
//! A smallest formula needs no variable or agent that an equivalent one lacks, and each of its
//! parts is itself a smallest formula. So it suffices to keep one formula of each meaning.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::sample::Sample;
use super::signature::{self, MANY};
use crate::arena::{Agent, Arena, Id, Kind};
use crate::limits::Holding;
use crate::prover::{Outcome, Prover};
use crate::workspace::Workspace;

type Signature = signature::Signature<MANY>;

/// How many candidates are looked at before giving up.
const MOST_CANDIDATES: u64 = 6_000_000;
/// How many formulas of distinct meaning are kept before giving up.
const MOST_KEPT: usize = 300_000;
const PROOF_BUDGET: u64 = 200_000;

/// The smallest formula found that is equivalent to `formula`, and whether there is none smaller.
pub fn minimal(space: &Workspace, formula: Id) -> (Id, bool) {
    let arena = &space.arena;
    let mut sample = Sample::new(arena);
    let mut search = Enumerator {
        space,
        target: (formula, sample.of(formula)),
        sample,
        prover: Prover::new(space),
        levels: vec![Vec::new()],
        agents: Vec::new(),
        by_signature: FxHashMap::default(),
        seen: FxHashSet::default(),
        held: space.limits.hold(0),
        candidates: 0,
        undecided: false,
    };
    match search.run() {
        Ok(()) => (formula, !search.undecided),
        Err(Stop::Found(smaller)) => (smaller, !search.undecided),
        Err(Stop::OutOfBudget) => (formula, false),
    }
}

enum Stop {
    Found(Id),
    OutOfBudget,
}

struct Enumerator<'a> {
    space: &'a Workspace,
    target: (Id, Signature),
    sample: Sample<'a, MANY>,
    prover: Prover<'a>,
    /// For each size, the formulas of that size whose meaning no smaller or earlier one has.
    levels: Vec<Vec<Id>>,
    agents: Vec<Agent>,
    by_signature: FxHashMap<Signature, SmallVec<[Id; 2]>>,
    seen: FxHashSet<Id>,
    held: Holding<'a>,
    candidates: u64,
    /// Whether the prover left open if some candidate is equivalent to the target.
    undecided: bool,
}

impl Enumerator<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let arena = &self.space.arena;
        let mut atoms = vec![Id::TRUE, Id::FALSE];
        for part in arena.parts(&[self.target.0], |_| true) {
            match *arena.kind(part) {
                Kind::Var(_) | Kind::NotVar(_) => atoms.push(part.unsigned()),
                Kind::Box(agent, _) | Kind::Diamond(agent, _) if !self.agents.contains(&agent) => {
                    self.agents.push(agent);
                }
                _ => {}
            }
        }
        for size in 1..arena.size(self.target.0) as usize {
            self.levels.push(Vec::new());
            if size == 1 {
                for &atom in &atoms {
                    let signature = self.sample.of(atom);
                    self.consider(signature, |_| atom)?;
                }
            }
            self.unary(size)?;
            self.binary(size)?;
        }
        Ok(())
    }

    fn unary(&mut self, size: usize) -> Result<(), Stop> {
        for body in self.levels[size - 1].clone() {
            let inner = self.sample.of(body);
            self.consider(self.sample.implication(inner, Signature::NONE), |arena| {
                arena.not(body)
            })?;
            for agent in self.agents.clone() {
                let boxed = self.sample.modal(agent).necessarily(&inner);
                self.consider(boxed, |arena| arena.boxed(agent, body))?;
                if self.space.arena.is_classical() {
                    let diamond = !self.sample.modal(agent).necessarily(&!inner);
                    self.consider(diamond, |arena| arena.diamond(agent, body))?;
                }
            }
        }
        Ok(())
    }

    fn binary(&mut self, size: usize) -> Result<(), Stop> {
        for left_size in 1..size.saturating_sub(1) {
            let right_size = size - 1 - left_size;
            let proper = |level: &[Id]| -> Vec<Id> {
                level.iter().copied().filter(|id| !id.is_constant()).collect()
            };
            let rights = proper(&self.levels[right_size]);
            for a in proper(&self.levels[left_size]) {
                let left = self.sample.of(a);
                for &b in &rights {
                    let right = self.sample.of(b);
                    self.consider(self.sample.implication(left, right), |arena| {
                        arena.implies(a, b)
                    })?;
                    if left_size <= right_size {
                        self.consider(left & right, |arena| arena.and([a, b]))?;
                        self.consider(left | right, |arena| arena.or([a, b]))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn consider(
        &mut self,
        signature: Signature,
        build: impl FnOnce(&Arena) -> Id,
    ) -> Result<(), Stop> {
        let arena = &self.space.arena;
        self.candidates += 1;
        let limit_reached = self.candidates.is_multiple_of(1024) && {
            self.held.set(self.seen.len() * 400);
            self.space.check_limits().is_err()
        };
        if limit_reached || self.candidates > MOST_CANDIDATES || self.seen.len() > MOST_KEPT {
            return Err(Stop::OutOfBudget);
        }
        let size = self.levels.len() - 1;
        let can_be_a_part = size as u64 + 1 < arena.size(self.target.0);
        if !can_be_a_part && signature != self.target.1 {
            return Ok(());
        }
        let candidate = build(arena);
        if !self.seen.insert(candidate) {
            return Ok(());
        }
        if signature == self.target.1 {
            match self.equivalent(candidate, self.target.0) {
                Some(true) => return Err(Stop::Found(candidate)),
                Some(false) => {}
                None => self.undecided = true,
            }
        }
        // Equal signatures are no proof, so a candidate is dropped only for a proved twin.
        let twins = self.by_signature.get(&signature).cloned().unwrap_or_default();
        if !twins.into_iter().take(4).any(|twin| self.equivalent(candidate, twin) == Some(true)) {
            self.by_signature.entry(signature).or_default().push(candidate);
            self.levels[size].push(candidate);
        }
        Ok(())
    }

    fn equivalent(&mut self, a: Id, b: Id) -> Option<bool> {
        if self.prover.formula_count() > 60 {
            self.prover = Prover::new(self.space);
        }
        for (premise, conclusion) in [(a, b), (b, a)] {
            match self.prover.prove(&[premise], &[conclusion], PROOF_BUDGET) {
                Outcome::Proved => {}
                Outcome::Refuted(_) => return Some(false),
                Outcome::Unknown => return None,
            }
        }
        Some(true)
    }
}
