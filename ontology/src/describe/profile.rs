//! Which reasoners make use of an axiom. One for EL skips a whole axiom if any part is beyond it.

use horned_owl::model::{ClassExpression as Class, SubObjectPropertyExpression};
use uniterp_syntax::description::Profile;

use crate::model::{Component, Expression, Role, is_constant, property_of};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Condition,
    Conclusion,
    Both,
}

pub fn profile(component: &Component) -> Profile {
    use horned_owl::model::Component::*;
    match component {
        SubClassOf(it) => class(&it.sub, Side::Condition).max(class(&it.sup, Side::Conclusion)),
        EquivalentClasses(it) => classes(&it.0, Side::Both),
        DisjointClasses(it) => classes(&it.0, Side::Condition),
        DisjointUnion(it) => classes(&it.1, Side::Both).max(Profile::Elk),
        ObjectPropertyDomain(it) => role(&it.ope).max(class(&it.ce, Side::Conclusion)),
        ObjectPropertyRange(it) => role(&it.ope).max(class(&it.ce, Side::Conclusion)),
        SubObjectPropertyOf(it) => role(&it.sup).max(match &it.sub {
            SubObjectPropertyExpression::ObjectPropertyChain(links) => widest(links, role),
            SubObjectPropertyExpression::ObjectPropertyExpression(sub) => role(sub),
        }),
        EquivalentObjectProperties(it) => widest(&it.0, role),
        TransitiveObjectProperty(it) => role(&it.0),
        ReflexiveObjectProperty(it) => role(&it.0).max(Profile::Elk),
        ClassAssertion(it) => class(&it.ce, Side::Conclusion),
        ObjectPropertyAssertion(it) => role(&it.ope),
        SameIndividual(_) | DifferentIndividuals(_) => Profile::El,
        _ => Profile::Owl,
    }
}

fn widest<T>(parts: &[T], profile: impl Fn(&T) -> Profile) -> Profile {
    parts.iter().map(profile).max().unwrap_or(Profile::El)
}

fn role(role: &Role) -> Profile {
    let is_plain = role.as_property().is_some() && !is_constant(property_of(role));
    if is_plain { Profile::El } else { Profile::Owl }
}

fn classes(parts: &[Expression], side: Side) -> Profile {
    widest(parts, |part| class(part, side))
}

fn class(expression: &Expression, side: Side) -> Profile {
    match expression {
        Class::Class(_) => Profile::El,
        Class::ObjectIntersectionOf(parts) => classes(parts, side),
        Class::ObjectSomeValuesFrom { ope, bce } => role(ope).max(class(bce, side)),
        Class::ObjectHasValue { ope, .. } => role(ope),
        // ELK takes a union in a conclusion as a class of which it knows nothing.
        Class::ObjectUnionOf(parts) => {
            let inner = if side == Side::Condition { side } else { Side::Both };
            classes(parts, inner).max(Profile::Elk)
        }
        Class::ObjectComplementOf(body) if side == Side::Conclusion => {
            class(body, Side::Condition).max(Profile::Elk)
        }
        Class::ObjectOneOf(members) if members.len() == 1 => Profile::Elk,
        Class::ObjectHasSelf(ope) => role(ope).max(Profile::Elk),
        Class::DataHasValue { .. } => Profile::Elk,
        _ => Profile::Owl,
    }
}
