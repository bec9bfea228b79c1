//! horned-owl's model with one type of string, and the few things that it lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model as owl;
use horned_owl::model::Kinded;
use horned_owl::visitor::immutable::{Visit, Walk};
use rustc_hash::FxHashSet;

pub use crate::item::Item;

pub type Text = Arc<str>;
pub type Iri = owl::IRI<Text>;
pub type Component = owl::Component<Text>;
pub type Expression = owl::ClassExpression<Text>;
pub type Role = owl::ObjectPropertyExpression<Text>;
pub type Annotation = owl::Annotation<Text>;
pub type Literal = owl::Literal<Text>;
pub type Individual = owl::Individual<Text>;
pub type Anonymous = owl::AnonymousIndividual<Text>;
pub type Range = owl::DataRange<Text>;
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

/// The longest file that is read, whatever the memory limit.
pub const MAX_FILE_BYTES: u64 = 4 << 30;

/// How deep an expression may be nested, in a file that is read or written.
pub const MAX_NESTING: usize = 2000;

/// Runs `work` on a stack that has room for recursions to the depth [`MAX_NESTING`].
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    // WebAssembly keeps little of a frame here, and its memory is never given back.
    let bytes = if cfg!(target_family = "wasm") { 16 << 20 } else { 256 << 20 };
    stacker::maybe_grow(bytes / 2, bytes, work)
}

/// The IRI with this `text`, which must be absolute and well formed.
pub fn iri(text: &str) -> Iri {
    owl::Build::new().iri(text)
}

/// `owl:Thing` if `value` is true, and otherwise `owl:Nothing`.
pub fn constant(value: bool) -> Expression {
    owl::Class(iri(if value { THING } else { NOTHING })).into()
}

/// The data range of all values.
pub fn any_value() -> Range {
    owl::Datatype(iri(LITERAL)).into()
}

pub fn named_class(class: &Expression) -> Option<&Iri> {
    if let Expression::Class(named) = class { Some(&named.0) } else { None }
}

pub fn named_role(role: &Role) -> Option<&Iri> {
    role.as_property().map(|named| &named.0)
}

pub fn named_individual(individual: &Individual) -> Option<&Iri> {
    if let Individual::Named(named) = individual { Some(&named.0) } else { None }
}

/// The property that `role` is, or is the inverse of.
pub fn property_of(role: &Role) -> &Iri {
    let (Role::ObjectProperty(named) | Role::InverseObjectProperty(named)) = role;
    &named.0
}

/// The axiom that two roles are inverses. horned-owl's own such axiom has room for named properties
/// only.
pub fn inverses(first: Role, second: Role) -> Component {
    let [a, b] = [&first, &second].map(|role| owl::ObjectProperty(property_of(role).clone()));
    if first.as_property().is_some() == second.as_property().is_some() {
        owl::InverseObjectProperties(a, b).into()
    } else {
        owl::EquivalentObjectProperties(vec![a.into(), b.into()]).into()
    }
}

/// The first argument of a rule's atom about a data property. horned-owl has room there for a variable
/// or a literal, where OWL has a variable or an individual. So a literal stands for a named individual,
/// with that as its datatype.
pub fn as_subject(subject: owl::IArgument<Text>) -> Option<owl::DArgument<Text>> {
    match subject {
        owl::IArgument::Variable(variable) => Some(owl::DArgument::Variable(variable)),
        owl::IArgument::Individual(Individual::Anonymous(_)) => None,
        owl::IArgument::Individual(Individual::Named(named)) => {
            Some(owl::DArgument::Literal(Literal::Datatype {
                literal: String::new(),
                datatype_iri: named.0,
            }))
        }
    }
}

/// The converse of [`as_subject`].
pub fn subject_of(argument: &owl::DArgument<Text>) -> owl::IArgument<Text> {
    match argument {
        owl::DArgument::Variable(variable) => variable.clone().into(),
        owl::DArgument::Literal(Literal::Datatype { datatype_iri, .. }) => {
            Individual::from(datatype_iri).into()
        }
        owl::DArgument::Literal(_) => {
            unreachable!("a subject's literal has the individual as its datatype")
        }
    }
}

/// An annotation that has none itself.
pub fn annotation(property: Iri, value: impl Into<owl::AnnotationValue<Text>>) -> Annotation {
    Annotation { ap: property.into(), av: value.into(), ann: BTreeSet::new() }
}

/// The axiom that `subject` has this `annotation`.
pub fn assertion(subject: &Iri, annotation: Annotation) -> Component {
    owl::AnnotationAssertion { subject: subject.into(), ann: annotation }.into()
}

/// The subject and the annotation of `item`, if it annotates an IRI.
pub fn fact(item: &Item) -> Option<(&Iri, &Annotation)> {
    let Component::AnnotationAssertion(it) = &item.component else { return None };
    let owl::AnnotationSubject::IRI(subject) = &it.subject else { return None };
    Some((subject, &it.ann))
}

/// The subject, the property and the value of `item`, if it annotates an IRI with a literal.
pub fn text_about(item: &Item) -> Option<(&Iri, &Iri, &Literal)> {
    let (subject, annotation) = fact(item)?;
    let owl::AnnotationValue::Literal(text) = &annotation.av else { return None };
    Some((subject, &annotation.ap.0, text))
}

/// Whether the annotation `property` gives a name to show.
pub fn is_label(property: &str) -> bool {
    [LABEL, "http://www.w3.org/2004/02/skos/core#prefLabel"].contains(&property)
}

/// A string without a language.
pub fn plain(text: impl Into<String>) -> Literal {
    Literal::Simple { literal: text.into() }
}

/// A literal of the XML Schema datatype with this local name.
pub fn typed(text: impl ToString, datatype: &str) -> Literal {
    Literal::Datatype { literal: text.to_string(), datatype_iri: iri(&format!("{XSD}{datatype}")) }
}

/// Whether `iri` is that of a class or object property with a fixed meaning, such as `owl:Thing`.
pub fn is_constant(iri: &str) -> bool {
    matches!(
        iri.strip_prefix(OWL),
        Some("Thing" | "Nothing" | "topObjectProperty" | "bottomObjectProperty")
    )
}

/// Whether `iri` is an annotation property without being declared.
pub fn always_annotates(iri: &str) -> bool {
    matches!(iri.strip_prefix(RDFS), Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
        || matches!(
            iri.strip_prefix(OWL),
            Some(
                "deprecated"
                    | "versionInfo"
                    | "priorVersion"
                    | "backwardCompatibleWith"
                    | "incompatibleWith"
            )
        )
}

pub fn is_built_in_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || iri == LITERAL
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
        || matches!(
            iri.strip_prefix(RDF),
            Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML")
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

    pub const ALL: [Sort; 6] = [
        Sort::Class,
        Sort::ObjectProperty,
        Sort::DataProperty,
        Sort::AnnotationProperty,
        Sort::Individual,
        Sort::Datatype,
    ];

    /// The sort's name in the functional syntax and in OWL/XML.
    pub fn keyword(self) -> &'static str {
        match self {
            Sort::Class => "Class",
            Sort::ObjectProperty => "ObjectProperty",
            Sort::DataProperty => "DataProperty",
            Sort::AnnotationProperty => "AnnotationProperty",
            Sort::Individual => "NamedIndividual",
            Sort::Datatype => "Datatype",
        }
    }

    pub fn of_keyword(keyword: &str) -> Option<Sort> {
        Sort::ALL.into_iter().find(|sort| sort.keyword() == keyword)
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

/// Whether `component` is a logical axiom, rather than a declaration, an annotation or part of the
/// header.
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

/// The IRI and the version of the ontology with these `items`, if it states them.
pub fn id_of(items: &[Item]) -> Option<&owl::OntologyID<Text>> {
    items.iter().find_map(|item| match &item.component {
        Component::OntologyID(id) => Some(id),
        _ => None,
    })
}

/// The [`place`] of all that is no part of the header.
pub const BODY: u8 = 3;

/// Where `item` stands in a file: the three parts of the header, and then all else.
pub fn place(item: &Item) -> u8 {
    match item.component {
        Component::OntologyID(_) => 0,
        Component::Import(_) => 1,
        Component::OntologyAnnotation(_) => 2,
        _ => BODY,
    }
}

/// The name that the functional syntax has for the kind of axiom that `component` is.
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

/// Hands each entity that it visits to a function.
struct Entities<F>(F);

macro_rules! note {
    ($($method:ident $type:ident $sort:ident;)*) => {$(
        fn $method(&mut self, entity: &owl::$type<Text>) {
            self.0(Sort::$sort, &entity.0);
        }
    )*};
}

impl Visit<Text> for Entities<&mut dyn FnMut(Sort, &Iri)> {
    note! {
        visit_class Class Class;
        visit_object_property ObjectProperty ObjectProperty;
        visit_data_property DataProperty DataProperty;
        visit_annotation_property AnnotationProperty AnnotationProperty;
        visit_named_individual NamedIndividual Individual;
        visit_datatype Datatype Datatype;
    }
}

/// Calls `take` for each entity that `component` mentions, with repeats.
pub fn each_entity(component: &Component, take: &mut dyn FnMut(Sort, &Iri)) {
    Walk::new(Entities(take)).component(component);
}

/// The entities that `component` mentions, with repeats.
pub fn entities(component: &Component) -> Vec<(Sort, Iri)> {
    let mut all = Vec::new();
    each_entity(component, &mut |sort, iri| all.push((sort, iri.clone())));
    all
}

/// Entities, each once.
#[derive(Clone, Default)]
pub struct Signature([FxHashSet<Iri>; Sort::ALL.len()]);

impl Signature {
    /// The entities that the `items` and the annotations on them mention.
    pub fn of<'a>(items: impl IntoIterator<Item = &'a Item>) -> Self {
        let mut signature = Self::default();
        let take: &mut dyn FnMut(Sort, &Iri) = &mut |sort, iri| signature.add(sort, iri);
        items.into_iter().fold(Entities(take), |visitor, item| item.visited_by(visitor));
        signature
    }

    pub fn add(&mut self, sort: Sort, iri: &Iri) {
        if !self.has(sort, iri) {
            self.0[sort as usize].insert(iri.clone());
        }
    }

    pub fn has(&self, sort: Sort, iri: &str) -> bool {
        self.0[sort as usize].contains(iri)
    }

    /// The sorts that `iri` has, in their order.
    pub fn sorts_of(&self, iri: &str) -> impl Iterator<Item = Sort> {
        Sort::ALL.into_iter().filter(move |&sort| self.has(sort, iri))
    }

    /// The entities, in no fixed order.
    pub fn iter(&self) -> impl Iterator<Item = (Sort, &Iri)> {
        Sort::ALL
            .into_iter()
            .flat_map(|sort| self.0[sort as usize].iter().map(move |iri| (sort, iri)))
    }
}

/// Looks for one of some IRIs, in a place of any sort.
struct Seeker<'s, 'a> {
    sought: &'s FxHashSet<&'a Iri>,
    found: Option<&'a Iri>,
}

impl Visit<Text> for Seeker<'_, '_> {
    fn visit_iri(&mut self, iri: &Iri) {
        self.found = self.found.or_else(|| self.sought.get(iri).copied());
    }

    fn visit_variable(&mut self, variable: &owl::Variable<Text>) {
        self.visit_iri(&variable.0);
    }
}

/// The first of the `sought` IRIs that `component` has, as a class, an individual or anything else.
pub fn first_iri<'a>(component: &Component, sought: &FxHashSet<&'a Iri>) -> Option<&'a Iri> {
    let mut walk = Walk::new(Seeker { sought, found: None });
    if !sought.is_empty() {
        walk.component(component);
    }
    walk.into_visit().found
}

/// Whether `expression` has one of the `sought` IRIs.
pub fn has_any(expression: &Expression, sought: &FxHashSet<&Iri>) -> bool {
    let mut walk = Walk::new(Seeker { sought, found: None });
    if !sought.is_empty() {
        walk.class_expression(expression);
    }
    walk.into_visit().found.is_some()
}

/// A declaration for each entity of the `items` that is not built in and that they do not declare.
pub fn missing_declarations(items: &[Item]) -> Vec<Item> {
    let mut used = Signature::of(items);
    for (sort, iri) in items.iter().filter_map(|item| declared(&item.component)) {
        used.0[sort as usize].remove(iri);
    }
    let missing = BTreeSet::from_iter(used.iter().filter(|(_, iri)| !is_built_in(iri)));
    missing.into_iter().map(|(sort, iri)| sort.declaration(iri.clone()).into()).collect()
}

/// The `items` without repeats, since an ontology is a set.
pub fn distinct(mut items: Vec<Item>) -> Vec<Item> {
    let mut seen = FxHashSet::with_capacity_and_hasher(items.len(), Default::default());
    let mut is_first = Vec::from_iter(items.iter().map(|item| seen.insert(item))).into_iter();
    items.retain(|_| is_first.next() == Some(true));
    items
}
