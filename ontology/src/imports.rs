//! Joining an ontology with those that it imports.

use horned_owl::visitor::immutable::Visit;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::helpers;
use crate::model::{Anonymous, Component, Item, Text, distinct};

/// The `own` items and then those of the `imports`, without the imports' headers and without each
/// `Import` that is met. Anonymous individuals and helpers belong to their files, and are kept apart.
pub fn joined<'a>(mut own: Vec<Item>, imports: impl Iterator<Item = &'a [Item]>) -> Vec<Item> {
    let mut taken = own.iter().fold(Labels::default(), |labels, item| item.visited_by(labels)).0;
    let mut met = FxHashSet::default();
    let mut note_id = |item: &Item| {
        if let Component::OntologyID(id) = &item.component {
            met.extend([id.iri.clone(), id.viri.clone()].into_iter().flatten());
        }
    };
    own.iter().for_each(&mut note_id);
    for import in imports {
        import.iter().for_each(&mut note_id);
        let is_header = |item: &&Item| {
            matches!(item.component, Component::OntologyID(_) | Component::OntologyAnnotation(_))
        };
        let mut items = Vec::from_iter(import.iter().filter(|item| !is_header(item)).cloned());
        let mut renaming =
            WalkMut::new(Relabelling { taken: &mut taken, new: FxHashMap::default() });
        items.iter_mut().for_each(|item| item.change(&mut renaming));
        helpers::make_unique(&mut items);
        own.extend(items);
    }
    own.retain(
        |item| !matches!(&item.component, Component::Import(import) if met.contains(&import.0)),
    );
    distinct(own)
}

#[derive(Default)]
struct Labels(FxHashSet<Text>);

impl Visit<Text> for Labels {
    fn visit_anonymous_individual(&mut self, individual: &Anonymous) {
        self.0.insert(individual.0.clone());
    }
}

/// Gives the anonymous individuals of one file labels that are not `taken`.
struct Relabelling<'a> {
    taken: &'a mut FxHashSet<Text>,
    new: FxHashMap<Text, Text>,
}

impl Relabelling<'_> {
    fn label(&mut self, old: Text) -> Text {
        let label = self.new.entry(old.clone()).or_insert_with(|| {
            let others = (self.taken.len() + 1..).map(|number| format!("genid{number}").into());
            [old]
                .into_iter()
                .chain(others)
                .find(|label| self.taken.insert(label.clone()))
                .unwrap_or_default()
        });
        label.clone()
    }
}

impl VisitMut<Text> for Relabelling<'_> {
    fn visit_anonymous_individual(&mut self, individual: &mut Anonymous) {
        individual.0 = self.label(individual.0.clone());
    }
}
