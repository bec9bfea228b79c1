//! Text that was read one way, and has another usual reading.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A place where the text may mean something other than what was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The kind of text that has two readings.
    pub kind: DoubtKind,
    /// A sentence on how the text was read, and how to write the other reading.
    pub message: String,
    /// The bytes of the text that are in doubt.
    pub span: Range<usize>,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

/// The sorts of [`Doubt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DoubtKind {
    /// Two kinds of arrow in one formula, such as `→` and `⇒`. Authors often let one of them bind
    /// more loosely.
    Arrows,
    /// Connectives that other tools group otherwise, or not at all.
    Grouping,
    /// A text that may be meant as a sequent, or a word before a turnstile that may name a logic.
    Sequent,
    /// How far a quantifier reaches, or what it binds.
    Scope,
    /// A character that LaTeX does not print.
    Latex,
    /// A constant that may be a variable, or the reverse.
    Constant,
    /// A name that may hold an operator.
    Operator,
    /// Two names that look alike, or one in two fonts.
    LookAlike,
    /// A file, or a line of one, that may be no formula or may be damaged.
    File,
}
