//! Whether a property relates individuals, gives values or annotates. RDF tells that only by
//! declarations, and real files lack some.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, word};
use crate::model::{Iri, Item, Sort, XSD, declared};

#[derive(Default)]
pub struct Sorts {
    declared: FxHashSet<(Sort, Iri)>,
    /// The properties without a declaration whose use shows their sort.
    inferred: FxHashMap<Iri, Sort>,
}

/// What a type declares.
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
    pub fn new(graph: &Graph, imported: &[&Item]) -> Self {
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
        sorts
    }

    /// Tells whether that is news.
    fn infer(&mut self, node: &Node, sort: Sort) -> bool {
        let unknown = node.iri().filter(|_| self.property(node).is_none());
        unknown.is_some_and(|iri| self.inferred.insert(iri.clone(), sort).is_none())
    }

    pub fn is(&self, sort: Sort, iri: &Iri) -> bool {
        self.declared.contains(&(sort, iri.clone())) || self.inferred.get(iri) == Some(&sort)
    }

    pub fn property(&self, node: &Node) -> Option<Sort> {
        let Some(iri) = node.iri() else { return Some(Sort::ObjectProperty) };
        match word(iri) {
            Some("topObjectProperty" | "bottomObjectProperty") => Some(Sort::ObjectProperty),
            Some("topDataProperty" | "bottomDataProperty") => Some(Sort::DataProperty),
            Some(
                "label"
                | "comment"
                | "seeAlso"
                | "isDefinedBy"
                | "deprecated"
                | "versionInfo"
                | "priorVersion"
                | "backwardCompatibleWith"
                | "incompatibleWith",
            ) => Some(Sort::AnnotationProperty),
            _ => [Sort::ObjectProperty, Sort::DataProperty, Sort::AnnotationProperty]
                .into_iter()
                .find(|&sort| self.is(sort, iri)),
        }
    }

    /// Whether `node` is a value or a range of values, rather than an individual or a class.
    pub fn is_data(&self, graph: &Graph, node: &Node) -> bool {
        match node {
            Node::Literal(_) => true,
            Node::Named(iri) => {
                iri.starts_with(XSD)
                    || self.is(Sort::Datatype, iri)
                    || matches!(
                        word(iri),
                        Some(
                            "Literal"
                                | "PlainLiteral"
                                | "XMLLiteral"
                                | "langString"
                                | "real"
                                | "rational"
                        )
                    )
            }
            Node::Blank(_) => {
                graph.types(node).any(|word| matches!(word, "Datatype" | "DataRange"))
            }
        }
    }
}
