//! An axiom with the annotations on it.
//!
//! horned-owl has such a type, but keeps the annotations in a B-tree, whose smallest node takes a kilobyte.
//! In an OBO ontology, a third of the axioms have annotations.

use std::ops::Deref;

use horned_owl::model::{Annotation, Component};
use horned_owl::visitor::immutable::{Visit, Walk};
use horned_owl::visitor::mutable::{VisitMut, WalkMut};

type Text = std::sync::Arc<str>;

/// An axiom, a declaration or a part of the header, with its annotations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub component: Component<Text>,
    pub ann: Notes,
}

/// A set of annotations, as a sorted list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Notes(Box<[Annotation<Text>]>);

impl Item {
    pub fn new(component: impl Into<Component<Text>>, ann: impl Into<Notes>) -> Self {
        Self { component: component.into(), ann: ann.into() }
    }

    /// Shows the `visitor` each part of this item, and hands it back.
    pub fn visited_by<V: Visit<Text>>(&self, visitor: V) -> V {
        let mut walk = Walk::new(visitor);
        walk.component(&self.component);
        self.ann.iter().for_each(|annotation| walk.annotation(annotation));
        walk.into_visit()
    }

    /// Has `walk` change each part of this item.
    pub fn change(&mut self, walk: &mut WalkMut<Text, impl VisitMut<Text>>) {
        let mut annotations = std::mem::take(&mut self.ann).0.into_vec();
        walk.component(&mut self.component);
        walk.annotation_vec(&mut annotations);
        self.ann = annotations.into();
    }
}

impl<T: Into<Component<Text>>> From<T> for Item {
    fn from(component: T) -> Self {
        Self::new(component, Notes::default())
    }
}

impl From<Vec<Annotation<Text>>> for Notes {
    fn from(mut annotations: Vec<Annotation<Text>>) -> Self {
        annotations.sort();
        annotations.dedup();
        Self(annotations.into())
    }
}

impl FromIterator<Annotation<Text>> for Notes {
    fn from_iter<I: IntoIterator<Item = Annotation<Text>>>(annotations: I) -> Self {
        Vec::from_iter(annotations).into()
    }
}

impl Deref for Notes {
    type Target = [Annotation<Text>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Notes {
    type Item = &'a Annotation<Text>;
    type IntoIter = std::slice::Iter<'a, Annotation<Text>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
