//! What all readers share. IRIs, literals and anonymous individuals are made here, in a form that
//! every syntax can write, and the items are gathered here, within the limits.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::operands;
use crate::Error;
use crate::error::quoted;
use crate::iris::{has_scheme, mended};
use crate::limits::{Meter, weight};
use crate::model::{self, Anonymous, BASE, Iri, Item, Literal, RDF, XSD};

/// The bytes that an entry of a table of strings takes beside its text.
const ENTRY_BYTES: usize = 64;
/// Few files have an item in fewer bytes than this.
const BYTES_PER_ITEM: usize = 48;
/// Room is made in advance for at most this many items.
const MOST_ROOM: usize = 1 << 20;
/// How many characters of a user's text a warning shows.
const SHOWN: usize = 80;

pub struct Intake<'a> {
    pub meter: &'a Meter,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    items: Vec<Item>,
    /// The position of each item under its hash, or if that is taken, under the next free number.
    positions: FxHashMap<u32, u32>,
    /// The IRIs that were well formed as they stood.
    iris: FxHashSet<Iri>,
    /// The IRIs that had to be mended, each under the text that it was written as.
    mended: BTreeMap<String, Iri>,
    /// The anonymous individuals, by their labels in the file.
    labelled: FxHashMap<String, Anonymous>,
    labels: FxHashSet<Anonymous>,
    warnings: Vec<String>,
    unread: Vec<String>,
    /// How many malformed language tags were left out, and the first of them.
    bad_tags: Option<(usize, String)>,
}

/// What was read, in the order of the file.
pub struct Gathered {
    pub items: Vec<Item>,
    pub warnings: Vec<String>,
    /// The parts of the file that could not be read into items, and may have a logical meaning.
    pub unread: Vec<String>,
}

impl<'a> Intake<'a> {
    /// An intake for a text of this `length`.
    pub fn new(meter: &'a Meter, length: usize) -> Self {
        // Room that is never used costs nothing, unlike moving the items to more.
        let items = Vec::with_capacity((length / BYTES_PER_ITEM).min(MOST_ROOM));
        let positions = FxHashMap::with_capacity_and_hasher(items.capacity() / 2, FxBuildHasher);
        Self { meter, state: State { items, positions, ..State::default() }.into() }
    }

    /// The IRI that is written as `text`. Equal ones share their memory.
    pub fn iri(&self, text: &str) -> Result<Iri, Error> {
        let mut state = self.state.borrow_mut();
        if let Some(known) = state.iris.get(text).or_else(|| state.mended.get(text)) {
            return Ok(known.clone());
        }
        self.meter.keep(ENTRY_BYTES + text.len())?;
        let better = mended(text);
        let iri = model::iri(better.as_deref().unwrap_or(text));
        match better {
            Some(better) => {
                self.meter.keep(ENTRY_BYTES + better.len())?;
                state.mended.insert(text.into(), iri.clone());
            }
            None => _ = state.iris.insert(iri.clone()),
        }
        Ok(iri)
    }

    /// The literal with this `text`, and a `language` or else a `datatype`. Each string has one form.
    pub fn literal(&self, mut text: String, language: &str, datatype: Option<Iri>) -> Literal {
        let is = |namespace, local| {
            datatype.as_ref().is_some_and(|iri| iri.strip_prefix(namespace) == Some(local))
        };
        if language.is_empty() && datatype.is_none() {
            return Literal::Simple { literal: text };
        }
        let mut tag = if is(XSD, "string") { "" } else { language }.to_owned();
        if tag.is_empty()
            && is(RDF, "PlainLiteral")
            && let Some(at) = text.rfind('@').filter(|&at| is_tag_or_empty(&text[at + 1..]))
        {
            tag = text[at + 1..].into();
            text.truncate(at);
        }
        let is_string = is(XSD, "string") || is(RDF, "PlainLiteral") || is(RDF, "langString");
        // Java's locales, such as en_US, are common in place of a tag.
        let lang = tag.trim().replace('_', "-").to_ascii_lowercase();
        match datatype {
            Some(datatype_iri) if !is_string => Literal::Datatype { literal: text, datatype_iri },
            _ if lang.is_empty() => Literal::Simple { literal: text },
            _ if is_tag_or_empty(&lang) => Literal::Language { literal: text, lang },
            _ => {
                self.state.borrow_mut().bad_tags.get_or_insert((0, quoted(&tag, SHOWN))).0 += 1;
                Literal::Simple { literal: text }
            }
        }
    }

    /// The anonymous individual that the file calls `label`. It keeps that label if every syntax
    /// allows it.
    pub fn anonymous(&self, label: &str) -> Result<Anonymous, Error> {
        let label = label.strip_prefix("_:").unwrap_or(label);
        let mut state = self.state.borrow_mut();
        if let Some(known) = state.labelled.get(label) {
            return Ok(known.clone());
        }
        self.meter.keep(2 * (ENTRY_BYTES + label.len()))?;
        let own = is_portable(label).then(|| label.to_owned());
        let others = (state.labels.len() + 1..).map(|number| format!("genid{number}"));
        let free = own.into_iter().chain(others).find(|label| !state.labels.contains(&**label));
        let individual = horned_owl::model::AnonymousIndividual(free.unwrap_or_default().into());
        state.labels.insert(individual.clone());
        state.labelled.insert(label.into(), individual.clone());
        Ok(individual)
    }

    /// Adds `item` to the ontology, unless it is there already. The memory that was borrowed for
    /// building it is counted as free again.
    pub fn add(&self, item: impl Into<Item>) -> Result<(), Error> {
        self.place(item.into()).map(drop)
    }

    /// Like [`add`](Self::add), but gives the item's position, unless it says nothing.
    pub fn place(&self, mut item: Item) -> Result<Option<usize>, Error> {
        operands::tidy(&mut item.component);
        self.meter.release();
        if operands::are_too_few(&item.component) {
            self.warn("an equivalence or disjointness of fewer than two things says nothing, and is left out");
            return self.meter.step().map(|()| None);
        }
        let State { items, positions, .. } = &mut *self.state.borrow_mut();
        let mut key = FxBuildHasher.hash_one(&item) as u32;
        loop {
            let position = *positions.entry(key).or_insert(items.len() as u32) as usize;
            if position == items.len() {
                self.meter.keep(weight(&item))?;
                items.push(item);
                return Ok(Some(position));
            }
            self.meter.step()?;
            if items[position] == item {
                return Ok(Some(position));
            }
            key = key.wrapping_add(1);
        }
    }

    /// What `look` makes of the items so far.
    pub fn with_items<T>(&self, look: impl FnOnce(&[Item]) -> T) -> T {
        look(&self.state.borrow().items)
    }

    /// Gives a `warning`, unless it has been given. Each is compared with all before it, so there
    /// must be few different ones.
    pub fn warn(&self, warning: impl Into<String>) {
        let (warning, warnings) = (warning.into(), &mut self.state.borrow_mut().warnings);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Notes that some `part` of the file could not be read into items, and may have a logical
    /// meaning.
    pub fn miss(&self, part: String) {
        let unread = &mut self.state.borrow_mut().unread;
        if !unread.contains(&part) {
            unread.push(part);
        }
    }

    /// The IRIs that had to be mended so far, each with the text that it was written as.
    pub fn mended(&self) -> Vec<(Iri, String)> {
        self.state.borrow().mended.iter().map(|(text, iri)| (iri.clone(), text.clone())).collect()
    }

    pub fn warn_of_made_up_base(&self) {
        self.warn(format!("it has relative IRIs and no base, so they are read against <{BASE}>"));
    }

    pub fn finish(self) -> Result<Gathered, Error> {
        let mended = std::mem::take(&mut self.state.borrow_mut().mended);
        let (absolute, relative): (Vec<_>, Vec<_>) =
            mended.iter().partition(|(text, _)| has_scheme(text));
        if !relative.is_empty() {
            self.warn_of_made_up_base();
        }
        if let Some((first, _)) = absolute.first() {
            self.warn(format!(
                "some IRIs or language tags are not well formed: %-escapes are put into {} of the IRIs, such as <{}>",
                absolute.len(),
                quoted(first, SHOWN)
            ));
        }
        let State { items, mut iris, mut warnings, unread, bad_tags, .. } = self.state.into_inner();
        if let Some((text, iri)) = absolute.iter().find(|(_, iri)| !iris.insert((*iri).clone())) {
            return Err(Error::unreadable(format_args!(
                "<{}> is no IRI, and once it is escaped it is <{}>, which the file has too; write both alike, or rename one",
                quoted(text, SHOWN),
                quoted(iri, SHOWN)
            )));
        }
        warnings.extend(bad_tags.map(|(count, first)| {
            format!("some IRIs or language tags are not well formed: tags are taken from {count} of the texts, such as '{first}'")
        }));
        Ok(Gathered { items, warnings, unread })
    }
}

/// Whether `tag` is empty or a language tag, by the grammar that all syntaxes share. That is wider
/// than the one of BCP 47.
fn is_tag_or_empty(tag: &str) -> bool {
    let is_subtag = |(index, subtag): (usize, &str)| {
        let is_allowed = |c: char| c.is_ascii_alphabetic() || index > 0 && c.is_ascii_digit();
        !subtag.is_empty() && subtag.chars().all(is_allowed)
    };
    tag.is_empty() || tag.split('-').enumerate().all(is_subtag)
}

/// Whether `label` can be kept for an anonymous individual: every syntax must allow it, and it must
/// not be one of the long hexadecimal ones that the RDF parsers make up at random.
fn is_portable(label: &str) -> bool {
    label.starts_with(|c: char| c.is_ascii_alphabetic())
        && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
        && (label.len() < 20 || !label.chars().all(|c| c.is_ascii_hexdigit()))
}
