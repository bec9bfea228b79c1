//! The operands of OWL's n-ary constructors are sets, of two members at least. Real files have
//! repeats, and lists of one member or none.

use std::hash::Hash;

use horned_owl::model::{
    ClassExpression as Class, DataRange, PropertyExpression, SubObjectPropertyExpression,
};
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::FxHashSet;

use crate::model::{Component, Expression, Range, Text, any_value, constant, is_logical};

/// Removes repeated members from the lists in `component`, and replaces a constructor whose list is
/// too short by what it means.
pub fn tidy(component: &mut Component) {
    if is_logical(component) {
        WalkMut::new(ShortLists).component(component);
    }
    match component {
        Component::DisjointClasses(it) => without_repeats(&mut it.0),
        Component::DisjointUnion(it) => without_repeats(&mut it.1),
        Component::DisjointObjectProperties(it) => without_repeats(&mut it.0),
        Component::DisjointDataProperties(it) => without_repeats(&mut it.0),
        Component::DifferentIndividuals(it) => without_repeats(&mut it.0),
        Component::HasKey(it) => {
            it.vpe.sort_by_key(|key| matches!(key, PropertyExpression::DataProperty(_)))
        }
        Component::SubObjectPropertyOf(it) => {
            if let SubObjectPropertyExpression::ObjectPropertyChain(chain) = &it.sub
                && let [only] = &chain[..]
            {
                it.sub = only.clone().into();
            }
        }
        _ => {}
    }
    if let Component::DisjointUnion(union) = component
        && union.1.len() < 2
    {
        let whole = union.1.pop().unwrap_or_else(|| constant(false));
        *component =
            horned_owl::model::EquivalentClasses(vec![union.0.clone().into(), whole]).into();
    }
}

/// Whether `component` relates fewer than two things, and so says nothing.
pub fn are_too_few(component: &Component) -> bool {
    2 > match component {
        Component::EquivalentClasses(it) => it.0.len(),
        Component::DisjointClasses(it) => it.0.len(),
        Component::EquivalentObjectProperties(it) => it.0.len(),
        Component::DisjointObjectProperties(it) => it.0.len(),
        Component::EquivalentDataProperties(it) => it.0.len(),
        Component::DisjointDataProperties(it) => it.0.len(),
        Component::SameIndividual(it) => it.0.len(),
        Component::DifferentIndividuals(it) => it.0.len(),
        _ => 2,
    }
}

/// Removes the repeats from the `members` of a disjointness. A thing that is only said to be
/// disjoint from itself stays twice, as that means it is empty.
fn without_repeats<T: Eq + Hash>(members: &mut Vec<T>) {
    if members.len() > 2 {
        let mut seen = FxHashSet::default();
        let mut stays = Vec::from_iter(members.iter().map(|member| seen.insert(member)));
        stays[1] |= seen.len() == 1;
        let mut stays = stays.into_iter();
        members.retain(|_| stays.next() == Some(true));
    }
}

struct ShortLists;

impl VisitMut<Text> for ShortLists {
    fn visit_class_expression(&mut self, class: &mut Expression) {
        loop {
            *class = match class {
                Class::ObjectIntersectionOf(parts) if parts.len() < 2 => {
                    parts.pop().unwrap_or_else(|| constant(true))
                }
                Class::ObjectUnionOf(parts) if parts.len() < 2 => {
                    parts.pop().unwrap_or_else(|| constant(false))
                }
                Class::ObjectOneOf(members) if members.is_empty() => constant(false),
                _ => return,
            };
        }
    }

    fn visit_data_range(&mut self, range: &mut Range) {
        let no_value = || DataRange::DataComplementOf(any_value().into());
        loop {
            *range = match range {
                DataRange::DataIntersectionOf(parts) if parts.len() < 2 => {
                    parts.pop().unwrap_or_else(any_value)
                }
                DataRange::DataUnionOf(parts) if parts.len() < 2 => {
                    parts.pop().unwrap_or_else(no_value)
                }
                DataRange::DataOneOf(values) if values.is_empty() => no_value(),
                DataRange::DatatypeRestriction(base, facets) if facets.is_empty() => {
                    base.clone().into()
                }
                _ => return,
            };
        }
    }
}
