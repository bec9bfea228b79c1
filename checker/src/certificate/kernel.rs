//! What every rule is checked with: the terms, the claims, and the grounds for side conditions.

use rustc_hash::FxHashSet;
use uniterp_syntax::certificate::{Certificate, Condition, StepId, Term, TermId};
use uniterp_syntax::{Logic, Name};

use super::lemmas::{Finding, Lemmas};
use super::side_prover::SideProver;
use super::stop::{Checked, Stop};
use super::{Rejection, Requirement, Site};
use crate::frames::Frames;
use crate::limits::Limits;
use crate::terms::{Lit, Terms};

/// What shows a side condition to hold: a prover, or the certificate's own proofs.
pub enum Grounds<'a> {
    /// The certificate's own proofs.
    Lemmas(Lemmas<'a>),
    Prover(Box<SideProver<'a>>),
}

/// A condition on a world: one formula holds there, and another fails.
#[derive(Clone, Copy)]
pub struct Signed {
    pub holds: Lit,
    pub fails: Lit,
    /// The literal that is true just where the whole condition is met.
    pub both: Lit,
}

/// The claim that every finite tree whose root meets `given` has a variant whose root meets `goal`.
/// A variant satisfies the same formulas without the removed variables.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// Whether this is a claim of K, to which the certificate's logic reduces.
    pub in_k: bool,
    pub removes: &'a [Name],
    pub given: Signed,
    pub goal: Signed,
}

pub struct Kernel<'a> {
    pub certificate: &'a Certificate,
    pub limits: &'a Limits,
    pub terms: Terms,
    pub grounds: Grounds<'a>,
    pub site: Site,
    /// Whether the side conditions that come now are to be proved in K, rather than in the
    /// certificate's logic.
    pub in_k: bool,
    /// A requirement that is not enforced. Tests show by this that each requirement is needed.
    #[cfg(test)]
    pub waived: Option<Requirement>,
    lits: Vec<Lit>,
    claims: Vec<Claim<'a>>,
    /// The variables that were last asked about, with the terms known to lack them.
    lacking: (Vec<Name>, FxHashSet<Lit>),
}

impl<'a> Kernel<'a> {
    pub fn new(certificate: &'a Certificate, limits: &'a Limits) -> Self {
        let grounds = match &certificate.proofs {
            Some(proofs) => Grounds::Lemmas(Lemmas::new(proofs)),
            None => Grounds::Prover(SideProver::new(certificate.logic, limits, false).into()),
        };
        Self {
            grounds,
            certificate,
            limits,
            terms: Terms::new(certificate.logic),
            site: Site::Statement,
            in_k: false,
            #[cfg(test)]
            waived: None,
            lits: Vec::new(),
            claims: Vec::new(),
            lacking: Default::default(),
        }
    }

    /// Starts on the part `site` of the certificate, if the limits allow.
    pub fn enter(&mut self, site: Site) -> Checked {
        self.leave()?;
        (self.site, self.in_k) = (site, false);
        Ok(self.limits.check(self.terms.bytes)?)
    }

    /// Ends a part of the certificate. If it carries proofs, those must list every term that has
    /// been made so far.
    pub fn leave(&self) -> Checked {
        let Grounds::Lemmas(lemmas) = &self.grounds else { return Ok(()) };
        let is_listed = self.terms.meanings().len() <= lemmas.proofs.nodes.len().max(1);
        self.require(Requirement::KnownNode, is_listed)
    }

    /// Has the next side conditions proved in K if `in_k`, where that is allowed, and otherwise in
    /// the certificate's logic.
    pub fn choose_logic(&mut self, in_k: bool) -> Checked {
        self.in_k = in_k;
        self.require(Requirement::RuleOfLogic, !in_k || self.terms.frames.have_cycles())
    }

    /// The frames of the logic in which side conditions are now proved.
    pub fn frames(&self) -> Frames {
        if self.in_k { Frames::of(Logic::K) } else { self.terms.frames }
    }

    pub fn rejection(&self, requirement: Requirement) -> Rejection {
        Rejection { site: self.site, requirement }
    }

    /// Reads the nodes and checks the lemmas, if there are proofs.
    fn read_proofs(&mut self) -> Checked {
        let Grounds::Lemmas(Lemmas { proofs, .. }) = self.grounds else { return Ok(()) };
        self.enter(Site::Node(1))?;
        self.require(Requirement::NodeIsNew, !proofs.nodes.is_empty())?;
        for (index, node) in proofs.nodes.iter().enumerate() {
            self.enter(Site::Node(index + 1))?;
            self.with_lemmas(|lemmas, terms| lemmas.read_node(terms, node))?;
        }
        for (number, lemma) in proofs.lemmas.iter().enumerate() {
            self.enter(Site::Lemma(number))?;
            self.choose_logic(lemma.in_k)?;
            let frames = self.frames();
            self.with_lemmas(|lemmas, terms| lemmas.read_lemma(terms, frames, lemma))?;
        }
        Ok(())
    }

    fn with_lemmas(
        &mut self,
        read: impl FnOnce(&mut Lemmas, &mut Terms) -> Checked<Finding>,
    ) -> Checked {
        let Grounds::Lemmas(lemmas) = &mut self.grounds else { return Ok(()) };
        let (requirement, met) = read(lemmas, &mut self.terms)?;
        self.require(requirement, met)
    }

    /// Reads the proofs, the terms, and what each step claims.
    pub fn read(&mut self) -> Checked {
        self.read_proofs()?;
        for (number, term) in self.certificate.terms.iter().enumerate() {
            self.enter(Site::Term(number))?;
            let lit = self.read_term(term)?;
            self.lits.push(lit);
        }
        for (number, step) in self.certificate.steps.iter().enumerate() {
            self.enter(Site::Step(number, step.by.name()))?;
            let (given, goal) = (self.condition(step.given)?, self.condition(step.goal)?);
            self.claims.push(Claim { in_k: step.in_k, removes: &step.removes, given, goal });
        }
        Ok(())
    }

    fn read_term(&mut self, term: &Term) -> Checked<Lit> {
        let parts: Vec<Lit> =
            term.operands().map(|part| self.term(part)).collect::<Checked<_>>()?;
        Ok(match term {
            Term::Var(name) => self.terms.variable(name),
            Term::Not(_) => self.terms.not(parts[0]),
            Term::And(_) => self.terms.all(parts),
            Term::Or(_) => self.terms.any(parts),
            Term::Implies(..) => self.terms.implies(parts[0], parts[1]),
            Term::Box(agent, _) => self.terms.boxed(agent, parts[0])?,
            Term::Diamond(agent, _) => self.terms.diamond(agent, parts[0])?,
            _ => return Err(Stop::Unmet(Requirement::KnownKind)),
        })
    }

    fn condition(&mut self, Condition(holds, fails): Condition) -> Checked<Signed> {
        let (holds, fails) = (self.term(holds)?, self.term(fails)?);
        Ok(Signed { holds, fails, both: self.terms.all([holds, !fails]) })
    }

    pub fn term(&self, TermId(number): TermId) -> Checked<Lit> {
        self.lits.get(number).copied().ok_or(Stop::Unmet(Requirement::KnownTerm))
    }

    pub fn claim(&self, StepId(number): StepId) -> Checked<Claim<'a>> {
        self.claims.get(number).copied().ok_or(Stop::Unmet(Requirement::KnownStep))
    }

    /// Rejects the certificate unless `requirement` is `met`. While proofs are being written,
    /// whatever can be waived is, as the result is checked afterwards.
    pub fn require(&self, requirement: Requirement, met: bool) -> Checked {
        #[cfg(test)]
        let met = met || self.waived == Some(requirement);
        let is_writing =
            || matches!(&self.grounds, Grounds::Prover(prover) if prover.writes_proofs());
        if met || is_writing() { Ok(()) } else { Err(Stop::Unmet(requirement)) }
    }

    /// Whether a side condition that is evident may be passed without a lemma. It may unless proofs
    /// are being read or written.
    pub fn skips_the_evident(&self) -> bool {
        matches!(&self.grounds, Grounds::Prover(prover) if !prover.writes_proofs())
    }

    /// Requires the side condition that `conclusion` is true at every world where all the `facts`
    /// are.
    pub fn prove(&mut self, requirement: Requirement, facts: &[Lit], conclusion: Lit) -> Checked {
        let met = match &mut self.grounds {
            Grounds::Lemmas(lemmas) => lemmas.next_shows(self.in_k, facts, conclusion)?,
            Grounds::Prover(prover) => {
                prover.decide(&mut self.terms, self.in_k, facts, conclusion)?
            }
        };
        self.require(requirement, met)
    }

    /// Whether none of `variables` occurs in `lit`.
    pub fn lacks(&mut self, variables: &[Name], lit: Lit) -> bool {
        if self.lacking.0 != variables {
            self.lacking = (variables.to_vec(), FxHashSet::default());
        }
        let found: FxHashSet<&Name> = self.terms.new_variables(lit, &mut self.lacking.1).collect();
        let lacks = !variables.iter().any(|name| found.contains(name));
        if !lacks {
            self.lacking.1.clear();
        }
        lacks
    }
}
