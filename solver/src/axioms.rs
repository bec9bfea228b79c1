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
    /// These axioms, one by one.
    Theory(Theory),
    /// An ontology, whose logic is K. A verdict is about all its axioms, and the question's names may
    /// be labels or IRIs. To forget in one, use [`Solver::forget`](crate::Solver::forget).
    #[cfg(feature = "ontology")]
    #[serde(with = "as_text")]
    Ontology(Box<Ontology>),
}

/// An ontology is stored in the functional syntax.
#[cfg(feature = "ontology")]
mod as_text {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
    use uniterp_ontology::{Ontology, Syntax};

    #[derive(Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Stored {
        ontology: String,
    }

    pub fn serialize<S: Serializer>(ontology: &Ontology, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(part) = ontology.unread().first() {
            return Err(ser::Error::custom(format_args!(
                "the ontology cannot be stored without {part}"
            )));
        }
        Stored { ontology: ontology.write(Syntax::Functional).map_err(ser::Error::custom)? }
            .serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Box<Ontology>, D::Error> {
        let Stored { ontology } = Stored::deserialize(deserializer)?;
        Ontology::read(ontology.as_bytes()).map(Box::new).map_err(de::Error::custom)
    }
}

impl Axioms {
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
        Axioms::Ontology(ontology.into())
    }
}
