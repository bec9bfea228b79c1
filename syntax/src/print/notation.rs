//! The ways of writing formulas.

use std::str::FromStr;

use crate::UnknownWord;

/// A way of writing formulas. Each parses back to the same formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `T F ~ & | -> <-> [] <>`
    #[default]
    Ascii,
    /// `⊤ ⊥ ¬ ∧ ∨ → ↔ □ ◇`
    Unicode,
    /// For math mode, with the packages `amsmath` and `amssymb`.
    Latex,
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Notation] = &[Notation::Ascii, Notation::Unicode, Notation::Latex];

    pub(crate) fn choose<T>(self, ascii: T, unicode: T, latex: T) -> T {
        match self {
            Notation::Ascii => ascii,
            Notation::Unicode => unicode,
            Notation::Latex => latex,
        }
    }
}

impl FromStr for Notation {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.to_ascii_lowercase().as_str() {
            "ascii" => Ok(Notation::Ascii),
            "unicode" => Ok(Notation::Unicode),
            "latex" => Ok(Notation::Latex),
            _ => Err(UnknownWord::new("notation", text, "ascii, unicode or latex")),
        }
    }
}
