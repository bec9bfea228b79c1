//! Axioms in a form that does not depend on the syntax that they went through.

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use crate::model::{Component, Item, Role, missing_declarations};

/// An item that only one of the two lists has, if there is one.
///
/// RDF adds declarations, has an equivalence as its pairs, turns an assertion with an inverse around,
/// and cannot state an axiom both with and without annotations. None of that counts.
pub fn first_difference(first: &[Item], second: &[Item]) -> Option<Item> {
    let [own, others] = [first, second].map(FxHashSet::from_iter);
    let odd = |items: &[Item], others: &FxHashSet<&Item>| {
        let odd = items.iter().filter(|item| !others.contains(item)).cloned();
        Vec::from_iter(odd.chain(missing_declarations(items)).flat_map(forms))
    };
    let lacking = |odd: Vec<Item>, others: &[Item]| {
        let mut open = FxHashSet::from_iter(&odd);
        let all = others
            .iter()
            .take_while(|_| !odd.is_empty())
            .cloned()
            .chain(missing_declarations(others));
        for form in all.flat_map(forms) {
            open.remove(&form);
            open.remove(&Item::from(form.component));
        }
        odd.iter().find(|item| open.contains(item)).cloned()
    };
    lacking(odd(first, &others), second).or_else(|| lacking(odd(second, &own), first))
}

fn forms(Item { component, ann }: Item) -> Vec<Item> {
    fn pairs<T: Clone, A: Into<Component>>(
        members: Vec<T>,
        axiom: fn(Vec<T>) -> A,
    ) -> Vec<Component> {
        members.windows(2).map(|pair| axiom(pair.into()).into()).collect()
    }
    let components = match component {
        Component::EquivalentClasses(it) => pairs(it.0, owl::EquivalentClasses),
        Component::EquivalentObjectProperties(it) => pairs(it.0, owl::EquivalentObjectProperties),
        Component::EquivalentDataProperties(it) => pairs(it.0, owl::EquivalentDataProperties),
        Component::SameIndividual(it) => pairs(it.0, owl::SameIndividual),
        Component::ObjectPropertyAssertion(owl::ObjectPropertyAssertion {
            ope: Role::InverseObjectProperty(named),
            from,
            to,
        }) => vec![owl::ObjectPropertyAssertion { ope: named.into(), from: to, to: from }.into()],
        other => vec![other],
    };
    components.into_iter().map(|component| Item::new(unordered(component), ann.clone())).collect()
}

/// `component` with its members sorted, if their order means nothing.
pub fn unordered(mut component: Component) -> Component {
    match &mut component {
        Component::DisjointClasses(it) => it.0.sort(),
        Component::EquivalentClasses(it) => it.0.sort(),
        Component::EquivalentObjectProperties(it) => it.0.sort(),
        Component::DifferentIndividuals(it) => it.0.sort(),
        Component::SameIndividual(it) => it.0.sort(),
        Component::InverseObjectProperties(it) if it.0 > it.1 => {
            std::mem::swap(&mut it.0, &mut it.1)
        }
        _ => {}
    }
    component
}
