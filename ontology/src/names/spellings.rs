//! The texts by which people refer to an ontology's entities.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::iris::last_part;
use crate::model::{Iri, Item, Literal, STANDARD_PREFIXES, Signature, is_label, text_about};
use crate::obo::ids::{OBO_IN_OWL, is_id};
use crate::obo::tags::tag_of;

/// The vocabularies for annotations that need no declaration, each with its usual prefix.
const VOCABULARIES: [(&str, &str); 5] = [
    ("oboInOwl", OBO_IN_OWL),
    ("oio", OBO_IN_OWL),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
];

type Index = FxHashMap<Box<str>, SmallVec<[Iri; 1]>>;

/// The entities that each text may mean, with repeats.
#[derive(Default)]
pub struct Spellings {
    /// By IRIs, their last parts, and labels.
    usual: Index,
    /// By the ids that OBO has without a prefix, such as `part_of`.
    ids: Index,
}

impl Spellings {
    /// The spellings of the `entities`, whose labels are among the `items`.
    pub fn new<'a>(entities: &Signature, items: impl Iterator<Item = &'a Item>) -> Self {
        let Self { mut usual, mut ids } = Self::default();
        let add = |index: &mut Index, text: &str, iri: &Iri| {
            index.entry(text.into()).or_default().push(iri.clone())
        };
        for (_, iri) in entities.iter() {
            add(&mut usual, iri, iri);
            add(&mut usual, last_part(iri), iri);
        }
        let is_entity = |iri| entities.sorts_of(iri).next().is_some();
        for (iri, property, text) in items.filter_map(text_about) {
            let text = text.literal().trim();
            if is_label(property) && is_entity(iri) {
                add(&mut usual, text, iri);
            } else if is_id(property) && !text.contains(':') && is_entity(iri) {
                add(&mut ids, text, iri);
            }
        }
        Self { usual, ids }
    }

    pub fn meanings(&self, spelling: &str) -> &[Iri] {
        self.usual.get(spelling).map_or(&[], |iris| iris)
    }

    pub fn with_id(&self, id: &str) -> &[Iri] {
        self.ids.get(id).map_or(&[], |iris| iris)
    }

    /// The spellings, other than whole IRIs, of the entities that `is_wanted`.
    pub fn short_ones(&self, is_wanted: impl Fn(&Iri) -> bool) -> impl Iterator<Item = &str> {
        let wanted = self.usual.iter().chain(&self.ids).filter(move |(spelling, iris)| {
            iris.iter().any(|iri| is_wanted(iri) && **iri != ***spelling)
        });
        wanted.map(|(spelling, _)| &**spelling)
    }
}

/// Whether `text`, which may stand for these `iris`, is a word of OWL or of a vocabulary for annotations.
pub fn is_vocabulary(text: &str, mut iris: impl Iterator<Item = String>) -> bool {
    let vocabularies = || VOCABULARIES.into_iter().chain(STANDARD_PREFIXES);
    let has_prefix =
        text.split_once(':').is_some_and(|(own, _)| vocabularies().any(|it| it.0 == own));
    let is_word =
        |iri: String| tag_of(&iri).is_some() || vocabularies().any(|it| iri.starts_with(it.1));
    !text.contains(char::is_whitespace) && (has_prefix || iris.any(is_word))
}

/// The label to show for each IRI that has one among the `items`: in English, if there is a choice.
pub fn labels<'a>(items: impl Iterator<Item = &'a Item>) -> FxHashMap<Iri, String> {
    let mut best = FxHashMap::default();
    for (iri, _, text) in items.filter_map(text_about).filter(|(_, property, _)| is_label(property))
    {
        let is_foreign = matches!(text, Literal::Language { lang, .. } if !lang.starts_with("en"));
        let label = (is_foreign, text.literal().trim());
        let known = best.entry(iri).or_insert(label);
        *known = label.min(*known);
    }
    best.into_iter().map(|(iri, (_, label))| (iri.clone(), label.into())).collect()
}
