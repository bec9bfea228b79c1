//! One stanza, or the header: its original clauses, with new ones among them.

use std::borrow::Cow;

use horned_owl::model::AnnotationValue;

use super::clause::{Clause, Clauses, plain_text, rank};
use super::ids::Ids;
use super::notes::word;
use super::plan::{Subject, flagged, text_of};
use crate::model::{Item, Literal, Sort, declared, fact};
use crate::obo::text::as_reference;
use crate::write::output::{Output, Written};

/// The tags that a stanza or the header may have only once, or for only one axiom.
const SINGLE: &str = "id name namespace def comment created_by creation_date is_obsolete is_anonymous \
    builtin is_cyclic is_anti_symmetric is_transitive is_symmetric is_asymmetric is_reflexive \
    is_functional is_inverse_functional is_metadata_tag is_class_level domain range inverse_of \
    intersection_of union_of format-version date saved-by auto-generated-by default-namespace";

#[derive(Default)]
pub struct Stanza<'a> {
    /// The clauses of the original file that stay, each with its tag.
    pub original: Vec<(&'a str, Cow<'a, str>)>,
    new: Vec<Clause>,
    /// The tags of which no further clause may be added.
    spent: Vec<&'static str>,
}

impl<'a> Stanza<'a> {
    pub fn new(original: Vec<(&'a str, Cow<'a, str>)>) -> Self {
        Self { original, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.original.is_empty() && self.new.is_empty()
    }

    /// Whether there is a clause with this `tag`, of which there may be only one.
    pub fn has(&self, tag: &str) -> bool {
        self.spent.contains(&tag) || self.original.iter().any(|(own, _)| *own == tag)
    }

    /// Adds the `clauses` if there are any, and there is room for their tag. Tells whether they are exact.
    pub fn offer(&mut self, clauses: Option<Clauses>) -> Option<bool> {
        static SINGLE_TAGS: std::sync::LazyLock<rustc_hash::FxHashSet<&str>> =
            std::sync::LazyLock::new(|| SINGLE.split(' ').collect());
        let Clauses { clauses, are_exact } = clauses?;
        let tag = clauses[0].tag;
        if SINGLE_TAGS.contains(tag) {
            if self.has(tag) {
                return None;
            }
            self.spent.push(tag);
        }
        self.new.extend(clauses);
        Some(are_exact)
    }

    pub fn add(&mut self, tag: &'static str, value: impl Into<String>) -> Option<bool> {
        self.offer(Some(Clause::new(tag, value).noting([])))
    }

    /// Adds the clauses for the `items` about `subject`, and gives the items that they do not state
    /// exactly. An annotation can be an `alt_id` if `is_alt_id`.
    pub fn fill(
        &mut self,
        ids: &Ids,
        subject @ (_, iri): Subject,
        mut items: Vec<&'a Item>,
        is_alt_id: &dyn Fn(&Item) -> bool,
    ) -> Vec<&'a Item> {
        let mut id = ids.of(iri).unwrap_or_default().to_string();
        let is_implied =
            |item: &Item, tag, id: &str| text_of(item, tag).is_some_and(|it| it.1 == id);
        if !self.has("id") {
            let is_own = |text: &&str| ids.context.iri(text) == **iri && word(text).is_some();
            let stated = items.iter().filter_map(|item| Some(text_of(item, "id")?.1)).find(is_own);
            let is_shorthand = ids.context.shorthands.contains_key(&id);
            id = stated
                .filter(|it| !is_shorthand && as_reference(it).is_some_and(|as_id| as_id == *it))
                .map_or(id, Into::into);
            items.retain(|item| {
                !(is_implied(item, "id", &id) || is_shorthand && is_implied(item, "shorthand", &id))
            });
            self.add("id", &id);
        }
        // Of several texts for one tag, one without a language comes first, and then an English one.
        items.sort_by_key(|item| match fact(item).map(|(_, annotation)| &annotation.av) {
            Some(AnnotationValue::Literal(Literal::Language { lang, .. })) => {
                2 - u8::from(lang.starts_with("en"))
            }
            _ => 0,
        });
        items.retain(|&item| {
            let is_exact = match fact(item) {
                Some(_) => self.annotate(ids, subject, &id, item, is_alt_id),
                None if declared(&item.component).is_some() => Some(true),
                None => self.offer(ids.axiom(item)),
            };
            is_exact != Some(true)
        });
        items
    }

    /// Adds the clause for the annotation `item` of the stanza with this `id`, and tells whether it is exact.
    fn annotate(
        &mut self,
        ids: &Ids,
        (sort, iri): Subject,
        id: &str,
        item: &Item,
        is_alt_id: &dyn Fn(&Item) -> bool,
    ) -> Option<bool> {
        let (context, (_, annotation)) = (ids.context, fact(item)?);
        for (tag, relations) in
            [("is_metadata_tag", &context.metadata), ("is_class_level", &context.class_level)]
        {
            if sort != Sort::Class && relations.contains(iri) && flagged(item, tag).is_some() {
                return self.add(tag, "true");
            }
        }
        let is_harmless = |own: &Clauses| match own.clauses[0].tag {
            "alt_id" => is_alt_id(item),
            // Such an xref could become the relation's id.
            "xref" if sort != Sort::Class => {
                let full = context.shorthands.get(id);
                let rank = |xref| context.rank_as_full_id(id, xref).unwrap_or(u8::MAX);
                let xref = plain_text(annotation).unwrap_or_default();
                match full {
                    Some(full) => full == xref || rank(full) == 0 && rank(xref) > 0,
                    // To OWLAPI, even an xref without a prefix is the full form of an id without one.
                    None => id.contains(':') && rank(xref) == u8::MAX,
                }
            }
            _ => true,
        };
        self.offer(ids.tagged(annotation, &item.ann).filter(is_harmless)).or_else(|| {
            self.offer(ids.stand_in(annotation, &item.ann));
            self.offer(ids.property_value(annotation, &item.ann))
        })
    }

    /// Writes the clauses. Each new one stands before the first original one that usually comes after it.
    pub fn write(mut self, out: &mut Output) -> Written {
        self.new.sort_by_cached_key(|clause| rank(clause.tag));
        let mut new = self.new.into_iter().peekable();
        for (tag, line) in &self.original {
            while let Some(clause) = new.next_if(|clause| rank(clause.tag) < rank(tag)) {
                out.put([&clause.line(), "\n"])?;
            }
            out.put([line, "\n"])?;
        }
        new.try_for_each(|clause| out.put([&clause.line(), "\n"]))
    }
}
