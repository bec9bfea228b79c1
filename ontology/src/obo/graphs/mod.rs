//! OBO Graphs: the JSON of the OBO library, as its schema and ROBOT have it.
//!
//! It has no datatypes or languages, and few kinds of axiom. An item that it would change also stands, in
//! the functional syntax, in the graph's annotation `owl-axioms`, where other programs pass over it.

pub mod entries;
pub mod meaning;
pub mod schema;

/// The property of the graph's annotation with the items that are set aside.
pub const OWL_AXIOMS: &str = "http://www.geneontology.org/formats/oboInOwl#owl-axioms";
