//! The count of axioms that are outside the supported logic.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// By kind of axiom, as the functional syntax names it, what became of those outside ALCH.
pub type Outside = BTreeMap<String, Fate>;

/// What became of the axioms of one kind that are outside the supported logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fate {
    /// Those without a removed name, which stay as they are.
    pub kept: usize,
    /// Those of which some consequences stay.
    pub weakened: usize,
    /// Those of which nothing stays.
    pub dropped: usize,
}
