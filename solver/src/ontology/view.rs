//! What a view has beyond its theory: an ontology, and a file's text.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use uniterp_ontology::{Ontology, Outside, Syntax};
use uniterp_syntax::Name;

use super::stored;

/// An ontology without some of its names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OntologyView {
    /// The resulting ontology, with the header, annotations and untouched axioms of the input.
    #[serde(with = "stored")]
    pub ontology: Ontology,
    /// The classes and object properties that have gone, by their short [`Names`](uniterp_ontology::Names).
    pub removed: Vec<Name>,
    /// What became of the axioms outside ALCH, by their kind.
    pub outside: Outside,
}

/// A view as the text of a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Document {
    /// The syntax of the text.
    pub syntax: Syntax,
    /// The text. Making an `Arc<str>` of it would take a second copy of what may be hundreds of megabytes.
    text: Arc<String>,
}

impl Document {
    pub(crate) fn new(syntax: Syntax, text: String) -> Self {
        Self { syntax, text: text.into() }
    }

    /// The whole text, with its last line end.
    pub fn text(&self) -> &str {
        &self.text
    }
}
