//! The axioms that the Manchester syntax has no place for, as equivalent ones that it has.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};

use crate::model::{Component, Expression, Item, assertion, declared, named_class};
use crate::roles::{inverse, is_inverse, turned_forward};

/// Whether `item` has annotations that the syntax cannot put on it, or on anything else.
pub fn has_homeless_notes(item: &Item) -> bool {
    !item.ann.is_empty()
        && matches!(item.component, Component::Rule(_) | Component::DatatypeDefinition(_))
}

/// What is written for `item`, unless that is the item itself. A frame is about a name, so the subject of
/// an axiom cannot be an expression.
pub fn restated(item: &Item) -> Option<Vec<Item>> {
    use owl::Component::*;
    if has_homeless_notes(item) {
        return Some(vec![item.component.clone().into()]);
    }
    if let Some((_, iri)) = declared(&item.component).filter(|_| !item.ann.is_empty()) {
        let moved = item.ann.iter().map(|note| {
            let bare = owl::Annotation { ann: Default::default(), ..note.clone() };
            Item::new(assertion(iri, bare), Vec::from_iter(note.ann.iter().cloned()))
        });
        return Some([item.component.clone().into()].into_iter().chain(moved).collect());
    }
    let component: Component = match &item.component {
        // C lies within D just if C is the same as C and D.
        SubClassOf(it) if named_class(&it.sub).is_none() => {
            let both = Expression::ObjectIntersectionOf(vec![it.sub.clone(), it.sup.clone()]);
            owl::EquivalentClasses(vec![it.sub.clone(), both]).into()
        }
        SubObjectPropertyOf(it) => {
            let sub = match &it.sub {
                Sub::ObjectPropertyExpression(sub) if is_inverse(sub) => inverse(sub).into(),
                Sub::ObjectPropertyChain(chain) if is_inverse(&it.sup) => {
                    Sub::ObjectPropertyChain(chain.iter().rev().map(inverse).collect())
                }
                _ => return None,
            };
            owl::SubObjectPropertyOf { sub, sup: inverse(&it.sup) }.into()
        }
        ReflexiveObjectProperty(it) if is_inverse(&it.0) => {
            owl::ReflexiveObjectProperty(inverse(&it.0)).into()
        }
        IrreflexiveObjectProperty(it) if is_inverse(&it.0) => {
            owl::IrreflexiveObjectProperty(inverse(&it.0)).into()
        }
        SymmetricObjectProperty(it) if is_inverse(&it.0) => {
            owl::SymmetricObjectProperty(inverse(&it.0)).into()
        }
        AsymmetricObjectProperty(it) if is_inverse(&it.0) => {
            owl::AsymmetricObjectProperty(inverse(&it.0)).into()
        }
        other => turned_forward(other)?,
    };
    Some(vec![Item::new(component, item.ann.clone())])
}
