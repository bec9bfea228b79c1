//! The prover, for the many related questions of one certificate.
//!
//! The solver assigns all its variables at each call, so one that has seen every question is slow.
//! It is kept only while it has little beyond the question. The theorems that it has learnt go on to
//! each later solver that has their terms.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Logic;

use crate::Error;
use crate::limits::{Limits, deeper};
use crate::relevance::Relevance;
use crate::sat::Prover;
use crate::terms::{Lit, Meaning, Terms, truth};

/// How many terms a solver may have, beyond those of the question and a quarter as many.
const SPARE_TERMS: usize = 40;
/// A question with more terms is taken apart.
const SHORT_QUESTION: usize = 100;
/// In one with more, each conjunct is first tried with a few of the facts.
const LONG_QUESTION: usize = 1500;

pub struct Entailment<'a> {
    logic: Logic,
    limits: &'a Limits,
    current: Option<Loaded<'a>>,
    /// Clauses over the kernel's terms, by the box or implication that each ends in.
    theorems: FxHashMap<Lit, Vec<Vec<Lit>>>,
    theorem_bytes: usize,
}

/// A prover with some of the kernel's terms, for which it has literals of its own.
struct Loaded<'a> {
    prover: Prover<'a>,
    own: FxHashMap<Lit, Lit>,
    /// The term behind each of its variables.
    terms: Vec<Lit>,
}

impl<'a> Entailment<'a> {
    pub fn new(logic: Logic, limits: &'a Limits) -> Self {
        Self { logic, limits, current: None, theorems: FxHashMap::default(), theorem_bytes: 0 }
    }

    /// Whether `conclusion` is true at every world where all the `facts` are.
    pub fn entails(
        &mut self,
        terms: &mut Terms,
        facts: &[Lit],
        conclusion: Lit,
    ) -> Result<bool, Error> {
        let mut facts = Vec::from_iter(facts.iter().flat_map(|f| terms.conjuncts(f)).copied());
        let listed = FxHashSet::from_iter(facts.iter().copied());
        let is_open = |part: &Lit| !listed.contains(part);
        let mut open = Vec::from_iter(terms.conjuncts(&conclusion).iter().copied().filter(is_open));
        if open.is_empty() {
            return Ok(true);
        }
        let parts = terms.new_parts(&[&facts[..], &open].concat(), &mut FxHashSet::default());
        if parts.len() > LONG_QUESTION {
            let relevance = Relevance::new(terms, &facts);
            for conjunct in std::mem::take(&mut open) {
                let few = relevance.to(terms, conjunct);
                if few.len() == facts.len() || !self.follows(terms, &few, conjunct, 0)? {
                    open.push(conjunct);
                }
            }
        }
        let conclusion = terms.all(open);
        if parts.len() <= SHORT_QUESTION {
            return self.follows(terms, &facts, conclusion, parts.len());
        }
        self.piece_by_piece(terms, &mut facts, conclusion, parts.len(), &mut (2 * parts.len()))
    }

    /// Given the whole of a conclusion, the prover would build many worlds for the facts before it
    /// turned to the one that the conclusion lacks.
    fn piece_by_piece(
        &mut self,
        terms: &mut Terms,
        facts: &mut Vec<Lit>,
        conclusion: Lit,
        room: usize,
        splits_left: &mut usize,
    ) -> Result<bool, Error> {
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
        for piece in pieces {
            if !deeper(|| self.piece_by_piece(terms, facts, piece, room, splits_left))? {
                return Ok(false);
            }
        }
        facts.truncate(given);
        Ok(true)
    }

    /// One question to a solver that may have `room` terms, as it is part of a larger one.
    fn follows(
        &mut self,
        terms: &Terms,
        facts: &[Lit],
        conclusion: Lit,
        room: usize,
    ) -> Result<bool, Error> {
        let assumed = facts.iter().copied().chain([!conclusion]);
        let mut assumptions =
            Vec::from_iter(assumed.flat_map(|fact| terms.conjuncts(&fact).to_vec()));
        assumptions.sort_unstable();
        assumptions.dedup();
        if assumptions.contains(&!truth()) || assumptions.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return Ok(true);
        }
        let mut loaded = self.load(terms, &assumptions, room)?;
        // The prover counts its own memory against the same limit.
        let elsewhere = terms.bytes + self.theorem_bytes;
        loaded.prover.encoding.bytes += elsewhere;
        let refuted = loaded.refutes(terms, &assumptions)?;
        loaded.prover.encoding.bytes -= elsewhere;
        for mut theorem in loaded.prover.theorems.replace(Vec::new()).into_iter().flatten() {
            theorem.iter_mut().for_each(|lit| *lit = loaded.terms[lit.index()] ^ lit.is_negative());
            self.theorem_bytes += 50 + 4 * theorem.len();
            self.theorems
                .entry(theorem[theorem.len() - 1].var().positive())
                .or_default()
                .push(theorem);
        }
        self.current = Some(loaded);
        Ok(refuted)
    }

    /// A prover that has all parts of `lits`, and what is known about them.
    fn load(&mut self, terms: &Terms, lits: &[Lit], room: usize) -> Result<Loaded<'a>, Error> {
        let mut parts = terms.new_parts(lits, &mut FxHashSet::default());
        let fits = |loaded: &Loaded| {
            let missing = parts.iter().filter(|part| !loaded.own.contains_key(part)).count();
            loaded.terms.len() + missing <= room.max(parts.len()) * 5 / 4 + SPARE_TERMS
        };
        let mut loaded = self.current.take().filter(fits).unwrap_or_else(|| {
            let prover = Prover::for_entailments(self.logic, self.limits);
            Loaded { prover, own: FxHashMap::default(), terms: Vec::new() }
        });
        parts.retain(|part| !loaded.own.contains_key(part));
        // A term is stored after its parts.
        parts.sort_unstable();
        for &part in &parts {
            loaded.add(terms, part);
            if loaded.terms.len().is_multiple_of(256) {
                self.limits.check(terms.bytes + loaded.prover.encoding.bytes)?;
            }
        }
        for theorem in parts.iter().filter_map(|part| self.theorems.get(part)).flatten() {
            if theorem.iter().all(|lit| loaded.own.contains_key(&lit.var().positive())) {
                let clause = Vec::from_iter(theorem.iter().map(|&lit| loaded.own(lit)));
                loaded.prover.encoding.add_clause(&clause);
            }
        }
        Ok(loaded)
    }
}

impl Loaded<'_> {
    fn own(&self, lit: Lit) -> Lit {
        self.own[&lit.var().positive()] ^ lit.is_negative()
    }

    fn refutes(&mut self, terms: &Terms, assumptions: &[Lit]) -> Result<bool, Error> {
        // A false implication needs a world with all that persists. Given that whole, the solver often
        // sees that there is none, where the prover would try each way to satisfy it at the root.
        let persistent = assumptions.iter().copied().filter(|&lit| terms.persists(lit));
        let arrows = assumptions.iter().filter_map(|&lit| match *terms.meaning(lit) {
            Meaning::Arrow(a, b) if lit.is_negative() => Some([a, !b]),
            _ => None,
        });
        for witness in arrows {
            let later = Vec::from_iter(persistent.clone().chain(witness).map(|lit| self.own(lit)));
            if self.prover.refutes_at_a_glance(&later)? {
                return Ok(true);
            }
        }
        self.prover.refutes(&Vec::from_iter(assumptions.iter().map(|&lit| self.own(lit))))
    }

    /// Distinct terms have distinct meanings, so each gets the next variable.
    fn add(&mut self, terms: &Terms, term: Lit) {
        let meaning = match terms.meaning(term) {
            Meaning::Variable(name) => Meaning::Variable(name.clone()),
            Meaning::All(parts) => Meaning::All(parts.iter().map(|&part| self.own(part)).collect()),
            Meaning::Arrow(a, b) => Meaning::Arrow(self.own(*a), self.own(*b)),
            Meaning::Box(agent, body) => Meaning::Box(agent.clone(), self.own(*body)),
        };
        let own = self.prover.encoding.define(meaning);
        let persistent = [false, true].into_iter().filter(|&flip| terms.persists(term ^ flip));
        self.prover.persistent.extend(persistent.map(|flip| own ^ flip));
        self.own.insert(term, own);
        self.terms.push(term);
    }
}
