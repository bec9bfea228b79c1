//! The axioms as rules, each filed under a fact that an object must have before the rule can bear on it.
//!
//! A concept is *recognisable* if its members can be found from classes and links alone, as those of
//! `A ⊓ ∃r.B` can. The recognisable conditions of an axiom become the body of a clause, and only the
//! rest has to be chosen among. This is absorption, as in the hypertableau of Motik, Shearer and Horrocks.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Argument, Atom, Axiom, Concept, Node, Property, Role, Terms};

use crate::Error;
use crate::limits::{Limits, deeper};

/// A clause: an object that is in all concepts of the `body` is in the `head`.
pub struct Clause {
    pub body: Vec<Concept>,
    pub head: Concept,
    /// Whether the head only sums up the body, so that nothing need be done to make it true.
    pub is_summary: bool,
}

/// Roles of which no two link the same objects.
type DisjointRoles = Rc<[Role]>;

#[derive(Default)]
pub struct Triggers {
    /// The concepts of the axioms, and those that were made for the clauses.
    pub terms: Terms,
    /// The concepts that every object is in.
    pub everywhere: Vec<Concept>,
    pub clauses: Vec<Clause>,
    /// The clauses, each under one concept of its body.
    pub by_concept: FxHashMap<Concept, Vec<usize>>,
    /// For a concept, the sets of disjoint ones that it is in, by their numbers.
    pub groups: FxHashMap<Concept, Vec<usize>>,
    /// Each recognisable `∃r.C`, with its role r, listed under its filler C.
    pub by_filler: FxHashMap<Concept, Vec<(Role, Concept)>>,
    /// Each recognisable `∃r.C`, with its filler C, listed under its role r.
    pub by_role: FxHashMap<Role, Vec<(Concept, Concept)>>,
    /// The roles that each role lies directly within.
    pub wider: FxHashMap<Role, Vec<Role>>,
    /// For a role r, each pair of roles s and t such that r followed by s lies within t.
    pub chains: FxHashMap<Role, Vec<(Role, Role)>>,
    /// For a role, each list of disjoint roles that has it, with its position in that list.
    pub apart: FxHashMap<Role, Vec<(DisjointRoles, usize)>>,
    /// The individuals of the axioms, each with the first individual that is said to be the same.
    pub individuals: BTreeMap<u32, u32>,
    /// The universal property, if it is needed.
    pub universal: Option<u32>,
    recognisable: FxHashMap<Concept, bool>,
}

impl Triggers {
    pub fn new(terms: Terms, axioms: &[&Axiom], limits: &Limits) -> Result<Self, Error> {
        let universal = terms.properties.iter().position(|it| *it == Property::Universal);
        let mut triggers =
            Self { terms, universal: universal.map(|it| it as u32), ..Self::default() };
        for (number, axiom) in axioms.iter().enumerate() {
            limits.check(200 * triggers.clauses.len())?;
            match *axiom {
                Axiom::Everywhere(concept) => triggers.add_everywhere(*concept),
                Axiom::Disjoint(concepts) => triggers.add_disjoint(concepts, number, limits)?,
                Axiom::Chain(links, whole) => triggers.add_chain(links, *whole),
                Axiom::Apart(roles) => {
                    let roles = Rc::<[Role]>::from(&roles[..]);
                    for (position, &role) in roles.iter().enumerate() {
                        triggers.apart.entry(role).or_default().push((roles.clone(), position));
                    }
                }
                // The evaluator attends to these, once the search has an interpretation.
                Axiom::Key(..) | Axiom::Rule { .. } | Axiom::Definition(..) | Axiom::Unknown(_) => {
                }
            }
        }
        triggers.individuals = individuals(&triggers.terms, axioms);
        Ok(triggers)
    }

    fn add_everywhere(&mut self, concept: Concept) {
        for conjunct in self.terms.conjuncts(concept) {
            let (mut body, mut cases) = (Vec::new(), Vec::new());
            for condition in self.terms.conjuncts(!conjunct) {
                if self.recognise(condition) {
                    body.push(condition);
                    continue;
                }
                cases.push(!condition);
                // An upper bound cannot fail at an object without such successors.
                if let (&Node::AtLeast(_, role, _), true) =
                    (self.terms.node(condition), condition.is_positive())
                {
                    let has_any = self.terms.at_least(1, role, Concept::TOP);
                    body.extend(self.recognise(has_any).then_some(has_any));
                }
            }
            let head = self.terms.any(cases);
            if body.is_empty() {
                self.everywhere.push(head)
            } else {
                self.add_clause(body, head, false)
            }
        }
    }

    fn add_clause(&mut self, body: Vec<Concept>, head: Concept, is_summary: bool) {
        let load = |concept: &&Concept| self.by_concept.get(concept).map_or(0, Vec::len);
        let rarest = *body.iter().min_by_key(load).expect("a body is not empty");
        self.by_concept.entry(rarest).or_default().push(self.clauses.len());
        self.clauses.push(Clause { body, head, is_summary });
    }

    fn add_disjoint(
        &mut self,
        concepts: &[Concept],
        number: usize,
        limits: &Limits,
    ) -> Result<(), Error> {
        let mut grouped = BTreeSet::new();
        for (position, &concept) in concepts.iter().enumerate() {
            if self.recognise(concept) && grouped.insert(concept) {
                self.groups.entry(concept).or_default().push(number);
                continue;
            }
            for (_, &other) in concepts.iter().enumerate().filter(|(at, _)| *at != position) {
                limits.check(200 * self.clauses.len())?;
                let not_both = self.terms.any([!concept, !other]);
                self.add_everywhere(not_both);
            }
        }
        Ok(())
    }

    /// Adds the axiom that the chain of `links` lies within `whole`. A long chain is cut into
    /// pairs, with a new property for each of its prefixes.
    fn add_chain(&mut self, links: &[Role], whole: Role) {
        let (mut start, rest) = (links[0], &links[1..]);
        if rest.is_empty() {
            self.wider.entry(start).or_default().push(whole);
            self.wider.entry(start.inverse()).or_default().push(whole.inverse());
        }
        for (position, &next) in rest.iter().enumerate() {
            let mut both = whole;
            if position + 1 < rest.len() {
                both = Role::forward(self.terms.properties.len() as u32);
                self.terms.properties.push(Property::Object(None));
            }
            self.chains.entry(start).or_default().push((next, both));
            self.chains.entry(next.inverse()).or_default().push((start.inverse(), both.inverse()));
            start = both;
        }
    }

    /// Tells whether `concept` is recognisable. If so, its members will be found from now on.
    fn recognise(&mut self, concept: Concept) -> bool {
        if let Some(&known) = self.recognisable.get(&concept) {
            return known;
        }
        let is_recognisable =
            deeper(|| match (self.terms.node(concept).clone(), concept.is_positive()) {
                (Node::Class(_) | Node::Individual(_) | Node::Loop(_), true) => true,
                (Node::All(parts), true)
                    if !parts.is_empty() && parts.iter().all(|&part| self.recognise(part)) =>
                {
                    self.add_clause(parts.into(), concept, true);
                    true
                }
                (Node::All(parts), false) if parts.iter().all(|&part| self.recognise(!part)) => {
                    parts.iter().for_each(|&part| self.add_clause(vec![!part], concept, true));
                    true
                }
                (Node::AtLeast(1, role, filler), true)
                    if filler == Concept::TOP
                        || self.terms.is_data(role)
                        || self.recognise(filler) =>
                {
                    self.by_filler.entry(filler).or_default().push((role, concept));
                    self.by_role.entry(role).or_default().push((filler, concept));
                    true
                }
                _ => false,
            });
        *self.recognisable.entry(concept).or_insert(is_recognisable)
    }
}

/// The individuals in these `concepts`.
pub fn individuals_in(terms: &Terms, concepts: Vec<Concept>) -> impl Iterator<Item = u32> {
    terms
        .nodes_in(concepts)
        .filter_map(|node| if let Node::Individual(it) = node { Some(*it) } else { None })
}

/// The individuals of the `axioms`, each with the first that a `SameIndividual` axiom makes the
/// same.
fn individuals(terms: &Terms, axioms: &[&Axiom]) -> BTreeMap<u32, u32> {
    let concepts = axioms.iter().flat_map(|axiom| axiom.parts().0).collect();
    let atoms = axioms.iter().flat_map(|axiom| match axiom {
        Axiom::Rule { body, head } => [&body[..], head].concat(),
        _ => Vec::new(),
    });
    let in_rules = atoms.flat_map(|atom: Atom| atom.arguments()).filter_map(|argument| {
        if let Argument::Individual(individual) = argument { Some(individual) } else { None }
    });
    let mut first =
        BTreeMap::from_iter(individuals_in(terms, concepts).chain(in_rules).map(|it| (it, it)));
    // A rule applies to a named individual even if nothing is said of that. One can stand for them all.
    if axioms.iter().any(|axiom| matches!(axiom, Axiom::Rule { .. }))
        && !first.keys().any(|&it| terms.individuals[it as usize])
    {
        first.extend(
            terms
                .individuals
                .iter()
                .position(|&is_named| is_named)
                .map(|it| (it as u32, it as u32)),
        );
    }
    let find = |first: &mut BTreeMap<u32, u32>, mut individual: u32| {
        while first[&individual] != individual {
            let next = first[&first[&individual]];
            first.insert(std::mem::replace(&mut individual, next), next);
        }
        individual
    };
    for axiom in axioms {
        if let Axiom::Everywhere(concept) = axiom
            && let [a, b] = terms.conjuncts(!*concept)[..]
            && let (&Node::Individual(x), &Node::Individual(y)) = (terms.node(a), terms.node(b))
            && a.is_positive() != b.is_positive()
        {
            let (x, y) = (find(&mut first, x), find(&mut first, y));
            first.insert(x.max(y), x.min(y));
        }
    }
    first.clone().into_keys().map(|individual| (individual, find(&mut first, individual))).collect()
}
