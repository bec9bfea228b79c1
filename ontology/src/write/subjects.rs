//! What each axiom is about, for the syntaxes that put all that is said of one thing together.

use horned_owl::model::{self as owl, AnnotationSubject, SubObjectPropertyExpression};
use rustc_hash::FxHashMap;

use crate::model::{
    BODY, Component, Iri, Item, declared, named_class, named_individual, named_role, place,
};

/// The entity that `component` starts with, if it starts with one.
pub fn subject(component: &Component) -> Option<&Iri> {
    use owl::Component::*;
    match component {
        AnnotationAssertion(it) => match &it.subject {
            AnnotationSubject::IRI(iri) => Some(iri),
            AnnotationSubject::AnonymousIndividual(_) => None,
        },
        SubClassOf(owl::SubClassOf { sub: class, .. }) | HasKey(owl::HasKey { ce: class, .. }) => {
            named_class(class)
        }
        EquivalentClasses(owl::EquivalentClasses(members))
        | DisjointClasses(owl::DisjointClasses(members)) => named_class(members.first()?),
        DisjointUnion(it) => Some(&it.0.0),
        SubObjectPropertyOf(it) => named_role(match &it.sub {
            SubObjectPropertyExpression::ObjectPropertyExpression(sub) => sub,
            SubObjectPropertyExpression::ObjectPropertyChain(_) => &it.sup,
        }),
        EquivalentObjectProperties(owl::EquivalentObjectProperties(members))
        | DisjointObjectProperties(owl::DisjointObjectProperties(members)) => {
            named_role(members.first()?)
        }
        InverseObjectProperties(it) => Some(&it.0.0),
        ObjectPropertyDomain(owl::ObjectPropertyDomain { ope: role, .. })
        | ObjectPropertyRange(owl::ObjectPropertyRange { ope: role, .. })
        | FunctionalObjectProperty(owl::FunctionalObjectProperty(role))
        | InverseFunctionalObjectProperty(owl::InverseFunctionalObjectProperty(role))
        | ReflexiveObjectProperty(owl::ReflexiveObjectProperty(role))
        | IrreflexiveObjectProperty(owl::IrreflexiveObjectProperty(role))
        | SymmetricObjectProperty(owl::SymmetricObjectProperty(role))
        | AsymmetricObjectProperty(owl::AsymmetricObjectProperty(role))
        | TransitiveObjectProperty(owl::TransitiveObjectProperty(role)) => named_role(role),
        SubDataPropertyOf(owl::SubDataPropertyOf { sub: property, .. })
        | DataPropertyDomain(owl::DataPropertyDomain { dp: property, .. })
        | DataPropertyRange(owl::DataPropertyRange { dp: property, .. })
        | FunctionalDataProperty(owl::FunctionalDataProperty(property)) => Some(&property.0),
        DatatypeDefinition(it) => Some(&it.kind.0),
        ClassAssertion(owl::ClassAssertion { i: individual, .. })
        | ObjectPropertyAssertion(owl::ObjectPropertyAssertion { from: individual, .. })
        | DataPropertyAssertion(owl::DataPropertyAssertion { from: individual, .. }) => {
            named_individual(individual)
        }
        SubAnnotationPropertyOf(owl::SubAnnotationPropertyOf { sub: property, .. })
        | AnnotationPropertyDomain(owl::AnnotationPropertyDomain { ap: property, .. })
        | AnnotationPropertyRange(owl::AnnotationPropertyRange { ap: property, .. }) => {
            Some(&property.0)
        }
        other => declared(other).map(|(_, iri)| iri),
    }
}

/// The `items` in groups: first the header, and then those of each [`subject`], with its declarations
/// first. An item that has no subject is a group by itself.
pub fn by_subject<'a>(items: impl Iterator<Item = &'a Item>) -> Vec<Vec<&'a Item>> {
    let mut items = Vec::from_iter(items);
    items.sort_by_cached_key(|item| (place(item), declared(&item.component).is_none()));
    let body = items.split_off(items.partition_point(|item| place(item) < BODY));
    let (mut groups, mut places) = (vec![items], FxHashMap::default());
    for item in body {
        let next = groups.len();
        let own = subject(&item.component).map_or(next, |iri| *places.entry(iri).or_insert(next));
        groups.resize_with(next.max(own + 1), Vec::new);
        groups[own].push(item);
    }
    groups
}
