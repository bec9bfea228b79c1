//! From a formula's text and what is asked of it, to the quantified formula that the engine takes.

use uniterp_syntax::{Formula, Name, ParseError, Parser, Quantifier};

/// Which variables go.
#[derive(Clone, Debug)]
pub enum Selection {
    Remove(Vec<Name>),
    Keep(Vec<Name>),
}

/// What is asked of a formula.
#[derive(Clone, Debug)]
pub enum Goal {
    Eval,
    Prove,
    Interpolate(Quantifier, Selection),
}

impl Goal {
    /// Reads a formula, or the sequent or context that this goal also takes.
    pub fn parse(&self, parser: &Parser, text: &str) -> Result<Formula, ParseError> {
        match self {
            Goal::Interpolate(quantifier, _) => parser.scope(*quantifier, text),
            Goal::Eval | Goal::Prove => Ok(parser.sequent(text)?.to_formula()),
        }
    }

    /// `formula` under this goal's quantifiers.
    pub fn bind(&self, formula: Formula) -> Formula {
        match self {
            Goal::Interpolate(quantifier, Selection::Remove(names)) => {
                formula.quantified(*quantifier, names)
            }
            Goal::Interpolate(quantifier, Selection::Keep(names)) => {
                let removed = formula.variables_outside(names);
                formula.quantified(*quantifier, &removed)
            }
            Goal::Eval | Goal::Prove => formula,
        }
    }
}
