//! Axioms that hold at every world, as a question holds them.

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Theory};

use crate::Input;

/// Axioms that hold at every world: a [`Theory`], or an [`Input`] whose conjuncts they are.
///
/// With serde it is either of those. A theory is an object with `axioms` and optionally `inclusions`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an input, or an object with axioms and inclusions")]
#[non_exhaustive]
pub enum Axioms {
    /// A text that is yet to be read, or one formula.
    Input(Input),
    /// These axioms, one by one.
    Theory(Theory),
}

impl Axioms {
    /// The length in bytes or symbols.
    pub(crate) fn length(&self) -> u64 {
        match self {
            Axioms::Input(input) => input.length(),
            Axioms::Theory(theory) => {
                theory.axioms.iter().map(Formula::places).fold(0, u64::saturating_add)
            }
        }
    }
}

impl<T: Into<Input>> From<T> for Axioms {
    fn from(input: T) -> Self {
        Axioms::Input(input.into())
    }
}

impl From<Theory> for Axioms {
    fn from(theory: Theory) -> Self {
        Axioms::Theory(theory)
    }
}
