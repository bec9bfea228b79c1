//! A class that goes, and stands within a cardinality, becomes its definition or its bound there.
//!
//! The engine cannot look into a cardinality. But `min` is monotone and `max` antitone, so Ackermann's
//! lemma holds for them too: if B is negative only in axioms `B ⊑ U`, it may as well be the intersection
//! of those U wherever it is positive, and likewise the other way round.

use std::collections::BTreeMap;

use horned_owl::model::ClassExpression as Class;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;
use crate::limits::{Meter, weight_of_class};
use crate::model::{Component, Expression, Iri, Sort, constant, entities, has_any};

/// A value may have further names that go. They are replaced in at most this many rounds.
const ROUNDS: usize = 24;
/// A value, and an expression that gets one, may take about this many bytes: some fifty classes.
const MOST_BYTES: usize = 100 * size_of::<Expression>();

#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    fn flipped(self) -> Self {
        match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            Polarity::Both => Polarity::Both,
        }
    }
}

/// What the axioms say of one class.
#[derive(Default)]
struct Bounds {
    definition: Option<Expression>,
    upper: Vec<Expression>,
    lower: Vec<Expression>,
    /// The polarities of the occurrences that make no bound.
    others: Vec<Polarity>,
}

/// Rewords the `axioms`, which are all that have a name that is `going`.
pub fn put_in(
    axioms: &mut BTreeMap<usize, Component>,
    going: &FxHashSet<&Iri>,
    meter: &Meter,
) -> Result<(), Error> {
    // Two classes that are each other's definition would otherwise take turns.
    let mut renamed = FxHashSet::default();
    for _ in 0..ROUNDS {
        let mut counted: BTreeMap<Iri, Bounds> = BTreeMap::new();
        for axiom in axioms.values_mut() {
            each_class(axiom, &mut |class, _, is_counted| {
                if let Some(iri) = named(class).filter(|iri| is_counted && going.contains(iri)) {
                    counted.entry(iri.clone()).or_default();
                }
            });
        }
        if counted.is_empty() {
            break;
        }
        for axiom in axioms.values_mut() {
            meter.step()?;
            note_bounds(axiom, &mut counted, &renamed);
        }
        let values = independent_values(counted);
        let mut has_changed = false;
        for axiom in axioms.values_mut() {
            for (expression, polarity) in expressions(axiom).unwrap_or_default() {
                if weight_of_class(expression) > MOST_BYTES {
                    continue;
                }
                walk(expression, polarity, false, &mut |class, _, is_counted| {
                    if let Some((iri, value)) = named(class).and_then(|it| values.get_key_value(it))
                        && is_counted
                    {
                        (*class, has_changed) = (value.clone(), true);
                        renamed.insert(iri.clone());
                    }
                });
            }
        }
        if !has_changed {
            break;
        }
    }
    Ok(())
}

fn named(class: &Expression) -> Option<&Iri> {
    if let Class::Class(named) = class { Some(&named.0) } else { None }
}

/// Adds to the `table` what `axiom` says of its classes. No class that has been `renamed` counts as a
/// definition.
fn note_bounds(axiom: &mut Component, table: &mut BTreeMap<Iri, Bounds>, renamed: &FxHashSet<Iri>) {
    let mut uses: FxHashMap<Iri, Vec<Polarity>> = FxHashMap::default();
    each_class(axiom, &mut |class, polarity, _| {
        if let Some(iri) = named(class).filter(|iri| table.contains_key(*iri)) {
            uses.entry(iri.clone()).or_default().push(polarity);
        }
    });
    for (iri, polarities) in uses {
        let bounds = table.get_mut(&iri).expect("only its classes are noted");
        let is_it = |class: &Expression| named(class) == Some(&iri);
        let is_alone = polarities.len() == 1;
        match &*axiom {
            Component::SubClassOf(it) if is_alone && is_it(&it.sub) => {
                bounds.upper.push(it.sup.clone())
            }
            Component::SubClassOf(it) if is_alone && is_it(&it.sup) => {
                bounds.lower.push(it.sub.clone())
            }
            Component::DisjointClasses(it) if is_alone && it.0.iter().any(is_it) => {
                let others = it.0.iter().filter(|member| !is_it(member)).cloned();
                bounds.upper.extend(others.map(|other| Class::ObjectComplementOf(other.into())));
            }
            Component::EquivalentClasses(it) if is_alone && it.0.iter().any(is_it) => {
                let is_new = |it: &&Expression| named(it).is_none_or(|it| !renamed.contains(it));
                let others = it.0.iter().filter(|member| !is_it(member)).filter(is_new);
                let all = bounds.definition.iter().chain(others);
                bounds.definition = all.min_by_key(|it| weight_of_class(it)).cloned();
                bounds.others.push(Polarity::Both);
            }
            _ => bounds.others.extend(polarities),
        }
    }
}

/// Values for some classes of the `table`. No value has any of these classes, so they can be put in
/// all at once.
fn independent_values(table: BTreeMap<Iri, Bounds>) -> FxHashMap<Iri, Expression> {
    let (mut values, mut mentioned) = (FxHashMap::default(), FxHashSet::default());
    for (iri, Bounds { definition, upper, lower, others }) in table {
        let all_are = |polarity| others.iter().all(|&other| other == polarity);
        let value = match definition {
            Some(definition) => definition,
            None if all_are(Polarity::Positive) => joined(upper, Class::ObjectIntersectionOf, true),
            None if all_are(Polarity::Negative) => joined(lower, Class::ObjectUnionOf, false),
            None => continue,
        };
        let is_free = !mentioned.contains(&iri) && !has_any(&value, &values.keys().collect());
        if is_free && weight_of_class(&value) <= MOST_BYTES {
            let mut value = value;
            walk(&mut value, Polarity::Both, false, &mut |class, _, _| {
                mentioned.extend(named(class).cloned())
            });
            values.insert(iri, value);
        }
    }
    values
}

fn joined(
    mut parts: Vec<Expression>,
    join: fn(Vec<Expression>) -> Expression,
    if_none: bool,
) -> Expression {
    match parts.len() {
        0 => constant(if_none),
        1 => parts.remove(0),
        _ => join(parts),
    }
}

/// Is given a named class, its polarity, and whether it stands within a cardinality that is outside
/// ALCH.
type Visitor<'a> = &'a mut dyn FnMut(&mut Expression, Polarity, bool);

/// Shows `visit` each named class of `axiom`. In an axiom that is never reworded it sees copies.
fn each_class(axiom: &mut Component, visit: Visitor) {
    match expressions(axiom) {
        Some(all) => all.into_iter().for_each(|(it, polarity)| walk(it, polarity, false, visit)),
        None => {
            let classes = entities(axiom).into_iter().filter(|(sort, _)| *sort == Sort::Class);
            classes.for_each(|(_, iri)| visit(&mut Class::Class(iri.into()), Polarity::Both, false))
        }
    }
}

/// The class expressions that `axiom` is made of, each with its polarity. `None` for other axioms.
fn expressions(axiom: &mut Component) -> Option<Vec<(&mut Expression, Polarity)>> {
    use horned_owl::model::Component::*;
    Some(match axiom {
        SubClassOf(it) => {
            vec![(&mut it.sub, Polarity::Negative), (&mut it.sup, Polarity::Positive)]
        }
        EquivalentClasses(it) => it.0.iter_mut().map(|it| (it, Polarity::Both)).collect(),
        DisjointClasses(it) => it.0.iter_mut().map(|it| (it, Polarity::Negative)).collect(),
        ObjectPropertyDomain(it) => vec![(&mut it.ce, Polarity::Positive)],
        ObjectPropertyRange(it) => vec![(&mut it.ce, Polarity::Positive)],
        DataPropertyDomain(it) => vec![(&mut it.ce, Polarity::Positive)],
        ClassAssertion(it) => vec![(&mut it.ce, Polarity::Positive)],
        _ => return None,
    })
}

fn walk(class: &mut Expression, polarity: Polarity, is_counted: bool, visit: Visitor) {
    let (body, polarity, counts) = match class {
        Class::Class(_) => return visit(class, polarity, is_counted),
        Class::ObjectIntersectionOf(parts) | Class::ObjectUnionOf(parts) => {
            return parts.iter_mut().for_each(|part| walk(part, polarity, is_counted, visit));
        }
        Class::ObjectComplementOf(body) => (body, polarity.flipped(), false),
        Class::ObjectSomeValuesFrom { bce, .. } | Class::ObjectAllValuesFrom { bce, .. } => {
            (bce, polarity, false)
        }
        Class::ObjectMinCardinality { n, bce, .. } => (bce, polarity, *n > 1),
        Class::ObjectMaxCardinality { n, bce, .. }
        | Class::ObjectExactCardinality { n: n @ 0, bce, .. } => (bce, polarity.flipped(), *n > 0),
        Class::ObjectExactCardinality { bce, .. } => (bce, Polarity::Both, true),
        _ => return,
    };
    walk(body, polarity, is_counted || counts, visit)
}
