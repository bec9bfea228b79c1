//! Whether a property relates individuals, gives values or annotates. RDF tells that only by
//! declarations, and real files lack some.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node};
use super::words::word;
use crate::Error;
use crate::limits::Meter;
use crate::model::{Iri, Item, OWL, Sort, always_annotates, declared, is_built_in_datatype};

const PROPERTIES: [Sort; 3] = [Sort::ObjectProperty, Sort::DataProperty, Sort::AnnotationProperty];

#[derive(Default)]
pub struct Sorts {
    declared: FxHashSet<(Sort, Iri)>,
    /// The properties without a declaration whose use shows their sort.
    inferred: FxHashMap<Iri, Sort>,
    /// The properties that were taken for object properties with nothing to go by.
    pub guessed: BTreeSet<Iri>,
}

/// The sort of entity that the type with the local name `word` declares.
pub fn sort_of_type(word: &str) -> Option<Sort> {
    Some(match word {
        "Class" => Sort::Class,
        "ObjectProperty" => Sort::ObjectProperty,
        "DatatypeProperty" => Sort::DataProperty,
        "AnnotationProperty" | "OntologyProperty" => Sort::AnnotationProperty,
        "NamedIndividual" => Sort::Individual,
        "Datatype" => Sort::Datatype,
        _ => return None,
    })
}

impl Sorts {
    pub fn new(graph: &Graph, imported: &[&Item], meter: &Meter) -> Result<Self, Error> {
        let mut sorts = Self::default();
        sorts.declared.extend(
            imported
                .iter()
                .filter_map(|item| declared(&item.component))
                .map(|(sort, iri)| (sort, iri.clone())),
        );
        for triple in &graph.triples {
            let sort = triple.built_in_type().and_then(sort_of_type);
            sorts.declared.extend(sort.zip(triple.subject.iri().cloned()));
        }
        let mut related: FxHashMap<&Node, Vec<&Node>> = FxHashMap::default();
        for triple in &graph.triples {
            meter.step()?;
            let (subject, object) = (&triple.subject, &triple.object);
            match (word(&triple.predicate), object.word().unwrap_or_default()) {
                (
                    Some("type"),
                    "TransitiveProperty"
                    | "SymmetricProperty"
                    | "AsymmetricProperty"
                    | "ReflexiveProperty"
                    | "IrreflexiveProperty"
                    | "InverseFunctionalProperty",
                )
                | (Some("propertyChainAxiom"), _) => _ = sorts.infer(subject, Sort::ObjectProperty),
                (Some("inverseOf"), _) => {
                    _ = [subject, object].map(|node| sorts.infer(node, Sort::ObjectProperty))
                }
                (Some("onProperty"), _) => {
                    let fillers = [
                        "someValuesFrom",
                        "allValuesFrom",
                        "hasValue",
                        "onClass",
                        "onDataRange",
                        "hasSelf",
                    ];
                    if let Some((key, filler)) =
                        fillers.iter().find_map(|key| Some((*key, graph.peek(subject, key)?)))
                    {
                        let is_data = key != "hasSelf" && sorts.is_data(graph, filler);
                        sorts.infer(
                            object,
                            if is_data { Sort::DataProperty } else { Sort::ObjectProperty },
                        );
                    }
                }
                (Some("subPropertyOf" | "equivalentProperty" | "propertyDisjointWith"), _) => {
                    related.entry(subject).or_default().push(object);
                    related.entry(object).or_default().push(subject);
                }
                _ => {}
            }
        }
        let linked = graph.triples.iter().flat_map(|triple| [&triple.subject, &triple.object]);
        let mut pending = Vec::from_iter(linked.filter(|node| related.contains_key(node)));
        while let Some(node) = pending.pop() {
            if let Some(sort) = sorts.property(node) {
                pending.extend(
                    related
                        .remove(node)
                        .into_iter()
                        .flatten()
                        .filter(|other| sorts.infer(other, sort)),
                );
            }
        }
        sorts.guess(graph, meter).map(|()| sorts)
    }

    /// Gives one sort to each property that is in an axiom and still has none.
    fn guess(&mut self, graph: &Graph, meter: &Meter) -> Result<(), Error> {
        let with_literals = graph.triples.iter().filter(|triple| triple.object.literal().is_some());
        let with_literals = FxHashSet::from_iter(with_literals.map(|triple| &triple.predicate));
        for triple in &graph.triples {
            meter.step()?;
            let properties = match (word(&triple.predicate), triple.object.word()) {
                (Some("domain" | "range"), _)
                | (Some("type"), Some("Property" | "FunctionalProperty")) => &[&triple.subject][..],
                (Some("onProperty"), _) => &[&triple.object],
                (Some("subPropertyOf" | "equivalentProperty" | "propertyDisjointWith"), _) => {
                    &[&triple.subject, &triple.object]
                }
                _ => continue,
            };
            for (&node, iri) in properties.iter().filter_map(|node| Some((node, node.iri()?))) {
                if self.property(node).is_none() {
                    let range = graph.peek(node, "range");
                    let is_data = with_literals.contains(iri)
                        || range.is_some_and(|range| self.is_data(graph, range));
                    self.infer(
                        node,
                        if is_data { Sort::DataProperty } else { Sort::ObjectProperty },
                    );
                    self.guessed.extend((!is_data).then(|| iri.clone()));
                }
            }
        }
        Ok(())
    }

    /// The properties that are declared to be of several sorts, which OWL 2 DL forbids.
    pub fn punned(&self) -> BTreeSet<&Iri> {
        let properties = self.declared.iter().filter(|(sort, _)| PROPERTIES.contains(sort));
        let is_punned =
            |iri: &&Iri| PROPERTIES.iter().filter(|&&sort| self.is(sort, iri)).count() > 1;
        properties.map(|(_, iri)| iri).filter(is_punned).collect()
    }

    /// Gives the property `node` this `sort`, unless it has one. Tells whether it had none.
    fn infer(&mut self, node: &Node, sort: Sort) -> bool {
        let unknown = node.iri().filter(|_| self.property(node).is_none());
        unknown.is_some_and(|iri| self.inferred.insert(iri.clone(), sort).is_none())
    }

    /// The data properties whose range is a class. OWLAPI makes them object properties.
    pub fn ranging_over_classes<'g>(&self, graph: &'g Graph) -> BTreeSet<&'g Iri> {
        let ranges = graph.triples.iter().filter(|triple| word(&triple.predicate) == Some("range"));
        let is_class = |node: &Node| match node {
            Node::Named(iri) => self.is(Sort::Class, iri) && !self.is_data(graph, node),
            _ => graph.types(node).next() == Some("Class"),
        };
        let of_data =
            ranges.filter(|triple| self.property(&triple.subject) == Some(Sort::DataProperty));
        of_data
            .filter(|triple| is_class(&triple.object))
            .filter_map(|triple| triple.subject.iri())
            .collect()
    }

    pub fn is(&self, sort: Sort, iri: &Iri) -> bool {
        let built_in = match iri.strip_prefix(OWL) {
            Some("topObjectProperty" | "bottomObjectProperty") => Some(Sort::ObjectProperty),
            Some("topDataProperty" | "bottomDataProperty") => Some(Sort::DataProperty),
            _ => always_annotates(iri).then_some(Sort::AnnotationProperty),
        };
        built_in == Some(sort)
            || self.declared.contains(&(sort, iri.clone()))
            || self.inferred.get(iri) == Some(&sort)
    }

    /// The sort of a property. If it is declared with several, the first of object, data and
    /// annotation property.
    pub fn property(&self, node: &Node) -> Option<Sort> {
        let Some(iri) = node.iri() else { return Some(Sort::ObjectProperty) };
        PROPERTIES.into_iter().find(|&sort| self.is(sort, iri))
    }

    /// Whether `node` is a value or a range of values, rather than an individual or a class.
    pub fn is_data(&self, graph: &Graph, node: &Node) -> bool {
        match node {
            Node::Literal(_) => true,
            Node::Named(iri) => is_built_in_datatype(iri) || self.is(Sort::Datatype, iri),
            Node::Blank(_) => {
                graph.types(node).any(|word| matches!(word, "Datatype" | "DataRange"))
            }
        }
    }
}
