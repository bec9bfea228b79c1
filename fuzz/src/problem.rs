//! What a subject is asked.

use serde::Serialize;
use uniterp_syntax::{Connective, Formula, Kind, Logic, Name, Quantifier};

/// A request for a uniform interpolant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// The logic.
    pub logic: Logic,
    /// Which of the two interpolants is asked for.
    pub quantifier: Quantifier,
    /// The variables to remove; at least one.
    pub variables: Vec<Name>,
    /// The formula, which has no quantifiers.
    pub formula: Formula,
}

impl Problem {
    /// Whether some variable to be removed occurs with both polarities.
    pub(crate) fn has_mixed_polarity(&self) -> bool {
        self.variables.iter().any(|variable| {
            let signs = self.formula.fold(|part, below: &[[bool; 2]]| {
                let any = |side: usize| below.iter().any(|signs| signs[side]);
                match part.kind() {
                    Kind::Var(name) => [name == variable, false],
                    Kind::Not(_) => [any(1), any(0)],
                    Kind::Binary(Connective::Implies, ..) => {
                        [below[0][1] || below[1][0], below[0][0] || below[1][1]]
                    }
                    Kind::Binary(Connective::Iff, ..) => [any(0) || any(1); 2],
                    _ => [any(0), any(1)],
                }
            });
            signs == [true; 2]
        })
    }

    /// The formula under its quantifiers.
    pub(crate) fn question(&self) -> Formula {
        self.formula.clone().quantified(self.quantifier, &self.variables)
    }

    pub(crate) fn on(&self, formula: Formula) -> Problem {
        Problem { formula, ..self.clone() }
    }
}
