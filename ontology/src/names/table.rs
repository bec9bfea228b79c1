//! The short names by which formulas speak of classes and roles, and finding what a user's name means.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Name, nearest};

use super::spellings::{Spellings, is_vocabulary, labels};
use crate::Error;
use crate::iris::{FORMER_INDIVIDUALS, HELPERS, escaped, last_part};
use crate::model::{Component, Iri, Item, Prefixes, Signature, Sort, each_entity, is_constant};
use crate::obo::ids::{OBO, iri_of};

/// The classes and object properties of some ontologies. Each is named by the last part of its IRI,
/// or if another has the same, by its prefixed name or all of its IRI. A clone shares them.
#[derive(Clone, Default)]
pub struct Names(Arc<Table>);

#[derive(Default)]
struct Table {
    by_iri: FxHashMap<Iri, Name>,
    by_name: BTreeMap<Name, Iri>,
    /// The entities of all sorts, but for those that only annotations mention.
    entities: Signature,
    /// The namespaces of each prefix. Different ontologies may give one prefix different
    /// namespaces.
    namespaces: BTreeMap<String, BTreeSet<String>>,
    /// The items of each ontology. The tables below are made of them when they are first needed.
    items: Vec<Arc<Vec<Item>>>,
    labels: OnceLock<FxHashMap<Iri, String>>,
    spellings: OnceLock<Spellings>,
}

impl Names {
    pub(crate) fn new(items: Vec<Arc<Vec<Item>>>, prefixes: Prefixes) -> Self {
        let mut table = Table { items, ..Table::default() };
        for (prefix, namespace) in prefixes {
            table.namespaces.entry(prefix).or_default().insert(namespace);
        }
        let components = table.items.iter().flat_map(|items| items.iter()).map(|it| &it.component);
        for component in components.filter(|it| !matches!(it, Component::AnnotationAssertion(_))) {
            each_entity(component, &mut |sort, iri| {
                if !is_constant(iri) {
                    table.entities.add(sort, iri);
                }
            });
        }
        let own = table.entities.iter().filter(|(sort, _)| sort.is_removable());
        let own = FxHashSet::from_iter(own.map(|(_, iri)| iri));
        let mut sharing: FxHashMap<&str, usize> = FxHashMap::default();
        own.iter().for_each(|iri| *sharing.entry(last_part(iri)).or_default() += 1);
        let clear = table.namespaces.iter().filter(|(_, namespaces)| namespaces.len() == 1);
        let prefix_of = FxHashMap::from_iter(
            clear.flat_map(|(prefix, all)| all.iter().map(move |it| (&**it, prefix))),
        );
        let name_of = |iri: &Iri| {
            let local = last_part(iri);
            let short = Name::verbatim(local).ok().filter(|_| sharing[local] == 1);
            let prefixed = || {
                let prefix = prefix_of.get(iri.strip_suffix(local)?)?;
                Name::verbatim(&format!("{prefix}:{local}"))
                    .ok()
                    .filter(|name| !sharing.contains_key(name.as_str()))
            };
            short.or_else(prefixed).unwrap_or_else(|| {
                Name::verbatim(&format!("<{}>", iri.escape_debug())).expect("it is escaped")
            })
        };
        let pairs = Vec::from_iter(own.into_iter().map(|iri| (iri.clone(), name_of(iri))));
        Self::of_table(table, pairs)
    }

    /// A table of just these `pairs` of an IRI and its name.
    pub(crate) fn given(pairs: impl Iterator<Item = (Iri, Name)>) -> Self {
        Self::of_table(Table::default(), pairs.collect())
    }

    fn of_table(table: Table, pairs: Vec<(Iri, Name)>) -> Self {
        let by_iri = FxHashMap::from_iter(pairs);
        let by_name = by_iri.iter().map(|(iri, name)| (name.clone(), iri.clone())).collect();
        Self(Arc::new(Table { by_iri, by_name, ..table }))
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &Item> {
        self.0.items.iter().flat_map(|items| items.iter())
    }

    fn spellings(&self) -> &Spellings {
        self.0.spellings.get_or_init(|| Spellings::new(&self.0.entities, self.items()))
    }

    /// The IRIs that `text` may be written for: in full, with a prefix, or as an OBO id.
    pub(crate) fn expansions(&self, text: &str) -> impl Iterator<Item = String> {
        let prefixed = text.split_once(':').into_iter().flat_map(|(prefix, local)| {
            let declared = self.0.namespaces.get(prefix).into_iter().flatten();
            let declared = declared.map(move |namespace| format!("{namespace}{local}"));
            declared.chain([format!("{OBO}{prefix}_{local}"), iri_of(prefix, local)])
        });
        std::iter::once(without_brackets(text).to_owned()).chain(prefixed)
    }

    /// Whether `name` is that of a helper class, which some view has made.
    pub fn is_helper(&self, name: &Name) -> bool {
        self.entity(name).is_some_and(|iri| iri.starts_with(HELPERS))
    }

    /// Whether `name` is that of a class which stands for an individual that is being removed.
    #[doc(hidden)]
    pub fn is_former_individual(&self, name: &Name) -> bool {
        self.entity(name).is_some_and(|iri| iri.starts_with(FORMER_INDIVIDUALS))
    }

    pub(crate) fn name(&self, iri: &Iri) -> Option<&Name> {
        self.0.by_iri.get(iri)
    }

    pub(crate) fn entity(&self, name: &Name) -> Option<&Iri> {
        self.0.by_name.get(name)
    }

    /// The IRI of what is called `name`.
    pub fn iri(&self, name: &Name) -> Option<&str> {
        self.entity(name).map(|iri| &**iri)
    }

    /// A label of what is called `name`; in English if there is one.
    pub fn label(&self, name: &Name) -> Option<&str> {
        self.label_of(self.entity(name)?)
    }

    pub(crate) fn label_of(&self, iri: &str) -> Option<&str> {
        self.0.labels.get_or_init(|| labels(self.items())).get(iri).map(String::as_str)
    }

    /// Whether one of the classes and object properties has this IRI.
    pub fn has(&self, iri: &str) -> bool {
        self.0.by_iri.contains_key(iri)
    }

    /// The names of all the classes and object properties, in alphabetical order.
    pub fn all(&self) -> impl Iterator<Item = &Name> {
        self.0.by_name.keys()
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
        self.0.entities.sorts_of(iri).any(|sort| sort != Sort::ObjectProperty)
    }

    fn is(&self, sort: Sort, name: &Name) -> bool {
        self.entity(name).is_some_and(|iri| self.0.entities.has(sort, iri))
    }

    /// The entities of any sort that `text` may mean. An OBO id without a prefix counts only if nothing
    /// else fits.
    fn meanings(&self, text: &str) -> BTreeSet<&Iri> {
        let (table, spellings) =
            (self.spellings(), self.expansions(text).flat_map(|iri| [escaped(&iri), iri]));
        let found =
            BTreeSet::from_iter(spellings.chain([text.into()]).flat_map(|it| table.meanings(&it)));
        if found.is_empty() { table.with_id(text).iter().collect() } else { found }
    }

    /// Whether `text` names anything: an entity of any sort, or a word of OWL or of a usual vocabulary
    /// for annotations.
    #[doc(hidden)]
    pub fn knows(&self, text: &str) -> bool {
        let text = text.trim();
        !self.meanings(text).is_empty() || is_vocabulary(text, self.expansions(text))
    }

    /// The one class or object property of which `text` is the full IRI, a prefixed name, an OBO id, the
    /// last part of the IRI, or a label.
    pub fn find(&self, text: &str) -> Result<Name, Error> {
        let text = text.trim();
        let found = self.meanings(text);
        let mut own = Vec::from_iter(found.iter().copied().filter(|iri| self.has(iri)));
        if let Some(&whole) = own.iter().find(|iri| ****iri == *without_brackets(text)) {
            own = vec![whole];
        }
        match own[..] {
            [only] => Ok(self.0.by_iri[only].clone()),
            [] if !self.knows(text) => {
                let known = self.spellings().short_ones(|iri| self.has(iri));
                Err(Error::Unknown { name: text.into(), nearest: nearest(last_part(text), known) })
            }
            [] => Err(Error::NotRemovable(text.into())),
            _ => Err(Error::Ambiguous {
                name: text.into(),
                candidates: own.iter().map(|iri| format!("<{}>", &***iri)).collect(),
            }),
        }
    }
}

fn without_brackets(text: &str) -> &str {
    text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text)
}
