//! The ids under which an OBO file names IRIs. Each is one that OWLAPI 4.5 reads alike, or else is spelt as
//! the original file would have it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::model::{
    Iri, Item, STANDARD_PREFIXES, always_annotates, is_built_in_datatype, is_constant,
};
use crate::names::labels;
use crate::obo::ids::{Context, OBO, is_plain, usual_id};
use crate::obo::text::as_reference;

pub struct Ids<'a> {
    pub context: &'a Context,
    items: &'a [Item],
    /// The shorthand of each relation that has one, under the relation's IRI.
    shorthands: FxHashMap<String, &'a str>,
    known: RefCell<FxHashMap<Iri, Option<Rc<str>>>>,
    labels: OnceCell<FxHashMap<Iri, String>>,
}

impl<'a> Ids<'a> {
    /// The `mended` IRIs keep the original's faulty spelling, as a file must not have both.
    pub fn new(context: &'a Context, items: &'a [Item], mended: &[(Iri, String)]) -> Self {
        let mut ids = Vec::from_iter(context.shorthands.keys().map(String::as_str));
        ids.sort_unstable();
        let shorthands = ids.into_iter().map(|id| (context.iri(id), id)).collect();
        let as_written = mended.iter().filter(|(_, text)| context.iri(text) == *text);
        let known = as_written.map(|(iri, text)| (iri.clone(), as_reference(text).map(Rc::from)));
        Self {
            context,
            items,
            shorthands,
            known: RefCell::new(known.collect()),
            labels: OnceCell::new(),
        }
    }

    /// The id of `iri`, with its escapes. An IRI whose scheme would be taken for a prefix has none.
    pub fn of(&self, iri: &Iri) -> Option<Rc<str>> {
        if let Some(known) = self.known.borrow().get(iri) {
            return known.clone();
        }
        let id = self.spellings(iri).find(|id| self.context.iri(id) == **iri);
        let id = id.and_then(|id| as_reference(&id).map(Rc::from));
        self.known.borrow_mut().insert(iri.clone(), id.clone());
        id
    }

    /// What may be an id of `iri`, the most usual first.
    fn spellings(&self, iri: &str) -> impl Iterator<Item = String> {
        let local = |namespace: &str| iri.strip_prefix(namespace).filter(|local| is_plain(local));
        let declared = self.context.id_spaces.iter().map(|(name, iri)| (&**name, &**iri));
        // OWLAPI knows the standard prefixes only before OWL's own words.
        let is_word = is_constant(iri) || always_annotates(iri) || is_built_in_datatype(iri);
        let prefixed = declared
            .chain(STANDARD_PREFIXES.into_iter().filter(move |_| is_word))
            .filter_map(move |(name, namespace)| Some(format!("{name}:{}", local(namespace)?)));
        let bare = local(&self.context.own).filter(|_| self.context.own.starts_with(OBO));
        let shorthand = self.shorthands.get(iri).map(|&id| id.into());
        let short = shorthand.into_iter().chain(usual_id(iri)).chain(prefixed);
        short.chain(bare.map(String::from)).chain([iri.into()])
    }

    pub fn label(&self, iri: &str) -> Option<&str> {
        self.labels.get_or_init(|| labels(self.items.iter())).get(iri).map(String::as_str)
    }
}
