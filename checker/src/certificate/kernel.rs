//! What every rule is checked with: the terms, the claims and the prover.

use rustc_hash::FxHashSet;
use uniterp_syntax::certificate::{Certificate, Condition, StepId, Term, TermId};
use uniterp_syntax::{LanguageError, Logic, Name};

use super::{Rejection, Requirement, Site};
use crate::Error;
use crate::entailment::Entailment;
use crate::frames::Frames;
use crate::limits::Limits;
use crate::terms::{Lit, Terms};

/// Why the kernel stops, at whichever site it has reached.
pub enum Stop {
    Unmet(Requirement),
    Error(Error),
}

pub type Checked<T = ()> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Error(error)
    }
}

impl From<LanguageError> for Stop {
    fn from(_: LanguageError) -> Self {
        Stop::Unmet(Requirement::Language)
    }
}

/// A condition on a world.
#[derive(Clone, Copy)]
pub struct Signed {
    pub holds: Lit,
    pub fails: Lit,
    /// That the first holds here and the second does not.
    pub both: Lit,
}

/// Every finite tree that meets `given` has a variant that meets `goal`.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// Whether it is a claim of K, to which the certificate's logic reduces.
    pub in_k: bool,
    pub removes: &'a [Name],
    pub given: Signed,
    pub goal: Signed,
}

pub struct Kernel<'a> {
    pub certificate: &'a Certificate,
    pub limits: &'a Limits,
    pub terms: Terms,
    pub site: Site,
    /// Whether side conditions are now those of K.
    pub in_k: bool,
    /// Tests show by this that each requirement is needed.
    #[cfg(test)]
    pub waived: Option<Requirement>,
    lits: Vec<Lit>,
    claims: Vec<Claim<'a>>,
    /// For the certificate's logic, and for K.
    provers: [Entailment<'a>; 2],
    /// The variables that were last asked about, with the terms known to lack them.
    lacking: (Vec<Name>, FxHashSet<Lit>),
}

impl<'a> Kernel<'a> {
    pub fn new(certificate: &'a Certificate, limits: &'a Limits) -> Self {
        Self {
            certificate,
            limits,
            terms: Terms::new(certificate.logic),
            site: Site::Statement,
            in_k: false,
            #[cfg(test)]
            waived: None,
            lits: Vec::new(),
            claims: Vec::new(),
            provers: [certificate.logic, Logic::K].map(|logic| Entailment::new(logic, limits)),
            lacking: Default::default(),
        }
    }

    /// Moves on to `site`, if the limits allow.
    pub fn enter(&mut self, site: Site) -> Checked {
        (self.site, self.in_k) = (site, false);
        Ok(self.limits.check(self.terms.bytes)?)
    }

    /// Those of the logic whose side conditions are now proved.
    pub fn frames(&self) -> Frames {
        if self.in_k { Frames::of(Logic::K) } else { self.terms.frames }
    }

    pub fn rejection(&self, requirement: Requirement) -> Rejection {
        Rejection { site: self.site, requirement }
    }

    /// Reads the terms, and what each step claims.
    pub fn read(&mut self) -> Checked {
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

    pub fn require(&self, requirement: Requirement, met: bool) -> Checked {
        #[cfg(test)]
        let met = met || self.waived == Some(requirement);
        if met { Ok(()) } else { Err(Stop::Unmet(requirement)) }
    }

    /// Whether `conclusion` is true at every world where all the `facts` are.
    pub fn entails(&mut self, facts: &[Lit], conclusion: Lit) -> Checked<bool> {
        Ok(self.provers[usize::from(self.in_k)].entails(&mut self.terms, facts, conclusion)?)
    }

    pub fn prove(&mut self, requirement: Requirement, facts: &[Lit], conclusion: Lit) -> Checked {
        let met = self.entails(facts, conclusion)?;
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
