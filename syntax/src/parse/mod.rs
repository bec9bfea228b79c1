//! Reading formulas and sequents.

mod binder;
mod doubt;
mod error;
mod hints;
mod infix;
mod lexer;
mod notes;
mod reader;
mod reading;
mod signs;
mod tokens;
mod words;

use std::str::FromStr;

pub use doubt::{Doubt, DoubtKind};
pub(crate) use error::excerpt;
pub use error::{ParseError, ParseErrorKind};
pub(crate) use lexer::{Cursor, Dialect, Lexer, tptp};
use notes::Notes;
use reader::Options;
pub(crate) use reader::require_short;
pub use reader::{MAX_LENGTH, MAX_NESTING};
pub use reading::{Reading, Shape};
pub(crate) use tokens::{Token, is_reserved};

use crate::{Deadline, Formula, Kind, Logic, Name, NameError, Quantifier, Sequent};

/// Reads text in any of the supported spellings. `str::parse` is the same with no options.
///
/// ```
/// use uniterp_syntax::{Logic, Parser};
///
/// let error = Parser::new().logic(Logic::IL).formula("p -> []p").unwrap_err();
/// assert_eq!(error.column, 6);
/// assert!(error.message.contains("iSL"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parser {
    options: Options,
}

impl Parser {
    /// A parser for the language of all the logics together, with no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses the modalities that `logic` lacks.
    pub fn logic(self, logic: Logic) -> Self {
        Self { options: Options { logic: Some(logic), ..self.options } }
    }

    /// Gives up at `deadline`.
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self { options: Options { deadline: Some(deadline), ..self.options } }
    }

    /// Starts a [`Reading`], which also collects the places that have two usual readings. The
    /// parser's other methods do not report those.
    pub fn reading(&self) -> Reading {
        Reading { options: self.options.clone(), notes: Notes::with_words() }
    }

    pub(crate) fn any_length(self) -> Self {
        Self { options: Options { any_length: true, ..self.options } }
    }

    pub(crate) fn undoubting(&self) -> Reading {
        Reading { options: self.options.clone(), notes: Notes::default() }
    }

    /// Reads one formula.
    pub fn formula(&self, text: &str) -> Result<Formula, ParseError> {
        self.undoubting().piece(text, Shape::Formula)
    }

    /// Reads `a, b |- c, d`, where either side may be empty. A lone formula `c` is `|- c`.
    pub fn sequent(&self, text: &str) -> Result<Sequent, ParseError> {
        self.undoubting().sequent(text)
    }

    /// Reads what `quantifier` applies to. For ∀ that is a formula or a sequent, taken as an
    /// implication; for ∃ a formula or a context `a, b`, taken as a conjunction.
    pub fn scope(&self, quantifier: Quantifier, text: &str) -> Result<Formula, ParseError> {
        let shape = if quantifier == Quantifier::Forall { Shape::Sequent } else { Shape::Context };
        self.undoubting().piece(text, shape)
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::new().formula(text)
    }
}

impl FromStr for Sequent {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::new().sequent(text)
    }
}

impl FromStr for Name {
    type Err = NameError;

    /// Reads a name as it may be written in a formula, so `p_{1}` is `p_1` and `\varphi` is `φ`.
    /// TPTP's single quotes do as well as double ones.
    fn from_str(text: &str) -> Result<Self, NameError> {
        match text.parse::<Formula>().as_ref().map(Formula::kind) {
            Ok(Kind::Var(name)) => Ok(name.clone()),
            _ => in_single_quotes(text.trim()).map_or_else(|| Self::new(text.trim()), Ok),
        }
    }
}

fn in_single_quotes(text: &str) -> Option<Name> {
    let mut cursor = Cursor { text, at: 0 };
    let inside = text.starts_with('\'').then(|| cursor.quoted())?.ok()?;
    Name::verbatim(&inside).ok().filter(|_| cursor.rest().is_empty())
}
