//! Inverse properties, and saying an axiom about one of the property itself.

use horned_owl::model as owl;

use crate::model::{Component, Role};

pub fn inverse(role: &Role) -> Role {
    match role.clone() {
        Role::ObjectProperty(named) => Role::InverseObjectProperty(named),
        Role::InverseObjectProperty(named) => Role::ObjectProperty(named),
    }
}

pub fn is_inverse(role: &Role) -> bool {
    role.as_property().is_none()
}

/// If `axiom` is the domain, range, transitivity or functionality of an inverse, the equivalent axiom about
/// its property.
pub fn turned_forward(axiom: &Component) -> Option<Component> {
    use owl::Component::*;
    Some(match axiom {
        ObjectPropertyDomain(it) if is_inverse(&it.ope) => {
            owl::ObjectPropertyRange { ope: inverse(&it.ope), ce: it.ce.clone() }.into()
        }
        ObjectPropertyRange(it) if is_inverse(&it.ope) => {
            owl::ObjectPropertyDomain { ope: inverse(&it.ope), ce: it.ce.clone() }.into()
        }
        TransitiveObjectProperty(it) if is_inverse(&it.0) => {
            owl::TransitiveObjectProperty(inverse(&it.0)).into()
        }
        FunctionalObjectProperty(it) if is_inverse(&it.0) => {
            owl::InverseFunctionalObjectProperty(inverse(&it.0)).into()
        }
        InverseFunctionalObjectProperty(it) if is_inverse(&it.0) => {
            owl::FunctionalObjectProperty(inverse(&it.0)).into()
        }
        _ => return None,
    })
}
