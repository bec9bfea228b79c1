//! Why a question got no reply.

use serde::{Deserialize, Serialize};
use uniterp_syntax::Expired;

use crate::{Place, Warning};

/// Why a question got no reply.
///
/// ```
/// use uniterp::{ErrorKind, Logic, Question, Role, Solver};
///
/// let error = Solver::new().ask(Question::craig(Logic::K, "p", "q &")).unwrap_err();
/// assert_eq!(error.to_string(), "line 1, column 4: expected a formula after '&'");
/// assert_eq!((error.kind, error.place.unwrap().role), (ErrorKind::Syntax, Role::Conclusion));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// What sort of error it is.
    pub kind: ErrorKind,
    /// The cause, after the place if there is one.
    pub message: String,
    /// The place in a text that the error is about, if it is about one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Box<Place>>,
    /// The warnings that had been found by then.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text cannot be read.
    Syntax,
    /// The question does not apply, as that for a fixed point does not in K.
    Inapplicable,
    /// The time limit was reached, or the deadline was cancelled.
    Timeout,
    /// The limit on memory, length or nesting was reached.
    Limit,
    /// A bug in uniterp.
    Internal,
    /// There would be a warning, and the solver is strict.
    Strict,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string(), place: None, warnings: Vec::new() }
    }

    pub(crate) fn strict(warning: Warning) -> Self {
        let error = Self::new(ErrorKind::Strict, &warning);
        match warning {
            Warning::Ambiguous { place, .. } => Self { place: Some(place), ..error },
            _ => error,
        }
    }

    pub(crate) fn timeout() -> Self {
        Self::new(ErrorKind::Timeout, Expired)
    }

    pub(crate) fn internal(what: &str) -> Self {
        Self::new(ErrorKind::Internal, format_args!("internal error: {what}"))
    }

    /// Whether more time or room might help.
    pub fn is_limit(&self) -> bool {
        matches!(self.kind, ErrorKind::Timeout | ErrorKind::Limit)
    }
}

impl From<uniterp_engine::Error> for Error {
    fn from(error: uniterp_engine::Error) -> Self {
        let kind = match error {
            uniterp_engine::Error::Timeout => ErrorKind::Timeout,
            uniterp_engine::Error::MemoryLimit { .. }
            | uniterp_engine::Error::UnfoldingTooLarge { .. } => ErrorKind::Limit,
            _ => ErrorKind::Inapplicable,
        };
        Self::new(kind, error)
    }
}

impl From<uniterp_checker::Error> for Error {
    fn from(error: uniterp_checker::Error) -> Self {
        let kind = match error {
            uniterp_checker::Error::Timeout => ErrorKind::Timeout,
            uniterp_checker::Error::MemoryLimit { .. } => ErrorKind::Limit,
            uniterp_checker::Error::Unconfirmed(_) => ErrorKind::Internal,
            _ => ErrorKind::Inapplicable,
        };
        Self::new(kind, error)
    }
}

#[cfg(feature = "ontology")]
impl From<uniterp_ontology::Error> for Error {
    fn from(error: uniterp_ontology::Error) -> Self {
        use uniterp_ontology::Error::{MemoryLimit, Timeout, TooLarge, Unreadable};
        let (kind, line) = match error {
            Unreadable { line, .. } => (ErrorKind::Syntax, line),
            Timeout => (ErrorKind::Timeout, None),
            MemoryLimit { .. } | TooLarge => (ErrorKind::Limit, None),
            _ => (ErrorKind::Inapplicable, None),
        };
        let place = line.map(|(line, column)| {
            let (before, after) = Default::default();
            Box::new(Place { role: crate::Role::Formula, line, column, span: 0..0, before, after })
        });
        Self { place, ..Self::new(kind, error) }
    }
}
