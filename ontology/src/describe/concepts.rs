//! Class expressions, data ranges and formulas as concepts.

use std::hash::Hash;

use horned_owl::model::{self as owl, ClassExpression as Class, DataRange};
use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Concept, Node, Property, Role, Terms, ValueSet};
use uniterp_syntax::{Formula, Kind, Name};

use super::values::{Range, Value};
use crate::Error;
use crate::limits::Meter;
use crate::model::{
    self, Expression, Individual, Iri, LITERAL, Literal, MAX_NESTING, NOTHING, OWL, THING, Text,
    property_of,
};
use crate::names::Names;
use crate::to_theory::{Opaque, Parts};

/// Gives each thing a number, from 0, when it is first met.
pub struct Numbers<T>(FxHashMap<T, u32>);

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Hash + Eq> Numbers<T> {
    pub fn of(&mut self, thing: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(thing).or_insert(next)
    }

    fn in_order(&self) -> Vec<(&T, u32)> {
        let mut all = Vec::from_iter(self.0.iter().map(|(thing, &number)| (thing, number)));
        all.sort_unstable_by_key(|&(_, number)| number);
        all
    }
}

/// Translates class expressions and data ranges into concepts. A method gives `None` for one whose
/// meaning cannot be given.
#[derive(Default)]
pub struct Concepts {
    pub terms: Terms,
    classes: Numbers<Iri>,
    /// Numbers the properties, each known by whether it is a data property and by its IRI.
    properties: Numbers<(bool, Iri)>,
    pub individuals: Numbers<Individual>,
    ranges: Numbers<Range>,
    values: Numbers<Value>,
    /// The definitions of the present ontology's datatypes.
    definitions: FxHashMap<Iri, model::Range>,
    /// The concept of each defined datatype. It is `None` while the definition is being translated,
    /// which stops a cycle.
    defined: FxHashMap<Iri, Option<Concept>>,
    /// How many definitions of datatypes are being translated, one inside another.
    defining: usize,
    /// The empty properties that have been met, since this was last cleared.
    pub empty: Vec<Role>,
}

impl Concepts {
    /// From now on, these datatypes stand for these ranges.
    pub fn define(&mut self, definitions: FxHashMap<Iri, model::Range>) {
        (self.definitions, self.defined) = (definitions, FxHashMap::default());
    }

    /// Whether `datatype` stands for `range`.
    pub fn is_defined_as(&self, datatype: &Iri, range: &model::Range) -> bool {
        self.definitions.get(datatype) == Some(range)
    }

    fn property(&mut self, iri: &Iri, property: Property) -> Role {
        let role = Role::forward(self.properties.of((property == Property::Data, iri.clone())));
        if role.property as usize == self.terms.properties.len() {
            self.terms.properties.push(property);
        }
        if matches!(iri.strip_prefix(OWL), Some("bottomObjectProperty" | "bottomDataProperty")) {
            self.empty.push(role);
        }
        role
    }

    pub fn role(&mut self, role: &model::Role) -> Role {
        let named = property_of(role);
        let forward = self.property(
            named,
            if is_universal(role) { Property::Universal } else { Property::Object(None) },
        );
        if role.as_property().is_some() { forward } else { forward.inverse() }
    }

    /// The objects that `role` links to themselves.
    pub fn looping(&mut self, role: &model::Role) -> Concept {
        let Role { property, .. } = self.role(role);
        self.terms.concept(Node::Loop(property))
    }

    pub fn data(&mut self, property: &owl::DataProperty<Text>) -> Option<Role> {
        (property.0.strip_prefix(OWL) != Some("topDataProperty"))
            .then(|| self.property(&property.0, Property::Data))
    }

    pub fn individual(&mut self, individual: &Individual) -> Concept {
        self.terms.concept(Node::Individual(self.individuals.of(individual.clone())))
    }

    pub fn value(&mut self, literal: &Literal) -> Option<u32> {
        Value::of(literal).map(|value| self.values.of(value))
    }

    pub fn only(&mut self, literal: &Literal) -> Option<Concept> {
        let value = Value::of(literal)?;
        self.values.of(value.clone());
        Some(self.terms.concept(Node::Values(self.ranges.of(Range::Only(value)))))
    }

    fn datatype(
        &mut self,
        datatype: &Iri,
        facets: &[owl::FacetRestriction<Text>],
    ) -> Option<Concept> {
        let Some(definition) = self.definitions.get(datatype) else {
            if **datatype == *LITERAL {
                return facets.is_empty().then_some(Concept::TOP);
            }
            let facets = facets.iter().map(|facet| Some((facet.f.clone(), Value::of(&facet.l)?)));
            let range = Range::Restricted(datatype.clone(), facets.collect::<Option<_>>()?);
            return Some(self.terms.concept(Node::Values(self.ranges.of(range))));
        };
        if !self.defined.contains_key(datatype) && self.defining < MAX_NESTING {
            let definition = definition.clone();
            self.defined.insert(datatype.clone(), None);
            self.defining += 1;
            let range = self.range(&definition);
            self.defining -= 1;
            self.defined.insert(datatype.clone(), range);
        }
        self.defined.get(datatype).copied().flatten().filter(|_| facets.is_empty())
    }

    pub fn range(&mut self, range: &model::Range) -> Option<Concept> {
        let mut each = |parts: &[model::Range]| {
            stacker::maybe_grow(128 << 10, 8 << 20, || {
                parts.iter().map(|part| self.range(part)).collect::<Option<Vec<_>>>()
            })
        };
        match range {
            DataRange::Datatype(datatype) => self.datatype(&datatype.0, &[]),
            DataRange::DatatypeRestriction(base, facets) => self.datatype(&base.0, facets),
            DataRange::DataIntersectionOf(parts) => each(parts).map(|parts| self.terms.all(parts)),
            DataRange::DataUnionOf(parts) => each(parts).map(|parts| self.terms.any(parts)),
            DataRange::DataComplementOf(body) => Some(!each(std::slice::from_ref(body))?[0]),
            DataRange::DataOneOf(literals) => {
                let values: Vec<_> =
                    literals.iter().map(|literal| self.only(literal)).collect::<Option<_>>()?;
                Some(self.terms.any(values))
            }
        }
    }

    pub fn each(&mut self, classes: &[Expression]) -> Option<Vec<Concept>> {
        classes.iter().map(|class| self.class(class)).collect()
    }

    pub fn class(&mut self, class: &Expression) -> Option<Concept> {
        let (role, filler) = match class {
            Class::Class(named) if *named.0 == *THING => return Some(Concept::TOP),
            Class::Class(named) if *named.0 == *NOTHING => return Some(Concept::BOTTOM),
            Class::Class(named) => {
                return Some(self.terms.concept(Node::Class(self.classes.of(named.0.clone()))));
            }
            Class::ObjectIntersectionOf(parts) => {
                return self.each(parts).map(|parts| self.terms.all(parts));
            }
            Class::ObjectUnionOf(parts) => {
                return self.each(parts).map(|parts| self.terms.any(parts));
            }
            Class::ObjectComplementOf(body) => return Some(!self.class(body)?),
            Class::ObjectOneOf(members) => {
                let members = Vec::from_iter(members.iter().map(|member| self.individual(member)));
                return Some(self.terms.any(members));
            }
            Class::ObjectHasSelf(role) => return Some(self.looping(role)),
            Class::ObjectHasValue { ope, i } => (self.role(ope), self.individual(i)),
            Class::ObjectSomeValuesFrom { ope, bce }
            | Class::ObjectAllValuesFrom { ope, bce }
            | Class::ObjectMinCardinality { ope, bce, .. }
            | Class::ObjectMaxCardinality { ope, bce, .. }
            | Class::ObjectExactCardinality { ope, bce, .. } => (self.role(ope), self.class(bce)?),
            Class::DataHasValue { dp, l } => (self.data(dp)?, self.only(l)?),
            Class::DataSomeValuesFrom { dp, dr }
            | Class::DataAllValuesFrom { dp, dr }
            | Class::DataMinCardinality { dp, dr, .. }
            | Class::DataMaxCardinality { dp, dr, .. }
            | Class::DataExactCardinality { dp, dr, .. } => (self.data(dp)?, self.range(dr)?),
        };
        let mut at_least = |count| self.terms.at_least(count, role, filler);
        Some(match *class {
            Class::ObjectAllValuesFrom { .. } | Class::DataAllValuesFrom { .. } => {
                !self.terms.at_least(1, role, !filler)
            }
            Class::ObjectMinCardinality { n, .. } | Class::DataMinCardinality { n, .. } => {
                at_least(n)
            }
            Class::ObjectMaxCardinality { n, .. } | Class::DataMaxCardinality { n, .. } => {
                !at_least(n.checked_add(1)?)
            }
            Class::ObjectExactCardinality { n, .. } | Class::DataExactCardinality { n, .. } => {
                let bounds = [at_least(n), !at_least(n.checked_add(1)?)];
                self.terms.all(bounds)
            }
            _ => at_least(1),
        })
    }

    /// The role that an `agent` of the theory stands for. It is one of the ontology's `names`, or
    /// one of the `parts` that are outside ALCH.
    pub fn agent(&mut self, agent: &Name, names: &Names, parts: &Parts) -> Option<Role> {
        match parts.get(agent) {
            Some(Opaque::Role(role)) => Some(self.role(role)),
            _ => Some(self.role(&owl::ObjectProperty(names.entity(agent)?.clone()).into())),
        }
    }

    pub fn formula(&mut self, formula: &Formula, names: &Names, parts: &Parts) -> Option<Concept> {
        let concept = formula.try_fold(|part, operands: &[Concept]| {
            Ok::<_, ()>(match (part.kind(), operands) {
                (Kind::True, _) => Concept::TOP,
                (Kind::False, _) => Concept::BOTTOM,
                (Kind::Var(name), _) => match parts.get(name) {
                    Some(Opaque::Class(class)) => self.class(class),
                    _ => names
                        .entity(name)
                        .and_then(|iri| self.class(&owl::Class(iri.clone()).into())),
                }
                .ok_or(())?,
                (Kind::Not(_), &[body]) => !body,
                (Kind::Binary(connective, ..), &[a, b]) => self.terms.joined(*connective, a, b),
                (Kind::Modal(modality, Some(agent), _), &[body]) => {
                    let role = self.agent(agent, names, parts).ok_or(())?;
                    self.terms.restricted(*modality, role, body)
                }
                _ => return Err(()),
            })
        });
        concept.ok()
    }

    /// The terms, with the symbols' `names`, and with sample values sorted into the ranges.
    pub fn finish(mut self, names: &Names, meter: &Meter) -> Result<Terms, Error> {
        let terms = &mut self.terms;
        terms.classes =
            self.classes.in_order().into_iter().map(|(iri, _)| names.name(iri).cloned()).collect();
        for ((_, iri), number) in self.properties.in_order() {
            if let Property::Object(name) = &mut terms.properties[number as usize] {
                *name = names.name(iri).cloned();
            }
        }
        terms.individuals = self
            .individuals
            .in_order()
            .into_iter()
            .map(|(it, _)| matches!(it, Individual::Named(_)))
            .collect();
        let ranges = self.ranges.in_order();
        let any_string =
            Range::Restricted(model::iri(&format!("{}string", model::XSD)), Vec::new());
        for range in ranges.iter().map(|(range, _)| *range).chain([&any_string]) {
            for sample in range.samples() {
                meter.keep(
                    2 * size_of::<Value>()
                        + if let Value::Text(text, _) = &sample { text.len() } else { 0 },
                )?;
                self.values.of(sample);
            }
        }
        let values = self.values.in_order();
        terms.values = values.len() as u32;
        for &(range, _) in &ranges {
            let mut set = ValueSet::default();
            if let Range::Only(value) = range {
                set.certain.push(self.values.0[value]);
            } else {
                for &(value, number) in &values {
                    match value.is_in(range) {
                        Some(true) => set.certain.push(number),
                        None => set.uncertain.push(number),
                        Some(false) => {}
                    }
                    meter.step()?;
                }
            }
            meter.keep(8 * (set.certain.len() + set.uncertain.len()))?;
            (set.is_settled, set.is_exhausted) =
                (range.is_settled() && set.uncertain.is_empty(), range.is_small());
            terms.value_sets.push(set);
        }
        Ok(self.terms)
    }
}

pub fn is_universal(role: &model::Role) -> bool {
    property_of(role).strip_prefix(OWL) == Some("topObjectProperty")
}
