//! The texts by which people refer to an ontology's entities.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::iris::last_part;
use crate::model::{Iri, Item, Literal, Signature, Sort, is_label, text_about};

/// For each IRI, last part of an IRI and label, the entities that it may mean.
#[derive(Default)]
pub struct Spellings(FxHashMap<Box<str>, SmallVec<[Iri; 1]>>);

impl Spellings {
    /// The spellings of the `entities`, whose labels are among the `items`.
    pub fn new<'a>(entities: &Signature, items: impl Iterator<Item = &'a Item>) -> Self {
        let mut spellings = Self::default();
        for (_, iri) in entities.iter() {
            spellings.add(iri, iri);
            spellings.add(last_part(iri), iri);
        }
        for (iri, property, text) in items.filter_map(text_about) {
            if is_label(property) && Sort::ALL.iter().any(|&sort| entities.has(sort, iri)) {
                spellings.add(text.literal().trim(), iri);
            }
        }
        spellings
    }

    fn add(&mut self, spelling: &str, iri: &Iri) {
        self.0.entry(spelling.into()).or_default().push(iri.clone());
    }

    /// The entities that `spelling` may mean, with repeats.
    pub fn meanings(&self, spelling: &str) -> &[Iri] {
        self.0.get(spelling).map_or(&[], |iris| iris)
    }

    /// The spellings, other than whole IRIs, of the entities that `is_wanted`.
    pub fn short_ones(&self, is_wanted: impl Fn(&Iri) -> bool) -> impl Iterator<Item = &str> {
        let wanted = self.0.iter().filter(move |(spelling, iris)| {
            iris.iter().any(|iri| is_wanted(iri) && **iri != ***spelling)
        });
        wanted.map(|(spelling, _)| &**spelling)
    }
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
