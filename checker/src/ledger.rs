//! The *ledger*: the lemmas that a prover has found, each with its reason. Nothing here is trusted,
//! as the kernel checks the lemmas that are kept.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::certificate::{LemmaId, Reason};

use crate::Error;
use crate::frames::Frames;
use crate::propagation::{Conflict, Propagator};
use crate::terms::{Lit, Meaning, Terms, truth};

pub struct Ledger {
    /// An estimate of the memory in use.
    pub bytes: usize,
    frames: Frames,
    lemmas: Vec<(Box<[Lit]>, Reason)>,
    /// For each term, the lemmas that say what it means at a single world.
    meanings: FxHashMap<Lit, Range<usize>>,
    /// For each term, the lemma that it is true or is not.
    either_way: FxHashMap<Lit, LemmaId>,
}

impl Ledger {
    /// The lemma that ⊤ is true.
    pub const TRUTH: LemmaId = LemmaId(0);

    pub fn new(frames: Frames) -> Self {
        let lemmas = vec![([truth()].into(), Reason::Meaning)];
        let (meanings, either_way) =
            (FxHashMap::from_iter([(truth(), 0..1)]), FxHashMap::default());
        Self { bytes: 0, frames, lemmas, meanings, either_way }
    }

    pub fn len(&self) -> usize {
        self.lemmas.len()
    }

    pub fn clause(&self, lemma: LemmaId) -> &[Lit] {
        &self.lemmas[lemma.0].0
    }

    pub fn why(&self, lemma: LemmaId) -> &Reason {
        &self.lemmas[lemma.0].1
    }

    fn push(&mut self, clause: Vec<Lit>, why: Reason) -> LemmaId {
        let lemma = LemmaId(self.len());
        self.lemmas.push((clause.into(), why));
        // A propagator has a copy of the clause.
        self.bytes += 150 + 8 * self.clause(lemma).len() + 8 * self.why(lemma).premises().len();
        lemma
    }

    /// A propagator that knows ⊤.
    pub fn propagator(&self) -> Propagator<LemmaId> {
        let mut propagator = Propagator::new();
        self.teach(&mut propagator, Self::TRUTH);
        propagator
    }

    pub fn teach(&self, propagator: &mut Propagator<LemmaId>, lemma: LemmaId) {
        propagator.add(self.clause(lemma), lemma);
    }

    /// Gives the `propagator` the lemmas that say what the term of `lit` means at a single world.
    pub fn explain(&mut self, propagator: &mut Propagator<LemmaId>, terms: &Terms, lit: Lit) {
        let term = lit.var().positive();
        if !self.meanings.contains_key(&term) {
            let start = self.len();
            for clause in terms.meaning(term).clauses(term, self.frames) {
                self.push(clause, Reason::Meaning);
            }
            self.meanings.insert(term, start..self.len());
        }
        self.meanings[&term].clone().for_each(|number| self.teach(propagator, LemmaId(number)));
    }

    /// The lemma that some of the `assumptions` exclude each other. Unit propagation must be enough
    /// to show that.
    pub fn refute(
        &mut self,
        propagator: &mut Propagator<LemmaId>,
        assumptions: &[Lit],
    ) -> Result<LemmaId, Error> {
        let Conflict { assumed, hints } = propagator
            .refute(assumptions)
            .ok_or_else(|| Error::Unconfirmed("a step of the prover cannot be retraced".into()))?;
        let clause = Vec::from_iter(assumed.into_iter().map(|lit| !lit));
        Ok(match hints[..] {
            [] => self.either_way(clause[0].var().positive()),
            [only] => only,
            _ => self.push(clause, Reason::Units(hints)),
        })
    }

    fn either_way(&mut self, term: Lit) -> LemmaId {
        let known = self.either_way.get(&term).copied();
        let lemma = known.unwrap_or_else(|| self.push(vec![term, !term], Reason::Meaning));
        *self.either_way.entry(term).or_insert(lemma)
    }

    /// The lemma that `target` holds, or one of `others`, since a successor would refute `premise`.
    pub fn by_successor(&mut self, premise: LemmaId, target: Lit, others: &[Lit]) -> LemmaId {
        let mut seen = FxHashSet::default();
        let clause =
            [target].iter().chain(others).copied().filter(|&lit| seen.insert(lit)).collect();
        self.push(clause, Reason::Successor(premise))
    }

    /// The lemma for the rule →R, from a `premise` whose literals all persist, apart from the two
    /// sides of `arrow`.
    pub fn by_implication(&mut self, terms: &Terms, premise: LemmaId, arrow: Lit) -> LemmaId {
        let is_side = |lit: Lit| matches!(*terms.meaning(arrow), Meaning::Arrow(a, b) if lit == !a || lit == b);
        let others =
            Vec::from_iter(self.clause(premise).iter().copied().filter(|&lit| !is_side(lit)));
        self.by_successor(premise, arrow, &others)
    }

    /// The `wanted` lemmas and all that they rest on, each after its premises.
    pub fn needed_for(
        &self,
        wanted: impl Iterator<Item = LemmaId>,
    ) -> impl Iterator<Item = LemmaId> {
        let mut is_needed = vec![false; self.len()];
        let mut pending = Vec::from_iter(wanted);
        while let Some(lemma) = pending.pop() {
            if !std::mem::replace(&mut is_needed[lemma.0], true) {
                pending.extend(self.why(lemma).premises());
            }
        }
        (0..)
            .map(LemmaId)
            .zip(is_needed)
            .filter_map(|(lemma, is_needed)| is_needed.then_some(lemma))
    }
}
