//! OWL in RDF/XML and Turtle. Each triple is either part of an item or counted in a warning.
//!
//! horned-owl's own mapping is not used: it has no `AllDisjointClasses`, gives up on a restriction
//! with one triple too many or an undeclared property, and loses the order of the file.

mod axioms;
mod expressions;
mod graph;
mod sorts;

use std::collections::{BTreeMap, BTreeSet};

use horned_owl::model::{Import, OntologyAnnotation, OntologyID};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Annotation, Build, Component, Iri, Item, MAX_NESTING, Prefixes, made_up_base};
use crate::{Error, Syntax};
use expressions::Parts;
use graph::{Graph, Node, Triple, word};
use sorts::Sorts;

/// How many predicates or properties a warning names.
const NAMED: usize = 5;

pub fn read(
    text: &str,
    syntax: Syntax,
    build: &Build,
    imported: &[&Item],
    warnings: &mut Vec<String>,
) -> Result<(Vec<Item>, Prefixes), Error> {
    let graph = Graph::parse(text, syntax, build)?;
    let reader = Reader::new(Parts::new(&graph, Sorts::new(&graph, imported), build));
    let items = reader.items();
    if reader.parts.room.get().is_none() {
        return Err(Error::unreadable(format_args!(
            "an expression of blank nodes contains itself, is nested more than {MAX_NESTING} deep, or is too large when written out"
        )));
    }
    warnings.extend(graph.has_made_up_base.then(made_up_base));
    warnings.extend(graph.is_ill_formed.then(|| "some IRIs or language tags are not well formed; they are taken as they are, and IRIs are escaped when written".into()));
    let guessed = reader.parts.guessed.take();
    if !guessed.is_empty() {
        let names =
            Vec::from_iter(guessed.iter().take(NAMED).map(|iri| format!("<{iri}>"))).join(", ");
        warnings.push(format!(
            "{} undeclared properties are read as object properties, among them {names}",
            guessed.len()
        ));
    }
    warnings.extend(unread(&graph));
    Ok((items, graph.prefixes.clone()))
}

fn unread(graph: &Graph) -> Option<String> {
    let mut counts: BTreeMap<&Iri, usize> = BTreeMap::new();
    graph
        .triples
        .iter()
        .filter(|triple| !triple.is_read.get())
        .for_each(|triple| *counts.entry(&triple.predicate).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let total: usize = counts.iter().map(|(_, count)| count).sum();
    let most = Vec::from_iter(
        counts.iter().take(NAMED).map(|(predicate, count)| format!("{count} of <{predicate}>")),
    );
    (total > 0).then(|| {
        format!("{total} triples are part of no OWL 2 axiom, and are left out: {}", most.join(", "))
    })
}

struct Reader<'a> {
    parts: Parts<'a>,
    /// For an annotation's triple, the node that has the annotations on it.
    remarks: FxHashMap<(&'a Node, &'a Iri, &'a Node), &'a Node>,
}

impl<'a> Reader<'a> {
    fn new(parts: Parts<'a>) -> Self {
        let graph = parts.graph;
        let nodes = graph
            .triples
            .iter()
            .filter(|triple| is_typed(triple, "Annotation"))
            .map(|triple| &triple.subject);
        let remarks = nodes.filter_map(|node| {
            let part = |key| graph.peek(node, key);
            Some((
                (
                    part("annotatedSource")?,
                    part("annotatedProperty")?.iri()?,
                    part("annotatedTarget")?,
                ),
                node,
            ))
        });
        Self { parts, remarks: remarks.collect() }
    }

    /// The annotations that the unread triples about `node` are.
    fn annotations(&self, node: &Node) -> Vec<Annotation> {
        let graph = self.parts.graph;
        let read = |triple: &Triple| {
            let mut annotation = self.parts.annotation(&triple.predicate, &triple.object)?;
            triple.is_read.set(true);
            if let Some(&remark) = self.remarks.get(&(node, &triple.predicate, &triple.object)) {
                ["annotatedSource", "annotatedProperty", "annotatedTarget"]
                    .iter()
                    .for_each(|key| _ = graph.take(remark, key));
                graph.take_types(remark);
                annotation.ann =
                    self.parts.nested(|| Some(BTreeSet::from_iter(self.annotations(remark))))?;
            }
            Some(annotation)
        };
        graph.about(node).filter(|triple| !triple.is_read.get()).filter_map(read).collect()
    }

    fn header(&self) -> Vec<Item> {
        let graph = self.parts.graph;
        let imports = Vec::from_iter(
            graph.triples.iter().filter(|triple| word(&triple.predicate) == Some("imports")),
        );
        let is_own = |triple: &&Triple| {
            is_typed(triple, "Ontology")
                && imports.iter().all(|import| import.object != triple.subject)
        };
        let own = graph.triples.iter().find(is_own).map(|triple| &triple.subject);
        let mut items = Vec::new();
        // An imported ontology is often typed as one too.
        graph
            .triples
            .iter()
            .filter(|triple| is_typed(triple, "Ontology"))
            .for_each(|triple| triple.is_read.set(true));
        if let Some(node) = own {
            let viri = graph.take(node, "versionIRI").and_then(Node::iri).cloned();
            items.push(OntologyID { iri: node.iri().cloned(), viri }.into());
        }
        for import in imports {
            items.extend(
                import
                    .object
                    .iri()
                    .inspect(|_| import.is_read.set(true))
                    .map(|iri| Import(iri.clone()).into()),
            );
        }
        items.extend(
            own.into_iter()
                .flat_map(|node| self.annotations(node))
                .map(|it| OntologyAnnotation(it).into()),
        );
        items
    }

    fn items(&self) -> Vec<Item> {
        let graph = self.parts.graph;
        let mut items = self.header();
        // The nodes that are axioms come first, as their other triples are annotations.
        let mut of_nodes = FxHashMap::default();
        for (index, triple) in graph.triples.iter().enumerate() {
            let Some(kind) = triple.built_in_type() else { continue };
            if let Some(component) = self.parts.axiom_of_node(&triple.subject, kind) {
                triple.is_read.set(true);
                of_nodes.insert(
                    index,
                    Item::new(component, self.annotations(&triple.subject).into_iter().collect()),
                );
            }
            triple.is_read.set(triple.is_read.get() || kind == "Variable");
        }
        let mut said =
            FxHashSet::from_iter(of_nodes.values().map(|item| unordered(&item.component)));
        for (index, triple) in graph.triples.iter().enumerate() {
            if let Some(item) = of_nodes.remove(&index) {
                items.push(item);
            } else if let Some(component) = self
                .parts
                .axiom(&triple.subject, &triple.predicate, &triple.object)
                .filter(|_| !triple.is_read.get())
            {
                triple.is_read.set(true);
                items.extend(said.insert(unordered(&component)).then(|| component.into()));
            }
        }
        items
    }
}

fn is_typed(triple: &Triple, kind: &str) -> bool {
    triple.built_in_type() == Some(kind)
}

/// The same for each order of an axiom's members. Many files state a symmetric one both ways.
fn unordered(component: &Component) -> Component {
    let mut component = component.clone();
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
