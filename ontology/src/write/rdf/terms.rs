//! The parts of axioms as nodes of RDF. A blank node is kept within the triple that leads to it.

use horned_owl::model::{
    self as owl, AnnotationValue, ClassExpression as Class, DataRange, Individual, Literal,
};

use crate::model::{
    Annotation, Expression, Iri, LITERAL, OWL, RDF, RDFS, Role, SWRL, THING, Text, typed,
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Named(Text),
    /// A blank node that several triples share, by its label.
    Shared(Text),
    /// A blank node with its triples.
    Nested(Vec<(Text, Term)>),
    List(Vec<Term>),
    Literal(Literal<Text>),
}

/// The predicates and objects of some triples with one subject.
pub type Pairs = [(Text, Term)];

/// The IRI of `owl:Class`, `rdf:type` and the like.
pub fn word(short: &str) -> Text {
    let (prefix, local) = short.split_once(':').unwrap_or(("owl", short));
    let namespace = match prefix {
        "rdf" => RDF,
        "rdfs" => RDFS,
        "swrl" => SWRL,
        _ => OWL,
    };
    [namespace, local].concat().into()
}

pub fn named(iri: &Iri) -> Term {
    Term::Named(iri.underlying())
}

pub fn node(kind: &str, pairs: impl IntoIterator<Item = (&'static str, Term)>) -> Term {
    let typing = [("rdf:type", Term::Named(word(kind)))];
    Term::Nested(typing.into_iter().chain(pairs).map(|(key, value)| (word(key), value)).collect())
}

pub fn list<T>(members: &[T], term: impl FnMut(&T) -> Term) -> Term {
    Term::List(members.iter().map(term).collect())
}

pub fn anonymous(individual: &owl::AnonymousIndividual<Text>) -> Term {
    Term::Shared(individual.0.clone())
}

pub fn individual(individual: &Individual<Text>) -> Term {
    match individual {
        Individual::Named(it) => named(&it.0),
        Individual::Anonymous(it) => anonymous(it),
    }
}

pub fn role(role: &Role) -> Term {
    match role {
        Role::ObjectProperty(it) => named(&it.0),
        Role::InverseObjectProperty(it) => Term::Nested(vec![(word("inverseOf"), named(&it.0))]),
    }
}

pub fn range(data: &DataRange<Text>) -> Term {
    let facet = |it: &owl::FacetRestriction<Text>| {
        Term::Nested(vec![(it.f.to_string().into(), Term::Literal(it.l.clone()))])
    };
    let pairs = match data {
        DataRange::Datatype(it) => return named(&it.0),
        DataRange::DataIntersectionOf(parts) => vec![("intersectionOf", list(parts, range))],
        DataRange::DataUnionOf(parts) => vec![("unionOf", list(parts, range))],
        DataRange::DataComplementOf(body) => vec![("datatypeComplementOf", range(body))],
        DataRange::DataOneOf(values) => {
            vec![("oneOf", list(values, |value| Term::Literal(value.clone())))]
        }
        DataRange::DatatypeRestriction(base, facets) => {
            vec![("onDatatype", named(&base.0)), ("withRestrictions", list(facets, facet))]
        }
    };
    node("rdfs:Datatype", pairs)
}

pub fn class(expression: &Expression) -> Term {
    let restriction =
        |property, key, value| node("Restriction", [("onProperty", property), (key, value)]);
    let counted = |[plain, qualified]: [&'static str; 2],
                   n: &u32,
                   property,
                   (key, filler): (&'static str, Term)| {
        let count = Term::Literal(typed(n, "nonNegativeInteger"));
        match &filler {
            Term::Named(iri) if [THING, LITERAL].contains(&&**iri) => {
                restriction(property, plain, count)
            }
            _ => node("Restriction", [("onProperty", property), (qualified, count), (key, filler)]),
        }
    };
    let [min, max, exact] = [
        ["minCardinality", "minQualifiedCardinality"],
        ["maxCardinality", "maxQualifiedCardinality"],
        ["cardinality", "qualifiedCardinality"],
    ];
    match expression {
        Class::Class(it) => named(&it.0),
        Class::ObjectIntersectionOf(parts) => {
            node("Class", [("intersectionOf", list(parts, class))])
        }
        Class::ObjectUnionOf(parts) => node("Class", [("unionOf", list(parts, class))]),
        Class::ObjectComplementOf(body) => node("Class", [("complementOf", class(body))]),
        Class::ObjectOneOf(members) => node("Class", [("oneOf", list(members, individual))]),
        Class::ObjectSomeValuesFrom { ope, bce } => {
            restriction(role(ope), "someValuesFrom", class(bce))
        }
        Class::ObjectAllValuesFrom { ope, bce } => {
            restriction(role(ope), "allValuesFrom", class(bce))
        }
        Class::ObjectHasValue { ope, i } => restriction(role(ope), "hasValue", individual(i)),
        Class::ObjectHasSelf(ope) => {
            restriction(role(ope), "hasSelf", Term::Literal(typed(true, "boolean")))
        }
        Class::ObjectMinCardinality { n, ope, bce } => {
            counted(min, n, role(ope), ("onClass", class(bce)))
        }
        Class::ObjectMaxCardinality { n, ope, bce } => {
            counted(max, n, role(ope), ("onClass", class(bce)))
        }
        Class::ObjectExactCardinality { n, ope, bce } => {
            counted(exact, n, role(ope), ("onClass", class(bce)))
        }
        Class::DataSomeValuesFrom { dp, dr } => {
            restriction(named(&dp.0), "someValuesFrom", range(dr))
        }
        Class::DataAllValuesFrom { dp, dr } => {
            restriction(named(&dp.0), "allValuesFrom", range(dr))
        }
        Class::DataHasValue { dp, l } => {
            restriction(named(&dp.0), "hasValue", Term::Literal(l.clone()))
        }
        Class::DataMinCardinality { n, dp, dr } => {
            counted(min, n, named(&dp.0), ("onDataRange", range(dr)))
        }
        Class::DataMaxCardinality { n, dp, dr } => {
            counted(max, n, named(&dp.0), ("onDataRange", range(dr)))
        }
        Class::DataExactCardinality { n, dp, dr } => {
            counted(exact, n, named(&dp.0), ("onDataRange", range(dr)))
        }
    }
}

pub fn value(annotation: &Annotation) -> Term {
    match &annotation.av {
        AnnotationValue::Literal(literal) => Term::Literal(literal.clone()),
        AnnotationValue::IRI(iri) => named(iri),
        AnnotationValue::AnonymousIndividual(it) => anonymous(it),
    }
}
