//! A property that goes, and has an inverse that stays, becomes the inverse of that.
//!
//! This is done to the finished view. Until then the property counts as kept, so that its axioms are
//! still in ALCH when the classes are forgotten.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Name;

use crate::model::{Component, Iri, Role, Text, inverses, property_of};
use crate::names::Names;
use crate::ontology::Ontology;
use crate::roles::{inverse, is_inverse, turned_forward};

/// The properties that go and have an inverse that stays, each with that inverse.
#[derive(Default)]
#[doc(hidden)]
pub struct Inverses(FxHashMap<Iri, Iri>);

impl Inverses {
    /// Those of `ontology`, if these of its `names` are `going`.
    pub fn new(ontology: &Ontology, names: &Names, going: &[Name]) -> Self {
        let (going, mut found) = (FxHashSet::from_iter(going), FxHashMap::default());
        for item in ontology.items.iter() {
            let Component::InverseObjectProperties(it) = &item.component else { continue };
            for (own, other) in [(&it.0.0, &it.1.0), (&it.1.0, &it.0.0)] {
                let goes = |iri| names.name(iri).map(|name| going.contains(name));
                if (goes(own), goes(other)) == (Some(true), Some(false)) && !names.is_punned(own) {
                    found.entry(own.clone()).or_insert_with(|| other.clone());
                }
            }
        }
        Self(found)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the property with this `name` becomes an inverse.
    pub fn has(&self, names: &Names, name: &Name) -> bool {
        !self.is_empty() && names.entity(name).is_some_and(|iri| self.0.contains_key(iri))
    }

    pub(crate) fn properties(&self) -> FxHashSet<&Iri> {
        self.0.keys().collect()
    }

    /// `axiom` without these properties; `None` if it then says nothing.
    pub(crate) fn put_in(&self, mut axiom: Component) -> Option<Component> {
        let mut walk = WalkMut::new(self);
        if let Component::InverseObjectProperties(it) = axiom {
            let mut pair = [it.0.into(), it.1.into()];
            pair.iter_mut().for_each(|role| walk.object_property_expression(role));
            let [first, second] = pair;
            return (first != inverse(&second)).then(|| inverses(first, second));
        }
        walk.component(&mut axiom);
        turn_forward(&mut axiom);
        Some(axiom)
    }
}

impl VisitMut<Text> for &Inverses {
    fn visit_object_property_expression(&mut self, role: &mut Role) {
        if let Some(other) = self.0.get(property_of(role)) {
            let other: Role = owl::ObjectProperty(other.clone()).into();
            *role = if role.as_property().is_some() { inverse(&other) } else { other };
        }
    }
}

/// Turns an `axiom` about an inverse into the same one about its property, which more tools can read.
fn turn_forward(axiom: &mut Component) {
    use owl::Component::*;
    *axiom = match &*axiom {
        ObjectPropertyAssertion(it) if is_inverse(&it.ope) => {
            let (from, to) = (it.to.clone(), it.from.clone());
            owl::ObjectPropertyAssertion { ope: inverse(&it.ope), from, to }.into()
        }
        SubObjectPropertyOf(it) if is_inverse(&it.sup) => {
            let sub = match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => inverse(sub).into(),
                SubObjectPropertyExpression::ObjectPropertyChain(links) => {
                    let mirrored = links.iter().rev().map(inverse);
                    SubObjectPropertyExpression::ObjectPropertyChain(mirrored.collect())
                }
            };
            owl::SubObjectPropertyOf { sub, sup: inverse(&it.sup) }.into()
        }
        other => match turned_forward(other) {
            Some(turned) => turned,
            None => return,
        },
    };
}
