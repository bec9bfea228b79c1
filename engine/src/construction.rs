//! The choice between the two constructions.

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use uniterp_syntax::UnknownWord;

/// How interpolants are computed. Both give equivalent results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Construction {
    /// The recursion on sequents, cut short by the laws of the quantifiers.
    #[default]
    Fast,
    /// The paper's tables, rule for rule. Slow; there to be read, and to test the other.
    Textbook,
}

impl FromStr for Construction {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.to_ascii_lowercase().as_str() {
            "fast" => Ok(Self::Fast),
            "textbook" => Ok(Self::Textbook),
            _ => Err(UnknownWord::new("construction", text, "fast or textbook")),
        }
    }
}
