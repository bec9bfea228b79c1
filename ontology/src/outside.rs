//! The count of an ontology's axioms that are outside ALCH, the logic in which names are forgotten.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What became of the axioms outside ALCH, for each kind of axiom as the functional syntax names
/// it.
pub type Outside = BTreeMap<String, Fate>;

/// What became of the axioms of one kind that are outside ALCH.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fate {
    /// How many have no removed name, and stay as they are.
    pub kept: usize,
    /// How many have a removed name, and leave some consequences in the view.
    pub weakened: usize,
    /// How many have a removed name, and leave nothing in the view.
    pub dropped: usize,
}
