//! The items that the entries of an OBO Graphs file stand for.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};
use rustc_hash::FxHashSet;

use super::entries::Entry;
use super::schema::{Axiom, Edge, MaybeMeta, Node, Value};
use crate::Error;
use crate::model::{
    Annotation, Component, Expression, Iri, Item, LABEL, Role, Sort, annotation, assertion,
    inverses, plain, typed,
};
use crate::obo::ids::OBO_IN_OWL;
use crate::obo::tags::property;

type Read<T> = Result<T, Error>;

/// What entries mean in one file.
pub struct Meaning<'a> {
    /// The IRI of an id.
    pub iri: &'a dyn Fn(&str) -> Read<Iri>,
    /// The sort of the node with this IRI, if the file states one.
    pub sort: &'a dyn Fn(&Iri) -> Option<Sort>,
}

/// The sort that `node` states. One that is just a `PROPERTY` is an object property if `is_relation`.
pub fn stated_sort(node: &Node, is_relation: impl FnOnce() -> bool) -> Option<Sort> {
    Some(match (&*node.r#type, &*node.property_type) {
        ("CLASS", _) => Sort::Class,
        ("INDIVIDUAL", _) => Sort::Individual,
        ("PROPERTY", "OBJECT") => Sort::ObjectProperty,
        ("PROPERTY", "DATA") => Sort::DataProperty,
        ("PROPERTY", "") if is_relation() => Sort::ObjectProperty,
        ("PROPERTY", _) => Sort::AnnotationProperty,
        _ => return None,
    })
}

/// Whether the `text` of a `basicPropertyValue` is taken for an IRI. The format does not say.
fn is_address(text: &str) -> bool {
    (text.starts_with("http://") || text.starts_with("https://")) && oxiri::Iri::parse(text).is_ok()
}

impl Meaning<'_> {
    /// The items that `entry` stands for.
    pub fn items(&self, entry: &Entry) -> Read<Vec<Item>> {
        match entry {
            Entry::Node(node) => self.node(node),
            Entry::Edge(edge) => Ok(vec![Item::new(self.edge(edge)?, self.notes(&edge.meta)?)]),
            Entry::Axiom(_, axiom) => self.axiom(axiom),
            Entry::Header(value) => Ok(vec![owl::OntologyAnnotation(self.basic(value)?).into()]),
        }
    }

    /// What the entries that are written for the items which are set `aside` may be read as.
    pub fn stand_ins<'i>(
        &self,
        aside: impl IntoIterator<Item = &'i Item>,
    ) -> Read<FxHashSet<Item>> {
        let mut all = FxHashSet::default();
        for item in aside {
            for entry in [false, true]
                .into_iter()
                .filter_map(|as_plain_value| Entry::of(item, as_plain_value))
            {
                all.extend(self.items(&entry)?.into_iter().filter(|it| can_stand_in(it, item)));
            }
        }
        Ok(all)
    }

    fn tag(&self, tag: &str) -> Read<Iri> {
        (self.iri)(&property(tag))
    }

    fn class(&self, id: &str) -> Read<Expression> {
        (self.iri)(id).map(Into::into)
    }

    fn role(&self, id: &str) -> Read<Role> {
        (self.iri)(id).map(Into::into)
    }

    fn node(&self, node: &Node) -> Read<Vec<Item>> {
        let iri = (self.iri)(&node.id)?;
        let sort = stated_sort(node, || (self.sort)(&iri) == Some(Sort::ObjectProperty));
        let mut items = Vec::from_iter(sort.map(|sort| sort.declaration(iri.clone()).into()));
        if !node.lbl.is_empty() {
            items.push(assertion(&iri, annotation((self.iri)(LABEL)?, plain(&*node.lbl))).into());
        }
        for mut own in self.notes(&node.meta)? {
            let notes = Vec::from_iter(std::mem::take(&mut own.ann));
            items.push(Item::new(assertion(&iri, own), notes));
        }
        Ok(items)
    }

    /// The annotations that `meta` has.
    pub fn notes(&self, meta: &MaybeMeta) -> Read<Vec<Annotation>> {
        let Some(meta) = meta else { return Ok(Vec::new()) };
        let text = |property, value: &Value| {
            self.noted(annotation(property, plain(value.val.as_deref().unwrap_or_default())), value)
        };
        let mut notes = Vec::new();
        if let Some(definition) = &meta.definition {
            notes.push(text(self.tag("def")?, definition)?);
        }
        for comment in &meta.comments {
            notes.push(annotation(self.tag("comment")?, plain(&**comment)));
        }
        for subset in &meta.subsets {
            notes.push(annotation(self.tag("subset")?, (self.iri)(subset)?));
        }
        for synonym in &meta.synonyms {
            let scope = match &*synonym.pred {
                "" => property("RELATED"),
                full if full.contains(':') => full.into(),
                local => [OBO_IN_OWL, local].concat(),
            };
            notes.push(text((self.iri)(&scope)?, synonym)?);
        }
        for xref in &meta.xrefs {
            notes.push(text(self.tag("xref")?, xref)?);
        }
        for value in &meta.basic_property_values {
            notes.push(self.basic(value)?);
        }
        if meta.deprecated {
            notes.push(annotation(self.tag("is_obsolete")?, typed(true, "boolean")));
        }
        Ok(notes)
    }

    fn basic(&self, value: &Value) -> Read<Annotation> {
        let (property, text) = ((self.iri)(&value.pred)?, value.val.as_deref().unwrap_or_default());
        let own = match is_address(text) {
            true => annotation(property, (self.iri)(text)?),
            false => annotation(property, plain(text)),
        };
        self.noted(own, value)
    }

    /// The annotation `own`, with those that `value` has on it.
    fn noted(&self, mut own: Annotation, value: &Value) -> Read<Annotation> {
        own.ann.extend(self.notes(&value.meta)?);
        for xref in &value.xrefs {
            own.ann.insert(annotation(self.tag("xref")?, plain(&**xref)));
        }
        if !value.synonym_type.is_empty() {
            own.ann.insert(annotation(
                self.tag("has_synonym_type")?,
                (self.iri)(&value.synonym_type)?,
            ));
        }
        if !value.lbl.is_empty() {
            own.ann.insert(annotation((self.iri)(LABEL)?, plain(&*value.lbl)));
        }
        Ok(own)
    }

    fn edge(&self, Edge { sub, pred, obj, .. }: &Edge) -> Read<Component> {
        let (sub, obj) = ((self.iri)(sub)?, (self.iri)(obj)?);
        let is_inclusion = matches!(&**pred, "is_a" | "subPropertyOf");
        Ok(match (&**pred, (self.sort)(&sub)) {
            ("inverseOf", _) => inverses(sub.into(), obj.into()),
            ("type", _) => owl::ClassAssertion { ce: obj.into(), i: sub.into() }.into(),
            (_, Some(Sort::AnnotationProperty)) if is_inclusion => {
                owl::SubAnnotationPropertyOf { sub: sub.into(), sup: obj.into() }.into()
            }
            (_, Some(Sort::DataProperty)) if is_inclusion => {
                owl::SubDataPropertyOf { sub: sub.into(), sup: obj.into() }.into()
            }
            ("subPropertyOf", _) | ("is_a", Some(Sort::ObjectProperty)) => {
                owl::SubObjectPropertyOf { sub: Role::from(sub).into(), sup: obj.into() }.into()
            }
            ("is_a", _) => owl::SubClassOf { sub: sub.into(), sup: obj.into() }.into(),
            (_, sort) => match (self.iri)(pred)? {
                pred if (self.sort)(&pred) == Some(Sort::AnnotationProperty) => {
                    assertion(&sub, annotation(pred, obj))
                }
                pred if sort == Some(Sort::Individual) => owl::ObjectPropertyAssertion {
                    ope: pred.into(),
                    from: sub.into(),
                    to: obj.into(),
                }
                .into(),
                pred => {
                    let sup = Expression::ObjectSomeValuesFrom {
                        ope: pred.into(),
                        bce: Box::new(obj.into()),
                    };
                    owl::SubClassOf { sub: sub.into(), sup }.into()
                }
            },
        })
    }

    fn axiom(&self, axiom: &Axiom) -> Read<Vec<Item>> {
        let classes = |ids: &[super::schema::Text]| {
            ids.iter().map(|id| self.class(id)).collect::<Read<Vec<_>>>()
        };
        let (role, mut all) = (|| self.role(&axiom.predicate_id), Vec::<Component>::new());
        if !axiom.node_ids.is_empty() {
            all.push(owl::EquivalentClasses(classes(&axiom.node_ids)?).into());
        }
        if !axiom.defined_class_id.is_empty() {
            let mut parts = classes(&axiom.genus_ids)?;
            for it in axiom.restrictions.iter().flatten() {
                parts.push(Expression::ObjectSomeValuesFrom {
                    ope: self.role(&it.property_id)?,
                    bce: self.class(&it.filler_id)?.into(),
                });
            }
            let (sub, sup) =
                (self.class(&axiom.defined_class_id)?, Expression::ObjectIntersectionOf(parts));
            all.push(match axiom.is_incomplete() {
                true => owl::SubClassOf { sub, sup }.into(),
                false => owl::EquivalentClasses(vec![sub, sup]).into(),
            });
        }
        for ce in classes(&axiom.domain_class_ids)? {
            all.push(owl::ObjectPropertyDomain { ope: role()?, ce }.into());
        }
        for ce in classes(&axiom.range_class_ids)? {
            all.push(owl::ObjectPropertyRange { ope: role()?, ce }.into());
        }
        if !axiom.chain_predicate_ids.is_empty() {
            let links =
                axiom.chain_predicate_ids.iter().map(|id| self.role(id)).collect::<Read<_>>()?;
            all.push(
                owl::SubObjectPropertyOf {
                    sub: SubObjectPropertyExpression::ObjectPropertyChain(links),
                    sup: role()?,
                }
                .into(),
            );
        }
        let notes = self.notes(&axiom.meta)?;
        let mut items = Vec::from_iter(all.into_iter().map(|it| Item::new(it, notes.clone())));
        for edge in &axiom.all_values_from_edges {
            let sup = Expression::ObjectAllValuesFrom {
                ope: self.role(&edge.pred)?,
                bce: self.class(&edge.obj)?.into(),
            };
            items.push(Item::new(
                owl::SubClassOf { sub: self.class(&edge.sub)?, sup },
                self.notes(&edge.meta)?,
            ));
        }
        Ok(items)
    }
}

impl Axiom<'_> {
    /// Whether this is a definition of which a part is missing. Its other parts still hold of the class.
    pub fn is_incomplete(&self) -> bool {
        let has_no_parts = self.genus_ids.is_empty() && self.restrictions.is_empty();
        !self.defined_class_id.is_empty() && (has_no_parts || self.restrictions.contains(&None))
    }
}

/// Whether an entry that is read as `stand_in` may be written for `item`: it is an axiom of the same kind,
/// or transitivity as a chain. An edge could be another, if its subject is both a class and an individual.
pub fn can_stand_in(stand_in: &Item, item: &Item) -> bool {
    std::mem::discriminant(&stand_in.component) == std::mem::discriminant(&item.component)
        || matches!(item.component, Component::TransitiveObjectProperty(_))
}
