//! The plain evaluator: the direct semantics of OWL 2, clause by clause, with nothing taken from
//! the search for a model. If it is not known whether a value is in a data range, nothing that
//! depends on that counts as holding.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Argument, Atom, Axiom, Concept, Node, Role, Terms};

use super::interpretation::{Element, Interpretation, is_in_range};
use crate::Error;
use crate::limits::{Limits, deeper};

/// The clock is read after this many steps.
const STEPS_PER_LOOK: usize = 4096;

pub struct Evaluator<'a> {
    terms: &'a Terms,
    model: &'a Interpretation,
    limits: &'a Limits,
    /// The objects of the named individuals.
    named: BTreeSet<u32>,
    /// Whether an object is in a restriction, for the pairs that have been evaluated.
    known: FxHashMap<(Concept, u32), bool>,
    steps: usize,
}

/// The elements that a rule's variables stand for.
pub type Binding = FxHashMap<u32, Element>;

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, model: &'a Interpretation, limits: &'a Limits) -> Self {
        let named =
            model.places.iter().filter(|(individual, _)| terms.individuals[**individual as usize]);
        Self {
            terms,
            model,
            limits,
            named: named.map(|(_, &object)| object).collect(),
            known: FxHashMap::default(),
            steps: 0,
        }
    }

    fn step(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps < STEPS_PER_LOOK {
            return Ok(());
        }
        self.steps = 0;
        self.limits.check(20 * self.known.len())
    }

    fn successors(&mut self, object: u32, role: Role) -> Result<Vec<Element>, Error> {
        let found: Vec<Element> = match self.terms.is_universal(role) {
            true => (0..self.model.objects).map(Element::Object).collect(),
            false => self
                .model
                .links
                .get(&role)
                .and_then(|links| links.get(&object))
                .into_iter()
                .flatten()
                .copied()
                .collect(),
        };
        self.step(1 + found.len()).map(|()| found)
    }

    fn are_linked(&self, role: Role, from: u32, to: Element) -> bool {
        let ends = self.model.links.get(&role).and_then(|links| links.get(&from));
        self.terms.is_universal(role) || ends.is_some_and(|ends| ends.contains(&to))
    }

    /// The objects that have a successor by `role`.
    fn sources(&self, role: Role) -> Vec<u32> {
        match self.terms.is_universal(role) {
            true => (0..self.model.objects).collect(),
            false => self
                .model
                .links
                .get(&role)
                .into_iter()
                .flat_map(|links| links.keys().copied())
                .collect(),
        }
    }

    /// Whether `element` is certainly in `concept`.
    pub fn holds(&mut self, concept: Concept, element: Element) -> Result<bool, Error> {
        let (terms, is_positive) = (self.terms, concept.is_positive());
        let object = match element {
            Element::Value(value) => return Ok(is_in_range(terms, concept, value)),
            Element::Object(object) => object,
        };
        self.step(1)?;
        Ok(match terms.node(concept) {
            Node::Class(class) => {
                self.model.members.get(class).is_some_and(|all| all.contains(&object))
                    == is_positive
            }
            Node::Individual(individual) => {
                (self.model.places.get(individual) == Some(&object)) == is_positive
            }
            &Node::Loop(property) => {
                self.are_linked(Role::forward(property), object, element) == is_positive
            }
            Node::Values(_) => false,
            Node::All(parts) => {
                for &part in parts {
                    let part = if is_positive { part } else { !part };
                    if deeper(|| self.holds(part, element))? != is_positive {
                        return Ok(!is_positive);
                    }
                }
                is_positive
            }
            &Node::AtLeast(least, role, filler) => {
                if let Some(&known) = self.known.get(&(concept, object)) {
                    return Ok(known);
                }
                // For a lower bound the certain members count, and for an upper bound the possible ones.
                let mut count = 0;
                for successor in self.successors(object, role)? {
                    let side = if is_positive { filler } else { !filler };
                    count += u32::from(deeper(|| self.holds(side, successor))? == is_positive);
                }
                *self.known.entry((concept, object)).or_insert((count >= least) == is_positive)
            }
        })
    }

    /// The objects that may be in `concept`. Most are ruled out by a class or a link that it needs.
    fn possible_members(&mut self, concept: Concept) -> Result<Vec<u32>, Error> {
        let bound = |part: &Concept| match self.terms.node(*part) {
            _ if !part.is_positive() => None,
            Node::Class(class) => Some(self.model.members.get(class).map_or(0, BTreeSet::len)),
            Node::Individual(_) => Some(1),
            Node::AtLeast(_, role, _) if !self.terms.is_universal(*role) => {
                Some(self.model.links.get(role).map_or(0, |links| links.len()))
            }
            _ => None,
        };
        let parts = self.terms.conjuncts(concept);
        let rarest = parts.iter().filter_map(|part| Some((bound(part)?, *part))).min();
        let candidates = match rarest.map(|(_, part)| self.terms.node(part)) {
            Some(Node::Class(class)) => {
                self.model.members.get(class).into_iter().flatten().copied().collect()
            }
            Some(Node::Individual(individual)) => {
                self.model.places.get(individual).copied().into_iter().collect()
            }
            Some(Node::AtLeast(_, role, _)) => self.sources(*role),
            _ => Vec::from_iter(0..self.model.objects),
        };
        let mut members = Vec::new();
        for object in candidates {
            members.extend((!self.holds(!concept, Element::Object(object))?).then_some(object));
        }
        Ok(members)
    }

    /// Whether the interpretation certainly meets `axiom`.
    pub fn meets(&mut self, axiom: &Axiom) -> Result<bool, Error> {
        self.step(1)?;
        Ok(match axiom {
            Axiom::Everywhere(concept) => self.possible_members(!*concept)?.is_empty(),
            Axiom::Disjoint(concepts) => {
                let mut seen = BTreeSet::new();
                for &concept in concepts {
                    if !self
                        .possible_members(concept)?
                        .into_iter()
                        .all(|member| seen.insert(member))
                    {
                        return Ok(false);
                    }
                }
                true
            }
            Axiom::Chain(links, whole) => {
                for start in self.sources(links[0]) {
                    let mut reached = BTreeSet::from([Element::Object(start)]);
                    for &link in links {
                        for element in std::mem::take(&mut reached) {
                            let Element::Object(object) = element else { continue };
                            reached.extend(self.successors(object, link)?);
                        }
                    }
                    if !reached.into_iter().all(|end| self.are_linked(*whole, start, end)) {
                        return Ok(false);
                    }
                }
                true
            }
            Axiom::Apart(roles) => {
                let mut seen = BTreeSet::new();
                for (role, start) in Vec::from_iter(
                    roles
                        .iter()
                        .flat_map(|&role| self.sources(role).into_iter().map(move |it| (role, it))),
                ) {
                    if !self
                        .successors(start, role)?
                        .into_iter()
                        .all(|end| seen.insert((start, end)))
                    {
                        return Ok(false);
                    }
                }
                true
            }
            Axiom::Key(concept, roles) => self.meets_key(*concept, roles)?,
            Axiom::Rule { body, head } => self.unmet_bindings(body, head)?.is_empty(),
            Axiom::Definition(..) => true,
            Axiom::Unknown(_) => false,
        })
    }

    fn is_nameable(&self, element: &Element) -> bool {
        !matches!(element, Element::Object(object) if !self.named.contains(object))
    }

    fn meets_key(&mut self, concept: Concept, roles: &[Role]) -> Result<bool, Error> {
        let mut members = self.possible_members(concept)?;
        members.retain(|member| self.named.contains(member));
        // The members so far, by their successors for the first role. With no role all are alike.
        let mut earlier: FxHashMap<Option<Element>, Vec<u32>> = FxHashMap::default();
        for member in members {
            let mut own = Vec::new();
            for &role in roles {
                own.push(Vec::from_iter(
                    self.successors(member, role)?.into_iter().filter(|it| self.is_nameable(it)),
                ));
            }
            for first in
                own.first().map_or(vec![None], |ends| ends.iter().copied().map(Some).collect())
            {
                let others = earlier.entry(first).or_default();
                self.step(others.len())?;
                let agrees = |other: &u32| {
                    roles.iter().zip(&own).all(|(&role, ends)| {
                        ends.iter().any(|&end| self.are_linked(role, *other, end))
                    })
                };
                if others.iter().any(agrees) {
                    return Ok(false);
                }
                others.push(member);
            }
        }
        Ok(true)
    }

    pub fn element(&self, argument: Argument, binding: &Binding) -> Option<Element> {
        match argument {
            Argument::Variable(variable) => binding.get(&variable).copied(),
            Argument::Individual(individual) => {
                self.model.places.get(&individual).copied().map(Element::Object)
            }
            Argument::Value(value) => Some(Element::Value(value)),
        }
    }

    /// Whether `atom` is certainly true, or certainly false. `None` if neither, or if a variable is free.
    fn truth(&mut self, atom: &Atom, binding: &Binding) -> Result<Option<bool>, Error> {
        let elements: Option<Vec<Element>> =
            atom.arguments().into_iter().map(|it| self.element(it, binding)).collect();
        Ok(match (atom, elements.as_deref()) {
            (&Atom::Is(concept, _), Some(&[only @ Element::Object(_)]))
            | (&Atom::InRange(concept, _), Some(&[only @ Element::Value(_)])) => {
                if self.holds(concept, only)? {
                    Some(true)
                } else {
                    self.holds(!concept, only)?.then_some(false)
                }
            }
            (&Atom::Link(role, ..), Some(&[Element::Object(from), to])) => {
                Some(self.are_linked(role, from, to))
            }
            (Atom::Same(..), Some([a, b])) => Some(a == b),
            (Atom::Different(..), Some([a, b])) => Some(a != b),
            _ => None,
        })
    }

    /// The bindings of a rule's variables under which its `body` may hold, and its `head` may fail.
    pub fn unmet_bindings(&mut self, body: &[Atom], head: &[Atom]) -> Result<Vec<Binding>, Error> {
        let (mut bindings, mut atoms) = (vec![Binding::default()], Vec::from_iter(body));
        // Links go first, as they alone give values to variables for values.
        atoms.sort_by_key(|atom| !matches!(atom, Atom::Link(..)));
        for atom in atoms {
            for (position, argument) in atom.arguments().into_iter().enumerate() {
                let Argument::Variable(variable) = argument else { continue };
                if matches!(atom, Atom::InRange(..))
                    || bindings.first().is_none_or(|it| it.contains_key(&variable))
                {
                    continue;
                }
                for binding in std::mem::take(&mut bindings) {
                    let mut options = match (atom, position) {
                        (&Atom::Link(role, ..), 0) => {
                            self.sources(role).into_iter().map(Element::Object).collect()
                        }
                        (&Atom::Link(role, from, _), _) => match self.element(from, &binding) {
                            Some(Element::Object(from)) => self.successors(from, role)?,
                            _ => Vec::new(),
                        },
                        _ => self.named.iter().copied().map(Element::Object).collect(),
                    };
                    options.retain(|option| self.is_nameable(option));
                    self.limits.check(200 * (bindings.len() + options.len()))?;
                    bindings.extend(options.into_iter().map(|option| {
                        let mut longer = binding.clone();
                        longer.insert(variable, option);
                        longer
                    }));
                }
            }
            for binding in std::mem::take(&mut bindings) {
                bindings.extend((self.truth(atom, &binding)? != Some(false)).then_some(binding));
            }
        }
        let mut unmet = Vec::new();
        for binding in bindings {
            let truths: Vec<_> =
                head.iter().map(|atom| self.truth(atom, &binding)).collect::<Result<_, _>>()?;
            // An empty head is false.
            unmet.extend(
                (head.is_empty() || truths.iter().any(|&truth| truth != Some(true)))
                    .then_some(binding),
            );
        }
        Ok(unmet)
    }
}
