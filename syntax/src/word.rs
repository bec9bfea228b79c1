//! The error for an option or field that takes one of a few words.

/// A word that names none of the choices open for it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} '{word}': {advice}")]
pub struct UnknownWord {
    what: &'static str,
    word: String,
    advice: String,
}

impl UnknownWord {
    /// The error that `word` is not a `what`. `expected` lists the words that are.
    pub fn new(what: &'static str, word: &str, expected: &'static str) -> Self {
        Self::advising(what, word, format!("expected {expected}"))
    }

    pub(crate) fn advising(what: &'static str, word: &str, advice: String) -> Self {
        Self { what, word: word.to_owned(), advice }
    }
}
