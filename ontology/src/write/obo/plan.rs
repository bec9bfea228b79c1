//! Where in an OBO file each item goes that no line of an original gives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::plain_text;
use super::ids::Ids;
use super::logic::home;
use super::notes::{truth, word};
use crate::model::{
    BODY, Component, Iri, Item, Signature, Sort, declared, fact, iri, is_built_in, is_logical,
    place,
};
use crate::obo::ids::{Context, OBO_IN_OWL, is_id, is_plain, usual_id};
use crate::obo::tags::{Merger, is_own_label, tag_of};

/// What a stanza is about.
pub type Subject<'a> = (Sort, &'a Iri);

#[derive(Default)]
pub struct Plan<'a> {
    pub header: Vec<&'a Item>,
    /// The items of each subset and type of synonym, which the header defines.
    pub definitions: Vec<(&'a Iri, Vec<&'a Item>)>,
    /// The items of each stanza, in the order in which the stanzas are first needed.
    pub stanzas: Vec<(Subject<'a>, Vec<&'a Item>)>,
    pub places: FxHashMap<Subject<'a>, usize>,
    /// The annotations that can be an `alt_id`, which makes a deprecated class of its value.
    pub alt_ids: FxHashSet<&'a Item>,
    /// The items that no clause can state.
    pub aside: Vec<&'a Item>,
}

/// The subject and the text of `item`, if it is a plain annotation with the property of this `tag`.
pub fn text_of<'a>(item: &'a Item, tag: &str) -> Option<(&'a Iri, &'a str)> {
    let (subject, annotation) = fact(item).filter(|it| tag_of(&it.1.ap.0) == Some(tag))?;
    Some((subject, plain_text(annotation).filter(|_| item.ann.is_empty())?))
}

/// The subject of `item`, if that says of it just that the flag with this `tag` is true.
pub fn flagged<'a>(item: &'a Item, tag: &str) -> Option<&'a Iri> {
    let (subject, flag) = fact(item).filter(|it| tag_of(&it.1.ap.0) == Some(tag))?;
    (item.ann.is_empty() && truth(flag) == Some(true)).then_some(subject)
}

/// The context of a new file with this `name`, for the `items` with these `entities`.
pub fn new_context(name: Option<&str>, items: &[Item], entities: &Signature) -> Context {
    let mut context = Context::new(name, Vec::new());
    let is_only =
        |sort, iri: &Iri| entities.sorts_of(iri).filter(|&own| own != Sort::Individual).eq([sort]);
    let is_about_property =
        |item: &&Item| fact(item).is_some_and(|(subject, _)| !entities.has(Sort::Class, subject));
    let facts = Vec::from_iter(items.iter().filter(is_about_property));
    let relations = entities.iter().filter(|(sort, _)| *sort == Sort::ObjectProperty);
    context.relations = relations.map(|(_, iri)| iri.clone()).collect();
    let metadata = facts.iter().filter_map(|item| flagged(item, "is_metadata_tag"));
    context.metadata =
        metadata.filter(|iri| is_only(Sort::AnnotationProperty, iri)).cloned().collect();
    let is_framed =
        |iri: &Iri| is_only(Sort::ObjectProperty, iri) || context.metadata.contains(iri);
    let class_level = facts.iter().filter_map(|item| flagged(item, "is_class_level"));
    context.class_level = class_level.filter(|iri| is_framed(iri)).cloned().collect();
    let xrefs = FxHashSet::from_iter(facts.iter().filter_map(|item| text_of(item, "xref")));
    let mut named = FxHashSet::default();
    for (relation, shorthand) in facts.iter().filter_map(|item| text_of(item, "shorthand")) {
        let Some(full) = usual_id(relation).filter(|id| xrefs.contains(&(relation, id))) else {
            continue;
        };
        let is_free = !context.shorthands.contains_key(shorthand) && is_plain(shorthand);
        if is_framed(relation) && is_free && named.insert(relation) {
            context.shorthands.insert(shorthand.into(), full);
        }
    }
    context
}

/// What is known of the whole ontology while its items are placed.
pub struct Planner<'a, 'i> {
    pub ids: &'i Ids<'i>,
    pub items: &'a [Item],
    /// The entities that the items mention other than by declaring them.
    pub used: &'i Signature,
    /// The entities that the items mention in any way.
    pub entities: &'i Signature,
    /// Whether the ontology was read from OBO.
    pub has_original: bool,
}

impl<'a> Planner<'a, '_> {
    /// The plan for the `open` ones among the items.
    pub fn plan(&self, open: Vec<&'a Item>) -> Plan<'a> {
        let mut plan = Plan::default();
        let implied = self.find_alt_ids(&open, &mut plan.alt_ids);
        // In what has been OBO, a term that is only referred to has no stanza.
        let has_ids =
            self.has_original || self.items.iter().filter_map(fact).any(|(_, it)| is_id(&it.ap.0));
        let mut defined = FxHashMap::default();
        for item in &open {
            if let Some(property) = self.defined_by(item).filter(|it| !defined.contains_key(it)) {
                defined.insert(property, plan.definitions.len());
                plan.definitions.push((property, Vec::new()));
            }
        }
        for item in open.into_iter().filter(|item| !implied.contains(*item) && !is_own_label(item))
        {
            let about = self.defined_by(item).or(fact(item).map(|(subject, _)| subject));
            let home = match (declared(&item.component), about.and_then(|iri| defined.get(iri))) {
                _ if place(item) < BODY => {
                    plan.header.push(item);
                    continue;
                }
                (Some(_), _) if !item.ann.is_empty() => None,
                (Some((sort, iri)), _)
                    if sort.is_removable() && !(has_ids && self.used.has(sort, iri)) =>
                {
                    Some((sort, iri))
                }
                (Some((sort, iri)), _)
                    if self.goes_without_saying(sort, iri) || defined.contains_key(iri) =>
                {
                    continue;
                }
                (Some((sort, iri)), _) => {
                    Some((sort, iri)).filter(|_| self.ids.context.metadata.contains(iri))
                }
                (_, Some(&at)) => {
                    plan.definitions[at].1.push(item);
                    continue;
                }
                _ if is_logical(&item.component) => home(&item.component),
                _ => fact(item).and_then(|(subject, _)| self.home_of_facts(subject)),
            };
            match home.filter(|&subject| self.can_be_stanza(subject)) {
                Some(subject) => plan.add(subject, item),
                None => plan.aside.push(item),
            }
        }
        plan
    }

    /// Finds the annotations among the `open` items that can be an `alt_id`, and gives what those imply.
    fn find_alt_ids(&self, open: &[&'a Item], found: &mut FxHashSet<&'a Item>) -> FxHashSet<Item> {
        let (merger, mut implied) = (Merger::new(), FxHashSet::default());
        let deprecated =
            FxHashSet::from_iter(self.items.iter().filter_map(|it| flagged(it, "is_obsolete")));
        for &item in open {
            let Some((term, id)) = text_of(item, "alt_id") else { continue };
            let old = self.ids.context.iri(id);
            let is_id = word(id).is_some() && usual_id(&old).is_some();
            let is_in_use = || {
                let is_known = self.entities.sorts_of(&old).next().is_some();
                is_known && !deprecated.contains(&iri(&old))
            };
            if is_id
                && self.entities.has(Sort::Class, term)
                && self.ids.of(term).is_some()
                && !is_in_use()
            {
                implied.extend(merger.items(Sort::Class, &iri(&old), term));
                found.insert(item);
            }
        }
        implied
    }

    /// The subset or type of synonym that `item` says something to be.
    fn defined_by(&self, item: &'a Item) -> Option<&'a Iri> {
        let Component::SubAnnotationPropertyOf(it) = &item.component else { return None };
        let is_definition = matches!(tag_of(&it.sup.0), Some("subsetdef" | "synonymtypedef"));
        let is_free = self.home_of_facts(&it.sub.0).is_none() && self.ids.of(&it.sub.0).is_some();
        (is_definition && is_free).then_some(&it.sub.0)
    }

    /// Whether a declaration need not be written: its entity is used, or belongs to the format.
    fn goes_without_saying(&self, sort: Sort, iri: &Iri) -> bool {
        let is_vocabulary =
            is_built_in(iri) || iri.starts_with(OBO_IN_OWL) || tag_of(iri).is_some();
        // In an original, reading has declared the properties of annotations that may since have gone.
        self.used.has(sort, iri)
            || matches!(sort, Sort::AnnotationProperty | Sort::Datatype)
                && (is_vocabulary || self.has_original)
    }

    fn home_of_facts(&self, subject: &'a Iri) -> Option<Subject<'a>> {
        let sort = [Sort::Class, Sort::ObjectProperty]
            .into_iter()
            .find(|&sort| self.entities.has(sort, subject));
        let metadata =
            self.ids.context.metadata.contains(subject).then_some(Sort::AnnotationProperty);
        Some((sort.or(metadata)?, subject))
    }

    fn can_be_stanza(&self, (sort, iri): Subject) -> bool {
        let is_metadata = self.ids.context.metadata.contains(iri);
        self.ids.of(iri).is_some()
            && (sort == Sort::Class || is_metadata == (sort == Sort::AnnotationProperty))
    }
}

impl<'a> Plan<'a> {
    fn add(&mut self, subject: Subject<'a>, item: &'a Item) {
        let at = *self.places.entry(subject).or_insert(self.stanzas.len());
        if at == self.stanzas.len() {
            self.stanzas.push((subject, Vec::new()));
        }
        self.stanzas[at].1.push(item);
    }
}
