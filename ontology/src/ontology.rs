//! An ontology as its file has it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::limits::{Limits, Meter, weight};
use crate::model::{Component, Item, MAX_FILE_BYTES, Prefixes, distinct, is_logical, with_room};
use crate::names::Names;
use crate::obo::layout::Layout;
use crate::{Error, Syntax, imports, read};

/// An OWL 2 ontology: its header, prefixes, axioms and annotations, in the order of its file.
/// A clone shares them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ontology {
    pub(crate) items: Arc<Vec<Item>>,
    pub(crate) prefixes: Prefixes,
    syntax: Syntax,
    warnings: Vec<String>,
    /// The parts of the ontology's files that could not be read into items, and may have a logical
    /// meaning.
    unread: Vec<String>,
    /// The estimated size of the items.
    bytes: u64,
    /// The names, once they have been needed.
    names: Aside<Arc<OnceLock<Names>>>,
    /// The lines of the OBO file that this ontology, or the one that it is a view of, was read from.
    layout: Aside<Option<Arc<Layout>>>,
}

/// A field that two ontologies may differ in, and still be equal.
#[derive(Clone, Default)]
struct Aside<T>(T);

impl<T> fmt::Debug for Aside<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl Ontology {
    /// The length of the longest file that is read, whatever the memory limit: 4 GiB.
    pub const MAX_BYTES: u64 = MAX_FILE_BYTES;

    /// Reads a file's content, in whichever [`Syntax`] it is. Nothing else is opened or fetched.
    /// There is no limit on time or memory; [`read_within`](Self::read_within) has them.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::read_importing(bytes, &[])
    }

    /// Like [`read`](Self::read), but takes in the axioms of the `imports`. An import of one of
    /// these, by its IRI or its version's, is thereby met.
    pub fn read_importing(bytes: &[u8], imports: &[Ontology]) -> Result<Self, Error> {
        Self::read_within(bytes, imports, &Limits::none())
    }

    /// Like [`read_importing`](Self::read_importing), but stops at the `limits`.
    pub fn read_within(bytes: &[u8], imports: &[Ontology], limits: &Limits) -> Result<Self, Error> {
        // Their items are copied.
        let meter = limits.meter(imports.iter().map(|import| 2 * import.bytes).sum());
        with_room(|| {
            let imported = Vec::from_iter(imports.iter().flat_map(|import| &*import.items));
            let read::File { syntax, content, mut prefixes, layout } =
                read::read(bytes, &imported, &meter)?;
            let read::Gathered { items, warnings, mut unread } = content;
            let mut items = Arc::new(items);
            let layout = layout.map(|layout| Arc::new(Layout { items: items.clone(), ..layout }));
            if !imports.is_empty() {
                let others = imports.iter().map(|import| &import.items[..]);
                items = imports::joined(Arc::unwrap_or_clone(items), others).into();
                let mut taken =
                    rustc_hash::FxHashSet::from_iter(prefixes.iter().map(|(name, _)| name.clone()));
                let others = imports.iter().flat_map(|import| &import.prefixes);
                prefixes.extend(others.filter(|(name, _)| taken.insert(name.clone())).cloned());
                unread.extend(imports.iter().flat_map(|import| import.unread.clone()));
            }
            let mut read = Self::new(items, prefixes, syntax);
            read.bytes += layout.as_ref().map_or(0, |layout| layout.weight() as u64);
            Ok(Self { warnings, unread, layout: Aside(layout), ..read })
        })
    }

    /// The ontology of these `items`, which must be distinct.
    pub(crate) fn new(
        items: impl Into<Arc<Vec<Item>>>,
        prefixes: Prefixes,
        syntax: Syntax,
    ) -> Self {
        let items = items.into();
        let bytes = items.iter().map(|item| weight(item) as u64).sum();
        Self {
            items,
            prefixes,
            syntax,
            warnings: Vec::new(),
            unread: Vec::new(),
            bytes,
            names: Aside::default(),
            layout: Aside::default(),
        }
    }

    pub(crate) fn with_items(&self, items: Vec<Item>) -> Self {
        let layout = self.layout.clone();
        Self { layout, ..Self::new(distinct(items), self.prefixes.clone(), self.syntax) }
    }

    /// This ontology, with the unread parts of the `other`.
    pub(crate) fn lacking_as(self, other: &Self) -> Self {
        Self { unread: other.unread.clone(), ..self }
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        self.layout.0.as_deref()
    }

    /// Adds `items` that the ontology does not have yet.
    pub(crate) fn extend(&mut self, items: Vec<Item>) {
        if !items.is_empty() {
            self.bytes += items.iter().map(|item| weight(item) as u64).sum::<u64>();
            self.names = Aside::default();
            Arc::make_mut(&mut self.items).extend(items);
        }
    }

    /// A meter for work on this ontology, which starts with the ontology's own size.
    pub(crate) fn meter(&self, limits: &Limits) -> Meter {
        limits.meter(self.bytes)
    }

    /// This ontology without the imports that no given file meets. A verdict is then about the
    /// axioms that it has, and is not left open for the missing ones.
    pub fn without_imports(mut self) -> Self {
        if self.missing_imports().next().is_some() {
            let is_import = |item: &Item| matches!(item.component, Component::Import(_));
            with_room(|| Arc::make_mut(&mut self.items).retain(|item| !is_import(item)));
        }
        self
    }

    /// The syntax that the ontology was read from.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// What was guessed or left out in reading the ontology, as sentences.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The parts of the ontology's file that were left out, and may have had a logical meaning.
    #[doc(hidden)]
    pub fn unread(&self) -> &[String] {
        &self.unread
    }

    /// The IRIs of the imports that no given file has met, and whose axioms the ontology therefore
    /// lacks.
    pub fn missing_imports(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| {
            if let Component::Import(import) = &item.component { Some(&*import.0) } else { None }
        })
    }

    /// The number of axioms that are neither declarations nor about annotations.
    pub fn logical_axioms(&self) -> usize {
        self.items.iter().filter(|item| is_logical(&item.component)).count()
    }

    /// The ontology's classes and object properties.
    pub fn names(&self) -> Names {
        self.names.0.get_or_init(|| Self::names_of(&[self])).clone()
    }

    /// The names of several `ontologies`, so that an IRI has the same name in each.
    pub fn names_of(ontologies: &[&Ontology]) -> Names {
        let prefixes = ontologies.iter().flat_map(|ontology| ontology.prefixes.clone()).collect();
        let items = ontologies.iter().map(|ontology| ontology.items.clone()).collect();
        with_room(|| Names::new(items, prefixes))
    }
}
