//! A comparison as a curator reads it.

use std::fmt;

use serde::{Deserialize, Serialize};
#[cfg(feature = "ontology")]
use uniterp_ontology::Term;

use uniterp_syntax::{Formula, Name};

use crate::Justification;

/// One of the two theories or ontologies that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Version {
    Old,
    New,
}

/// The findings of a comparison one by one, and for ontologies the terms that came and went.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Report {
    /// The certain findings of the old version and of the new, and then the others likewise.
    pub changes: Vec<Change>,
    /// The classes and object properties that only the new ontology has.
    #[cfg(feature = "ontology")]
    pub added: Vec<Term>,
    /// Those that only the old one has.
    #[cfg(feature = "ontology")]
    pub removed: Vec<Term>,
    /// Those that both have, and that only the new one marks as obsolete.
    #[cfg(feature = "ontology")]
    pub obsoleted: Vec<Term>,
}

/// Something that follows from only one version.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The version that it follows from.
    pub version: Version,
    /// Whether it is certain that it does not follow from the other.
    pub certain: bool,
    /// What follows.
    pub consequence: Consequence,
    /// The class or property that it is about.
    #[cfg(feature = "ontology")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub term: Option<Term>,
    /// For an ontology, the consequence in the Manchester syntax, with labels beside the ids.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// With [`Solver::justify`](crate::Solver::justify), the axioms of its version that it follows from,
    /// unless a limit came first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub justification: Option<Justification>,
}

impl Change {
    pub(crate) fn new(version: Version, certain: bool, consequence: Consequence) -> Self {
        Self {
            version,
            certain,
            consequence,
            #[cfg(feature = "ontology")]
            term: None,
            reading: None,
            justification: None,
        }
    }
}

impl Report {
    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// Something that follows from an ontology or a theory.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Consequence {
    /// An axiom about classes that is in ALCH.
    Formula(Formula),
    /// Any other axiom, in OWL's functional syntax.
    Axiom(String),
}

impl fmt::Display for Consequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Consequence::Formula(formula) => formula.fmt(f),
            Consequence::Axiom(text) => f.write_str(text),
        }
    }
}

impl Consequence {
    /// That the property `sub` lies within `sup`.
    pub(crate) fn inclusion((sub, sup): &(Name, Name)) -> Self {
        Self::Axiom(format!("SubObjectPropertyOf({sub} {sup})"))
    }
}
