//! The IRIs that OBO's ids stand for, where no `idspace` says otherwise (OBO 1.4, section 5.9.2).

use crate::iris::push_as_bytes;

pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// The IRI of the id `prefix:local`. Where `local` has an underscore, a `#` shows where the prefix ends.
pub fn iri_of(prefix: &str, local: &str) -> String {
    let joint = if local.contains('_') { "#_" } else { "_" };
    with_local([OBO, prefix, joint].concat(), local)
}

/// `start`, and then `local` with its punctuation escaped as OWLAPI escapes it.
pub fn with_local(mut start: String, local: &str) -> String {
    for c in local.chars() {
        if c.is_alphanumeric() || "_-.*".contains(c) {
            start.push(c);
        } else {
            push_as_bytes(&mut start, c);
        }
    }
    start
}
