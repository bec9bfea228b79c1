//! A theory of K in the terms of description logic.

use rustc_hash::FxHashMap;

use super::profile::{Described, Profile};
use super::terms::{Axiom, Concept, Node, Property, Role, Terms};
use crate::{Connective, Formula, Kind, Modality, Name, Theory};

/// The axiom that the two ends of a path along the `links` are linked by `whole`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub links: Vec<Name>,
    pub whole: Name,
}

/// A theory without quantifiers, as axioms about concepts.
pub struct DescribedTheory {
    pub terms: Terms,
    axioms: Vec<(Axiom, Profile)>,
    classes: FxHashMap<Name, u32>,
    properties: FxHashMap<Name, u32>,
    /// The name that stands for the agent of `[]` and `<>`.
    plain: Name,
}

impl DescribedTheory {
    /// `theory` with these `chains`.
    pub fn new(theory: &Theory, chains: &[Chain]) -> Self {
        let plain = Name::verbatim("the agent of [] and <>").expect("it is not blank");
        let (terms, axioms, classes, properties) = Default::default();
        let mut this = Self { terms, axioms, classes, properties, plain };
        for axiom in &theory.axioms {
            let concept = this.concept(axiom);
            let halves = this.terms.conjuncts(concept).into_iter().map(Axiom::Everywhere);
            let profile = if is_in_el(axiom) { Profile::El } else { Profile::Owl };
            this.axioms.extend(halves.map(|half| (half, profile)));
        }
        let inclusions =
            theory.inclusions.iter().map(|(sub, sup)| (std::slice::from_ref(sub), sup));
        for (links, whole) in inclusions.chain(chains.iter().map(|it| (&it.links[..], &it.whole))) {
            let links = links.iter().map(|link| this.role(link)).collect();
            let chain = Axiom::Chain(links, this.role(whole));
            this.axioms.push((chain, Profile::El));
        }
        this
    }

    pub fn described(&self) -> Described<'_> {
        let axioms = self.axioms.iter().map(|(axiom, profile)| (axiom, *profile)).collect();
        Described { terms: &self.terms, axioms }
    }

    /// Whether `name` is the one that the terms have for the agent of `[]` and `<>`.
    pub fn is_plain_agent(&self, name: &Name) -> bool {
        *name == self.plain
    }

    /// A `formula` in the names of the terms, with `[]` and `<>` as they were.
    pub fn restored(&self, formula: &Formula) -> Formula {
        formula.fold(|part, operands: &[Formula]| match part.kind() {
            Kind::Modal(modality, Some(agent), _) if self.is_plain_agent(agent) => {
                operands[0].clone().modal(*modality, None)
            }
            _ => part.with_operands(operands),
        })
    }

    fn role(&mut self, name: &Name) -> Role {
        Role::forward(*self.properties.entry(name.clone()).or_insert_with(|| {
            self.terms.properties.push(Property::Object(Some(name.clone())));
            self.terms.properties.len() as u32 - 1
        }))
    }

    /// The concept for a `formula` without quantifiers.
    pub fn concept(&mut self, formula: &Formula) -> Concept {
        formula.fold(|part, operands: &[Concept]| match (part.kind(), operands) {
            (Kind::True, _) => Concept::TOP,
            (Kind::False, _) => Concept::BOTTOM,
            (Kind::Var(name), _) => {
                let class = *self.classes.entry(name.clone()).or_insert_with(|| {
                    self.terms.classes.push(Some(name.clone()));
                    self.terms.classes.len() as u32 - 1
                });
                self.terms.concept(Node::Class(class))
            }
            (Kind::Not(_), &[body]) => !body,
            (Kind::Binary(connective, ..), &[a, b]) => self.terms.joined(*connective, a, b),
            (Kind::Modal(modality, agent, _), &[body]) => {
                let role = self.role(&agent.clone().unwrap_or_else(|| self.plain.clone()));
                self.terms.restricted(*modality, role, body)
            }
            _ => unreachable!("a theory has no quantifiers"),
        })
    }
}

/// Whether `axiom` has a form that an ontology would state with `and` and `some` alone.
fn is_in_el(axiom: &Formula) -> bool {
    let is_plain = |formula: &Formula| {
        formula.fold(|part, operands: &[bool]| match part.kind() {
            Kind::True | Kind::False | Kind::Var(_) => true,
            Kind::Binary(Connective::And, ..) | Kind::Modal(Modality::Diamond, ..) => {
                !operands.contains(&false)
            }
            _ => false,
        })
    };
    match axiom.kind() {
        Kind::Binary(Connective::Implies | Connective::Iff, a, b) => is_plain(a) && is_plain(b),
        Kind::Not(body) | Kind::Modal(Modality::Box, _, body) => is_plain(body),
        _ => is_plain(axiom),
    }
}
