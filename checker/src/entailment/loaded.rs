//! A prover that has been loaded with some of the kernel's terms, for which it has literals of its
//! own.

use rustc_hash::FxHashMap;
use uniterp_syntax::Logic;
use uniterp_syntax::certificate::LemmaId;

use crate::Error;
use crate::ledger::Ledger;
use crate::limits::Limits;
use crate::propagation::Propagator;
use crate::sat::{Event, Prover};
use crate::terms::{Lit, Meaning, Terms};

/// A valid clause over the kernel's terms, which was learnt when no successor could be found.
pub struct Theorem {
    pub clause: Vec<Lit>,
    lemma: LemmaId,
}

pub struct Loaded<'a> {
    limits: &'a Limits,
    prover: Prover<'a>,
    own: FxHashMap<Lit, Lit>,
    /// The kernel's term for each of the solver's variables.
    terms: Vec<Lit>,
    /// If proofs are being written, a copy of the solver's clauses, each with its lemma.
    shadow: Propagator<LemmaId>,
}

impl<'a> Loaded<'a> {
    pub fn new(logic: Logic, limits: &'a Limits, writes_proofs: bool) -> Self {
        let mut prover = Prover::for_entailments(logic, limits);
        if writes_proofs {
            prover.encoding.keep_trace();
        }
        Self {
            limits,
            prover,
            own: FxHashMap::default(),
            terms: Vec::new(),
            shadow: Propagator::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn has(&self, lit: Lit) -> bool {
        self.own.contains_key(&lit.var().positive())
    }

    fn own(&self, lit: Lit) -> Lit {
        self.own[&lit.var().positive()] ^ lit.is_negative()
    }

    fn all_own(&self, lits: &[Lit]) -> Vec<Lit> {
        lits.iter().map(|&lit| self.own(lit)).collect()
    }

    fn behind(&self, own: &[Lit]) -> Vec<Lit> {
        own.iter().map(|lit| self.terms[lit.index()] ^ lit.is_negative()).collect()
    }

    /// Gives the solver the next variable for `term`. Distinct terms have distinct meanings, so
    /// none has one already.
    pub fn add_term(
        &mut self,
        terms: &Terms,
        term: Lit,
        ledger: Option<&mut Ledger>,
    ) -> Result<(), Error> {
        let meaning = match terms.meaning(term) {
            Meaning::Variable(name) => Meaning::Variable(name.clone()),
            Meaning::All(parts) => Meaning::All(self.all_own(parts)),
            Meaning::Arrow(a, b) => Meaning::Arrow(self.own(*a), self.own(*b)),
            Meaning::Box(agent, body) => Meaning::Box(agent.clone(), self.own(*body)),
        };
        let own = self.prover.encoding.define(meaning);
        let persistent = [false, true].into_iter().filter(|&flip| terms.persists(term ^ flip));
        self.prover.persistent.extend(persistent.map(|flip| own ^ flip));
        self.own.insert(term, own);
        self.terms.push(term);
        if let Some(ledger) = ledger {
            ledger.explain(&mut self.shadow, terms, term);
        }
        if self.terms.len().is_multiple_of(256) {
            self.limits.check(terms.bytes + self.prover.encoding.bytes)?;
        }
        Ok(())
    }

    pub fn add_theorem(&mut self, theorem: &Theorem, ledger: Option<&Ledger>) {
        self.prover.encoding.add_clause(&self.all_own(&theorem.clause));
        if let Some(ledger) = ledger {
            ledger.teach(&mut self.shadow, theorem.lemma);
        }
    }

    /// The lemma that no world satisfies the `assumptions`, if that is so, and the theorems found
    /// on the way. `elsewhere` is the memory in use outside this prover.
    pub fn refute(
        &mut self,
        terms: &Terms,
        assumptions: &[Lit],
        elsewhere: usize,
        ledger: Option<&mut Ledger>,
    ) -> Result<(Option<LemmaId>, Vec<Theorem>), Error> {
        self.prover.encoding.bytes += elsewhere;
        let at_a_glance = self.impossible_witness(terms, assumptions)?;
        let is_refuted =
            at_a_glance.is_some() || self.prover.refutes(&self.all_own(assumptions))?;
        self.prover.encoding.bytes -= elsewhere;
        let learnt = self.prover.theorems.replace(Vec::new()).unwrap_or_default();
        let Some(ledger) = ledger else {
            let theorem =
                |own: &Vec<Lit>| Theorem { clause: self.behind(own), lemma: Ledger::TRUTH };
            return Ok((is_refuted.then_some(Ledger::TRUTH), learnt.iter().map(theorem).collect()));
        };
        let theorems = self.retrace(terms, ledger)?;
        let found = match at_a_glance {
            Some((arrow, witness)) => {
                let premise = ledger.refute(&mut self.shadow, &witness)?;
                Some(ledger.by_implication(terms, premise, arrow))
            }
            None => is_refuted.then(|| ledger.refute(&mut self.shadow, assumptions)).transpose()?,
        };
        Ok((found, theorems))
    }

    /// A false implication among the `assumptions` that can have no witness, with the assumptions
    /// that exclude one. Its witness needs all that persists. Given that at once, the solver often
    /// sees that there is none, where the prover would try each way to satisfy it at the root.
    fn impossible_witness(
        &mut self,
        terms: &Terms,
        assumptions: &[Lit],
    ) -> Result<Option<(Lit, Vec<Lit>)>, Error> {
        let persistent = assumptions.iter().copied().filter(|&lit| terms.persists(lit));
        for &lit in assumptions.iter().filter(|lit| lit.is_negative()) {
            if let Meaning::Arrow(a, b) = *terms.meaning(lit) {
                let witness = Vec::from_iter(persistent.clone().chain([a, !b]));
                if self.prover.refutes_without_successors(&self.all_own(&witness))? {
                    return Ok(Some((!lit, witness)));
                }
            }
        }
        Ok(None)
    }

    /// Makes a lemma of all that has been learnt since the last call, and gives the theorems.
    fn retrace(&mut self, terms: &Terms, ledger: &mut Ledger) -> Result<Vec<Theorem>, Error> {
        let events =
            self.prover.encoding.trace.as_mut().map(|trace| std::mem::take(&mut trace.events));
        let mut theorems = Vec::new();
        for event in events.unwrap_or_default() {
            self.limits.check(terms.bytes + ledger.bytes + self.prover.encoding.bytes)?;
            let lemma = match event {
                Event::Clause(clause) => {
                    let denied = Vec::from_iter(self.behind(&clause).into_iter().map(|lit| !lit));
                    ledger.refute(&mut self.shadow, &denied)?
                }
                Event::Theorem { core, theorem, is_serial } => {
                    let (core, theorem) = (self.behind(&core), self.behind(&theorem));
                    let premise = ledger.refute(&mut self.shadow, &core)?;
                    // Seriality is applied to a box that is true.
                    let is_given_box = |lit: &&Lit| {
                        lit.is_negative() && matches!(terms.meaning(**lit), Meaning::Box(..))
                    };
                    let first =
                        if is_serial { theorem.iter().find(is_given_box) } else { theorem.last() };
                    let first =
                        first.ok_or_else(|| Error::Unconfirmed("a theorem has no rule".into()))?;
                    let lemma = ledger.by_successor(premise, *first, &theorem);
                    theorems.push(Theorem { clause: theorem, lemma });
                    lemma
                }
            };
            ledger.teach(&mut self.shadow, lemma);
        }
        Ok(theorems)
    }
}
