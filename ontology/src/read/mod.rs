//! From a file's bytes to its items.

mod horned;
mod mend;
mod obo;
mod owl_xml;
mod rdf;
mod xml;

use rustc_hash::FxHashSet;

use crate::model::{Build, Component, Item, Prefixes};
use crate::{Error, Syntax};

pub struct Document {
    pub syntax: Syntax,
    pub items: Vec<Item>,
    pub prefixes: Prefixes,
    pub warnings: Vec<String>,
}

/// RDF tells sorts of properties by their declarations, which may be among the `imported` items.
pub fn read(bytes: &[u8], imported: &[&Item]) -> Result<Document, Error> {
    let syntax = Syntax::detect(bytes).ok_or_else(|| {
        Error::unreadable("this is none of RDF/XML, OWL/XML, Turtle, OBO, and the functional and Manchester syntaxes")
    })?;
    let (text, warning) = crate::encoding::decode(bytes);
    let (mut warnings, build) = (Vec::from_iter(warning), Build::new());
    let (mut items, prefixes) = match syntax {
        Syntax::RdfXml => rdf::read(&xml::mend(&text)?, syntax, &build, imported, &mut warnings)?,
        Syntax::Turtle => rdf::read(&text, syntax, &build, imported, &mut warnings)?,
        Syntax::Obo => obo::read(&text, &build, &mut warnings)?,
        Syntax::OwlXml => {
            horned::read("", &owl_xml::mend(&xml::mend(&text)?, &mut warnings)?, syntax, &build)?
        }
        _ => {
            let (preamble, text) = mend::mend(&text, syntax)?;
            horned::read(&preamble, &text, syntax, &build)?
        }
    };
    items.retain(|item| !matches!(item.component, Component::DocIRI(_)));
    Ok(Document { syntax, items: distinct(items), prefixes, warnings })
}

/// An ontology is a set.
pub fn distinct(items: Vec<Item>) -> Vec<Item> {
    let mut seen = FxHashSet::default();
    let is_first = Vec::from_iter(items.iter().map(|item| seen.insert(item)));
    items
        .into_iter()
        .zip(is_first)
        .filter_map(|(item, is_first)| is_first.then_some(item))
        .collect()
}
