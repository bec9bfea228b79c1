//! A derivation that the kernel has accepted.

use uniterp_syntax::{Formula, Logic};

use super::{Inference, KernelError, kernel};

/// A derivation of a formula, in which a sequent that is used twice is derived once.
///
/// ```
/// # use uniterp_checker::{Checker, Derivation};
/// # use uniterp_syntax::Logic;
/// let derivation = Checker::new(Logic::ISL).derive(&"p -> []p".parse()?)?.expect("a theorem");
/// assert_eq!(derivation.inferences().len(), 3);
/// assert_eq!(Derivation::from_json(&derivation.to_json())?, derivation);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    logic: Logic,
    formula: Formula,
    inferences: Vec<Inference>,
}

impl Derivation {
    /// The derivation of `formula` by `inferences`, if the kernel accepts every one of them.
    pub fn new(
        logic: Logic,
        formula: Formula,
        inferences: Vec<Inference>,
    ) -> Result<Self, KernelError> {
        kernel::verify(logic, &formula, &inferences)?;
        Ok(Self { logic, formula, inferences })
    }

    /// The logic whose calculus is used.
    pub fn logic(&self) -> Logic {
        self.logic
    }

    /// The formula that is derived.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The inferences, each after its premises; the last one concludes the formula.
    pub fn inferences(&self) -> &[Inference] {
        &self.inferences
    }
}
