//! Proposing replacements built from the parts that a formula already has.

use smallvec::SmallVec;

use super::context::{Change, Context, Needs};
use super::signature::Signature;
use crate::arena::{Agent, Arena, Id, Kind};

const MOST_PARTS: usize = 120;
/// How many wrong proposals the prover is shown for one place.
const MOST_FAILURES: u64 = 3;

#[derive(Clone, Copy)]
enum Proposal {
    Part(usize),
    Not(usize),
    And(usize, usize),
    Or(usize, usize),
    Implies(usize, usize),
    Box(Agent, usize),
    Diamond(Agent, usize),
}

/// The smallest parts of a formula and their negations, smallest first.
pub struct Pool<const N: usize> {
    parts: Vec<(u64, Id)>,
    agents: Vec<Agent>,
    signatures: Vec<Signature<N>>,
    version: u32,
}

impl<const N: usize> Pool<N> {
    pub fn new(arena: &Arena, formula: Id) -> Self {
        let mut parts = arena.parts(&[formula], |_| true);
        parts.reserve(parts.len() + 4);
        let mut agents = Vec::new();
        for index in 0..parts.len() {
            let part = parts[index];
            if let Kind::Box(agent, _) | Kind::Diamond(agent, _) = *arena.kind(part)
                && !agents.contains(&agent)
                && agents.len() < 3
            {
                agents.push(agent);
                parts.push(arena.boxed(agent, Id::FALSE));
                parts.push(arena.not(arena.boxed(agent, Id::FALSE)));
            }
            if arena.is_classical() || arena.size(part) <= 6 {
                parts.push(arena.not(part));
            }
        }
        parts.retain(|part| !part.is_constant());
        let mut ranked =
            Vec::from_iter(parts.into_iter().map(|id| (arena.size(id), arena.rank(id), id)));
        ranked.sort_unstable_by_key(|&(size, rank, _)| (size, rank));
        let mut parts = Vec::from_iter(ranked.into_iter().map(|(size, _, id)| (size, id)));
        parts.dedup();
        parts.truncate(MOST_PARTS);
        Self { signatures: Vec::with_capacity(parts.len()), parts, agents, version: 0 }
    }

    /// This pool without its truth values, for use with other sample models.
    pub fn unsampled(&self) -> Self {
        Self {
            parts: self.parts.clone(),
            agents: self.agents.clone(),
            signatures: Vec::new(),
            version: 0,
        }
    }

    /// A smaller formula that is proved to fit in place of `current`.
    pub fn replacement(
        &mut self,
        arena: &Arena,
        context: &mut Context<N>,
        current: Id,
    ) -> Option<Id> {
        let size = arena.size(current);
        let usable = self.parts.partition_point(|(part_size, _)| *part_size < size);
        let give_up = context.failures + MOST_FAILURES;
        while context.failures < give_up && !context.is_exhausted() {
            if self.version != context.sample.version {
                self.version = context.sample.version;
                self.signatures.clear();
            }
            let known = self.signatures.len().min(usable);
            self.signatures
                .extend(self.parts[known..usable].iter().map(|&(_, part)| context.sample.of(part)));
            let needs = context.needs(current);
            let mut proposals = self.propose(arena, context, &needs, usable, size);
            proposals.sort_by_key(|(size, _)| *size);
            let (_, proposal) = proposals.into_iter().take(200).find(|&(_, proposal)| {
                let signature = self.signature(context, proposal);
                needs.allow(&signature) && context.fits(current, signature)
            })?;
            let candidate = self.build(arena, proposal);
            if arena.size(candidate) >= size {
                return None;
            }
            if context.accepts(current, candidate, Change::Unrelated) {
                return Some(candidate);
            }
        }
        None
    }

    /// The formulas made of at most two parts of the pool that are smaller than `limit`, and that
    /// have the truth values which the place `needs` on the sample.
    fn propose(
        &self,
        arena: &Arena,
        context: &mut Context<N>,
        needs: &Needs<N>,
        usable: usize,
        limit: u64,
    ) -> Vec<(u64, Proposal)> {
        let signatures = &self.signatures[..usable];
        let size = |index: usize| self.parts[index].0;
        let weak: SmallVec<[usize; 16]> =
            (0..usable).filter(|&i| needs.truths.is_subset(&signatures[i])).collect();
        let strong: SmallVec<[usize; 16]> =
            (0..usable).filter(|&i| needs.falsehoods.is_disjoint(&signatures[i])).collect();
        let mut proposals = Vec::new();
        let mut work = usable as u64;
        // In a classical logic `~a | b` is written `a -> b`, and `~a & ~b` with one `~`.
        let negated = |index: usize| u64::from(arena.is_shorter_negated(self.parts[index].1));
        for (rank, &a) in weak.iter().enumerate() {
            let unmet = needs.falsehoods & signatures[a];
            if unmet == Signature::NONE {
                proposals.push((size(a), Proposal::Part(a)));
            }
            for &b in weak[..rank].iter().take_while(|&&b| size(a) + size(b) < limit) {
                work += 1;
                let total = size(a) + size(b) + 1 - (negated(a) & negated(b));
                if total < limit && unmet.is_disjoint(&signatures[b]) {
                    proposals.push((total, Proposal::And(a, b)));
                }
            }
        }
        for (rank, &a) in strong.iter().enumerate() {
            let unmet = needs.truths & !signatures[a];
            for &b in strong[..rank].iter().take_while(|&&b| size(a) + size(b) < limit) {
                work += 1;
                let total = size(a) + size(b) + 1 - (negated(a) | negated(b));
                if total < limit && unmet.is_subset(&signatures[b]) {
                    proposals.push((total, Proposal::Or(a, b)));
                }
            }
            if !arena.is_classical() {
                for b in (0..usable).take_while(|&b| size(a) + size(b) + 1 < limit) {
                    work += 1;
                    if unmet.is_disjoint(&signatures[b]) {
                        proposals.push((size(a) + size(b) + 1, Proposal::Implies(b, a)));
                    }
                }
            }
        }
        let operands = || (0..usable).take_while(|&a| size(a) + 1 < limit);
        if !arena.is_classical() {
            let refuted = operands().filter(|&a| needs.truths.is_disjoint(&signatures[a]));
            proposals.extend(refuted.map(|a| (size(a) + 1, Proposal::Not(a))));
        }
        for &agent in self.agents.iter().take_while(|_| limit > 2) {
            let relation = context.sample.modal(agent);
            let (always, never) =
                (relation.image(&needs.truths), relation.image(&needs.falsehoods));
            for a in operands() {
                if always.is_subset(&signatures[a]) {
                    proposals.push((size(a) + 1, Proposal::Box(agent, a)));
                }
                if arena.is_classical() && never.is_disjoint(&signatures[a]) {
                    proposals.push((size(a) + 1, Proposal::Diamond(agent, a)));
                }
            }
        }
        context.spend(work + 6 * proposals.len() as u64);
        proposals
    }

    fn signature(&self, context: &mut Context<N>, proposal: Proposal) -> Signature<N> {
        let (sample, of) = (&mut context.sample, &self.signatures);
        match proposal {
            Proposal::Part(a) => of[a],
            Proposal::Not(a) => sample.implication(of[a], Signature::NONE),
            Proposal::And(a, b) => of[a] & of[b],
            Proposal::Or(a, b) => of[a] | of[b],
            Proposal::Implies(a, b) => sample.implication(of[a], of[b]),
            Proposal::Box(agent, a) => sample.modal(agent).necessarily(&of[a]),
            Proposal::Diamond(agent, a) => !sample.modal(agent).necessarily(&!of[a]),
        }
    }

    fn build(&self, arena: &Arena, proposal: Proposal) -> Id {
        let part = |index: usize| self.parts[index].1;
        match proposal {
            Proposal::Part(a) => part(a),
            Proposal::Not(a) => arena.not(part(a)),
            Proposal::And(a, b) => arena.and([part(a), part(b)]),
            Proposal::Or(a, b) => arena.or([part(a), part(b)]),
            Proposal::Implies(a, b) => arena.implies(part(a), part(b)),
            Proposal::Box(agent, a) => arena.boxed(agent, part(a)),
            Proposal::Diamond(agent, a) => arena.diamond(agent, part(a)),
        }
    }
}
