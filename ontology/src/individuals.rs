//! Taking the individuals out of an ontology.
//!
//! Where an axiom about classes mentions an individual, each individual becomes a new class, which is then
//! forgotten like any other. That is sound, since the class can be taken to have just that individual. And
//! from `A ⊑ ∃r.{a}` and `a: B` the view still gets `A ⊑ ∃r.B`.

use horned_owl::model as owl;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::FxHashMap;

use crate::iris::FORMER_INDIVIDUALS;
use crate::model::{
    Component, Expression, Individual, Item, Signature, Sort, Text, declared, entities, fact, iri,
    is_logical, kind, with_room,
};
use crate::{Ontology, Outside, write};

/// An ontology without individuals, and what that has cost.
#[doc(hidden)]
#[non_exhaustive]
pub struct WithoutIndividuals {
    /// The ontology. It may have classes that stand for individuals, and are yet to be forgotten.
    pub ontology: Ontology,
    /// By their kind, the axioms that were dropped or weakened.
    pub outside: Outside,
    /// The axioms about classes that had an individual.
    pub weakened: Vec<String>,
}

/// The class for each individual. As a visitor, it puts those in.
#[derive(Default)]
struct Classes {
    all: FxHashMap<Individual, Expression>,
    /// How many places have been changed.
    changes: usize,
}

impl Classes {
    fn of(&mut self, individual: &Individual) -> Expression {
        let number = self.all.len() + 1;
        let new = || iri(&format!("{FORMER_INDIVIDUALS}individual_{number}")).into();
        self.all.entry(individual.clone()).or_insert_with(new).clone()
    }

    fn each(&mut self, individuals: &[Individual]) -> Vec<Expression> {
        individuals.iter().map(|individual| self.of(individual)).collect()
    }

    /// What `assertion` says of the classes, if that is anything.
    fn axiom(&mut self, assertion: &Component) -> Option<Component> {
        let (individual, sup) = match assertion {
            Component::ClassAssertion(it) => (&it.i, it.ce.clone()),
            Component::ObjectPropertyAssertion(it) => {
                (&it.from, Expression::ObjectHasValue { ope: it.ope.clone(), i: it.to.clone() })
            }
            Component::DataPropertyAssertion(it) => {
                (&it.from, Expression::DataHasValue { dp: it.dp.clone(), l: it.to.clone() })
            }
            Component::SameIndividual(it) => {
                return Some(owl::EquivalentClasses(self.each(&it.0)).into());
            }
            Component::DifferentIndividuals(it) => {
                return Some(owl::DisjointClasses(self.each(&it.0)).into());
            }
            _ => return None,
        };
        Some(owl::SubClassOf { sub: self.of(individual), sup }.into())
    }
}

impl VisitMut<Text> for Classes {
    fn visit_class_expression(&mut self, class: &mut Expression) {
        *class = match class {
            Expression::ObjectHasValue { ope, i } => {
                Expression::ObjectSomeValuesFrom { ope: ope.clone(), bce: self.of(i).into() }
            }
            Expression::ObjectOneOf(members) if members.len() == 1 => self.of(&members[0]),
            Expression::ObjectOneOf(members) => Expression::ObjectUnionOf(self.each(members)),
            _ => return,
        };
        self.changes += 1;
    }
}

/// Whether `component` is an assertion, or a rule with an individual.
fn is_about_individuals(component: &Component) -> bool {
    use owl::Component::*;
    match component {
        ClassAssertion(_) | SameIndividual(_) | DifferentIndividuals(_) => true,
        ObjectPropertyAssertion(_) | NegativeObjectPropertyAssertion(_) => true,
        DataPropertyAssertion(_) | NegativeDataPropertyAssertion(_) => true,
        Rule(rule) => {
            let is_about_one = |atom: &owl::Atom<Text>| {
                matches!(
                    atom,
                    owl::Atom::DataPropertyAtom { args: (owl::DArgument::Literal(_), _), .. }
                )
            };
            rule.body.iter().chain(&rule.head).any(is_about_one)
                || entities(component).iter().any(|(sort, _)| *sort == Sort::Individual)
        }
        _ => false,
    }
}

impl Ontology {
    /// This ontology without its individuals, their assertions and their annotations. An annotation of
    /// something else keeps an individual's IRI as its value.
    #[doc(hidden)]
    pub fn without_individuals(&self) -> WithoutIndividuals {
        let (mut items, mut assertions) = (Vec::new(), Vec::new());
        let (mut outside, mut weakened, mut walk) =
            (Outside::new(), Vec::new(), WalkMut::new(Classes::default()));
        with_room(|| {
            let entities = Signature::of(&*self.items);
            let is_individual = |iri| entities.sorts_of(iri).eq([Sort::Individual]);
            for item in self.items.iter() {
                match &item.component {
                    axiom if is_about_individuals(axiom) => {
                        outside.entry(kind(axiom)).or_default().dropped += 1;
                        assertions.push(axiom);
                    }
                    axiom if is_logical(axiom) => {
                        let (mut new, before) = (item.clone(), walk.as_mut_visit().changes);
                        walk.component(&mut new.component);
                        if walk.as_mut_visit().changes > before {
                            outside.entry(kind(axiom)).or_default().weakened += 1;
                            weakened.push(write::for_message(&axiom.clone().into()));
                        }
                        items.push(new);
                    }
                    _ if fact(item).is_some_and(|(subject, _)| is_individual(subject)) => {}
                    other if matches!(declared(other), Some((Sort::Individual, _))) => {}
                    _ => items.push(item.clone()),
                }
            }
            // Otherwise the assertions say nothing about classes, unless they contradict each other.
            for assertion in assertions.into_iter().filter(|_| !weakened.is_empty()) {
                let mut axiom = walk.as_mut_visit().axiom(assertion);
                axiom.iter_mut().for_each(|axiom| walk.component(axiom));
                items.extend(axiom.map(Item::from));
            }
            WithoutIndividuals {
                ontology: self.with_items(items).lacking_as(self),
                outside,
                weakened,
            }
        })
    }
}
