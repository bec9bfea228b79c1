//! The parts of an ontology of which nothing is known, and that might say anything.

use uniterp_ontology::Ontology;

/// The imports that `ontology` lacks, as they are written.
pub fn imports(ontology: &Ontology) -> Vec<String> {
    ontology.missing_imports().map(|iri| format!("Import(<{iri}>)")).collect()
}

/// The imports that `ontology` lacks, and the parts of it that could not be read.
pub fn all(ontology: &Ontology) -> Vec<String> {
    [imports(ontology), ontology.unread().to_vec()].concat()
}
