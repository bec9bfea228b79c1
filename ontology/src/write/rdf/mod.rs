//! OWL as an RDF graph, in Turtle, N-Triples or RDF/XML.

mod markup;
mod n_triples;
mod terms;
mod triples;
mod turtle;
mod xml;

use horned_owl::model::{self as owl, AnnotationSubject};
use horned_owl::visitor::immutable::Visit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::output::{Abbreviations, Output, Written};
use super::subjects::by_subject;
use crate::limits::{Meter, weight};
use crate::model::{
    Annotation, Component, Iri, Item, SWRL, Signature, Sort, Text, always_annotates, declared,
    id_of, is_built_in, is_built_in_datatype, is_constant, missing_declarations,
};
use crate::{Error, Syntax};
use terms::Term;
use triples::{Mapping, Statement};

/// An item's triples take about this many times the memory of the item itself.
const TRIPLES_PER_ITEM: usize = 2;

pub fn write(
    items: &[Item],
    syntax: Syntax,
    abbreviations: &Abbreviations,
    meter: &Meter,
    out: &mut Output,
) -> Written {
    let write = match syntax {
        Syntax::Turtle => turtle::write,
        Syntax::NTriples => n_triples::write,
        _ => xml::write,
    };
    let (missing, mut mapping) = (needed_declarations(items), Mapping::default());
    // Only one subject's triples are held at a time.
    let groups = by_subject(missing.iter().chain(items)).into_iter();
    let mut triples = groups.flat_map(|group| match statements(&group, &mut mapping, meter) {
        Ok(statements) => statements.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    });
    write(&mut triples, abbreviations, out)
}

/// The declarations that the `items` lack, and that RDF cannot be read without.
fn needed_declarations(items: &[Item]) -> Vec<Item> {
    let mut missing = missing_declarations(items);
    let stated = FxHashSet::from_iter(items.iter().filter_map(|item| declared(&item.component)));
    // A class that serves as a datatype too, or a property that annotates too, is read so by its use.
    // A second declaration would change how the ranges with it are read.
    let is_needed = |(sort, iri): (Sort, &Iri)| match sort {
        Sort::Individual => false,
        Sort::Datatype => !stated.contains(&(Sort::Class, iri)),
        Sort::AnnotationProperty => {
            !stated.contains(&(Sort::ObjectProperty, iri))
                && !stated.contains(&(Sort::DataProperty, iri))
        }
        _ => true,
    };
    missing.retain(|item| declared(&item.component).is_some_and(is_needed));
    missing
}

/// The triples of the `items`. The first that the `mapping` gives have a header, even if the items have none.
fn statements(
    items: &[&Item],
    mapping: &mut Mapping,
    meter: &Meter,
) -> Result<Vec<Statement>, Error> {
    let anonymous = Item::from(owl::OntologyID::default());
    meter.release();
    for item in items.iter().copied().chain([&anonymous]) {
        // An equivalence becomes pairs, and each pair has all its annotations.
        let pairs = match &item.component {
            _ if item.ann.is_empty() => 0,
            Component::EquivalentClasses(it) => it.0.len(),
            Component::EquivalentObjectProperties(it) => it.0.len(),
            Component::EquivalentDataProperties(it) => it.0.len(),
            Component::SameIndividual(it) => it.0.len(),
            _ => 0,
        };
        let notes = if pairs > 2 {
            weight(&Item::new(anonymous.component.clone(), item.ann.clone()))
        } else {
            0
        };
        meter
            .borrow(pairs.saturating_mul(notes).saturating_add(TRIPLES_PER_ITEM * weight(item)))?;
        mapping.add(item);
    }
    Ok(grouped(std::mem::take(&mut mapping.statements)))
}

/// The `statements` with all that is said of one subject together.
fn grouped(statements: Vec<Statement>) -> Vec<Statement> {
    let (mut groups, mut places) = (Vec::<Statement>::new(), FxHashMap::default());
    for Statement { subject, pairs } in statements {
        if let Term::Nested(mut own) = subject {
            own.extend(pairs);
            groups.push(Statement { subject: Term::Nested(Vec::new()), pairs: own });
            continue;
        }
        let place = *places.entry(subject.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Statement { subject, pairs: Vec::new() });
        }
        groups[place].pairs.extend(pairs);
    }
    groups
}

/// Whether the `items` do something that OWL 2 DL forbids, or that a graph may not tell from something
/// else. If they do not, their graph is read back as they are.
pub fn may_be_misread(items: &[Item]) -> bool {
    let (used, own) = (Signature::of(items), id_of(items).and_then(|id| id.iri.as_ref()));
    let Rarities { variables, has_twin_annotations } =
        items.iter().fold(Rarities::default(), |rarities, item| item.visited_by(rarities));
    let is_about_ontology = |item: &Item| match &item.component {
        Component::AnnotationAssertion(it) => {
            matches!(&it.subject, AnnotationSubject::IRI(iri) if Some(iri) == own)
        }
        _ => false,
    };
    let is_doubtful = |(sort, iri): (Sort, &Iri)| {
        let rivals: &[Sort] = match sort {
            Sort::Class => &[Sort::Datatype],
            Sort::ObjectProperty => &[Sort::DataProperty, Sort::AnnotationProperty],
            Sort::DataProperty => &[Sort::AnnotationProperty],
            _ => &[],
        };
        let is_usual = match sort {
            Sort::Class | Sort::ObjectProperty => is_constant(iri),
            Sort::AnnotationProperty => always_annotates(iri),
            Sort::Datatype => is_built_in_datatype(iri),
            _ => false,
        };
        (is_built_in(iri) || iri.starts_with(SWRL)) && !is_usual
            || Some(iri) == own
            || variables.contains(iri)
            || rivals.iter().any(|&rival| used.has(rival, iri))
    };
    let of_ontology = items.iter().filter_map(|item| match &item.component {
        Component::OntologyAnnotation(it) => Some(&it.0),
        _ => None,
    });
    has_twin_annotations
        || items.iter().any(|item| item.ann.len() > 1 && have_twins(&item.ann))
        || have_twins(of_ontology)
        || items.iter().any(is_about_ontology)
        || used.iter().any(is_doubtful)
}

/// Whether two of the `annotations` differ only in the annotations on them.
fn have_twins<'a>(annotations: impl IntoIterator<Item = &'a Annotation>) -> bool {
    let mut seen = FxHashSet::default();
    !annotations.into_iter().all(|it| seen.insert((&it.ap, &it.av)))
}

#[derive(Default)]
struct Rarities {
    variables: FxHashSet<Iri>,
    has_twin_annotations: bool,
}

impl Visit<Text> for Rarities {
    fn visit_variable(&mut self, variable: &owl::Variable<Text>) {
        self.variables.insert(variable.0.clone());
    }

    fn visit_annotation(&mut self, annotation: &Annotation) {
        self.has_twin_annotations |= annotation.ann.len() > 1 && have_twins(&annotation.ann);
    }
}
