//! Where in a question something is.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The place of a syntax error, or of a warning. In an ontology only the line and column are known.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// Which of the question's inputs the place is in.
    pub role: Role,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The offending characters of the input's text.
    pub span: Range<usize>,
    /// The last characters of the line before the place.
    pub before: String,
    /// The first characters of the line from the place on.
    pub after: String,
}

/// The part that an input plays in its question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// The question's only or first input. That is also a Craig premise, and the old theory of a
    /// comparison.
    Formula,
    /// The answer that is to be checked.
    Answer,
    /// A Craig conclusion.
    Conclusion,
    /// The new theory of a comparison.
    New,
    /// The axioms that a formula is decided with.
    Axioms,
}
