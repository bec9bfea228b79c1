//! Classes and properties as a curator knows them.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use uniterp_syntax::Name;

use super::table::Names;
use crate::model::{Iri, OWL, text_about};
use crate::obo::ids::usual_id;
use crate::write::in_short;

/// A class or an object property, with its id and its label. It prints as `'leaf' [PO:0025034]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// Its OBO id, or else its short name.
    pub id: String,
    /// Its full IRI.
    pub iri: String,
    /// One of its labels; in English if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.label.as_ref().filter(|label| **label != self.id && !label.is_empty()) {
            Some(label) => write!(f, "'{}' [{}]", label.replace(char::is_control, " "), self.id),
            None => f.write_str(&self.id),
        }
    }
}

impl Names {
    /// The term that is called `name`.
    pub fn term(&self, name: &Name) -> Option<Term> {
        self.entity(name).map(|iri| self.term_of(iri))
    }

    /// The entity with this `iri`, of whatever sort, as a term.
    pub(crate) fn term_of(&self, iri: &Iri) -> Term {
        let short = || self.name(iri).map_or_else(|| in_short(iri), |name| name.as_str().into());
        let (id, label) = (usual_id(iri).unwrap_or_else(short), self.label_of(iri).map(Into::into));
        Term { id, iri: iri.to_string(), label }
    }

    /// The IRIs that are marked as deprecated, which OBO calls obsolete.
    #[doc(hidden)]
    pub fn obsolete(&self) -> FxHashSet<&str> {
        let marked = self.items().filter_map(text_about).filter(|(_, property, value)| {
            property.strip_prefix(OWL) == Some("deprecated")
                && matches!(&**value.literal(), "true" | "1")
        });
        marked.map(|(iri, ..)| &**iri).collect()
    }
}
