//! OBO as OWL, by the mapping in the specification of OBO 1.4. A tag that it gives no logical meaning
//! becomes an annotation.
//!
//! horned-owl's reader is not used: it ignores cardinalities, and skips chains and unknown tags.

mod frames;
mod ids;

use std::collections::BTreeSet;

use horned_owl::model::*;

use crate::Error;
use crate::model::{
    Annotation, Build, Component, Expression, Iri, Item, Prefixes, Role, Sort, Text, declarations,
};
use crate::names::{OBO, escaped};
use frames::{Clause, Frame};
use ids::Ids;

/// The qualifiers that change what a clause says.
const LOGICAL: [&str; 7] = [
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_only",
    "all_some",
    "gci_relation",
    "gci_filler",
];

pub fn read(
    text: &str,
    build: &Build,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Item>, Prefixes), Error> {
    let frames = frames::frames(text)?;
    let mut reader =
        Reader { ids: Ids::new(&frames, build), items: Vec::new(), unapplied: BTreeSet::new() };
    reader.header(&frames[0])?;
    frames[1..].iter().try_for_each(|frame| reader.frame(frame))?;
    let Reader { ids, mut items, unapplied } = reader;
    warnings.extend(unapplied.into_iter().map(|tag| {
        format!("'{tag}' is kept as an annotation, and its logical meaning is not applied")
    }));
    items.extend(declarations(items.iter().map(|item| &item.component)));
    Ok((items, ids.prefixes))
}

struct Reader<'a> {
    ids: Ids<'a>,
    items: Vec<Item>,
    unapplied: BTreeSet<String>,
}

fn remark(property: Iri, value: impl Into<AnnotationValue<Text>>) -> Annotation {
    Annotation { ap: property.into(), av: value.into(), ann: BTreeSet::new() }
}

fn plain(literal: impl Into<String>) -> Literal<Text> {
    Literal::Simple { literal: literal.into() }
}

impl Reader<'_> {
    fn header(&mut self, frame: &Frame) -> Result<(), Error> {
        let address = |name: String| {
            self.ids.build.iri(escaped(&if name.contains(':') {
                name
            } else {
                format!("{OBO}{name}.owl")
            }))
        };
        let version = frame
            .first("ontology")
            .zip(frame.first("data-version"))
            .filter(|(name, _)| !name.contains(':'));
        let viri =
            version.map(|(name, version)| address(format!("{OBO}{name}/{version}/{name}.owl")));
        self.items.push(OntologyID { iri: frame.first("ontology").map(address), viri }.into());
        self.items.extend(frame.all("import").map(|clause| Import(address(clause.text())).into()));
        for clause in frame
            .clauses
            .iter()
            .filter(|clause| !matches!(&*clause.tag, "ontology" | "import" | "idspace"))
        {
            if clause.tag == "owl-axioms" || clause.tag.starts_with("treat-xrefs") {
                self.unapplied.insert(clause.tag.clone());
            }
            self.items.push(OntologyAnnotation(self.annotation(clause)?.0).into());
        }
        Ok(())
    }

    fn frame(&mut self, frame: &Frame) -> Result<(), Error> {
        let fault = |cause: String| Error::Unreadable { line: Some((frame.line, 1)), cause };
        let id = frame
            .first("id")
            .filter(|id| !id.is_empty())
            .ok_or_else(|| fault("this frame has no 'id:'".into()))?;
        let sort = match &*frame.kind {
            "Term" => Sort::Class,
            "Typedef" if self.ids.metadata.contains(&id) => Sort::AnnotationProperty,
            "Typedef" => Sort::ObjectProperty,
            "Instance" => Sort::Individual,
            other => {
                return Err(fault(format!(
                    "expected [Term], [Typedef] or [Instance], not [{other}]"
                )));
            }
        };
        let subject = self.ids.iri(&id);
        self.items.push(sort.declaration(subject.clone()).into());
        for (tag, join) in [
            ("intersection_of", Expression::ObjectIntersectionOf as fn(_) -> _),
            ("union_of", Expression::ObjectUnionOf),
        ] {
            let mut parts: Vec<Expression> = frame
                .all(tag)
                .filter(|_| sort == Sort::Class)
                .map(|it| self.expression(it))
                .collect::<Result<_, _>>()?;
            if let Some(whole) = if parts.len() > 1 { Some(join(parts)) } else { parts.pop() } {
                let notes = frame.all(tag).flat_map(|clause| self.qualifiers(clause)).collect();
                self.items.push(Item::new(
                    EquivalentClasses(vec![Class(subject.clone()).into(), whole]),
                    notes,
                ));
            }
        }
        for clause in &frame.clauses {
            let is_metadata = clause.tag == "relationship"
                && clause.words().first().is_some_and(|id| self.ids.metadata.contains(id));
            let axiom = match sort {
                Sort::Class if matches!(&*clause.tag, "intersection_of" | "union_of") => continue,
                _ if is_metadata => None,
                Sort::Class => self.of_term(&subject, clause)?,
                Sort::ObjectProperty => self.of_relation(&subject, clause)?,
                Sort::Individual => self.of_instance(&subject, clause)?,
                _ => None,
            };
            let item = match axiom {
                Some(axiom) => Item::new(axiom, self.qualifiers(clause).collect()),
                None => {
                    if matches!(
                        &*clause.tag,
                        "intersection_of" | "union_of" | "equivalent_to_chain" | "disjoint_over"
                    ) {
                        self.unapplied.insert(clause.tag.clone());
                    }
                    let (ann, notes) = self.annotation(clause)?;
                    Item::new(AnnotationAssertion { subject: subject.clone().into(), ann }, notes)
                }
            };
            self.items.push(item);
        }
        Ok(())
    }

    fn iris<const N: usize>(&self, clause: &Clause) -> Result<[Iri; N], Error> {
        let iris = Vec::from_iter(clause.words().iter().map(|id| self.ids.iri(id)));
        iris.try_into().map_err(|found: Vec<Iri>| {
            clause.fault(format_args!("expected {N} ids, not {}", found.len()))
        })
    }

    fn class(&self, clause: &Clause) -> Result<Expression, Error> {
        self.iris(clause).map(|[iri]| Class(iri).into())
    }

    fn roles<const N: usize>(&self, clause: &Clause) -> Result<[Role; N], Error> {
        Ok(self.iris(clause)?.map(|iri| ObjectProperty(iri).into()))
    }

    /// A class, or a relation and a class.
    fn expression(&self, clause: &Clause) -> Result<Expression, Error> {
        if clause.words().len() == 1 && clause.tag != "relationship" {
            return self.class(clause);
        }
        let [relation, class] = self.iris(clause)?;
        let (ope, bce) =
            (|| ObjectProperty(relation.clone()).into(), || Box::new(Class(class.clone()).into()));
        let count = |key| {
            clause
                .qualifier(key)
                .map(str::parse)
                .transpose()
                .map_err(|_| clause.fault(format_args!("{key} is no number")))
        };
        let mut parts = Vec::new();
        parts.extend(count("cardinality")?.map(|n| Expression::ObjectExactCardinality {
            n,
            ope: ope(),
            bce: bce(),
        }));
        parts.extend(count("minCardinality")?.map(|n| Expression::ObjectMinCardinality {
            n,
            ope: ope(),
            bce: bce(),
        }));
        parts.extend(count("maxCardinality")?.map(|n| Expression::ObjectMaxCardinality {
            n,
            ope: ope(),
            bce: bce(),
        }));
        parts.extend(
            (clause.qualifier("all_only") == Some("true"))
                .then(|| Expression::ObjectAllValuesFrom { ope: ope(), bce: bce() }),
        );
        if parts.is_empty() || clause.qualifier("all_some") == Some("true") {
            parts.push(Expression::ObjectSomeValuesFrom { ope: ope(), bce: bce() });
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::ObjectIntersectionOf(parts) })
    }

    fn of_term(&self, subject: &Iri, clause: &Clause) -> Result<Option<Component>, Error> {
        let mut own: Expression = Class(subject.clone()).into();
        if let Some((relation, filler)) =
            clause.qualifier("gci_relation").zip(clause.qualifier("gci_filler"))
        {
            let (ope, bce) = (
                ObjectProperty(self.ids.iri(relation)).into(),
                Box::new(Class(self.ids.iri(filler)).into()),
            );
            own = Expression::ObjectIntersectionOf(vec![
                own,
                Expression::ObjectSomeValuesFrom { ope, bce },
            ]);
        }
        Ok(Some(match &*clause.tag {
            "is_a" => SubClassOf { sub: own, sup: self.class(clause)? }.into(),
            "relationship" => SubClassOf { sub: own, sup: self.expression(clause)? }.into(),
            "equivalent_to" => EquivalentClasses(vec![own, self.class(clause)?]).into(),
            "disjoint_from" => DisjointClasses(vec![own, self.class(clause)?]).into(),
            _ => return Ok(None),
        }))
    }

    fn of_relation(&self, subject: &Iri, clause: &Clause) -> Result<Option<Component>, Error> {
        let own: Role = ObjectProperty(subject.clone()).into();
        let other = || self.roles(clause).map(|[role]| role);
        let chain = |roles: [Role; 2]| SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyChain(roles.into()),
            sup: own.clone(),
        };
        Ok(Some(match &*clause.tag {
            "is_a" => SubObjectPropertyOf { sub: own.into(), sup: other()? }.into(),
            "equivalent_to" => EquivalentObjectProperties(vec![own, other()?]).into(),
            "disjoint_from" => DisjointObjectProperties(vec![own, other()?]).into(),
            "inverse_of" => self
                .iris(clause)
                .map(|[iri]| InverseObjectProperties(subject.clone().into(), iri.into()))?
                .into(),
            "domain" => ObjectPropertyDomain { ope: own, ce: self.class(clause)? }.into(),
            "range" => ObjectPropertyRange { ope: own, ce: self.class(clause)? }.into(),
            "transitive_over" => chain([own.clone(), other()?]).into(),
            "holds_over_chain" | "equivalent_to_chain" => chain(self.roles(clause)?).into(),
            _ if clause.text() != "true" => return Ok(None),
            "is_transitive" => TransitiveObjectProperty(own).into(),
            "is_symmetric" => SymmetricObjectProperty(own).into(),
            "is_asymmetric" => AsymmetricObjectProperty(own).into(),
            "is_reflexive" => ReflexiveObjectProperty(own).into(),
            "is_functional" => FunctionalObjectProperty(own).into(),
            "is_inverse_functional" => InverseFunctionalObjectProperty(own).into(),
            _ => return Ok(None),
        }))
    }

    fn of_instance(&self, subject: &Iri, clause: &Clause) -> Result<Option<Component>, Error> {
        Ok(Some(match &*clause.tag {
            "instance_of" => {
                ClassAssertion { ce: self.class(clause)?, i: subject.clone().into() }.into()
            }
            "relationship" => {
                let [relation, to] = self.iris(clause)?;
                ObjectPropertyAssertion {
                    ope: ObjectProperty(relation).into(),
                    from: subject.clone().into(),
                    to: to.into(),
                }
                .into()
            }
            _ => return Ok(None),
        }))
    }

    fn qualifiers(&self, clause: &Clause) -> impl Iterator<Item = Annotation> {
        let others = clause.qualifiers.iter().filter(|(key, _)| !LOGICAL.contains(&key.as_str()));
        others.map(|(key, value)| remark(self.ids.tag(key), plain(value)))
    }

    /// What a clause says without logic, and the annotations on that.
    fn annotation(&self, clause: &Clause) -> Result<(Annotation, BTreeSet<Annotation>), Error> {
        let (ids, tag, words) = (&self.ids, &*clause.tag, clause.words());
        let mut notes = BTreeSet::from_iter(self.qualifiers(clause));
        let typed = |literal: &str, datatype| Literal::Datatype {
            literal: literal.into(),
            datatype_iri: ids.iri(datatype),
        };
        let annotation = match (tag, &words[..]) {
            (_, [text, rest @ ..]) if tag == "def" || tag.ends_with("synonym") => {
                notes.extend(
                    clause.references().into_iter().map(|id| remark(ids.tag("xref"), plain(id))),
                );
                notes.extend(
                    rest.get(1).map(|kind| remark(ids.tag("hasSynonymType"), ids.iri(kind))),
                );
                remark(
                    ids.tag(rest.first().filter(|_| tag == "synonym").map_or(tag, String::as_str)),
                    plain(text),
                )
            }
            ("xref", [id, description]) => {
                notes.insert(remark(ids.tag("name"), plain(description)));
                remark(ids.tag(tag), plain(id))
            }
            ("property_value", [property, value, datatype]) if datatype == "xsd:string" => {
                remark(ids.iri(property), plain(value))
            }
            ("property_value", [property, value, datatype]) => {
                remark(ids.iri(property), typed(value, datatype))
            }
            ("property_value", [property, value]) if clause.text().ends_with('"') => {
                remark(ids.iri(property), plain(value))
            }
            ("property_value" | "relationship", [property, value]) => {
                remark(ids.iri(property), ids.iri(value))
            }
            ("property_value", _) => {
                return Err(clause.fault("expected a property, a value and at most a datatype"));
            }
            ("subset" | "replaced_by", [id]) => remark(ids.tag(tag), ids.iri(id)),
            (_, [value]) if tag.starts_with("is_") && matches!(&**value, "true" | "false") => {
                remark(ids.tag(tag), typed(value, "xsd:boolean"))
            }
            _ => remark(ids.tag(tag), plain(clause.text())),
        };
        Ok((annotation, notes))
    }
}
