//! The header of an OBO file.

use horned_owl::model::{AnnotationValue, OntologyID};

use super::clause::{Clause, plain_text};
use super::ids::Ids;
use super::notes::{among, word};
use super::plan::text_of;
use super::stanza::Stanza;
use crate::model::{Annotation, Component, Iri, Item, Text, annotation, fact, plain};
use crate::obo::ids::{OBO, UNNAMED, is_plain};
use crate::obo::tags::SCOPES;
use crate::obo::text::{quoted, unquoted};

/// What the `ontology` line has for an ontology with this IRI, if it needs such a line.
pub fn name_of(iri: &str) -> Option<&str> {
    let rest = iri.strip_prefix(OBO);
    let short =
        rest.and_then(|rest| rest.strip_suffix(".owl")).filter(|it| it.split('/').all(is_plain));
    (rest != Some(UNNAMED)).then_some(short.unwrap_or(iri))
}

/// What the `data-version` line has for this `id`, if one can give its version's IRI.
fn version_of(id: &OntologyID<Text>) -> Option<String> {
    let name = name_of(id.iri.as_ref()?).filter(|name| !name.contains(':'))?;
    let version = id.viri.as_ref()?.strip_prefix(&format!("{OBO}{name}/"))?;
    word(version.strip_suffix(&format!("/{name}.owl"))?)
}

/// Whether `text` is a date as OBO's header has it, such as `31:12:2024 23:59`.
fn is_date(text: &str) -> bool {
    text.replace(|c: char| c.is_ascii_digit(), "0") == "00:00:0000 00:00"
}

impl<'a> Stanza<'a> {
    /// Adds the clauses for these `items` of a header, and gives those that they do not state exactly.
    /// The tag `default-namespace` is used only if `all_have_namespaces`, so that it gives none to a stanza.
    pub fn fill_header(
        &mut self,
        ids: &Ids,
        mut items: Vec<&'a Item>,
        all_have_namespaces: bool,
    ) -> Vec<&'a Item> {
        items.retain(|item| {
            let is_exact = match &item.component {
                Component::OntologyID(id) => {
                    let name = id.iri.as_deref().and_then(name_of).and_then(unquoted);
                    name.map(|name| self.add("ontology", name));
                    let version =
                        version_of(id).and_then(|version| self.add("data-version", version));
                    version.or(id.viri.is_none().then_some(true))
                }
                Component::Import(import) => {
                    unquoted(&import.0).and_then(|iri| self.add("import", iri))
                }
                Component::OntologyAnnotation(it) => {
                    self.annotate_ontology(ids, &it.0, all_have_namespaces)
                }
                _ => None,
            };
            is_exact != Some(true)
        });
        self.add("format-version", "1.2");
        items
    }

    fn annotate_ontology(
        &mut self,
        ids: &Ids,
        own: &Annotation,
        all_have_namespaces: bool,
    ) -> Option<bool> {
        let (property, notes) = (&own.ap.0, Vec::from_iter(own.ann.iter().cloned()));
        let tags = [
            "format-version",
            "date",
            "saved-by",
            "auto-generated-by",
            "default-namespace",
            "comment",
        ];
        let tagged =
            among(&tags, property).zip(plain_text(own)).and_then(|(tag, text)| match tag {
                "comment" => Some(Clause::new("remark", unquoted(text)?)),
                "date" => is_date(text).then(|| Clause::new(tag, text)),
                "default-namespace" => {
                    Some(Clause::new(tag, word(text).filter(|_| all_have_namespaces)?))
                }
                _ => Some(Clause::new(tag, unquoted(text)?)),
            });
        self.offer(tagged.map(|clause| clause.noting([])))
            .or_else(|| self.offer(ids.property_value(own, &notes)))
            .or_else(|| {
                // OWLAPI reads no annotation of the ontology among the `owl-axioms`, so it gets the bare text.
                let AnnotationValue::Literal(text) = &own.av else { return None };
                let bare = annotation(property.clone(), plain(text.literal()));
                self.offer(ids.property_value(&bare, &[])).map(|_| false)
            })
    }

    /// Adds the definition of `property`, a subset or a type of synonym, which has these `items`. Gives
    /// those that it does not state exactly.
    pub fn define(&mut self, ids: &Ids, property: &Iri, mut items: Vec<&'a Item>) -> Vec<&'a Item> {
        let mut take = |find: &dyn Fn(&'a Item) -> Option<&'a str>| {
            let (at, found) =
                items.iter().enumerate().find_map(|(at, item)| Some((at, find(item)?)))?;
            Some((items.remove(at), found))
        };
        let kinds = ["subsetdef", "synonymtypedef"];
        let Some((below, kind)) = take(&|item| match &item.component {
            Component::SubAnnotationPropertyOf(it) => among(&kinds, &it.sup.0),
            _ => None,
        }) else {
            return items;
        };
        let (tag, described_by) =
            if kind == kinds[0] { (kinds[0], "comment") } else { (kinds[1], "name") };
        let description = take(&|item| Some(text_of(item, described_by)?.1)).map_or("", |it| it.1);
        let mut value = [&ids.of(property).unwrap_or_default(), " ", &quoted(description)].concat();
        let scope = take(&|item| {
            let (_, scope) = fact(item).filter(|_| tag == kinds[1] && item.ann.is_empty())?;
            let AnnotationValue::IRI(value) = &scope.av else { return None };
            among(&["scope"], &scope.ap.0).and(among(&SCOPES, value))
        });
        scope.iter().for_each(|(_, scope)| value.extend([" ", scope]));
        let clauses = Clause::new(tag, value).noting(&below.ann);
        items.extend((self.offer(Some(clauses)) != Some(true)).then_some(below));
        items
    }
}
