//! What a property is tested on, and how that is made smaller.

use quickcheck::{Arbitrary, Gen};
use serde::Serialize;
use uniterp_syntax::Formula;

use crate::Problem;
use crate::generate::Generator;

/// A problem, with the further material that some properties need.
///
/// Campaigns draw and shrink cases through quickcheck's [`Arbitrary`], and so can your own tests:
///
/// ```
/// use quickcheck::{Gen, QuickCheck};
/// use uniterp_engine::Engine;
/// use uniterp_fuzz::Case;
///
/// fn simplifying_adds_no_variable(case: Case) -> bool {
///     let (logic, formula) = (case.problem.logic, case.problem.formula);
///     let simpler = Engine::new(logic).eval(&formula).unwrap().formula;
///     simpler.variables_outside(&formula.variables()).is_empty()
/// }
/// let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(20, 1));
/// check.quickcheck(simplifying_adds_no_variable as fn(Case) -> bool);
/// ```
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

impl Case {
    /// A seed for a property's own random choices. It follows from the case, so that a saved
    /// failure replays.
    pub(crate) fn seed(&self) -> u64 {
        self.problem.formula.places() * 1000 + self.other.places()
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Self {
        let (problem, other, text) = Generator::current().draw(random);
        Self { problem, other, text }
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
