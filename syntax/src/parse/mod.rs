//! Reading formulas and sequents.

mod error;
mod lexer;
mod reader;
mod tokens;

use std::str::FromStr;

pub use error::{ParseError, ParseErrorKind};
use lexer::Lexer;
pub(crate) use lexer::{Dialect, skip_tptp_space};
pub use reader::{MAX_LENGTH, MAX_NESTING};
use reader::{Options, Reader};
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

    /// Reads one formula.
    pub fn formula(&self, text: &str) -> Result<Formula, ParseError> {
        let mut reader = self.reader(text, Dialect::Plain, 0)?;
        let formula = reader.formula()?;
        reader.finish()?;
        Ok(formula)
    }

    /// Reads `a, b |- c, d`, where either side may be empty. A lone formula `c` is `|- c`.
    pub fn sequent(&self, text: &str) -> Result<Sequent, ParseError> {
        match self.sides(text)? {
            (left, Some(right)) => Ok(Sequent { left, right }),
            (right, None) if right.len() == 1 => Ok(Sequent { left: Vec::new(), right }),
            _ => {
                let message = "expected '|-' and a conclusion after a list of formulas";
                Err(ParseError::new(text, text.len()..text.len(), message))
            }
        }
    }

    /// Reads what `quantifier` applies to. For ∀ that is a formula or a sequent, taken as an
    /// implication; for ∃ a formula or a context `a, b`, taken as a conjunction.
    pub fn scope(&self, quantifier: Quantifier, text: &str) -> Result<Formula, ParseError> {
        if quantifier == Quantifier::Forall {
            return Ok(self.sequent(text)?.to_formula());
        }
        match self.sides(text)? {
            (_, Some(right)) if !right.is_empty() => {
                let at = ["|-", "⊢", r"\vdash"].iter().find_map(|t| text.find(t)).unwrap_or(0);
                let message = "exists takes a context such as 'a, b', with no conclusion";
                Err(ParseError::new(text, at..at, message))
            }
            (context, _) => Ok(Formula::all(context)),
        }
    }

    pub(crate) fn reader<'a>(
        &'a self,
        text: &'a str,
        dialect: Dialect,
        at: usize,
    ) -> Result<Reader<'a>, ParseError> {
        Reader::new(&self.options, Lexer::new(text, dialect, at))
    }

    fn sides(&self, text: &str) -> Result<(Vec<Formula>, Option<Vec<Formula>>), ParseError> {
        let mut reader = self.reader(text, Dialect::Plain, 0)?;
        let left = if reader.token == Token::Turnstile { Vec::new() } else { reader.list()? };
        let mut right = None;
        if reader.accept(&Token::Turnstile)? {
            right = Some(if reader.token == Token::End { Vec::new() } else { reader.list()? });
        }
        reader.finish()?;
        Ok((left, right))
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
    fn from_str(text: &str) -> Result<Self, NameError> {
        match text.parse::<Formula>().as_ref().map(Formula::kind) {
            Ok(Kind::Var(name)) => Ok(name.clone()),
            _ => Self::new(text.trim()),
        }
    }
}
