//! What surrounds the formula of a statement: `fof(name, role, …, annotations).`

use std::ops::Range;

use crate::ParseError;
use crate::parse::{Cursor, excerpt, tptp};

const ASSUMED_ROLES: [&str; 7] =
    ["axiom", "definition", "assumption", "lemma", "theorem", "corollary", "plain"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Axiom,
    Hypothesis,
    Conjecture,
    NegatedConjecture,
    /// A declaration. What is not a proposition is refused where it is used.
    Type,
    /// NXF's `logic`, or QMLTP's `set_logic`.
    Logic,
}

/// A statement up to its formula.
pub(super) struct Head {
    /// Whether the statement is in one of the typed languages, of which NXF is one.
    pub is_typed: bool,
    pub name: String,
    pub role: Role,
    /// Whether the statement is a global assumption, if a subrole such as `-global` says.
    pub is_global: Option<bool>,
    pub role_span: Range<usize>,
}

pub(super) struct Scanner<'a>(pub Cursor<'a>);

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Result<Self, ParseError> {
        let mut cursor = Cursor { text, at: 0 };
        tptp::skip_space(&mut cursor).map(|()| Self(cursor))
    }

    pub fn is_at_end(&self) -> bool {
        self.0.rest().is_empty()
    }

    fn error(&self, at: usize, message: impl Into<String>) -> ParseError {
        ParseError::new(self.0.text, at..self.0.at, message)
    }

    fn expect(&mut self, symbol: &str) -> Result<(), ParseError> {
        tptp::skip_space(&mut self.0)?;
        if !self.0.eat(symbol) {
            return Err(self.error(self.0.at, format!("expected '{symbol}' in a TPTP statement")));
        }
        tptp::skip_space(&mut self.0)
    }

    fn word(&mut self) -> Result<String, ParseError> {
        let start = self.0.at;
        tptp::word(&mut self.0).map_err(|message| self.error(start, message))
    }

    /// Reads `fof(name, role,`.
    pub fn head(&mut self) -> Result<Head, ParseError> {
        let start = self.0.at;
        let is_typed = match self.word()?.as_str() {
            "fof" | "cnf" | "qmf" | "tpi" => false,
            "tff" | "tcf" | "thf" => true,
            "include" => {
                let message = "'include' is not followed: paste the included axioms into the file";
                return Err(self.error(start, message));
            }
            _ => return Err(self.error(start, "expected a statement: fof(name, role, formula).")),
        };
        self.expect("(")?;
        let name = self.word()?;
        self.expect(",")?;
        let start = self.0.at;
        let role = match self.word()?.as_str() {
            "hypothesis" => Role::Hypothesis,
            "conjecture" => Role::Conjecture,
            "negated_conjecture" => Role::NegatedConjecture,
            "type" => Role::Type,
            "logic" | "set_logic" => Role::Logic,
            role if ASSUMED_ROLES.contains(&role) => Role::Axiom,
            role => {
                let message =
                    format!("unknown role '{}': expected axiom or conjecture", excerpt(role));
                return Err(self.error(start, message));
            }
        };
        let is_global = match self.0.eat("-").then(|| self.word()).transpose()?.as_deref() {
            None => None,
            Some(subrole @ ("local" | "global")) => Some(subrole == "global"),
            Some(other) => {
                let message =
                    format!("unknown subrole '{}': expected local or global", excerpt(other));
                return Err(self.error(start, message));
            }
        };
        let role_span = start..self.0.at;
        self.expect(",").map(|()| Head { is_typed, name, role, is_global, role_span })
    }

    /// Reads the rest of a statement and its `).`, and shows `visit` each word on the way.
    pub fn tail(&mut self, mut visit: impl FnMut(&str, Range<usize>)) -> Result<(), ParseError> {
        let mut depth = 0_usize;
        loop {
            tptp::skip_space(&mut self.0)?;
            let start = self.0.at;
            let word = match self.0.first() {
                Some('"') => self.0.quoted().map_err(|message| self.error(start, message))?,
                _ => self.word()?,
            };
            if self.0.at > start {
                visit(&word, start..self.0.at);
                continue;
            }
            match self.0.first() {
                None => break,
                Some(')') if depth == 0 => break,
                // A statement's end inside brackets shows that one of them was not closed.
                Some(')') if self.0.rest().starts_with(").") => {
                    return Err(self.error(start, "a bracket of this statement is never closed"));
                }
                Some(')') => depth -= 1,
                Some('(') => depth += 1,
                Some(_) => {}
            }
            self.0.take_one();
        }
        self.expect(")")?;
        self.expect(".")
    }
}
