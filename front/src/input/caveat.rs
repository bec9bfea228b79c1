//! *Caveats*: warnings about a file rather than about a formula in it.

use std::fmt;

use super::line::Guess;
use crate::form::Field;

/// Names of columns that look as if they set the question, and do not.
#[rustfmt::skip]
const NEAR_MISSES: [&str; 17] = [
    "variable", "vars", "var", "quantifiers", "logics", "exist", "for all", "∃", "∀", "remove",
    "forget", "eliminate", "kept", "prove", "sat", "fixpoint", "goal",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Caveat {
    /// A line is not UTF-8. Nothing in a file says which code page it is in, so the guess is not
    /// made silently.
    Encoding { line: usize, guess: Guess },
    /// A column that looks as if it set the question is ignored. Doing that silently would answer
    /// another question than the user's.
    Column(&'static str),
    /// A formula above a table's header.
    Skipped { line: usize },
    /// A first line that may be a header, in a file that is read as a theory.
    Header { line: usize },
    /// A column that sets a row's question, in a table that is read as a theory.
    Unread(Field),
}

impl Caveat {
    /// The caveats for a table whose columns have these `names`.
    pub fn of_columns<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<Self> {
        let is_given = |miss: &&str| names.clone().any(|name| miss.eq_ignore_ascii_case(name));
        NEAR_MISSES.into_iter().filter(is_given).map(Caveat::Column).collect()
    }

    /// Adds this caveat to `caveats`, unless they have one on its topic.
    pub fn add_to(self, caveats: &mut Vec<Self>) {
        if caveats.iter().all(|known| known.topic() != self.topic()) {
            caveats.push(self);
        }
    }

    /// A value that is equal for all caveats of which only one need be shown.
    pub fn topic(self) -> Self {
        match self {
            Caveat::Encoding { guess, .. } => Caveat::Encoding { line: 0, guess },
            other => other,
        }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Caveat::Encoding { line, guess } => {
                let reading = match guess {
                    Guess::Windows1252 => "is read as Windows-1252",
                    Guess::Damaged => "its stray bytes are read as U+FFFD",
                };
                write!(
                    f,
                    "line {line} is not UTF-8, and {reading}; if that is wrong, convert the file with iconv"
                )
            }
            Caveat::Column("remove") => {
                f.write_str("the column 'remove' is ignored, as only the question forget reads it; variables go in 'exists' or 'forall'")
            }
            Caveat::Column(name) => {
                let read = Field::ALL.map(|field| field.1).join(", ");
                write!(f, "the column '{name}' is ignored; those read are {read}")
            }
            Caveat::Skipped { line } => write!(
                f,
                "line {line} is skipped as a title, as it stands above a header; to read every line as a formula, give --from lines"
            ),
            Caveat::Header { line } => write!(
                f,
                "line {line} is read as formulas; if it is a table's header, name a column 'formula', and otherwise give --from lines"
            ),
            Caveat::Unread(field) => write!(
                f,
                "the formulas are read as one theory, and the column '{field}' is ignored; for one question a row, use batch"
            ),
        }
    }
}
