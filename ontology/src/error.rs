//! Why an ontology cannot be read or written, or a name not be found in it.

use crate::model::{MAX_FILE_BYTES, MAX_NESTING};

const LONGEST_CAUSE: usize = 400;

/// Why an ontology cannot be read or written, or a name not be found in it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not in its syntax, or is refused.
    #[error("{}{cause}", line.map(|(line, column)| format!("line {line}, column {column}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Unreadable {
        /// The line and the column, from 1, where they are known.
        line: Option<(usize, usize)>,
        /// What is wrong.
        cause: String,
    },
    /// No class or object property has this name.
    #[error("no class or object property is called '{name}'{}", listed("; the nearest: ", nearest))]
    #[non_exhaustive]
    Unknown {
        /// The name as it was given.
        name: String,
        /// The ontology's names that are spelt much like the given one.
        nearest: Vec<String>,
    },
    /// Several classes or object properties have this name.
    #[error("'{name}' is ambiguous{}", listed("; give one of ", candidates))]
    #[non_exhaustive]
    Ambiguous {
        /// The name as it was given.
        name: String,
        /// The IRIs of all that have the name.
        candidates: Vec<String>,
    },
    /// The name belongs to an individual, a data property or the like, which cannot be removed.
    #[error("'{0}' is no class or object property, and only those can be removed")]
    NotRemovable(String),
    /// No class is in an OBO subset of this name.
    #[error("no class is in a subset called '{name}'{}", listed("; the ontology has ", subsets))]
    #[non_exhaustive]
    EmptySubset {
        /// The name as it was given.
        name: String,
        /// The subsets that are spelt much like it, or else all that have classes.
        subsets: Vec<String>,
    },
    /// The syntax cannot hold the ontology.
    #[error("{0}")]
    Unwritable(String),
    /// The time limit was reached.
    #[error("{}", uniterp_syntax::Expired)]
    Timeout,
    /// The memory limit was reached.
    #[error("the memory limit of {bytes} bytes was reached")]
    #[non_exhaustive]
    MemoryLimit {
        /// The memory limit, in bytes.
        bytes: u64,
    },
    /// The file is longer than [`Ontology::MAX_BYTES`](crate::Ontology::MAX_BYTES).
    #[error("it is larger than {} GiB, the limit for an ontology's file", MAX_FILE_BYTES >> 30)]
    TooLarge,
}

/// The first `most` characters of a user's `text`, on one line, for a message.
pub(crate) fn quoted(text: &str, most: usize) -> String {
    let words = text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars()));
    words.skip(1).take(most).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect()
}

fn listed(opening: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("{opening}{}", names.join(", ")) }
}

impl Error {
    pub(crate) fn unreadable(cause: impl ToString) -> Self {
        Error::Unreadable { line: None, cause: cause.to_string() }
    }

    /// What `reword` makes of this error, unless it is a limit, which must stay one.
    pub(crate) fn reworded(self, reword: impl FnOnce(Self) -> Self) -> Self {
        if matches!(self, Error::Unreadable { .. }) { reword(self) } else { self }
    }

    pub(crate) fn too_deep(text: &str, byte: usize) -> Self {
        Error::at(text, byte, format_args!("this is nested more than {MAX_NESTING} deep"))
    }

    /// A fault at this byte of `text`.
    pub(crate) fn at(text: &str, byte: usize, cause: impl ToString) -> Self {
        let end = (0..=byte.min(text.len())).rev().find(|&end| text.is_char_boundary(end));
        let before = &text[..end.unwrap_or(0)];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        // A parser may quote any amount of the file.
        let cause = quoted(&cause.to_string(), LONGEST_CAUSE);
        Error::Unreadable { line: Some((before.matches('\n').count() + 1, column)), cause }
    }
}
