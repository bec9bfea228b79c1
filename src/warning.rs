//! What is answered, but may not be what was meant.

use std::fmt;

use serde::{Deserialize, Serialize};
use uniterp_syntax::Name;

/// A sign that the question may not be the one that was meant. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Warning {
    /// A variable that the question names does not occur, so it is most likely mistyped.
    #[non_exhaustive]
    Absent {
        /// That variable.
        variable: Name,
    },
    /// Satisfiability was asked of a TPTP problem that has a conjecture.
    Conjecture,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::Absent { variable } => write!(f, "{variable} does not occur in the formula"),
            Warning::Conjecture => f.write_str(
                "this asks for a model of 'axioms -> conjecture'; to ask whether the conjecture follows, use prove",
            ),
        }
    }
}
