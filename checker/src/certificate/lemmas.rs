//! The proofs that a stand-alone certificate carries. Checking them takes no solver and no search.

use rustc_hash::FxHashSet;
use uniterp_syntax::Agent;
use uniterp_syntax::certificate::{Lemma, LemmaId, Literal, Node, Proofs, Reason};

use super::Requirement::{self, *};
use super::stop::{Checked, Stop};
use crate::frames::Frames;
use crate::terms::{Lit, Meaning, Terms, truth};

/// What a check finds: the requirement that it is about, and whether that is met.
pub type Finding = (Requirement, bool);

pub struct Lemmas<'a> {
    pub proofs: &'a Proofs,
    /// The clause of each lemma that has been read.
    clauses: Vec<Vec<Lit>>,
    /// For each node, whether it is made of boxes alone.
    rigid: Vec<bool>,
    /// How many side conditions have been given their lemma.
    used: usize,
}

impl<'a> Lemmas<'a> {
    pub fn new(proofs: &'a Proofs) -> Self {
        Self { proofs, clauses: Vec::new(), rigid: Vec::new(), used: 0 }
    }

    fn lit(&self, literal: Literal) -> Checked<Lit> {
        let index = literal.unsigned_abs().get() as usize - 1;
        if index >= self.rigid.len() {
            return Err(Stop::Unmet(KnownNode));
        }
        Ok(Lit::from_index(index, literal.is_positive()))
    }

    fn lits(&self, literals: &[Literal]) -> Checked<Vec<Lit>> {
        literals.iter().map(|&literal| self.lit(literal)).collect()
    }

    fn clause(&self, LemmaId(number): LemmaId, in_k: bool) -> Checked<&[Lit]> {
        let known = self.clauses.get(number).filter(|_| self.proofs.lemmas[number].in_k == in_k);
        known.map(Vec::as_slice).ok_or(Stop::Unmet(KnownLemma))
    }

    /// Checks the next node of the proofs, and stores it as the kernel's next term.
    pub fn read_node(&mut self, terms: &mut Terms, node: &Node) -> Checked<Finding> {
        let meaning = match node {
            Node::Var(name) => Meaning::Variable(name.clone()),
            Node::All(parts) => Meaning::All(self.lits(parts)?),
            Node::Arrow(a, b) => Meaning::Arrow(self.lit(*a)?, self.lit(*b)?),
            Node::Box(agent, body) => Meaning::Box(agent.clone(), self.lit(*body)?),
            _ => return Err(Stop::Unmet(KnownKind)),
        };
        let (ordered, persist) =
            (terms.frames.ordered, meaning.operands().all(|l| terms.persists(l)));
        let (is_formula, is_rigid) = match &meaning {
            Meaning::Variable(_) => (true, false),
            Meaning::All(parts) => (true, parts.iter().all(|part| self.rigid[part.index()])),
            Meaning::Arrow(..) => (ordered && persist, false),
            Meaning::Box(agent, _) => {
                terms.logic.admits_box(agent)?;
                (!ordered || persist, true)
            }
        };
        if terms.define(meaning).index() != self.rigid.len() {
            return Err(Stop::Unmet(NodeIsNew));
        }
        self.rigid.push(is_rigid);
        Ok((NodeIsFormula, is_formula))
    }

    /// Checks the next lemma, which must hold on these `frames`.
    pub fn read_lemma(&mut self, terms: &Terms, frames: Frames, lemma: &Lemma) -> Checked<Finding> {
        let clause = self.lits(&lemma.clause)?;
        let finding = match &lemma.by {
            Reason::Meaning => (LemmaByMeaning, is_meaning(terms, frames, &clause)),
            Reason::Units(hints) => (LemmaByUnits, self.propagates(&clause, hints, lemma.in_k)?),
            Reason::Successor(premise) => {
                let premise = self.clause(*premise, lemma.in_k)?;
                let there = self.false_at_successor(terms, frames, &clause);
                (
                    LemmaBySuccessor,
                    there.is_some_and(|there| premise.iter().all(|l| there.contains(l))),
                )
            }
            _ => return Err(Stop::Unmet(KnownKind)),
        };
        self.clauses.push(clause);
        Ok(finding)
    }

    fn propagates(&self, clause: &[Lit], hints: &[LemmaId], in_k: bool) -> Checked<bool> {
        let mut false_here = FxHashSet::from_iter(clause.iter().copied());
        for &hint in hints {
            let mut open = self.clause(hint, in_k)?.iter().filter(|lit| !false_here.contains(lit));
            match (open.next(), open.next()) {
                (None, _) => return Ok(true),
                (Some(&unit), None) => false_here.insert(!unit),
                _ => break,
            };
        }
        Ok(false)
    }

    /// If all of `clause` is false at a world, its first literal may call for another world. Gives
    /// the literals that are false there.
    fn false_at_successor(
        &self,
        terms: &Terms,
        frames: Frames,
        clause: &[Lit],
    ) -> Option<FxHashSet<Lit>> {
        let (&first, rest) = clause.split_first()?;
        let mut there = FxHashSet::from_iter(frames.clustered.then_some(first));
        let edge: Option<&Agent> = match (terms.meaning(first), first.is_positive()) {
            (&Meaning::Arrow(a, b), true) => {
                there.extend([!a, b]);
                // Where `a` is false, that world is strictly later, and in KM it is then seen.
                (frames.strict && rest.contains(&a)).then_some(&None)
            }
            (Meaning::Box(agent, body), true) => {
                there.extend([*body].into_iter().chain(frames.loeb.then_some(!first)));
                Some(agent)
            }
            (Meaning::Box(agent, body), false) if frames.serial => {
                there.insert(!*body);
                Some(agent)
            }
            _ => return None,
        };
        for &lit in rest {
            let opened = match terms.meaning(lit) {
                Meaning::Box(agent, body) if lit.is_negative() && edge == Some(agent) => {
                    Some(!*body)
                }
                _ => None,
            };
            let stays = frames.ordered && terms.persists(!lit)
                || frames.transitive && opened.is_some()
                || frames.clustered && self.rigid[lit.index()];
            there.extend(opened.into_iter().chain(stays.then_some(lit)));
        }
        Some(there)
    }

    /// Whether the lemma for the next side condition says that `facts` imply `conclusion`.
    pub fn next_shows(&mut self, in_k: bool, facts: &[Lit], conclusion: Lit) -> Checked<bool> {
        let lemma = *self.proofs.uses.get(self.used).ok_or(Stop::Unmet(KnownLemma))?;
        self.used += 1;
        let wanted =
            FxHashSet::from_iter(facts.iter().map(|&fact| !fact).chain([conclusion, !truth()]));
        Ok(self.clause(lemma, in_k)?.iter().all(|lit| wanted.contains(lit)))
    }
}

fn is_meaning(terms: &Terms, frames: Frames, clause: &[Lit]) -> bool {
    let Some((&first, rest)) = clause.split_first() else { return false };
    rest.contains(&!first)
        || match (terms.meaning(first), first.is_positive()) {
            (Meaning::All(parts), true) => {
                let rest = FxHashSet::from_iter(rest);
                parts.iter().all(|&part| rest.contains(&!part))
            }
            (Meaning::All(parts), false) => rest.iter().any(|lit| parts.contains(lit)),
            (&Meaning::Arrow(_, b), true) => rest.contains(&!b),
            (&Meaning::Arrow(a, b), false) => rest.contains(&!a) && rest.contains(&b),
            (&Meaning::Box(_, body), true) => frames.ordered && rest.contains(&!body),
            (Meaning::Box(_, body), false) => frames.reflexive && rest.contains(body),
            (Meaning::Variable(_), _) => false,
        }
}
