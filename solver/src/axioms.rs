//! Axioms that hold at every world, as a question holds them.

use serde::{Deserialize, Serialize};
#[cfg(feature = "ontology")]
use uniterp_ontology::Ontology;
use uniterp_syntax::{Formula, Theory};

use crate::Input;

/// Axioms that hold at every world: a [`Theory`], an [`Input`] whose conjuncts they are, or an ontology.
///
/// With serde a theory is an object with `axioms` and optionally `inclusions`, and an ontology is one
/// with its text as `ontology`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an input, or an object with axioms and inclusions")]
#[non_exhaustive]
pub enum Axioms {
    /// A text that is yet to be read, or one formula.
    Input(Input),
    /// A theory, with its axioms one by one.
    Theory(Theory),
    /// An ontology, whose logic is K. A verdict is about all its axioms, and the question's names may
    /// be labels or IRIs. See [the module](crate::ontology).
    #[cfg(feature = "ontology")]
    #[serde(with = "crate::ontology::stored")]
    Ontology(Ontology),
}

impl Axioms {
    /// Whether these axioms are an OWL ontology.
    pub fn is_ontology(&self) -> bool {
        !matches!(self, Axioms::Input(_) | Axioms::Theory(_))
    }

    /// The length in bytes or symbols.
    pub(crate) fn length(&self) -> u64 {
        match self {
            Axioms::Input(input) => input.length(),
            Axioms::Theory(theory) => {
                theory.axioms.iter().map(Formula::places).fold(0, u64::saturating_add)
            }
            #[cfg(feature = "ontology")]
            Axioms::Ontology(_) => u64::MAX,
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

#[cfg(feature = "ontology")]
impl From<Ontology> for Axioms {
    fn from(ontology: Ontology) -> Self {
        Axioms::Ontology(ontology)
    }
}
