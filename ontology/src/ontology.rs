//! An ontology as its file has it.

use rustc_hash::FxHashSet;
use uniterp_syntax::{Agent, Name, Theory};

use crate::from_theory::Builder;
use crate::model::{Build, Component, Item, Prefixes, declarations, is_logical, with_room};
use crate::names::{Names, escaped};
use crate::read::{self, distinct};
use crate::{Error, Syntax};

/// The namespace of a plain theory's names, and the role of its box without an agent.
const PLAIN: &str = "urn:uniterp:theory#";
const PLAIN_ROLE: &str = "urn:uniterp:role#sees";

/// An OWL 2 ontology: its header, prefixes, axioms and annotations, in the order of its file.
#[derive(Clone, Debug)]
pub struct Ontology {
    pub(crate) items: Vec<Item>,
    pub(crate) prefixes: Prefixes,
    syntax: Syntax,
    warnings: Vec<String>,
}

impl Ontology {
    /// Reads a file's content, in whichever [`Syntax`] it is. Nothing else is opened or fetched.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::read_importing(bytes, &[])
    }

    /// Like [`read`](Self::read), but takes in the axioms of the `imports`. An import of one of
    /// these, by its IRI or its version's, is thereby met.
    pub fn read_importing(bytes: &[u8], imports: &[Ontology]) -> Result<Self, Error> {
        with_room(|| {
            let imported = Vec::from_iter(imports.iter().flat_map(|import| &import.items));
            let read::Document { syntax, mut items, mut prefixes, warnings } =
                read::read(bytes, &imported)?;
            if !imports.is_empty() {
                let is_header = |item: &&Item| {
                    matches!(
                        item.component,
                        Component::OntologyID(_) | Component::OntologyAnnotation(_)
                    )
                };
                let ids =
                    items.iter().chain(imported.iter().copied()).filter_map(|item| {
                        match &item.component {
                            Component::OntologyID(id) => Some([id.iri.clone(), id.viri.clone()]),
                            _ => None,
                        }
                    });
                let met = FxHashSet::from_iter(ids.flatten().flatten());
                items.extend(imported.into_iter().filter(|item| !is_header(item)).cloned());
                items.retain(|item| !matches!(&item.component, Component::Import(import) if met.contains(&import.0)));
                items = distinct(items);
            }
            for (name, iri) in imports.iter().flat_map(|import| &import.prefixes) {
                if prefixes.iter().all(|(other, _)| other != name) {
                    prefixes.push((name.clone(), iri.clone()));
                }
            }
            Ok(Self { items, prefixes, syntax, warnings })
        })
    }

    /// A theory of K as an ontology, with its `helpers` marked as such.
    pub fn of_theory(theory: &Theory, helpers: &[Name]) -> Result<Self, Error> {
        let build = Build::new();
        let iri = |name: &Agent| {
            Some(build.iri(name.as_ref().map_or(PLAIN_ROLE.into(), |name| {
                escaped(&format!("{PLAIN}{}", name.as_str().replace('%', "%25")))
            })))
        };
        let mut builder = Builder { build: Build::new(), iri: &iri, parts: Default::default() };
        with_room(|| {
            let marks =
                Vec::from_iter(helpers.iter().flat_map(|helper| builder.helper(helper, |_| false)));
            let inclusions = theory.inclusions.iter().map(|pair| Ok(builder.inclusion(pair)));
            let axioms: Vec<Component> = inclusions
                .chain(theory.axioms.iter().map(|axiom| builder.axiom(axiom)))
                .collect::<Result<_, _>>()?;
            let declarations = declarations(&axioms).into_iter();
            let items = distinct(
                declarations.chain(marks).chain(axioms.into_iter().map(Item::from)).collect(),
            );
            Ok(Self {
                items,
                prefixes: vec![(String::new(), PLAIN.into())],
                syntax: Syntax::Text,
                warnings: Vec::new(),
            })
        })
    }

    pub(crate) fn with_items(&self, items: Vec<Item>) -> Self {
        Self {
            items: distinct(items),
            prefixes: self.prefixes.clone(),
            syntax: self.syntax,
            warnings: Vec::new(),
        }
    }

    /// The syntax that it was read from.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// What was guessed or left out in reading it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The IRIs that it imports, and whose axioms it therefore lacks.
    pub fn missing_imports(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| {
            if let Component::Import(import) = &item.component { Some(&*import.0) } else { None }
        })
    }

    /// The number of its axioms that are neither declarations nor about annotations.
    pub fn logical_axioms(&self) -> usize {
        self.items.iter().filter(|item| is_logical(&item.component)).count()
    }

    /// Its classes and object properties.
    pub fn names(&self) -> Names {
        Self::names_of(&[self])
    }

    /// Those of several `ontologies`, so that an IRI has the same name in each.
    pub fn names_of(ontologies: &[&Ontology]) -> Names {
        let prefixes = ontologies.iter().flat_map(|ontology| ontology.prefixes.clone()).collect();
        with_room(|| Names::new(ontologies.iter().flat_map(|ontology| &ontology.items), prefixes))
    }
}
