//! The entry of an OBO Graphs file that comes nearest to an item.

use horned_owl::model::{
    self as owl, AnnotationSubject, AnnotationValue, SubObjectPropertyExpression,
};

use super::schema::{Axiom, Edge, MaybeMeta, Meta, Node, Restriction, Text, Value};
use crate::model::{
    Annotation, Component, Expression, Iri, Item, LABEL, Role, Sort, declared, named_class,
    named_individual, named_role,
};
use crate::obo::ids::OBO_IN_OWL;
use crate::obo::tags::{SCOPES, tag_of};

pub enum Entry<'a> {
    /// A node with just one thing said of it.
    Node(Node<'a>),
    Edge(Edge<'a>),
    /// An axiom, with the position of its list among the [`AXIOM_LISTS`](super::schema::AXIOM_LISTS).
    Axiom(usize, Axiom<'a>),
    /// An annotation of the graph.
    Header(Value<'a>),
}

fn id(iri: &Iri) -> Text<'_> {
    Text::Borrowed(iri)
}

fn is_iri(annotation: &Annotation) -> bool {
    matches!(annotation.av, AnnotationValue::IRI(_))
}

fn text(annotation: &Annotation) -> Option<Text<'_>> {
    match &annotation.av {
        AnnotationValue::Literal(literal) => Some(literal.literal().into()),
        AnnotationValue::IRI(iri) => Some(id(iri)),
        AnnotationValue::AnonymousIndividual(_) => None,
    }
}

/// `annotation` with the `notes` on it. References, and for a `synonym` its type, have fields of their own.
fn value<'a>(
    annotation: &'a Annotation,
    notes: impl IntoIterator<Item = &'a Annotation>,
    synonym: bool,
) -> Option<Value<'a>> {
    let mut value =
        Value { pred: id(&annotation.ap.0), val: Some(text(annotation)?), ..Value::default() };
    let mut others = Vec::new();
    for note in notes {
        match tag_of(&note.ap.0) {
            Some("xref") if note.ann.is_empty() => value.xrefs.extend(text(note)),
            Some("has_synonym_type")
                if synonym && is_iri(note) && value.synonym_type.is_empty() =>
            {
                value.synonym_type = text(note).unwrap_or_default()
            }
            _ => others.push(note),
        }
    }
    Some(Value { meta: meta(others), ..value })
}

fn meta<'a>(notes: impl IntoIterator<Item = &'a Annotation>) -> MaybeMeta<'a> {
    let mut meta = None::<Box<Meta>>;
    for note in notes {
        let (Some(value), meta) = (value(note, &note.ann, false), meta.get_or_insert_default())
        else {
            continue;
        };
        match tag_of(&note.ap.0) {
            Some("xref") => meta.xrefs.push(Value { pred: Text::default(), ..value }),
            _ => meta.basic_property_values.push(value),
        }
    }
    meta
}

/// The node of `subject` with this one `annotation`. With `as_plain_value`, it is not put in a field of
/// which the node has only one.
fn annotated<'a>(
    subject: &'a Iri,
    annotation: &'a Annotation,
    item: &'a Item,
    as_plain_value: bool,
) -> Option<Node<'a>> {
    let (tag, mut meta) = (tag_of(&annotation.ap.0).unwrap_or_default(), Meta::default());
    let value = value(annotation, &item.ann, SCOPES.contains(&tag))?;
    let (node, bare) =
        (Node { id: id(subject), ..Node::default() }, value.val.clone().unwrap_or_default());
    match tag {
        _ if as_plain_value => meta.basic_property_values.push(value),
        _ if *annotation.ap.0 == *LABEL && !bare.is_empty() => {
            return Some(Node { lbl: bare, ..node });
        }
        "def" => meta.definition = Some(Value { pred: Text::default(), ..value }),
        "xref" => meta.xrefs.push(Value { pred: Text::default(), ..value }),
        "comment" => meta.comments.push(bare),
        "subset" if is_iri(annotation) => meta.subsets.push(bare),
        "is_obsolete" if bare == "true" => meta.deprecated = true,
        _ if SCOPES.contains(&tag) => {
            meta.synonyms.push(Value { pred: annotation.ap.0[OBO_IN_OWL.len()..].into(), ..value })
        }
        _ => meta.basic_property_values.push(value),
    }
    Some(Node { meta: Some(meta.into()), ..node })
}

fn restriction(class: &Expression) -> Option<Restriction<'_>> {
    let Expression::ObjectSomeValuesFrom { ope, bce } = class else { return None };
    Some(Restriction { property_id: id(named_role(ope)?), filler_id: id(named_class(bce)?) })
}

fn definition(members: &[Expression]) -> Option<Axiom<'_>> {
    let ([Expression::Class(term), Expression::ObjectIntersectionOf(parts)]
    | [Expression::ObjectIntersectionOf(parts), Expression::Class(term)]) = members
    else {
        return None;
    };
    let mut axiom = Axiom { defined_class_id: id(&term.0), ..Axiom::default() };
    for part in parts {
        match named_class(part) {
            Some(genus) => axiom.genus_ids.push(id(genus)),
            None => axiom.restrictions.push(Some(restriction(part)?)),
        }
    }
    Some(axiom)
}

impl<'a> Entry<'a> {
    /// The entry for `item`, if there is one. With `as_plain_value`, a label or a definition becomes a
    /// `basicPropertyValue`, as a node's second one must.
    pub fn of(item: &'a Item, as_plain_value: bool) -> Option<Self> {
        use owl::Component::*;
        let edge = |sub, pred, obj| Edge { sub: id(sub), pred, obj, meta: meta(&item.ann) };
        let link = |sub, pred: &'static str, obj| Some(Self::Edge(edge(sub, pred.into(), id(obj))));
        let listed =
            |list, axiom| Some(Self::Axiom(list, Axiom { meta: meta(&item.ann), ..axiom }));
        let of_role = |role: &'a Role| {
            Some(Axiom { predicate_id: id(named_role(role)?), ..Axiom::default() })
        };
        let chain = |links: Vec<&'a Role>, whole| {
            let links = links.into_iter().map(|link| named_role(link).map(id));
            listed(
                3,
                Axiom { chain_predicate_ids: links.collect::<Option<_>>()?, ..of_role(whole)? },
            )
        };
        match &item.component {
            OntologyAnnotation(it) => value(&it.0, &it.0.ann, false).map(Self::Header),
            AnnotationAssertion(it) => {
                let AnnotationSubject::IRI(subject) = &it.subject else { return None };
                annotated(subject, &it.ann, item, as_plain_value).map(Self::Node)
            }
            SubClassOf(it) => match (named_class(&it.sub)?, &it.sup) {
                (sub, Expression::Class(sup)) => link(sub, "is_a", &sup.0),
                (sub, Expression::ObjectAllValuesFrom { ope, bce }) => {
                    let all_values_from_edges =
                        vec![edge(sub, id(named_role(ope)?), id(named_class(bce)?))];
                    Some(Self::Axiom(2, Axiom { all_values_from_edges, ..of_role(ope)? }))
                }
                (sub, sup) => {
                    restriction(sup).map(|it| Self::Edge(edge(sub, it.property_id, it.filler_id)))
                }
            },
            EquivalentClasses(it) => {
                match it.0.iter().map(|class| named_class(class).map(id)).collect() {
                    Some(node_ids) => listed(0, Axiom { node_ids, ..Axiom::default() }),
                    None => listed(1, definition(&it.0)?),
                }
            }
            ObjectPropertyDomain(it) => listed(
                2,
                Axiom { domain_class_ids: vec![id(named_class(&it.ce)?)], ..of_role(&it.ope)? },
            ),
            ObjectPropertyRange(it) => listed(
                2,
                Axiom { range_class_ids: vec![id(named_class(&it.ce)?)], ..of_role(&it.ope)? },
            ),
            SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    link(named_role(sub)?, "subPropertyOf", named_role(&it.sup)?)
                }
                SubObjectPropertyExpression::ObjectPropertyChain(links) => {
                    chain(links.iter().collect(), &it.sup)
                }
            },
            TransitiveObjectProperty(it) => chain(vec![&it.0; 2], &it.0),
            InverseObjectProperties(it) => link(&it.0.0, "inverseOf", &it.1.0),
            ClassAssertion(it) => link(named_individual(&it.i)?, "type", named_class(&it.ce)?),
            ObjectPropertyAssertion(it) => {
                let (from, to) = (named_individual(&it.from)?, named_individual(&it.to)?);
                Some(Self::Edge(edge(from, id(named_role(&it.ope)?), id(to))))
            }
            other => declared(other as &Component)
                .and_then(|(sort, iri)| typed_node(sort, iri))
                .map(Self::Node),
        }
    }
}

/// The node that says just that `iri` is of this `sort`. A datatype has none.
pub fn typed_node(sort: Sort, iri: &Iri) -> Option<Node<'_>> {
    let (kind, property_type) = match sort {
        Sort::Class => ("CLASS", ""),
        Sort::Individual => ("INDIVIDUAL", ""),
        Sort::ObjectProperty => ("PROPERTY", "OBJECT"),
        Sort::DataProperty => ("PROPERTY", "DATA"),
        Sort::AnnotationProperty => ("PROPERTY", "ANNOTATION"),
        Sort::Datatype => return None,
    };
    Some(Node {
        id: id(iri),
        r#type: kind.into(),
        property_type: property_type.into(),
        ..Node::default()
    })
}
