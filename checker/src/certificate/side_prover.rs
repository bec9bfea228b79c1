//! Side conditions that are put to the prover, and the proofs that can be written of them.

use uniterp_syntax::Logic;
use uniterp_syntax::certificate::{Lemma, LemmaId, Literal, Node, Proofs, Reason};

use crate::Error;
use crate::entailment::Entailment;
use crate::ledger::Ledger;
use crate::limits::Limits;
use crate::terms::{Lit, Meaning, Terms};

pub struct SideProver<'a> {
    /// One prover for the certificate's logic, and one for K.
    provers: [Entailment<'a>; 2],
    /// If proofs are being written, the lemma for each side condition, and whether it is one of K.
    uses: Option<Vec<(bool, LemmaId)>>,
    /// The lemmas for the intermediate questions on the way to the next side condition.
    intermediate: Vec<LemmaId>,
}

impl<'a> SideProver<'a> {
    pub fn new(logic: Logic, limits: &'a Limits, writes_proofs: bool) -> Self {
        let provers = [logic, Logic::K].map(|logic| Entailment::new(logic, limits, writes_proofs));
        Self { provers, uses: writes_proofs.then(Vec::new), intermediate: Vec::new() }
    }

    pub fn writes_proofs(&self) -> bool {
        self.uses.is_some()
    }

    /// Decides a side condition. If proofs are being written, one that fails gets a lemma that says
    /// nothing.
    pub fn decide(
        &mut self,
        terms: &mut Terms,
        in_k: bool,
        facts: &[Lit],
        conclusion: Lit,
    ) -> Result<bool, Error> {
        let found = self.provers[usize::from(in_k)].entails(terms, facts, conclusion)?;
        self.note(in_k, found.unwrap_or(Ledger::TRUTH));
        Ok(found.is_some())
    }

    /// Decides an intermediate question, which is no side condition itself, but may be a step
    /// towards the next.
    pub fn step(
        &mut self,
        terms: &mut Terms,
        facts: &[Lit],
        conclusion: Lit,
    ) -> Result<bool, Error> {
        let found = self.provers[0].entails(terms, facts, conclusion)?;
        self.intermediate.extend(found);
        Ok(found.is_some())
    }

    /// Records the side condition that `fact` implies `conclusion`, which the intermediate
    /// [steps](Self::step) have shown.
    pub fn arrive(&mut self, terms: &Terms, fact: Lit, conclusion: Lit) -> Result<(), Error> {
        let found =
            self.provers[0].conclude(terms, &[fact], conclusion, &[], &self.intermediate)?;
        self.note(false, found);
        Ok(())
    }

    fn note(&mut self, in_k: bool, lemma: LemmaId) {
        self.intermediate.clear();
        self.uses.iter_mut().for_each(|uses| uses.push((in_k, lemma)));
    }

    /// The proofs so far, with only the lemmas that are used.
    pub fn proofs(&self, terms: &Terms) -> Proofs {
        let (mut proofs, uses) = (Proofs::default(), self.uses.as_deref().unwrap_or_default());
        proofs.nodes = terms.meanings().iter().map(node).collect();
        let numbers = [false, true].map(|in_k| {
            let Some(ledger) = self.provers[usize::from(in_k)].ledger() else { return Vec::new() };
            let wanted = uses.iter().filter(|(its_k, _)| *its_k == in_k).map(|&(_, lemma)| lemma);
            let mut numbers = vec![LemmaId(0); ledger.len()];
            for lemma in ledger.needed_for(wanted) {
                let number = |lemma: &LemmaId| numbers[lemma.0];
                let by = match ledger.why(lemma) {
                    Reason::Units(hints) => Reason::Units(hints.iter().map(number).collect()),
                    Reason::Successor(premise) => Reason::Successor(number(premise)),
                    other => other.clone(),
                };
                numbers[lemma.0] = LemmaId(proofs.lemmas.len());
                let clause = ledger.clause(lemma).iter().map(literal).collect();
                proofs.lemmas.push(Lemma { clause, by, in_k });
            }
            numbers
        });
        proofs.uses.extend(uses.iter().map(|&(in_k, lemma)| numbers[usize::from(in_k)][lemma.0]));
        proofs
    }
}

fn literal(lit: &Lit) -> Literal {
    Literal::new(lit.to_dimacs() as i32).expect("variables are numbered from 1, and below 2³¹")
}

fn node(meaning: &Meaning) -> Node {
    match meaning {
        Meaning::Variable(name) => Node::Var(name.clone()),
        Meaning::All(parts) => Node::All(parts.iter().map(literal).collect()),
        Meaning::Arrow(a, b) => Node::Arrow(literal(a), literal(b)),
        Meaning::Box(agent, body) => Node::Box(agent.clone(), literal(body)),
    }
}
