//! Concepts, roles and axioms.

use std::ops::Not;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Connective, Modality, Name};

/// A class expression or a data range: a [`Node`] of some [`Terms`], or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Concept(u32);

impl Concept {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A small number that identifies this concept among those of the same [`Terms`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A property, by its position in [`Terms::properties`], or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Role {
    pub property: u32,
    pub is_inverse: bool,
}

impl Role {
    pub fn forward(property: u32) -> Self {
        Self { property, is_inverse: false }
    }

    pub fn inverse(self) -> Self {
        Self { is_inverse: !self.is_inverse, ..self }
    }
}

/// What a property links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Property {
    /// The property links objects to objects. It has the name by which formulas speak of it, if
    /// they can.
    Object(Option<Name>),
    /// The property links objects to data values.
    Data,
    /// The property links every object to every object.
    Universal,
}

/// A concept's outermost constructor. Numbers are positions in the lists of [`Terms`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The intersection of these concepts. A union is the complement of an intersection.
    All(Box<[Concept]>),
    Class(u32),
    /// The class of just this individual.
    Individual(u32),
    /// The objects with at least so many successors by the role in the concept. `only` and `max`
    /// are complements of this.
    AtLeast(u32, Role, Concept),
    /// The objects that this property links to themselves: OWL's `Self`.
    Loop(u32),
    /// A datatype, perhaps with facets, or a single value.
    Values(u32),
}

/// Which of the sample values are in a data range. For some values that is not known, as when the
/// range is a pattern.
#[derive(Clone, Debug, Default)]
pub struct ValueSet {
    /// The sample values that are certainly in the range, in ascending order.
    pub certain: Vec<u32>,
    /// The sample values that may or may not be in the range, in ascending order.
    pub uncertain: Vec<u32>,
    /// Whether every interpretation gives the range just these sample values. If not, as for an
    /// unknown datatype, some interpretation does.
    pub is_settled: bool,
    /// Whether every value in the range is among the sample values.
    pub is_exhausted: bool,
}

/// A table of concepts with their equal parts shared, and the classes, properties and individuals
/// that they are made of.
#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    positions: FxHashMap<Node, u32>,
    /// For each class, the name that formulas have for it.
    pub classes: Vec<Option<Name>>,
    pub properties: Vec<Property>,
    /// For each individual, whether it has an IRI. Keys and rules apply only to those that do.
    pub individuals: Vec<bool>,
    pub value_sets: Vec<ValueSet>,
    /// How many different data values are listed. They are samples: the domain has infinitely many
    /// more.
    pub values: u32,
}

/// A class or a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Class(u32),
    Property(u32),
}

impl Default for Terms {
    fn default() -> Self {
        let (nodes, positions, classes, properties, individuals, value_sets, values) =
            Default::default();
        let mut terms =
            Self { nodes, positions, classes, properties, individuals, value_sets, values };
        terms.concept(Node::All([].into()));
        terms
    }
}

impl Terms {
    /// The node that `concept` is, or is the complement of.
    pub fn node(&self, concept: Concept) -> &Node {
        &self.nodes[concept.index() / 2]
    }

    pub fn find(&self, node: &Node) -> Option<Concept> {
        self.positions.get(node).map(|position| Concept(2 * position))
    }

    pub fn concept(&mut self, node: Node) -> Concept {
        self.find(&node).unwrap_or_else(|| {
            let position = self.nodes.len() as u32;
            self.positions.insert(node.clone(), position);
            self.nodes.push(node);
            Concept(2 * position)
        })
    }

    /// The operands of `concept` if it is an intersection, and otherwise just itself.
    pub fn conjuncts(&self, concept: Concept) -> Vec<Concept> {
        match self.node(concept) {
            Node::All(parts) if concept.is_positive() => parts.to_vec(),
            _ => vec![concept],
        }
    }

    /// The intersection of `parts`. Their order and their brackets make no difference.
    pub fn all(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let mut parts = Vec::from_iter(parts.into_iter().flat_map(|part| self.conjuncts(part)));
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [Concept::BOTTOM, ..] => Concept::BOTTOM,
            [only] => only,
            _ => self.concept(Node::All(parts.into())),
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.all(parts.into_iter().map(Not::not))
    }

    pub fn at_least(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        match (count, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            _ => self.concept(Node::AtLeast(count, role, filler)),
        }
    }

    /// The concept that `connective` makes of two.
    pub fn joined(&mut self, connective: Connective, a: Concept, b: Concept) -> Concept {
        match connective {
            Connective::And => self.all([a, b]),
            Connective::Or => self.any([a, b]),
            Connective::Implies => self.any([!a, b]),
            Connective::Iff => {
                let halves = [self.any([!a, b]), self.any([a, !b])];
                self.all(halves)
            }
        }
    }

    /// `∃role.filler` for a diamond, and `∀role.filler` for a box.
    pub fn restricted(&mut self, modality: Modality, role: Role, filler: Concept) -> Concept {
        match modality {
            Modality::Diamond => self.at_least(1, role, filler),
            Modality::Box => !self.at_least(1, role, !filler),
        }
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.properties[role.property as usize] == Property::Data
    }

    pub fn is_universal(&self, role: Role) -> bool {
        self.properties[role.property as usize] == Property::Universal
    }

    /// The classes and object properties that formulas have names for, each after its name.
    pub fn named_symbols(&self) -> impl Iterator<Item = (&Name, Symbol)> {
        let classes = self
            .classes
            .iter()
            .zip(0..)
            .filter_map(|(name, class)| Some((name.as_ref()?, Symbol::Class(class))));
        classes.chain(self.properties.iter().zip(0..).filter_map(
            |(property, number)| match property {
                Property::Object(name) => Some((name.as_ref()?, Symbol::Property(number))),
                _ => None,
            },
        ))
    }

    /// Each node that the `concepts` are made of, once.
    pub fn nodes_in(&self, mut concepts: Vec<Concept>) -> impl Iterator<Item = &Node> {
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let concept =
                std::iter::from_fn(|| concepts.pop()).find(|it| seen.insert(it.index() / 2))?;
            match self.node(concept) {
                Node::All(parts) => concepts.extend(parts),
                Node::AtLeast(.., filler) => concepts.push(*filler),
                _ => {}
            }
            Some(self.node(concept))
        })
    }

    /// The classes and properties in `axiom`, perhaps with repeats.
    pub fn symbols(&self, axiom: &Axiom) -> Vec<Symbol> {
        let (concepts, roles) = axiom.parts();
        let inner = self.nodes_in(concepts).filter_map(|node| match node {
            Node::Class(class) => Some(Symbol::Class(*class)),
            Node::AtLeast(_, Role { property, .. }, _) | Node::Loop(property) => {
                Some(Symbol::Property(*property))
            }
            _ => None,
        });
        inner.chain(roles.iter().map(|role| Symbol::Property(role.property))).collect()
    }
}

/// A condition on interpretations. An axiom of OWL is one or more of these.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    /// Every object is in this concept. `A SubClassOf B` is `Everywhere(¬A ⊔ B)`.
    Everywhere(Concept),
    /// No object is in two of these concepts.
    Disjoint(Vec<Concept>),
    /// A property chain: the two ends of a path along the listed roles are linked by the last role.
    Chain(Vec<Role>, Role),
    /// No pair is linked by two of these roles.
    Apart(Vec<Role>),
    /// No two named members of the concept have a named successor, or a value, in common for each role.
    Key(Concept, Vec<Role>),
    /// For all named individuals and values as its variables, the head holds if the body does.
    Rule { body: Vec<Atom>, head: Vec<Atom> },
    /// A datatype, by its number, is defined as this range. The range has already been put wherever
    /// the datatype is used, so every interpretation meets the axiom.
    Definition(u32, Concept),
    /// An axiom, by its number, whose meaning cannot be given. No interpretation is known to meet it.
    Unknown(u32),
}

/// An atom in the body or head of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// An object is in a class expression.
    Is(Concept, Argument),
    /// A value is in a data range.
    InRange(Concept, Argument),
    Link(Role, Argument, Argument),
    Same(Argument, Argument),
    Different(Argument, Argument),
    /// An atom whose meaning is not known, such as a built-in predicate, with a number for its
    /// rule.
    Unknown(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Variable(u32),
    Individual(u32),
    Value(u32),
}

impl Axiom {
    /// The axiom that the role `sub` lies within `sup`. Inverting both roles says the same, and
    /// gives the same axiom.
    pub fn inclusion(sub: Role, sup: Role) -> Self {
        if sub.is_inverse {
            Axiom::Chain(vec![sub.inverse()], sup.inverse())
        } else {
            Axiom::Chain(vec![sub], sup)
        }
    }

    /// The concepts and the roles that it is directly made of.
    pub fn parts(&self) -> (Vec<Concept>, Vec<Role>) {
        match self {
            Axiom::Everywhere(concept) => (vec![*concept], Vec::new()),
            Axiom::Disjoint(concepts) => (concepts.clone(), Vec::new()),
            Axiom::Chain(links, whole) => (Vec::new(), [&links[..], &[*whole]].concat()),
            Axiom::Apart(roles) => (Vec::new(), roles.clone()),
            Axiom::Key(concept, roles) => (vec![*concept], roles.clone()),
            Axiom::Rule { body, head } => {
                let atoms = || body.iter().chain(head);
                let concepts = atoms()
                    .filter_map(|atom| if let Atom::Is(it, _) = atom { Some(*it) } else { None });
                let roles = atoms().filter_map(|atom| {
                    if let Atom::Link(it, ..) = atom { Some(*it) } else { None }
                });
                (concepts.collect(), roles.collect())
            }
            Axiom::Definition(..) | Axiom::Unknown(_) => Default::default(),
        }
    }
}

impl Atom {
    pub fn arguments(&self) -> Vec<Argument> {
        match *self {
            Atom::Is(_, only) | Atom::InRange(_, only) => vec![only],
            Atom::Link(_, a, b) | Atom::Same(a, b) | Atom::Different(a, b) => vec![a, b],
            Atom::Unknown(_) => Vec::new(),
        }
    }
}
