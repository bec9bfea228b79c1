//! From the claims to the statement: each run of quantifiers is replaced by a uniform interpolant,
//! and what is left must be the answer.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::certificate::{Block, Certificate, Proofs, Rule, StepId};
use uniterp_syntax::{Connective, Formula, Kind, Logic, Modality, Quantifier};

use super::Requirement::*;
use super::kernel::{Claim, Grounds, Kernel};
use super::knowledge::Knowledge;
use super::rules::check_steps;
use super::side_prover::SideProver;
use super::stop::{Checked, Stop};
use super::{Rejection, Site};
use crate::Error;
use crate::limits::{LEVEL_BYTES, Limits, deeper};
use crate::terms::Lit;

/// A statement whose certificate the kernel has accepted. There is no other way to make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certified {
    logic: Logic,
    formula: Formula,
    answer: Formula,
}

impl Certified {
    /// The formula without quantifiers that `formula` comes to in `logic`, if that is what was proved.
    pub fn answer_to(&self, logic: Logic, formula: &Formula) -> Option<&Formula> {
        (self.logic == logic && self.formula == *formula).then_some(&self.answer)
    }
}

/// Checks all of `certificate`. The outer error is a limit, which says nothing about it.
pub fn verify(
    certificate: &Certificate,
    limits: &Limits,
) -> Result<Result<Certified, Rejection>, Error> {
    run(Kernel::new(certificate, limits))
}

/// Proofs of those side conditions of `certificate` that hold. This vouches for nothing.
pub fn write_proofs(certificate: &Certificate, limits: &Limits) -> Result<Proofs, Error> {
    let mut kernel = Kernel::new(certificate, limits);
    kernel.grounds = Grounds::Prover(SideProver::new(certificate.logic, limits, true).into());
    match (check(&mut kernel), &kernel.grounds) {
        (Err(Stop::Error(error)), _) => Err(error),
        (_, Grounds::Prover(prover)) => Ok(prover.proofs(&kernel.terms)),
        (_, Grounds::Lemmas(_)) => unreachable!("the grounds stay as they were set"),
    }
}

fn check(kernel: &mut Kernel) -> Checked {
    kernel.read()?;
    check_steps(kernel)?;
    Statement { kernel, known: FxHashMap::default(), depth: 0 }.check()?;
    kernel.leave()
}

pub(super) fn run(mut kernel: Kernel) -> Result<Result<Certified, Rejection>, Error> {
    let checked = check(&mut kernel);
    let Certificate { logic, formula, answer, .. } = kernel.certificate;
    match checked {
        Ok(()) => {
            Ok(Ok(Certified { logic: *logic, formula: formula.clone(), answer: answer.clone() }))
        }
        Err(Stop::Unmet(requirement)) => Ok(Err(kernel.rejection(requirement))),
        Err(Stop::Error(error)) => Err(error),
    }
}

struct Statement<'k, 'a> {
    kernel: &'k mut Kernel<'a>,
    /// The parts of the statement that have been read, quantified ones among them.
    known: FxHashMap<Formula, Lit>,
    depth: usize,
}

impl Statement<'_, '_> {
    fn check(&mut self) -> Checked {
        let certificate = self.kernel.certificate;
        self.kernel.enter(Site::Statement)?;
        // No block has been read yet, so a quantifier in the answer is refused.
        let answer = self.read(&certificate.answer)?;
        let foreign = certificate.answer.variables_outside(&certificate.formula.free_variables());
        self.kernel.require(AnswerIsFree, foreign.is_empty())?;
        let parts = certificate.quantified_parts();
        for (number, block) in certificate.blocks.iter().enumerate() {
            self.kernel.enter(Site::Block(number))?;
            self.block(parts.get(block.part).ok_or(Stop::Unmet(KnownPart))?, block)?;
        }
        self.kernel.enter(Site::Statement)?;
        let formula = self.read(&certificate.formula)?;
        self.kernel.prove(AnswerIsEquivalent, &[formula], answer)?;
        self.kernel.prove(AnswerIsEquivalent, &[answer], formula)
    }

    /// Checks that the `block`'s answer has the three properties of a uniform interpolant of
    /// `part`.
    fn block(&mut self, part: &Formula, block: &Block) -> Checked {
        let (mut body, mut bound, mut kinds) = (part, Vec::new(), FxHashSet::default());
        while let Kind::Quantified(quantifier, name, inner) = body.kind()
            && bound.len() < block.quantifiers
        {
            kinds.insert(*quantifier);
            bound.push(name.clone());
            body = inner;
        }
        self.kernel.require(BlockIsRun, kinds.len() == 1)?;
        let (body, answer) = (self.read(body)?, self.kernel.term(block.answer)?);
        let is_free = self.kernel.lacks(&bound, answer);
        self.kernel.require(BlockIsFree, is_free)?;
        // What ∃ says of the worlds where formulas hold, ∀ says of those where they fail.
        let (start, end) =
            if kinds.contains(&Quantifier::Exists) { (answer, body) } else { (!answer, !body) };
        let Claim { in_k, removes, given, goal } = self.kernel.claim(block.step)?;
        self.kernel.require(PremiseOfLogic, !in_k)?;
        if !self.implies_by_links(end, block.step, start)? {
            self.kernel.prove(BlockImplies, &[end], start)?;
        }
        let bound = FxHashSet::from_iter(&bound);
        // A helper is not in the formula, so any other unused name would have done in its place.
        let helpers = Vec::from_iter(removes.iter().filter(|name| !bound.contains(name)).cloned());
        let unused = helpers.is_empty() || self.kernel.lacks(&helpers, body);
        self.kernel.require(BlockRemovesNoMore, unused)?;
        self.kernel.prove(BlockApplies, &[start], given.both)?;
        self.kernel.prove(BlockReaches, &[goal.both], end)?;
        self.known.insert(part.clone(), answer);
        Ok(())
    }

    /// Whether the prover shows that `end` implies `start` by going back along a chain, link by
    /// link. For a large theory these small questions are far easier than the whole.
    fn implies_by_links(&mut self, end: Lit, chain: StepId, start: Lit) -> Checked<bool> {
        let kernel = &mut *self.kernel;
        let Rule::Chain(links) = &kernel.certificate.steps[chain.0].by else { return Ok(false) };
        let links: Vec<Claim> =
            links.iter().map(|&link| kernel.claim(link)).collect::<Checked<_>>()?;
        let hops = links.iter().rev().map(|link| (link.goal.both, link.given.both));
        let (last, skips) = ((kernel.claim(chain)?.given.both, start), kernel.skips_the_evident());
        let Kernel { grounds: Grounds::Prover(prover), terms, .. } = kernel else {
            return Ok(false);
        };
        let mut known = Knowledge::default();
        known.add(terms, end);
        for (from, to) in hops.chain([last]) {
            let is_known =
                skips && known.lists(terms, from) || prover.step(terms, &known.facts, from)?;
            if !is_known || !prover.step(terms, &[from], to)? {
                return Ok(false);
            }
            known.add(terms, to);
        }
        prover.arrive(terms, end, start)?;
        Ok(true)
    }

    fn read(&mut self, formula: &Formula) -> Checked<Lit> {
        if let Some(&lit) = self.known.get(formula) {
            return Ok(lit);
        }
        self.depth += 1;
        if (self.known.len() + self.depth).is_multiple_of(256) {
            self.kernel.limits.check(self.kernel.terms.bytes + LEVEL_BYTES * self.depth)?;
        }
        let lit = deeper(|| self.translate(formula))?;
        self.depth -= 1;
        self.known.insert(formula.clone(), lit);
        Ok(lit)
    }

    fn translate(&mut self, formula: &Formula) -> Checked<Lit> {
        let parts: Vec<Lit> =
            operands(formula).iter().map(|part| self.read(part)).collect::<Checked<_>>()?;
        let terms = &mut self.kernel.terms;
        Ok(match formula.kind() {
            Kind::True | Kind::Binary(Connective::And, ..) => terms.all(parts),
            Kind::False | Kind::Binary(Connective::Or, ..) => terms.any(parts),
            Kind::Var(name) => terms.variable(name),
            Kind::Not(_) => terms.not(parts[0]),
            Kind::Binary(Connective::Implies, ..) => {
                let (last, earlier) = parts.split_last().expect("an implication has operands");
                let antecedent = terms.all(earlier.iter().copied());
                terms.implies(antecedent, *last)
            }
            Kind::Binary(Connective::Iff, ..) => {
                let both = [terms.implies(parts[0], parts[1]), terms.implies(parts[1], parts[0])];
                terms.all(both)
            }
            Kind::Modal(Modality::Box, agent, _) => terms.boxed(agent, parts[0])?,
            Kind::Modal(Modality::Diamond, agent, _) => terms.diamond(agent, parts[0])?,
            Kind::Quantified(..) => return Err(Stop::Unmet(Resolved)),
        })
    }
}

/// The operands of a whole run of `&`, of `|` or of `->`. Building each prefix would be quadratic.
fn operands(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        Kind::Binary(Connective::And, ..) => formula.conjuncts(),
        Kind::Binary(Connective::Or, ..) => formula.disjuncts(),
        Kind::Binary(Connective::Implies, ..) => {
            let (mut parts, mut rest) = (Vec::new(), formula);
            while let Kind::Binary(Connective::Implies, antecedent, consequent) = rest.kind() {
                parts.push(antecedent.clone());
                rest = consequent;
            }
            parts.push(rest.clone());
            parts
        }
        Kind::Quantified(..) => Vec::new(),
        other => other.operands().cloned().collect(),
    }
}
