//! A formula as a question holds it: built already, or as text that is yet to be read.

use serde::{Deserialize, Serialize};
use uniterp_syntax::problems::{DimacsOutline, dimacs_variable};
use uniterp_syntax::{Formula, Name};

/// A formula, or text for one. Text is read when the question is asked, within its limits.
///
/// A `&str`, a `String` or a [`Formula`] converts to it. With serde it is a string, or an object
/// with `text` and optionally `dialect`, `name`, `line` and `column`, or a list of
/// [`all`](Self::all) its parts.
///
/// ```
/// use uniterp::{Dialect, Input, Logic, Question, Solver};
///
/// let theory = Input::new("a -> b  % a comment\nb ->", Dialect::Theory).named("rules.txt");
/// let error = Solver::new().ask(Question::eval(Logic::IL, theory)).unwrap_err();
/// assert_eq!(error.to_string(), "rules.txt: line 2, column 5: expected a formula after '->'");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Input(pub(crate) Content);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Formula(Formula),
    Text(Text),
    /// The conjunction of these inputs, of which none is a list itself.
    All(Vec<Input>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Text {
    pub text: String,
    #[serde(default)]
    pub dialect: Dialect,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default = "first")]
    pub line: usize,
    #[serde(default = "first")]
    pub column: usize,
}

fn first() -> usize {
    1
}

/// The language of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// One formula, or the sequent or context that the question also takes.
    #[default]
    Plain,
    /// One formula, sequent or context a line, with comments after `%` or `//`. Their conjunction
    /// is meant. If the lines cannot be read one by one, a single formula may span them all.
    Theory,
    /// A propositional TPTP problem, also in QMLTP's `qmf` or in NXF.
    Tptp,
    /// An InToHyLo file.
    InToHyLo,
    /// DIMACS CNF or QDIMACS, whose variable 1 is `x1`, or what a line `c 1 NAME` calls it.
    Dimacs,
}

impl Input {
    /// A text in `dialect`.
    pub fn new(text: impl Into<String>, dialect: Dialect) -> Self {
        Self(Content::Text(Text { text: text.into(), dialect, name: None, line: 1, column: 1 }))
    }

    /// The conjunction of `parts`, such as the cells of a table's column.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| match part.0 {
            Content::All(parts) => parts,
            content => vec![Self(content)],
        });
        Self(Content::All(flat.collect()))
    }

    /// Puts `name`, such as that of a file, before the place in a syntax error or a warning.
    pub fn named(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self(match self.0 {
            Content::Text(text) => Content::Text(Text { name: Some(name), ..text }),
            Content::All(parts) => {
                Content::All(parts.into_iter().map(|p| p.named(&name)).collect())
            }
            formula => formula,
        })
    }

    /// Counts the place of a syntax error as in a file in which the text starts here.
    pub fn at(mut self, line: usize, column: usize) -> Self {
        if let Content::Text(text) = &mut self.0 {
            (text.line, text.column) = (line, column);
        }
        self
    }

    /// The variables that a DIMACS file is to be projected on, if its lines `c p show` or `c ind` name any.
    ///
    /// ```
    /// # use uniterp::{Dialect, Input};
    /// let clauses = Input::new("p cnf 3 1\nc p show 1 3 0\n1 2 0", Dialect::Dimacs);
    /// assert_eq!(clauses.shown_variables(), Some(vec!["x1".parse()?, "x3".parse()?]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shown_variables(&self) -> Option<Vec<Name>> {
        Some(self.outline()?.shown?.into_iter().map(dimacs_variable).collect())
    }

    /// What the input says of its variables, if it is one DIMACS file.
    pub(crate) fn outline(&self) -> Option<DimacsOutline> {
        match &self.0 {
            Content::Text(source) if source.dialect == Dialect::Dimacs => {
                Some(DimacsOutline::of(&source.text))
            }
            Content::All(parts) if parts.len() == 1 => parts[0].outline(),
            _ => None,
        }
    }

    /// The texts in this input that have one formula a line.
    #[cfg(feature = "ontology")]
    pub(crate) fn theory_texts(&self) -> Vec<&str> {
        match &self.0 {
            Content::Text(source) if source.dialect == Dialect::Theory => vec![&source.text],
            Content::All(parts) => parts.iter().flat_map(Self::theory_texts).collect(),
            _ => Vec::new(),
        }
    }

    /// The length in bytes or symbols.
    pub(crate) fn length(&self) -> u64 {
        match &self.0 {
            Content::Formula(formula) => formula.places(),
            Content::Text(text) => text.text.len() as u64,
            Content::All(parts) => parts.iter().map(Self::length).fold(0, u64::saturating_add),
        }
    }
}

impl From<String> for Input {
    fn from(text: String) -> Self {
        Self::new(text, Dialect::Plain)
    }
}

impl From<&str> for Input {
    fn from(text: &str) -> Self {
        Self::new(text, Dialect::Plain)
    }
}

impl From<Formula> for Input {
    fn from(formula: Formula) -> Self {
        Self(Content::Formula(formula))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a string, an object with text, dialect, name, line and column, or a list"
)]
enum Stored {
    Plain(String),
    // Before `Text`, which serde would also take from a list.
    All(Vec<Input>),
    Text(Text),
}

impl From<Stored> for Input {
    fn from(stored: Stored) -> Self {
        match stored {
            Stored::Plain(text) => text.into(),
            Stored::All(parts) => Self::all(parts),
            Stored::Text(text) => Self(Content::Text(text)),
        }
    }
}

impl From<Input> for Stored {
    fn from(input: Input) -> Self {
        match input.0 {
            Content::Formula(formula) => Self::Plain(formula.to_string()),
            Content::Text(Text {
                text,
                dialect: Dialect::Plain,
                name: None,
                line: 1,
                column: 1,
            }) => Self::Plain(text),
            Content::Text(text) => Self::Text(text),
            Content::All(parts) => Self::All(parts),
        }
    }
}
