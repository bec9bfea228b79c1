//! The error for an option or field that takes one of a few words.

/// A word that names none of the choices open for it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} '{word}': expected {expected}")]
pub struct UnknownWord {
    what: &'static str,
    word: String,
    expected: &'static str,
}

impl UnknownWord {
    /// `word` is not a `what`; `expected` lists those that are.
    pub fn new(what: &'static str, word: &str, expected: &'static str) -> Self {
        Self { what, word: word.to_owned(), expected }
    }
}
