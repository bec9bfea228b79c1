//! Derivations as versioned JSON.

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Sequent};

use super::{Derivation, Inference, KernelError, Rule};

const FORMAT: &str = "uniterp-derivation";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<I> {
    format: String,
    version: u32,
    logic: String,
    formula: String,
    inferences: I,
}

#[derive(Deserialize)]
struct StoredInference {
    rule: Rule,
    sequent: StoredSequent,
    principal: String,
    premises: Vec<usize>,
}

#[derive(Deserialize)]
struct StoredSequent {
    left: Vec<String>,
    right: Vec<String>,
}

impl Serialize for Derivation {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (logic, formula) = (self.logic().key().to_owned(), self.formula().to_string());
        Stored {
            format: FORMAT.into(),
            version: VERSION,
            logic,
            formula,
            inferences: self.inferences(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Derivation {
    /// Reads a derivation, and has the kernel check it.
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_stored(Stored::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl Derivation {
    /// The derivation as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("strings, numbers and lists can always be written")
    }

    /// Reads what [`to_json`](Self::to_json) wrote, and has the kernel check it.
    pub fn from_json(json: &str) -> Result<Self, KernelError> {
        Self::from_stored(serde_json::from_str(json).map_err(unreadable)?)
    }

    fn from_stored(stored: Stored<serde_json::Value>) -> Result<Self, KernelError> {
        if (stored.format.as_str(), stored.version) != (FORMAT, VERSION) {
            let found = format!("{} version {}", stored.format, stored.version);
            return Err(unreadable(format!(
                "this release reads {FORMAT} version {VERSION}, not {found}"
            )));
        }
        let parse = |text: &String| text.parse::<Formula>().map_err(unreadable);
        let side = |texts: &[String]| texts.iter().map(parse).collect::<Result<Vec<_>, _>>();
        let inferences: Vec<StoredInference> =
            serde_json::from_value(stored.inferences).map_err(unreadable)?;
        let inferences = inferences.into_iter().map(|inference| {
            let sequent = Sequent {
                left: side(&inference.sequent.left)?,
                right: side(&inference.sequent.right)?,
            };
            let StoredInference { rule, premises, .. } = inference;
            Ok(Inference { rule, sequent, principal: parse(&inference.principal)?, premises })
        });
        let inferences = inferences.collect::<Result<_, KernelError>>()?;
        Derivation::new(
            stored.logic.parse().map_err(unreadable)?,
            parse(&stored.formula)?,
            inferences,
        )
    }
}

fn unreadable(cause: impl ToString) -> KernelError {
    KernelError::Format(cause.to_string())
}
