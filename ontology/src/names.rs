//! The short names by which formulas speak of classes and roles, and finding what a user's name means.

use std::collections::{BTreeMap, BTreeSet};

use horned_owl::model::{AnnotationSubject, AnnotationValue, Literal};
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Name, nearest};

use crate::Error;
use crate::iris::{HELPERS, escaped, last_part};
use crate::model::{Component, Iri, Item, LABEL, Prefixes, Sort, entities, is_constant};
use crate::obo_ids::{OBO, iri_of};

const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";

/// The classes and object properties of some ontologies. Each is named by the last part of its IRI,
/// or if another has the same, by its prefixed name or all of its IRI.
#[derive(Default)]
pub struct Names {
    by_iri: FxHashMap<Iri, Name>,
    by_name: BTreeMap<Name, Iri>,
    sorts: FxHashSet<(Sort, Iri)>,
    /// The entities that are neither classes nor object properties.
    others: FxHashSet<Iri>,
    /// For each IRI, last part of an IRI and label, the entities that it may mean.
    spellings: FxHashMap<String, BTreeSet<Iri>>,
    /// For each entity, whether the label to show is in another language than English, and that
    /// label.
    labels: FxHashMap<Iri, (bool, String)>,
    /// The namespaces of each prefix. Different ontologies may give one prefix different
    /// namespaces.
    namespaces: BTreeMap<String, BTreeSet<String>>,
}

impl Names {
    pub(crate) fn new<'a>(items: impl Iterator<Item = &'a Item>, prefixes: Prefixes) -> Self {
        let mut names = Self::default();
        for (prefix, namespace) in prefixes {
            names.namespaces.entry(prefix).or_default().insert(namespace);
        }
        let (mut own, mut labels) = (FxHashSet::default(), Vec::new());
        for item in items {
            if let Component::AnnotationAssertion(it) = &item.component {
                if let (AnnotationSubject::IRI(iri), AnnotationValue::Literal(label)) =
                    (&it.subject, &it.ann.av)
                {
                    labels.extend(Self::is_label(&it.ann.ap.0).then_some((label, iri)));
                }
                continue;
            }
            for (sort, iri) in
                entities(&item.component).into_iter().filter(|(_, iri)| !is_constant(iri))
            {
                names.sorts.insert((sort, iri.clone()));
                if sort.is_removable() { &mut own } else { &mut names.others }.insert(iri);
            }
        }
        let mut sharing: FxHashMap<&str, usize> = FxHashMap::default();
        own.iter().for_each(|iri| *sharing.entry(last_part(iri)).or_default() += 1);
        let clear = names.namespaces.iter().filter(|(_, namespaces)| namespaces.len() == 1);
        let prefix_of = FxHashMap::from_iter(
            clear.flat_map(|(prefix, all)| all.iter().map(move |it| (&**it, prefix))),
        );
        for iri in &own {
            let short =
                Name::verbatim(last_part(iri)).ok().filter(|_| sharing[last_part(iri)] == 1);
            let prefixed = || {
                let prefix = prefix_of.get(iri.strip_suffix(last_part(iri))?)?;
                Name::verbatim(&format!("{prefix}:{}", last_part(iri)))
                    .ok()
                    .filter(|name| !sharing.contains_key(name.as_str()))
            };
            let name = short.or_else(prefixed).unwrap_or_else(|| {
                Name::verbatim(&format!("<{}>", iri.escape_debug())).expect("it is escaped")
            });
            names.by_iri.insert(iri.clone(), name.clone());
            names.by_name.insert(name, iri.clone());
        }
        let entities = own.iter().chain(&names.others);
        let spellings = entities.flat_map(|iri| [(&**iri, iri), (last_part(iri), iri)]);
        labels.retain(|(_, iri)| own.contains(*iri) || names.others.contains(*iri));
        for &(label, iri) in &labels {
            let is_foreign =
                matches!(label, Literal::Language { lang, .. } if !lang.starts_with("en"));
            let label = (is_foreign, label.literal().trim().to_owned());
            if names.labels.get(iri).is_none_or(|known| label < *known) {
                names.labels.insert(iri.clone(), label);
            }
        }
        for (spelling, iri) in
            spellings.chain(labels.into_iter().map(|(label, iri)| (label.literal().trim(), iri)))
        {
            names.spellings.entry(spelling.into()).or_default().insert(iri.clone());
        }
        names
    }

    /// A table of just these `pairs` of an IRI and its name.
    pub(crate) fn given(pairs: impl Iterator<Item = (Iri, Name)>) -> Self {
        let by_iri = FxHashMap::from_iter(pairs);
        let by_name = by_iri.iter().map(|(iri, name)| (name.clone(), iri.clone())).collect();
        Self { by_iri, by_name, ..Self::default() }
    }

    pub(crate) fn is_label(property: &str) -> bool {
        [LABEL, PREFERRED_LABEL].contains(&property)
    }

    /// The IRIs that `text` may be written for: in full, with a prefix, or as an OBO id.
    pub(crate) fn expansions(&self, text: &str) -> impl Iterator<Item = String> {
        let bare = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
        let prefixed = text.split_once(':').into_iter().flat_map(|(prefix, local)| {
            let declared = self.namespaces.get(prefix).into_iter().flatten();
            let declared = declared.map(move |namespace| format!("{namespace}{local}"));
            declared.chain([format!("{OBO}{prefix}_{local}"), iri_of(prefix, local)])
        });
        std::iter::once(bare.to_owned()).chain(prefixed)
    }

    /// Whether `name` is that of a helper class, which some view has made.
    pub fn is_helper(&self, name: &Name) -> bool {
        self.entity(name).is_some_and(|iri| iri.starts_with(HELPERS))
    }

    pub(crate) fn name(&self, iri: &Iri) -> Option<&Name> {
        self.by_iri.get(iri)
    }

    pub(crate) fn entity(&self, name: &Name) -> Option<&Iri> {
        self.by_name.get(name)
    }

    /// The IRI of what is called `name`.
    pub fn iri(&self, name: &Name) -> Option<&str> {
        self.entity(name).map(|iri| &**iri)
    }

    /// A label of what is called `name`; in English if there is one.
    pub fn label(&self, name: &Name) -> Option<&str> {
        self.labels.get(self.entity(name)?).map(|(_, label)| label.as_str())
    }

    /// Whether one of the classes and object properties has this IRI.
    pub fn has(&self, iri: &str) -> bool {
        self.spellings.get(iri).is_some_and(|found| {
            found.iter().any(|own| &**own == iri && self.by_iri.contains_key(own))
        })
    }

    /// The names of all the classes and object properties, in alphabetical order.
    pub fn all(&self) -> impl Iterator<Item = &Name> {
        self.by_name.keys()
    }

    /// Whether `name` is that of an object property.
    pub fn is_role(&self, name: &Name) -> bool {
        self.is(Sort::ObjectProperty, name)
    }

    /// Whether `name` is that of a class. One IRI can be both a class and an object property.
    pub fn is_class(&self, name: &Name) -> bool {
        self.is(Sort::Class, name)
    }

    /// Whether `iri` is that of an object property and of something else too.
    pub(crate) fn is_punned(&self, iri: &Iri) -> bool {
        self.others.contains(iri) || self.sorts.contains(&(Sort::Class, iri.clone()))
    }

    fn is(&self, sort: Sort, name: &Name) -> bool {
        self.entity(name).is_some_and(|iri| self.sorts.contains(&(sort, iri.clone())))
    }

    /// The one class or object property of which `text` is the full IRI, a prefixed name, the last
    /// part of the IRI, or a label.
    pub fn find(&self, text: &str) -> Result<Name, Error> {
        let text = text.trim();
        let bare = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
        let spellings = Vec::from_iter(
            self.expansions(text).flat_map(|iri| [escaped(&iri), iri]).chain([text.into()]),
        );
        let found = BTreeSet::from_iter(
            spellings.iter().filter_map(|spelling| self.spellings.get(spelling)).flatten(),
        );
        let mut own =
            Vec::from_iter(found.iter().copied().filter(|&iri| self.by_iri.contains_key(iri)));
        if own.iter().any(|&iri| &**iri == bare) {
            own.retain(|&iri| &**iri == bare);
        }
        match own[..] {
            [only] => Ok(self.by_iri[only].clone()),
            [] if found.is_empty() => {
                Err(Error::Unknown { name: text.into(), nearest: self.nearest(text) })
            }
            [] => Err(Error::NotRemovable(text.into())),
            _ => Err(Error::Ambiguous {
                name: text.into(),
                candidates: own.iter().map(|iri| format!("<{}>", &***iri)).collect(),
            }),
        }
    }

    fn nearest(&self, text: &str) -> Vec<String> {
        let own = self.spellings.iter().filter(|(spelling, iris)| {
            iris.iter().any(|iri| self.by_iri.contains_key(iri) && **iri != ***spelling)
        });
        nearest(last_part(text), own.map(|(spelling, _)| spelling.as_str()))
    }
}
