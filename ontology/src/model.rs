//! horned-owl's model with one type of string, and the few things that it lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model as owl;
use horned_owl::model::Kinded;
use horned_owl::visitor::immutable::{Visit, Walk};
use rustc_hash::FxHashSet;

pub type Text = Arc<str>;
pub type Iri = owl::IRI<Text>;
pub type Build = owl::Build<Text>;
/// An axiom, a declaration or a part of the header, with its annotations.
pub type Item = owl::AnnotatedComponent<Text>;
pub type Component = owl::Component<Text>;
pub type Expression = owl::ClassExpression<Text>;
pub type Role = owl::ObjectPropertyExpression<Text>;
pub type Annotation = owl::Annotation<Text>;
pub type Prefixes = Vec<(String, String)>;

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub const LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub const STANDARD_PREFIXES: [(&str, &str); 4] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// What a relative IRI is resolved against, in a file that states no base.
pub const BASE: &str = "http://unknown.invalid/";

pub fn made_up_base() -> String {
    format!("it has relative IRIs and no base, so they are read against <{BASE}>")
}

/// How deep an expression may be nested, in a file that is read or written.
pub const MAX_NESTING: usize = 2000;

/// Runs `work` on a stack that has room for recursions to that depth.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    // WebAssembly keeps little of a frame here, and its memory is never given back.
    let bytes = if cfg!(target_family = "wasm") { 16 << 20 } else { 256 << 20 };
    stacker::maybe_grow(bytes / 2, bytes, work)
}

/// Whether it is a class or object property with a fixed meaning.
pub fn is_constant(iri: &str) -> bool {
    matches!(
        iri.strip_prefix(OWL),
        Some("Thing" | "Nothing" | "topObjectProperty" | "bottomObjectProperty")
    )
}

pub fn is_built_in(iri: &str) -> bool {
    STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    Datatype,
}

impl Sort {
    pub fn is_removable(self) -> bool {
        self <= Sort::ObjectProperty
    }

    pub fn declaration(self, iri: Iri) -> Component {
        match self {
            Sort::Class => owl::DeclareClass(iri.into()).into(),
            Sort::ObjectProperty => owl::DeclareObjectProperty(iri.into()).into(),
            Sort::DataProperty => owl::DeclareDataProperty(iri.into()).into(),
            Sort::AnnotationProperty => owl::DeclareAnnotationProperty(iri.into()).into(),
            Sort::Individual => owl::DeclareNamedIndividual(iri.into()).into(),
            Sort::Datatype => owl::DeclareDatatype(iri.into()).into(),
        }
    }
}

pub fn declared(component: &Component) -> Option<(Sort, &Iri)> {
    Some(match component {
        Component::DeclareClass(it) => (Sort::Class, &it.0.0),
        Component::DeclareObjectProperty(it) => (Sort::ObjectProperty, &it.0.0),
        Component::DeclareDataProperty(it) => (Sort::DataProperty, &it.0.0),
        Component::DeclareAnnotationProperty(it) => (Sort::AnnotationProperty, &it.0.0),
        Component::DeclareNamedIndividual(it) => (Sort::Individual, &it.0.0),
        Component::DeclareDatatype(it) => (Sort::Datatype, &it.0.0),
        _ => return None,
    })
}

/// Whether it says anything about models.
pub fn is_logical(component: &Component) -> bool {
    use owl::Component::*;
    declared(component).is_none()
        && !matches!(
            component,
            OntologyID(_)
                | DocIRI(_)
                | Import(_)
                | OntologyAnnotation(_)
                | AnnotationAssertion(_)
                | SubAnnotationPropertyOf(_)
                | AnnotationPropertyDomain(_)
                | AnnotationPropertyRange(_)
        )
}

/// Its name in the functional syntax.
pub fn kind(component: &Component) -> String {
    match component {
        Component::SubObjectPropertyOf(owl::SubObjectPropertyOf {
            sub: owl::SubObjectPropertyExpression::ObjectPropertyChain(_),
            ..
        }) => "ObjectPropertyChain".into(),
        Component::Rule(_) => "DLSafeRule".into(),
        _ => format!("{:?}", component.kind()).replace("ComponentKind::", ""),
    }
}

#[derive(Default)]
struct Entities(Vec<(Sort, Iri)>);

macro_rules! note {
    ($($method:ident $type:ident $sort:ident;)*) => {$(
        fn $method(&mut self, entity: &owl::$type<Text>) {
            self.0.push((Sort::$sort, entity.0.clone()));
        }
    )*};
}

impl Visit<Text> for Entities {
    note! {
        visit_class Class Class;
        visit_object_property ObjectProperty ObjectProperty;
        visit_data_property DataProperty DataProperty;
        visit_annotation_property AnnotationProperty AnnotationProperty;
        visit_named_individual NamedIndividual Individual;
        visit_datatype Datatype Datatype;
    }
}

/// What `component` mentions, with repeats.
pub fn entities(component: &Component) -> Vec<(Sort, Iri)> {
    let mut walk = Walk::new(Entities::default());
    walk.component(component);
    walk.into_visit().0
}

pub fn entities_of_expression(expression: &Expression) -> Vec<(Sort, Iri)> {
    let mut walk = Walk::new(Entities::default());
    walk.class_expression(expression);
    walk.into_visit().0
}

/// Whether a class or object property among the `entities` has one of these `iris`.
pub fn has_any(entities: &[(Sort, Iri)], iris: &FxHashSet<&Iri>) -> bool {
    entities.iter().any(|(sort, iri)| sort.is_removable() && iris.contains(iri))
}

/// A declaration for each entity of the `components` that is not built in.
pub fn declarations<'a>(components: impl IntoIterator<Item = &'a Component>) -> Vec<Item> {
    let used = components.into_iter().flat_map(entities).filter(|(_, iri)| !is_built_in(iri));
    BTreeSet::from_iter(used).into_iter().map(|(sort, iri)| sort.declaration(iri).into()).collect()
}
