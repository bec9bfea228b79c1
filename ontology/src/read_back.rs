//! Comparing an ontology with what is read back from its file. OBO and the Manchester syntax add to an
//! ontology or put some of it in other words, as `docs/owl-files.md` says.

use std::cell::LazyCell;

use horned_owl::model::{AnnotationAssertion, OntologyAnnotation};
use rustc_hash::FxHashSet;

use crate::canonical::{first_difference, unordered};
use crate::model::{
    Component, Item, Sort, annotation, declared, is_built_in, text_about, with_room,
};
use crate::obo::ids::{OBO, UNNAMED};
use crate::obo::layout::Layout;
use crate::obo::tags::{is_own_label, tag_of};
use crate::{Ontology, Syntax, write};

impl Ontology {
    /// An axiom or annotation that only one of the two ontologies has, if there is one. What writing this
    /// one in the syntax of the `other` does to them, such as adding a declaration, does not count.
    #[doc(hidden)]
    pub fn first_difference(&self, other: &Ontology) -> Option<String> {
        with_room(|| {
            let difference = match other.syntax() {
                Syntax::Obo => {
                    let [own, others] =
                        [self, &other.as_copy_of(self)].map(|it| without_vocabulary(&it.items));
                    first_difference(&own, &others)
                }
                Syntax::Manchester => {
                    let restated =
                        |item: &Item| write::restated(item).unwrap_or_else(|| vec![item.clone()]);
                    first_difference(
                        &Vec::from_iter(self.items.iter().flat_map(restated)),
                        &other.as_copy_of(self).items,
                    )
                }
                _ => first_difference(&self.items, &other.items),
            };
            difference.as_ref().map(write::for_message)
        })
    }

    /// This ontology, which was read from a file of the `original`, without what only its syntax has added.
    #[doc(hidden)]
    pub fn as_copy_of(&self, original: &Ontology) -> Ontology {
        let keep = |is_kept: &dyn Fn(usize, &Item) -> bool| {
            let kept = self.items.iter().enumerate().filter(|(at, item)| is_kept(*at, item));
            self.with_items(kept.map(|(_, item)| item.clone()).collect())
        };
        with_room(|| match (self.syntax(), self.layout()) {
            (Syntax::Obo, Some(layout)) => {
                let (known, stated) = (FxHashSet::from_iter(&*original.items), stated(layout));
                let cores = LazyCell::new(|| FxHashSet::from_iter(original.items.iter().map(core)));
                let is_known = |item: &Item| known.contains(item) || known.contains(&turned(item));
                keep(&|at, item| is_known(item) || stated[at] && !is_added(item, &cores))
            }
            (Syntax::Manchester, _) => {
                let declarations = original.items.iter().filter_map(|it| declared(&it.component));
                let known = FxHashSet::from_iter(declarations);
                keep(&|_, item| declared(&item.component).is_none_or(|it| known.contains(&it)))
            }
            _ => self.clone(),
        })
    }
}

/// `item` with the other of its two classes first. A stanza puts its own term first.
fn turned(item: &Item) -> Item {
    let mut item = item.clone();
    match &mut item.component {
        Component::EquivalentClasses(it) => it.0.reverse(),
        Component::DisjointClasses(it) => it.0.reverse(),
        _ => {}
    }
    item
}

/// For each item of an OBO file, whether some line states it.
fn stated(layout: &Layout) -> Vec<bool> {
    let mut stated = vec![false; layout.items.len()];
    layout.lines.iter().flat_map(|line| layout.stated(line)).for_each(|&at| stated[at] = true);
    stated
}

/// What `item` has in common with a clause that stands in for it: all but the annotations on it, and of an
/// annotation all but the value.
fn core(item: &Item) -> Component {
    let mut component = unordered(item.component.clone());
    if let Component::AnnotationAssertion(AnnotationAssertion { ann, .. })
    | Component::OntologyAnnotation(OntologyAnnotation(ann)) = &mut component
    {
        *ann = annotation(ann.ap.0.clone(), ann.ap.0.clone());
    }
    component
}

/// Whether `item` is a line that every OBO file or stanza must have, or stands in for an item with one of
/// these `cores`.
fn is_added(item: &Item, cores: &FxHashSet<Component>) -> bool {
    let is_required = match &item.component {
        Component::OntologyID(id) => {
            id.iri.as_ref().is_some_and(|iri| iri.strip_prefix(OBO) == Some(UNNAMED))
        }
        Component::OntologyAnnotation(it) => tag_of(&it.0.ap.0) == Some("format-version"),
        _ => text_about(item).is_some_and(|(_, property, text)| {
            tag_of(property) == Some("id") || text.literal().is_empty()
        }),
    };
    is_required || declared(&item.component).is_some() || cores.contains(&core(item))
}

/// The `items` without those about OWL's own words, and about the annotation properties and datatypes that
/// a file may not use.
fn without_vocabulary(items: &[Item]) -> Vec<Item> {
    let is_vocabulary = |item: &Item| match declared(&item.component) {
        Some((sort, iri)) => {
            let is_no_term = matches!(sort, Sort::AnnotationProperty | Sort::Datatype);
            item.ann.is_empty() && (is_no_term || is_built_in(iri))
        }
        None => is_own_label(item),
    };
    items.iter().filter(|item| !is_vocabulary(item)).cloned().collect()
}
