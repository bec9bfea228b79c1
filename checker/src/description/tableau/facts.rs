//! What is known of the objects so far. It only grows, and can be cut back to an earlier length.

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Concept, Node, Role, Terms};

use super::grounds::Grounds;
use crate::description::interpretation::{Element, Interpretation, is_settled};

/// The fact that an object is in a concept.
#[derive(Clone)]
pub struct Fact {
    pub object: u32,
    pub concept: Concept,
    pub grounds: Grounds,
    /// Whether other facts make this one true already, so that nothing need be done for it.
    pub is_summary: bool,
}

/// The fact that a role leads from an object to an element.
#[derive(Clone)]
pub struct Link {
    pub role: Role,
    pub from: u32,
    pub to: Element,
    pub grounds: Grounds,
    /// If the link leads to a data value, the further choices by which it is this value rather than
    /// just some value.
    pub value_grounds: Grounds,
}

impl Link {
    /// The choices on which the link leads to something in `filler`, apart from those on which its
    /// end, if an object, is in `filler`.
    pub fn grounds_for(&self, terms: &Terms, filler: Concept) -> Grounds {
        let is_assumed = matches!(self.to, Element::Value(_)) && !is_settled(terms, filler);
        self.all_grounds().and(&if is_assumed { Grounds::guess() } else { Grounds::default() })
    }

    pub fn all_grounds(&self) -> Grounds {
        self.grounds.and(&self.value_grounds)
    }
}

#[derive(Default)]
pub struct Facts {
    pub facts: Vec<Fact>,
    /// The links. One between two objects is listed for both directions.
    pub links: Vec<Link>,
    fact_at: FxHashMap<(u32, Concept), usize>,
    link_at: FxHashMap<(Role, u32, Element), usize>,
    by_object: FxHashMap<u32, Vec<usize>>,
    outgoing: FxHashMap<(u32, Role), Vec<usize>>,
    /// The facts that are upper bounds on an object's successors by a role.
    bounds: FxHashMap<(u32, Role), Vec<usize>>,
}

fn bounded_role(terms: &Terms, concept: Concept) -> Option<Role> {
    match terms.node(concept) {
        &Node::AtLeast(_, role, _) if !concept.is_positive() => Some(role),
        _ => None,
    }
}

impl Facts {
    /// The choices on which `object` is in `concept`, if it is known to be.
    pub fn grounds(&self, object: u32, concept: Concept) -> Option<Grounds> {
        if concept == Concept::TOP {
            return Some(Grounds::default());
        }
        self.fact_at.get(&(object, concept)).map(|&at| self.facts[at].grounds.clone())
    }

    pub fn has(&self, object: u32, concept: Concept) -> bool {
        concept == Concept::TOP || self.fact_at.contains_key(&(object, concept))
    }

    pub fn link(&self, role: Role, from: u32, to: Element) -> Option<&Link> {
        self.link_at.get(&(role, from, to)).map(|&at| &self.links[at])
    }

    /// The positions of the facts about `object`.
    pub fn about(&self, object: u32) -> &[usize] {
        self.by_object.get(&object).map_or(&[], |all| all)
    }

    /// The positions of the links by `role` from `object`.
    pub fn outgoing(&self, object: u32, role: Role) -> &[usize] {
        self.outgoing.get(&(object, role)).map_or(&[], |all| all)
    }

    /// The positions of the facts that limit the successors of `object` by `role`.
    pub fn bounds(&self, object: u32, role: Role) -> &[usize] {
        self.bounds.get(&(object, role)).map_or(&[], |all| all)
    }

    /// Adds a `fact` that is new. Fails with the choices that a contradiction rests on.
    pub fn add(&mut self, terms: &Terms, fact: Fact) -> Result<(), Grounds> {
        if let Some(against) = self.grounds(fact.object, !fact.concept) {
            return Err(against.and(&fact.grounds));
        }
        let at = self.facts.len();
        self.fact_at.insert((fact.object, fact.concept), at);
        self.by_object.entry(fact.object).or_default().push(at);
        if let Some(role) = bounded_role(terms, fact.concept) {
            self.bounds.entry((fact.object, role)).or_default().push(at);
        }
        self.facts.push(fact);
        Ok(())
    }

    pub fn add_link(&mut self, link: Link) {
        let back = match link.to {
            Element::Object(to) => Some(Link {
                role: link.role.inverse(),
                from: to,
                to: Element::Object(link.from),
                ..link.clone()
            }),
            Element::Value(_) => None,
        };
        if self.link(link.role, link.from, link.to).is_none() {
            for link in [link].into_iter().chain(back) {
                self.link_at.insert((link.role, link.from, link.to), self.links.len());
                self.outgoing.entry((link.from, link.role)).or_default().push(self.links.len());
                self.links.push(link);
            }
        }
    }

    /// Forgets all but the first so many `facts` and `links`.
    pub fn truncate(&mut self, terms: &Terms, facts: usize, links: usize) {
        for Fact { object, concept, .. } in self.facts.drain(facts..) {
            self.fact_at.remove(&(object, concept));
            self.by_object.get_mut(&object).and_then(Vec::pop);
            bounded_role(terms, concept)
                .and_then(|role| self.bounds.get_mut(&(object, role))?.pop());
        }
        for Link { role, from, to, .. } in self.links.drain(links..) {
            self.link_at.remove(&(role, from, to));
            self.outgoing.get_mut(&(from, role)).and_then(Vec::pop);
        }
    }

    /// Gives the classes and properties of `model` just the members that the facts name.
    pub fn fill(&self, terms: &Terms, model: &mut Interpretation) {
        for fact in self.facts.iter().filter(|fact| fact.concept.is_positive()) {
            if let Node::Class(class) = terms.node(fact.concept) {
                model.members.entry(*class).or_default().insert(fact.object);
            }
        }
        for link in self.links.iter().filter(|link| !link.role.is_inverse) {
            model.link(link.role, link.from, link.to);
        }
    }
}
