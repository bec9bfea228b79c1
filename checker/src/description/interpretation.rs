//! A finite interpretation of classes, properties and individuals.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Axiom, Concept, Node, Property, Role, Terms};
use uniterp_syntax::{Logic, Name};

use crate::limits::{Limits, deeper};
use crate::{Edge, Error, Model, World};

/// An estimate of the bytes that a link takes, in both directions.
const LINK_BYTES: usize = 50;

/// A member of the domain: an object by its number, or a data value by its position among the
/// sample values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Element {
    Object(u32),
    Value(u32),
}

#[derive(Clone, Default)]
pub struct Interpretation {
    /// How many objects there are.
    pub objects: u32,
    /// The object of each individual that the axioms mention.
    pub places: BTreeMap<u32, u32>,
    pub members: FxHashMap<u32, BTreeSet<u32>>,
    /// For each role, the successors of each object that has any. An object property is there both ways.
    pub links: FxHashMap<Role, BTreeMap<u32, BTreeSet<Element>>>,
}

/// Whether `value` is certainly in the data `range`.
pub fn is_in_range(terms: &Terms, range: Concept, value: u32) -> bool {
    match (terms.node(range), range.is_positive()) {
        (Node::All(parts), true) => {
            parts.iter().all(|&part| deeper(|| is_in_range(terms, part, value)))
        }
        (Node::All(parts), false) => {
            parts.iter().any(|&part| deeper(|| is_in_range(terms, !part, value)))
        }
        (&Node::Values(set), is_positive) => {
            let set = &terms.value_sets[set as usize];
            let is_certain = set.certain.binary_search(&value).is_ok();
            if is_positive {
                is_certain
            } else {
                !is_certain && set.uncertain.binary_search(&value).is_err()
            }
        }
        _ => false,
    }
}

/// Whether every interpretation agrees with [`is_in_range`] on which sample values are in `range`.
pub fn is_settled(terms: &Terms, range: Concept) -> bool {
    terms.nodes_in(vec![range]).all(
        |node| !matches!(*node, Node::Values(set) if !terms.value_sets[set as usize].is_settled),
    )
}

/// Whether all the values in `range` are among the sample values.
pub fn is_exhausted(terms: &Terms, range: Concept) -> bool {
    match (terms.node(range), range.is_positive()) {
        (Node::All(parts), true) => parts.iter().any(|&part| deeper(|| is_exhausted(terms, part))),
        (Node::All(parts), false) => {
            parts.iter().all(|&part| deeper(|| is_exhausted(terms, !part)))
        }
        (&Node::Values(set), true) => terms.value_sets[set as usize].is_exhausted,
        _ => false,
    }
}

impl Interpretation {
    pub fn link(&mut self, role: Role, from: u32, to: Element) {
        self.links.entry(role).or_default().entry(from).or_default().insert(to);
        if let Element::Object(to) = to {
            self.links
                .entry(role.inverse())
                .or_default()
                .entry(to)
                .or_default()
                .insert(Element::Object(from));
        }
    }

    /// Adds the links that the chains and inclusions among the `axioms` ask for.
    pub fn close(&mut self, axioms: &[&Axiom], limits: &Limits) -> Result<(), Error> {
        let mut added = 0;
        loop {
            let before = added;
            for axiom in axioms {
                let Axiom::Chain(links, whole) = axiom else { continue };
                for start in 0..self.objects {
                    limits.check(LINK_BYTES * added)?;
                    let ends = links.iter().fold(BTreeSet::from([start]), |objects, &link| {
                        objects.into_iter().flat_map(|object| self.linked(link, object)).collect()
                    });
                    for end in &ends - &self.linked(*whole, start).collect() {
                        self.link(*whole, start, Element::Object(end));
                        added += 1;
                    }
                }
            }
            if added == before {
                return Ok(());
            }
        }
    }

    /// The objects that `role` links `object` to.
    fn linked(&self, role: Role, object: u32) -> impl Iterator<Item = u32> {
        let ends = self.links.get(&role).and_then(|links| links.get(&object)).into_iter().flatten();
        ends.filter_map(|end| if let Element::Object(end) = end { Some(*end) } else { None })
    }

    /// Adds the worlds of a Kripke `model` as new objects, and gives the first.
    pub fn add_model(&mut self, model: &Model, terms: &Terms) -> u32 {
        let numbered = |names: &mut dyn Iterator<Item = Option<&Name>>| {
            FxHashMap::from_iter(
                names.zip(0..).filter_map(|(name, number)| Some((name?.clone(), number))),
            )
        };
        let classes = numbered(&mut terms.classes.iter().map(Option::as_ref));
        let properties = numbered(&mut terms.properties.iter().map(name_of));
        let first = self.objects;
        for (world, object) in model.worlds().iter().zip(first..) {
            for class in world.variables.iter().filter_map(|name| classes.get(name)) {
                self.members.entry(*class).or_default().insert(object);
            }
            for Edge { to, agent } in &world.successors {
                if let Some(&property) = agent.as_ref().and_then(|name| properties.get(name)) {
                    self.link(Role::forward(property), object, Element::Object(first + *to as u32));
                }
            }
            self.objects += 1;
        }
        first
    }

    /// The objects that `root` leads to, with their classes and links, as a Kripke model.
    pub fn seen_from(&self, root: u32, terms: &Terms) -> Model {
        let mut edges: BTreeMap<u32, BTreeSet<(u32, &Name)>> = BTreeMap::new();
        for (role, links) in self.links.iter().filter(|(role, _)| !role.is_inverse) {
            let Some(name) = name_of(&terms.properties[role.property as usize]) else { continue };
            for (&from, ends) in links {
                let ends = ends.iter().filter_map(|end| {
                    if let Element::Object(to) = end { Some((*to, name)) } else { None }
                });
                edges.entry(from).or_default().extend(ends);
            }
        }
        let (mut order, mut numbers) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        let mut worlds = Vec::new();
        while let Some(object) = order.get(worlds.len()) {
            let successors = edges.get(object).into_iter().flatten().map(|&(end, name)| {
                let to = *numbers.entry(end).or_insert_with(|| {
                    order.push(end);
                    order.len() - 1
                });
                Edge { to, agent: Some(name.clone()) }
            });
            worlds.push(World { successors: successors.collect(), ..World::default() });
        }
        for (&class, members) in &self.members {
            for world in members.iter().filter_map(|member| numbers.get(member)) {
                worlds[*world].variables.extend(terms.classes[class as usize].clone());
            }
        }
        Model::new(Logic::K, worlds).expect("K admits every frame")
    }
}

fn name_of(property: &Property) -> Option<&Name> {
    if let Property::Object(name) = property { name.as_ref() } else { None }
}
