//! Why a question gets no answer: its file, its fields, or the library.

use std::fmt::Display;
use std::io;

use serde::{Deserialize, Serialize};
use uniterp_solver::ErrorKind;

/// Whether a question was answered, as records and the server say it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Ok,
    Error,
    Timeout,
    Limit,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    /// Bad usage, or input that cannot be read.
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Limit(String),
    #[error(transparent)]
    Question(#[from] uniterp_solver::Error),
    #[error("the output was closed")]
    ClosedPipe,
}

impl Fault {
    pub fn input(message: impl Display) -> Self {
        Fault::Input(message.to_string())
    }

    /// An error in reading or writing `file`.
    pub fn io(file: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Fault::ClosedPipe
        } else {
            Fault::Input(format!("{file}: {error}"))
        }
    }

    /// In a `strict` run, the first of some `warnings` is an error.
    pub fn if_strict(strict: bool, warnings: &[String]) -> Result<(), Self> {
        warnings.first().filter(|_| strict).map_or(Ok(()), |first| Err(Fault::input(first)))
    }

    /// This fault, with the name of its `file` in front of the message.
    pub fn in_file(self, file: &str) -> Self {
        match self {
            Fault::Input(cause) => Fault::Input(format!("{file}: {cause}")),
            Fault::Limit(cause) => Fault::Limit(format!("{file}: {cause}")),
            Fault::Question(mut error) => {
                error.message = format!("{file}: {error}");
                Fault::Question(error)
            }
            other => other,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Fault::Question(error) if error.kind == ErrorKind::Timeout => Status::Timeout,
            Fault::Question(error) if error.is_limit() => Status::Limit,
            Fault::Limit(_) => Status::Limit,
            _ => Status::Error,
        }
    }

    pub fn is_limit(&self) -> bool {
        self.status() != Status::Error
    }

    /// The warnings that were found before the fault.
    pub fn warnings(&self) -> &[uniterp_solver::Warning] {
        match self {
            Fault::Question(error) => &error.warnings,
            _ => &[],
        }
    }
}
