//! What may be left of a removed name outside the logical axioms: its IRI or id as an annotation's
//! value, and words in free text.

use horned_owl::model::{AnnotationSubject, AnnotationValue};
use horned_owl::visitor::immutable::Visit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    Annotation, Component, Iri, Item, LABEL, Literal, RDFS, STANDARD_PREFIXES, Text, declared,
    first_iri, is_logical, text_about,
};
use crate::names::Names;
use crate::obo::ids::{OBO_IN_OWL, is_id};
use crate::phrases::Phrases;

/// The removed names, with the ways in which a file can refer to them.
pub struct Removed<'a> {
    pub iris: FxHashSet<&'a Iri>,
    names: &'a Names,
    /// The removed names whose OBO id has no prefix, by that id.
    bare_ids: FxHashMap<&'a str, &'a Iri>,
    phrases: Phrases,
    /// Whether a term that stays keeps its `alt_id`s, though OBO makes each a class that may go.
    spares_alt_ids: bool,
}

impl<'a> Removed<'a> {
    /// The `iris` that are removed from the ontology with these `items` and `names`.
    pub fn new(
        iris: FxHashSet<&'a Iri>,
        items: &'a [Item],
        names: &'a Names,
        spares_alt_ids: bool,
    ) -> Self {
        let texts = items.iter().take_while(|_| !iris.is_empty()).filter_map(text_about);
        let ids = texts.filter(|(subject, property, _)| is_id(property) && iris.contains(subject));
        let bare_ids = ids.map(|(subject, _, id)| (id.literal().as_str(), subject)).collect();
        let phrases = Phrases::of(&iris, items);
        Self { iris, names, bare_ids, phrases, spares_alt_ids }
    }

    fn is_spared(&self, annotation: &Annotation) -> bool {
        self.spares_alt_ids && annotation.ap.0.strip_prefix(OBO_IN_OWL) == Some("hasAlternativeId")
    }

    /// The removed name whose id or IRI is the literal value of `annotation`, if there is one.
    fn spelt_by(&self, annotation: &Annotation) -> Option<&'a Iri> {
        let AnnotationValue::Literal(literal) = &annotation.av else { return None };
        let (text, property) = (literal.literal().trim(), &annotation.ap.0);
        if text.contains(char::is_whitespace) || self.is_spared(annotation) {
            return None;
        }
        let is_prose =
            **property == *LABEL || property.starts_with(RDFS) || property.ends_with("Synonym");
        let by_id = self.bare_ids.get(text).filter(|_| !is_prose || text.contains(':')).copied();
        let by_iri = || {
            self.names
                .expansions(text)
                .find_map(|iri| self.iris.get(&crate::model::iri(&iri)).copied())
        };
        by_id.or_else(|| text.contains(':').then(by_iri).flatten())
    }

    fn is_about(&self, annotation: &Annotation) -> bool {
        self.iris.contains(&annotation.ap.0)
            || self.spelt_by(annotation).is_some()
            || match &annotation.av {
                AnnotationValue::IRI(iri)
                | AnnotationValue::Literal(Literal::Datatype { datatype_iri: iri, .. }) => {
                    self.iris.contains(iri)
                }
                _ => false,
            }
    }

    /// The `annotations` without those that refer to a removed name, at any depth. `lost` counts
    /// the ones that go.
    pub fn cleared<'n, Set: FromIterator<Annotation>>(
        &self,
        annotations: impl IntoIterator<Item = &'n Annotation>,
        lost: &mut usize,
    ) -> Set {
        annotations
            .into_iter()
            .filter_map(|annotation| self.cleared_one(annotation, lost))
            .collect()
    }

    fn cleared_one(&self, annotation: &Annotation, lost: &mut usize) -> Option<Annotation> {
        if self.is_about(annotation) {
            *lost += 1;
            return None;
        }
        Some(Annotation {
            ap: annotation.ap.clone(),
            av: annotation.av.clone(),
            ann: self.cleared(&annotation.ann, lost),
        })
    }

    /// What stays of a `component` without logical meaning. `lost` counts it if it goes though it is
    /// about something that stays.
    pub fn what_stays(&self, component: &Component, lost: &mut usize) -> Option<Component> {
        debug_assert!(!is_logical(component));
        let mut component = component.clone();
        match &mut component {
            Component::AnnotationAssertion(it) => match &it.subject {
                AnnotationSubject::IRI(subject) if self.iris.contains(subject) => return None,
                _ => it.ann = self.cleared_one(&it.ann, lost)?,
            },
            Component::OntologyAnnotation(it) => it.0 = self.cleared_one(&it.0, lost)?,
            other if first_iri(other, &self.iris).is_some() => {
                *lost += usize::from(declared(other).is_none());
                return None;
            }
            _ => {}
        }
        Some(component)
    }

    /// The removed name whose IRI is `namespace`, perhaps but for a separator after it.
    pub fn is_in_namespace(&self, namespace: &str) -> Option<&'a Iri> {
        // Each file has the standard prefixes.
        if STANDARD_PREFIXES.iter().any(|(_, standard)| *standard == namespace) {
            return None;
        }
        let stems = [namespace, namespace.trim_end_matches(['#', '/'])];
        stems.into_iter().find_map(|stem| self.iris.get(&crate::model::iri(stem)).copied())
    }

    /// A removed name that `item` has anywhere as an IRI or an id.
    pub fn found_in(&self, item: &Item) -> Option<&'a Iri> {
        item.visited_by(RemovedIriFinder { removed: self, found: None }).found
    }

    /// The texts in `item` that have a removed name's label, id or last part among their words.
    pub fn texts_naming(&self, item: &Item) -> Vec<String> {
        let is_alt_id = matches!(&item.component, Component::AnnotationAssertion(it) if self.is_spared(&it.ann));
        if is_alt_id || self.iris.is_empty() {
            return Vec::new();
        }
        item.visited_by(Texts { phrases: &self.phrases, found: Vec::new() }).found
    }
}

struct RemovedIriFinder<'r, 'a> {
    removed: &'r Removed<'a>,
    found: Option<&'a Iri>,
}

impl Visit<Text> for RemovedIriFinder<'_, '_> {
    fn visit_iri(&mut self, iri: &Iri) {
        self.found = self.found.or(self.removed.iris.get(iri).copied());
    }

    fn visit_variable(&mut self, variable: &horned_owl::model::Variable<Text>) {
        self.visit_iri(&variable.0);
    }

    fn visit_annotation(&mut self, annotation: &Annotation) {
        self.found = self.found.or_else(|| self.removed.spelt_by(annotation));
    }
}

struct Texts<'a> {
    phrases: &'a Phrases,
    found: Vec<String>,
}

impl Visit<Text> for Texts<'_> {
    fn visit_literal(&mut self, literal: &Literal) {
        self.found
            .extend(self.phrases.occur_in(literal.literal()).then(|| literal.literal().clone()));
    }
}
