//! What went wrong in a text, and where.

use std::ops::Range;

/// A text could not be read. Prints as `line 1, column 7: expected a formula after '&'`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct ParseError {
    /// Whether the text is at fault, or a limit.
    pub kind: ParseErrorKind,
    /// The cause.
    pub message: String,
    /// The offending bytes of the text.
    pub span: Range<usize>,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

/// The sorts of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text is not a formula of the logic.
    Syntax,
    /// The text is too long or too deeply nested.
    TooLarge,
    /// The deadline passed.
    Timeout,
}

impl ParseError {
    pub(crate) fn new(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let (line, column) = line_and_column(text, span.start);
        Self { kind: ParseErrorKind::Syntax, message: message.into(), line, column, span }
    }

    pub(crate) fn is_syntax(&self) -> bool {
        self.kind == ParseErrorKind::Syntax
    }

    pub(crate) fn of_kind(self, kind: ParseErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// This error with its place counted as in a file in which the text began at this `line` and
    /// `column`.
    pub fn in_file_at(mut self, line: usize, column: usize) -> Self {
        if self.line == 1 {
            self.column += column.saturating_sub(1);
        }
        self.line += line.saturating_sub(1);
        self
    }
}

pub(super) fn line_and_column(text: &str, at: usize) -> (usize, usize) {
    let before = &text[..at];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
}

/// The start of `text`, for a message of one line.
pub(crate) fn excerpt(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
