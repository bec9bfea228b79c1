//! An ontology's axioms as Horn clauses over concepts: the part of them that reasoning in EL can use.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::{Axiom, Concept, Node, Role, Terms};

use crate::Error;
use crate::limits::{Limits, deeper};

/// An estimate of the bytes that a clause takes.
const CLAUSE_BYTES: usize = 150;

/// An object with all the `premises` has the `conclusion`.
pub struct Clause {
    pub premises: Vec<Concept>,
    pub conclusion: Concept,
    /// Whether the premises are the conclusion's own parts, so that it need not be taken apart.
    pub is_composing: bool,
}

/// Two links in a row, along `first` and `second`, make one of `whole`.
pub struct Step {
    pub first: usize,
    pub second: usize,
    pub whole: usize,
}

/// A role by its number: twice that of its property, and one more for an inverse. Further numbers stand
/// for the beginnings of chains.
pub fn number(role: Role) -> usize {
    2 * role.property as usize + usize::from(role.is_inverse)
}

pub struct Horn<'a> {
    pub terms: &'a Terms,
    pub clauses: Vec<Clause>,
    /// The positions of the clauses, each under one of its premises.
    pub by_premise: FxHashMap<Concept, Vec<usize>>,
    /// For a concept C, the roles r for which some clause needs to know `∃r.C`, each with that concept.
    pub asked: FxHashMap<Concept, Vec<(usize, Concept)>>,
    /// For a concept, the numbers of the lists of disjoint concepts that it is in.
    pub lists: FxHashMap<Concept, Vec<usize>>,
    /// For each role, those that include it, itself among them.
    pub wider: Vec<FxHashSet<usize>>,
    pub steps: Vec<Step>,
    /// For each role, what holds at the start of each of its links.
    domains: FxHashMap<usize, Vec<Concept>>,
    recognised: FxHashSet<Concept>,
    prepared: FxHashSet<Concept>,
}

impl<'a> Horn<'a> {
    pub fn new(terms: &'a Terms, axioms: &[&Axiom], limits: &Limits) -> Result<Self, Error> {
        let (clauses, by_premise, asked, lists, wider, steps, domains, recognised, prepared) =
            Default::default();
        let mut horn = Self {
            terms,
            clauses,
            by_premise,
            asked,
            lists,
            wider,
            steps,
            domains,
            recognised,
            prepared,
        };
        let mut direct = vec![Vec::new(); 2 * terms.properties.len()];
        for (position, axiom) in axioms.iter().enumerate() {
            match axiom {
                Axiom::Everywhere(concept) => {
                    terms.conjuncts(*concept).into_iter().for_each(|part| horn.require(part))
                }
                Axiom::Disjoint(members) => members.iter().for_each(|&member| {
                    horn.recognise(member);
                    horn.lists.entry(member).or_default().push(position);
                }),
                Axiom::Chain(links, whole) => {
                    horn.chain(&mut direct, links.iter().copied(), *whole);
                    horn.chain(
                        &mut direct,
                        links.iter().rev().map(|it| it.inverse()),
                        whole.inverse(),
                    );
                }
                _ => {}
            }
            if position % 256 == 0 {
                limits.check(CLAUSE_BYTES * horn.clauses.len())?;
            }
        }
        let mut pairs = 0;
        for role in 0..direct.len() {
            let (mut wider, mut pending) = (FxHashSet::from_iter([role]), vec![role]);
            while let Some(next) = pending.pop() {
                pending.extend(direct[next].iter().filter(|&&sup| wider.insert(sup)));
            }
            pairs += wider.len();
            limits.check(16 * pairs)?;
            horn.wider.push(wider);
        }
        Ok(horn)
    }

    fn chain(
        &mut self,
        direct: &mut Vec<Vec<usize>>,
        links: impl Iterator<Item = Role>,
        whole: Role,
    ) {
        let links = Vec::from_iter(links.map(number));
        let mut so_far = links[0];
        for (count, &second) in links.iter().enumerate().skip(1) {
            let is_last = count + 1 == links.len();
            let next =
                if is_last { number(whole) } else { (direct.len(), direct.push(Vec::new())).0 };
            self.steps.push(Step { first: so_far, second, whole: next });
            so_far = next;
        }
        direct[so_far].push(number(whole));
    }

    /// What holds at the start of each link of `role`.
    pub fn domain(&self, role: usize) -> impl Iterator<Item = Concept> {
        self.wider[role].iter().filter_map(|sup| self.domains.get(sup)).flatten().copied()
    }

    /// What holds at the end of each stated link of `role`.
    pub fn range(&self, role: Role) -> impl Iterator<Item = Concept> {
        self.domain(number(role.inverse()))
    }

    /// Adds the clauses which say that every object is in `concept`.
    fn require(&mut self, concept: Concept) {
        let terms = self.terms;
        let parts = terms.conjuncts(!concept);
        let lacks = Vec::from_iter(parts.iter().copied().filter(|&part| !self.is_monotone(part)));
        let without = |denied: &[Concept]| {
            Vec::from_iter(parts.iter().copied().filter(|part| !denied.contains(part)))
        };
        if let [only] = without(&lacks)[..]
            && let Node::AtLeast(1, role, filler) = *terms.node(only)
            && !terms.is_data(role)
        {
            let bound = match lacks[..] {
                [] if !self.is_monotone(filler) => Some((role.inverse(), !filler)),
                [lack] if filler == Concept::TOP => Some((role, !lack)),
                _ => None,
            };
            if let Some((role, class)) = bound {
                self.prepare(class);
                self.domains.entry(number(role)).or_default().push(class);
            }
        }
        if lacks.is_empty() {
            return self.state(parts, Concept::BOTTOM);
        }
        // A union as a conclusion is of use only if it is a premise elsewhere.
        let union =
            terms.find(&Node::All(lacks.clone().into())).filter(|_| lacks.len() < parts.len());
        union.into_iter().for_each(|all| self.state(without(&lacks), !all));
        // A part that is no union can be known to hold only if it has been stated.
        let is_union = |part: &Concept| matches!(terms.node(*part), Node::All(_));
        for &lack in lacks.iter().filter(|_| lacks.len() <= 8) {
            if lacks.iter().all(|other| *other == lack || is_union(other)) {
                self.state(without(&[lack]), !lack);
            }
        }
    }

    /// Whether `concept` is made of classes and links by `and` and `or` alone.
    fn is_monotone(&self, concept: Concept) -> bool {
        let Node::All(parts) = self.terms.node(concept) else { return concept.is_positive() };
        let sign = |part: Concept| if concept.is_positive() { part } else { !part };
        deeper(|| parts.iter().all(|&part| self.is_monotone(sign(part))))
    }

    /// Adds the clause that the `premises` give the `conclusion`.
    pub fn state(&mut self, premises: Vec<Concept>, conclusion: Concept) {
        self.prepare(conclusion);
        self.add(Clause { premises, conclusion, is_composing: false });
    }

    fn add(&mut self, clause: Clause) {
        clause.premises.iter().for_each(|&premise| self.recognise(premise));
        let uses = |premise: &Concept| self.by_premise.get(premise).map_or(0, Vec::len);
        let rarest = clause.premises.iter().copied().min_by_key(uses).unwrap_or(Concept::TOP);
        self.by_premise.entry(rarest).or_default().push(self.clauses.len());
        self.clauses.push(clause);
    }

    /// Adds the clauses that derive `concept` from its parts.
    pub fn recognise(&mut self, concept: Concept) {
        if !self.recognised.insert(concept) {
            return;
        }
        let composing = |premises| Clause { premises, conclusion: concept, is_composing: true };
        deeper(|| match *self.terms.node(concept) {
            Node::All(ref parts) if concept.is_positive() => self.add(composing(parts.to_vec())),
            Node::All(ref parts) => parts.iter().for_each(|&it| self.add(composing(vec![!it]))),
            Node::AtLeast(1, role, filler)
                if concept.is_positive() && !self.terms.is_data(role) =>
            {
                self.recognise(filler);
                self.asked.entry(filler).or_default().push((number(role), concept));
            }
            _ => {}
        })
    }

    /// Adds the clauses by which the negations within the conclusion `concept` can be contradicted.
    pub fn prepare(&mut self, concept: Concept) {
        if concept == Concept::BOTTOM || !self.prepared.insert(concept) {
            return;
        }
        deeper(|| match *self.terms.node(concept) {
            _ if !concept.is_positive() => self.state(vec![concept, !concept], Concept::BOTTOM),
            Node::All(ref parts) => parts.iter().for_each(|&part| self.prepare(part)),
            Node::AtLeast(_, role, filler) if !self.terms.is_data(role) => self.prepare(filler),
            _ => {}
        })
    }
}
