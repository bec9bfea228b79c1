//! What a property is tested on, and how that is made smaller.

use quickcheck::{Arbitrary, Gen};
use serde::Serialize;
use uniterp_syntax::{Connective, Formula, Kind, Logic, Name, Quantifier};

use crate::generate::Generator;

/// A request for a uniform interpolant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// The logic.
    pub logic: Logic,
    /// Which interpolant.
    pub quantifier: Quantifier,
    /// The variables to remove; at least one.
    pub variables: Vec<Name>,
    /// The formula, which has no quantifiers.
    pub formula: Formula,
}

/// A problem, with the further material that some properties need.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
    /// A second formula, for the laws that need two.
    pub other: Formula,
    /// Text for the parsers, seldom well formed.
    pub text: String,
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

    pub(crate) fn on(&self, formula: Formula) -> Problem {
        Problem { formula, ..self.clone() }
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        let logic = *random.choose(Logic::ALL).unwrap_or(&Logic::K);
        Generator::default().case(logic, random)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let changed = |case: &Case, change: &dyn Fn(&mut Case)| {
            let mut case = case.clone();
            change(&mut case);
            case
        };
        let variables = &self.problem.variables;
        let mut smaller = Vec::new();
        smaller.extend((!self.text.is_empty()).then(|| changed(self, &|case| case.text.clear())));
        smaller
            .extend(self.other.reductions().map(|f| changed(self, &|case| case.other = f.clone())));
        for index in (0..variables.len()).filter(|_| variables.len() > 1) {
            smaller.push(changed(self, &|case| drop(case.problem.variables.remove(index))));
        }
        let (for_formula, for_text) = (self.clone(), self.clone());
        let formulas = self.problem.formula.reductions();
        let formulas =
            formulas.map(move |f| changed(&for_formula, &|case| case.problem.formula = f.clone()));
        let texts = self
            .text
            .shrink()
            .map(move |text| changed(&for_text, &|case| case.text = text.clone()));
        Box::new(smaller.into_iter().chain(formulas).chain(texts))
    }
}
