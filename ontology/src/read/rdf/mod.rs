//! OWL in RDF/XML and Turtle. Each triple is either part of an item or counted in a warning.
//!
//! horned-owl's own mapping is not used: it has no `AllDisjointClasses`, gives up on a restriction
//! with one triple too many or an undeclared property, and loses the order of the file.

mod axioms;
mod expressions;
mod graph;
mod parse;
mod sorts;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use horned_owl::model::{Import, OntologyAnnotation, OntologyID};
use rustc_hash::{FxHashMap, FxHashSet};

use super::intake::Intake;
use crate::canonical::unordered;
use crate::error::quoted;
use crate::limits::weight;
use crate::model::{Annotation, Component, Iri, Item, Prefixes};
use crate::{Error, Syntax};
use expressions::Parts;
use graph::{Graph, Node, Triple};
use sorts::Sorts;
use words::{is_misplaced, word};

/// How many predicates or properties a warning names.
const NAMED: usize = 5;
/// The predicates by which a node stands for a triple.
const REIFICATION: [&str; 3] = ["annotatedSource", "annotatedProperty", "annotatedTarget"];

/// Reads a document, and gives its prefixes. The `imported` items may declare its properties.
pub fn read(
    text: &str,
    syntax: Syntax,
    imported: &[&Item],
    intake: &Intake,
) -> Result<Prefixes, Error> {
    let graph = Graph::parse(text, syntax, intake)?;
    let reader =
        Reader::new(Parts::new(&graph, Sorts::new(&graph, imported, intake.meter)?, intake))?;
    reader.items()?;
    let sorts = &reader.parts.sorts;
    let warn_of = |iris: BTreeSet<&Iri>, what: &str| {
        let named =
            Vec::from_iter(iris.iter().take(NAMED).map(|iri| format!("<{}>", quoted(iri, 200))));
        if !named.is_empty() {
            let more = (iris.len() > NAMED).then(|| format!(" and {} more", iris.len() - NAMED));
            intake.warn(format!(
                "{what}, among them {}{}",
                named.join(", "),
                more.unwrap_or_default()
            ));
        }
    };
    warn_of(sorts.guessed.iter().collect(), "undeclared properties are read as object properties");
    warn_of(
        sorts.punned(),
        "some properties are declared to be of several sorts, which OWL 2 DL forbids, so each use is read by what it relates",
    );
    warn_of(
        sorts.ranging_over_classes(&graph),
        "some data properties have a class as their range, which is read as a datatype",
    );
    let named =
        graph.triples.iter().flat_map(|triple| [Some(&triple.predicate), triple.object.iri()]);
    let named = FxHashSet::from_iter(named.flatten());
    warn_of(
        named.into_iter().filter(|iri| is_misplaced(iri)).collect(),
        "some words of OWL are in the wrong namespace, and are read as ordinary names",
    );
    if let Some((count, most)) = unread(&graph, |_| true) {
        let (triples, are) = if count == 1 { ("triple", "is") } else { ("triples", "are") };
        intake.warn(format!(
            "{count} {triples} {are} part of no OWL 2 axiom, and {are} left out: {most}"
        ));
        reader.pass_over_idle_expressions()?;
        if let Some((_, most)) = unread(&graph, may_be_logical) {
            intake.miss(format!("triples that are part of no OWL 2 axiom: {most}"));
        }
    }
    Ok(graph.prefixes.clone())
}

/// Whether an unread `triple` was meant as a logical axiom, rather than as a part or an annotation of one.
fn may_be_logical(triple: &Triple) -> bool {
    match (word(&triple.predicate), triple.object.word()) {
        (Some("type"), Some(kind)) => {
            kind.starts_with("All") || kind.contains("Property") || kind == "Imp"
        }
        (Some(predicate), _) => {
            !REIFICATION.contains(&predicate) && !matches!(predicate, "first" | "rest")
        }
        (None, _) => false,
    }
}

/// How many of the unread triples `is_wanted` accepts, if any, and their commonest predicates.
fn unread(graph: &Graph, is_wanted: impl Fn(&Triple) -> bool) -> Option<(usize, String)> {
    let mut counts: BTreeMap<&Iri, usize> = BTreeMap::new();
    let triples = graph.triples.iter().filter(|triple| !triple.is_read.get() && is_wanted(triple));
    triples.for_each(|triple| *counts.entry(&triple.predicate).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let total: usize = counts.iter().map(|(_, count)| count).sum();
    let most = counts
        .iter()
        .take(NAMED)
        .map(|(predicate, count)| format!("{count} of <{}>", quoted(predicate, 200)));
    (total > 0).then(|| (total, Vec::from_iter(most).join(", ")))
}

struct Reader<'a> {
    parts: Parts<'a>,
    /// For an annotation's triple, the node that has the annotations on it.
    remarks: FxHashMap<(&'a Node, &'a Iri, &'a Node), &'a Node>,
}

impl<'a> Reader<'a> {
    fn new(parts: Parts<'a>) -> Result<Self, Error> {
        let (graph, mut remarks) = (parts.graph, FxHashMap::default());
        for triple in graph.triples.iter().filter(|triple| is_typed(triple, "Annotation")) {
            parts.require_unfailed()?;
            let [source, property, target] =
                REIFICATION.map(|key| graph.peek(&triple.subject, key));
            if let (Some(source), Some(Node::Named(property)), Some(target)) =
                (source, property, target)
            {
                remarks.insert((source, property, target), &triple.subject);
            }
        }
        Ok(Self { parts, remarks })
    }

    /// The annotations that the unread triples about `node` are.
    fn annotations(&self, node: &Node) -> Vec<Annotation> {
        let graph = self.parts.graph;
        let read = |triple: &Triple| {
            let mut annotation = self.parts.annotation(&triple.predicate, &triple.object)?;
            triple.is_read.set(true);
            if let Some(&remark) = self.remarks.get(&(node, &triple.predicate, &triple.object)) {
                REIFICATION.iter().for_each(|key| _ = graph.take(remark, key));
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
        let others = imports.iter().filter(|import| import.object != import.subject);
        let imported = FxHashSet::from_iter(others.map(|import| &import.object));
        let is_own =
            |triple: &&Triple| is_typed(triple, "Ontology") && !imported.contains(&triple.subject);
        let own = graph.triples.iter().find(is_own).map(|triple| &triple.subject);
        let mut items = Vec::new();
        // An imported ontology is often typed as one too.
        graph
            .triples
            .iter()
            .filter(|triple| is_typed(triple, "Ontology"))
            .for_each(|triple| triple.is_read.set(true));
        if let Some(node @ Node::Named(iri)) = own {
            let viri = graph.take(node, "versionIRI").and_then(Node::iri).cloned();
            items.push(OntologyID { iri: Some(iri.clone()), viri }.into());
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

    fn items(&self) -> Result<(), Error> {
        let Parts { graph, intake, .. } = self.parts;
        self.header().into_iter().try_for_each(|item| intake.add(item))?;
        // The nodes that are axioms come first, as their other triples are annotations.
        let mut of_nodes = FxHashMap::default();
        for (index, triple) in graph.triples.iter().enumerate() {
            let Some(kind) = triple.built_in_type() else { continue };
            if let Some(component) = self.parts.axiom_of_node(&triple.subject, kind) {
                triple.is_read.set(true);
                let item = Item::new(component, self.annotations(&triple.subject));
                intake.meter.release();
                intake.meter.keep(weight(&Item::from(item.component.clone())))?;
                of_nodes.insert(index, item);
            }
            self.parts.require_unfailed()?;
            triple.is_read.set(triple.is_read.get() || matches!(kind, "Variable" | "Builtin"));
        }
        let mut said =
            FxHashSet::from_iter(of_nodes.values().map(|item| unordered(item.component.clone())));
        for (index, triple) in graph.triples.iter().enumerate() {
            intake.meter.reach(80..100, index, graph.triples.len());
            if let Some(item) = of_nodes.remove(&index) {
                intake.add(item)?;
            } else if !triple.is_read.get()
                && let Some(component) =
                    self.parts.axiom(&triple.subject, &triple.predicate, &triple.object)
            {
                triple.is_read.set(true);
                let key = unordered(component.clone());
                let is_new =
                    if is_symmetric(&key) { said.insert(key) } else { !said.contains(&key) };
                if is_new {
                    intake.add(component)?;
                }
            }
            self.parts.require_unfailed()?;
        }
        Ok(())
    }

    /// Counts as read each well-formed class expression that no axiom uses, as it says nothing.
    fn pass_over_idle_expressions(&self) -> Result<(), Error> {
        let triples = &self.parts.graph.triples;
        let mut passed = FxHashSet::from_iter(triples.iter().map(|triple| &triple.object));
        for triple in triples.iter().filter(|triple| !triple.is_read.get()) {
            if triple.subject.iri().is_none() && passed.insert(&triple.subject) {
                self.parts.class(&triple.subject);
            }
            self.parts.intake.meter.release();
            self.parts.intake.meter.step()?;
        }
        Ok(())
    }
}

fn is_typed(triple: &Triple, kind: &str) -> bool {
    triple.built_in_type() == Some(kind)
}

/// Whether `component` says the same with its two members swapped. Many files state such an axiom
/// both ways.
fn is_symmetric(component: &Component) -> bool {
    use horned_owl::model::Component::*;
    matches!(
        component,
        DisjointClasses(_)
            | EquivalentClasses(_)
            | EquivalentObjectProperties(_)
            | DifferentIndividuals(_)
            | SameIndividual(_)
            | InverseObjectProperties(_)
    )
}
