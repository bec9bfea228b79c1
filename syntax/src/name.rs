//! Names of variables and agents.

use std::fmt;
use std::sync::Arc;

/// The name of a variable or agent: a letter of any script, then letters, digits, `_` or `'`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Arc<str>);

/// Text that is not a [`Name`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("'{0}' is not a variable: a name is a letter, then letters, digits, _ or '")]
pub struct NameError(pub(crate) String);

impl Name {
    /// Checks that `text` is a name, and takes it letter for letter.
    pub fn new(text: &str) -> Result<Self, NameError> {
        let mut chars = text.chars();
        if chars.next().is_some_and(char::is_alphabetic) && chars.all(continues_name) {
            Ok(Self(text.into()))
        } else {
            Err(NameError(text.to_owned()))
        }
    }

    /// The name as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Combining accents count as letters, since macOS and PDF viewers deliver `é` in two pieces.
pub(crate) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\u{300}'..='\u{36f}')
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
