//! What is answered, but may not be what was meant.

use std::fmt;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{DoubtKind, Name};

use crate::Place;

/// A sign that the question may not be the one that was meant. It prints as a sentence.
///
/// ```
/// use uniterp::{ErrorKind, Logic, Question, Solver};
///
/// let question = || Question::prove(Logic::K, "p -> (pvq)");
/// let warning = &Solver::new().ask(question())?.warnings[0];
/// assert!(warning.to_string().starts_with("line 1, column 7: 'pvq' is read as one variable"));
/// assert_eq!(Solver::new().strict(true).ask(question()).unwrap_err().kind, ErrorKind::Strict);
/// # Ok::<(), uniterp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Warning {
    /// A text has another usual reading.
    #[non_exhaustive]
    Ambiguous {
        /// What has two readings.
        doubt: DoubtKind,
        /// After the place, how it was read and how to write the other.
        message: String,
        /// Where it is.
        place: Box<Place>,
    },
    /// A variable that the question names does not occur, so it is most likely mistyped.
    #[non_exhaustive]
    Absent {
        /// That variable.
        variable: Name,
        /// One that does occur, and may have been meant.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        similar: Option<Name>,
    },
    /// Satisfiability was asked of a TPTP problem that has a conjecture.
    Conjecture,
    /// Validity was asked of a TPTP problem that has no conjecture, negated or not.
    NoConjecture,
    /// Validity was asked of a DIMACS file with free variables.
    Clauses,
    /// A DIMACS file names the variables to project on, and the question leaves others free too.
    Projection,
    /// The names to keep in a theory have none of its agents, so those all go.
    #[non_exhaustive]
    UnlistedAgents {
        /// How many there are.
        count: usize,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::Ambiguous { message, .. } => f.write_str(message),
            Warning::Absent { variable, similar } => {
                write!(f, "{variable} does not occur in the formula")?;
                similar.iter().try_for_each(|similar| write!(f, ", but {similar} does"))
            }
            Warning::UnlistedAgents { count } => write!(f, "no agent is among the names to keep, so all {count} go too; name those that should stay"),
            Warning::Conjecture => f.write_str(
                "this asks for a model of 'axioms -> conjecture'; to ask whether the conjecture follows, use prove",
            ),
            Warning::NoConjecture => f.write_str(
                "with no conjecture, 'valid' says that the axioms are contradictory; to ask for a model of them, use sat",
            ),
            Warning::Projection => f.write_str(
                "the file's 'c p show' or 'c ind' is not applied, so other variables stay too; to keep just those, use exists with no list",
            ),
            Warning::Clauses => f.write_str(
                "this asks whether every assignment satisfies the clauses; to ask whether one does, use sat",
            ),
        }
    }
}
