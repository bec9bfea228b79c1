//! The prover, for the many related questions of one certificate.
//!
//! The SAT solver assigns all its variables at each call, so one that has seen every question is
//! slow. A solver is kept only while it has few terms beyond those of the question. The theorems
//! that it has learnt go on to each later solver that has their terms.

mod boolean;
mod loaded;
mod relevance;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Logic;
use uniterp_syntax::certificate::LemmaId;

use crate::Error;
use crate::frames::Frames;
use crate::ledger::Ledger;
use crate::limits::{Limits, deeper};
use crate::terms::{Lit, Meaning, Terms, truth};
use loaded::{Loaded, Theorem};
use relevance::Relevance;

/// A solver is used again only if it has at most this many terms beyond 1.25 times those of the
/// question.
const SPARE_TERMS: usize = 40;
/// A question with more terms than this is taken apart.
const SHORT_QUESTION: usize = 100;
/// In a question with more terms than this, each conjunct of the conclusion is first tried with a
/// few of the facts.
const LONG_QUESTION: usize = 1500;

pub struct Entailment<'a> {
    logic: Logic,
    limits: &'a Limits,
    current: Option<Loaded<'a>>,
    /// The theorems that have been learnt, each under the box or implication that it ends in.
    theorems: FxHashMap<Lit, Vec<Theorem>>,
    theorem_bytes: usize,
    /// If proofs are being written, this gets a proof of each entailment that is found.
    ledger: Option<Ledger>,
}

/// `None` if an entailment fails, and otherwise the lemma that it holds. If no proofs are being
/// written, the lemma's number means nothing.
type Verdict = Result<Option<LemmaId>, Error>;

impl<'a> Entailment<'a> {
    pub fn new(logic: Logic, limits: &'a Limits, writes_proofs: bool) -> Self {
        let ledger = writes_proofs.then(|| Ledger::new(Frames::of(logic)));
        Self {
            logic,
            limits,
            current: None,
            theorems: FxHashMap::default(),
            theorem_bytes: 0,
            ledger,
        }
    }

    pub fn ledger(&self) -> Option<&Ledger> {
        self.ledger.as_ref()
    }

    /// The lemma that `facts` imply `conclusion`. It must follow by propagation from the `lemmas`,
    /// and from what these literals and the `further` ones mean.
    pub fn conclude(
        &mut self,
        terms: &Terms,
        facts: &[Lit],
        conclusion: Lit,
        further: &[Lit],
        lemmas: &[LemmaId],
    ) -> Result<LemmaId, Error> {
        let Some(ledger) = &mut self.ledger else { return Ok(Ledger::TRUTH) };
        let (assumptions, mut propagator) = ([facts, &[!conclusion]].concat(), ledger.propagator());
        lemmas.iter().for_each(|&lemma| ledger.teach(&mut propagator, lemma));
        let conjunctions = facts.iter().filter(|fact| terms.conjuncts(fact).len() > 1);
        for &lit in conjunctions.chain([&conclusion]).chain(further) {
            ledger.explain(&mut propagator, terms, lit);
        }
        self.limits.check(terms.bytes + ledger.bytes)?;
        ledger.refute(&mut propagator, &assumptions)
    }

    /// Whether `conclusion` is true at every world where all that is `given` is.
    pub fn entails(&mut self, terms: &mut Terms, given: &[Lit], conclusion: Lit) -> Verdict {
        let mut facts = Vec::from_iter(given.iter().flat_map(|f| terms.conjuncts(f)).copied());
        let listed = FxHashSet::from_iter(facts.iter().copied());
        let is_open = |part: &Lit| !listed.contains(part);
        let mut open = Vec::from_iter(terms.conjuncts(&conclusion).iter().copied().filter(is_open));
        if open.is_empty() {
            return self.conclude(terms, given, conclusion, &[], &[]).map(Some);
        }
        let mut lemmas = Vec::new();
        let parts = terms.new_parts(&[&facts[..], &open].concat(), &mut FxHashSet::default());
        let is_boolean =
            |&part: &Lit| matches!(terms.meaning(part), Meaning::Variable(_) | Meaning::All(_));
        if parts.len() > SHORT_QUESTION && self.ledger.is_none() && parts.iter().all(is_boolean) {
            let follows = boolean::entails(terms, parts, &facts, &open, self.limits)?;
            return Ok(follows.then_some(Ledger::TRUTH));
        }
        if parts.len() > LONG_QUESTION {
            let relevance = Relevance::new(terms, &facts);
            for conjunct in std::mem::take(&mut open) {
                let few = relevance.to(terms, conjunct);
                let is_fewer = few.len() < facts.len();
                match if is_fewer { self.follows(terms, &few, conjunct, 0)? } else { None } {
                    Some(lemma) => lemmas.push(lemma),
                    None => open.push(conjunct),
                }
            }
        }
        let (rest, room) = (terms.all(open), parts.len());
        let mut splits = if room <= SHORT_QUESTION { 0 } else { 2 * room };
        let Some(lemma) = self.piece_by_piece(terms, &mut facts, rest, room, &mut splits)? else {
            return Ok(None);
        };
        lemmas.push(lemma);
        self.conclude(terms, given, conclusion, &[rest], &lemmas).map(Some)
    }

    /// Decides an entailment by taking the conclusion apart. Given the whole of it, the prover
    /// would build many worlds for the facts before it turned to the part that fails.
    fn piece_by_piece(
        &mut self,
        terms: &mut Terms,
        facts: &mut Vec<Lit>,
        conclusion: Lit,
        room: usize,
        splits_left: &mut usize,
    ) -> Verdict {
        // Parts that are shared could be met exponentially often.
        if *splits_left == 0 {
            return self.follows(terms, facts, conclusion, room);
        }
        *splits_left -= 1;
        let given = facts.len();
        let is_conjunction = |lit: Lit| terms.conjuncts(&lit).len() > 1;
        let pieces = match *terms.meaning(conclusion) {
            Meaning::All(ref conjuncts) if conclusion.is_positive() => conjuncts.clone(),
            // A disjunction: where the other cases fail, the last that can be taken apart must hold.
            Meaning::All(ref denials) => {
                let Some(&last) = denials.iter().rfind(|&&denial| is_conjunction(!denial)) else {
                    return self.follows(terms, facts, conclusion, room);
                };
                facts.extend(denials.iter().filter(|&&denial| denial != last));
                vec![!last]
            }
            // What holds of all worlds with the facts holds of all later ones.
            Meaning::Arrow(a, b)
                if conclusion.is_positive() && facts.iter().all(|&f| terms.persists(f)) =>
            {
                facts.push(a);
                vec![b]
            }
            _ => return self.follows(terms, facts, conclusion, room),
        };
        let mut lemmas = Vec::new();
        for piece in pieces {
            match deeper(|| self.piece_by_piece(terms, facts, piece, room, splits_left))? {
                Some(lemma) => lemmas.push(lemma),
                None => return Ok(None),
            }
        }
        facts.truncate(given);
        match (terms.meaning(conclusion), &mut self.ledger) {
            (Meaning::Arrow(..), Some(ledger)) => {
                Ok(ledger.by_implication(terms, lemmas[0], conclusion))
            }
            _ => self.conclude(terms, facts, conclusion, &[], &lemmas),
        }
        .map(Some)
    }

    /// Decides an entailment by one call to a prover. That may have `room` terms, as the question
    /// is part of a larger one.
    fn follows(&mut self, terms: &Terms, facts: &[Lit], conclusion: Lit, room: usize) -> Verdict {
        let assumed = facts.iter().copied().chain([!conclusion]);
        let mut assumptions =
            Vec::from_iter(assumed.flat_map(|fact| terms.conjuncts(&fact).to_vec()));
        assumptions.sort_unstable();
        assumptions.dedup();
        if assumptions.contains(&!truth()) || assumptions.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return self.conclude(terms, facts, conclusion, &[], &[]).map(Some);
        }
        let mut loaded = self.load(terms, &assumptions, room)?;
        let elsewhere =
            terms.bytes + self.theorem_bytes + self.ledger.as_ref().map_or(0, |it| it.bytes);
        let (found, theorems) =
            loaded.refute(terms, &assumptions, elsewhere, self.ledger.as_mut())?;
        for theorem in theorems {
            self.theorem_bytes += 50 + 4 * theorem.clause.len();
            let last = theorem.clause[theorem.clause.len() - 1];
            self.theorems.entry(last.var().positive()).or_default().push(theorem);
        }
        self.current = Some(loaded);
        found.map(|lemma| self.conclude(terms, facts, conclusion, &[], &[lemma])).transpose()
    }

    /// A prover that has all subterms of `lits`, and the theorems that are known about them.
    fn load(&mut self, terms: &Terms, lits: &[Lit], room: usize) -> Result<Loaded<'a>, Error> {
        let mut parts = terms.new_parts(lits, &mut FxHashSet::default());
        let fits = |loaded: &Loaded| {
            let missing = parts.iter().filter(|&&part| !loaded.has(part)).count();
            loaded.len() + missing <= room.max(parts.len()) * 5 / 4 + SPARE_TERMS
        };
        let kept = self.current.take().filter(fits);
        let mut loaded =
            kept.unwrap_or_else(|| Loaded::new(self.logic, self.limits, self.ledger.is_some()));
        parts.retain(|&part| !loaded.has(part));
        // A term is stored after its parts.
        parts.sort_unstable();
        for &part in &parts {
            loaded.add_term(terms, part, self.ledger.as_mut())?;
        }
        for theorem in parts.iter().filter_map(|part| self.theorems.get(part)).flatten() {
            if theorem.clause.iter().all(|&lit| loaded.has(lit)) {
                loaded.add_theorem(theorem, self.ledger.as_ref());
            }
        }
        Ok(loaded)
    }
}
