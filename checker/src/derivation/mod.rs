//! Derivations in the paper's calculi KS, GLS, G4iP and G4iSLt.

mod format;
mod kernel;
mod render;
mod search;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Connective, Formula, Kind, Logic, Modality, Sequent};

pub use kernel::KernelError;
pub use search::search;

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

/// One application of a rule. The sides of a sequent are sets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Inference {
    /// The rule.
    pub rule: Rule,
    /// The conclusion.
    pub sequent: Sequent,
    /// The formula of the conclusion that the rule acts on.
    pub principal: Formula,
    /// The indices of the earlier inferences that derive the premises, in the rule's order.
    pub premises: Vec<usize>,
}

/// A rule of the paper's Figures 1 and 2, or its admissible IdB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Rule {
    IdP,
    IdB,
    BotL,
    ImpL,
    ImpR,
    KR,
    GLR,
    AndL,
    AndR,
    OrL,
    OrR1,
    OrR2,
    AtomImpL,
    AndImpL,
    OrImpL,
    ImpImpL,
    BoxR,
    BoxImpL,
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

/// `formula` with the paper's abbreviations spelt out. KS and GLS know only `⊥`, `→` and `□`.
fn unabbreviated(logic: Logic, formula: &Formula) -> Formula {
    let not = |a: Formula| a.implies(Formula::constant(false));
    let and = |a: Formula, b: Formula| {
        if logic.is_classical() { not(a.implies(not(b))) } else { a.and(b) }
    };
    formula.fold(|part, operands: &[Formula]| {
        let operand = |index: usize| operands[index].clone();
        match part.kind() {
            Kind::True => not(Formula::constant(false)),
            Kind::Not(_) => not(operand(0)),
            Kind::Binary(Connective::And, ..) => and(operand(0), operand(1)),
            Kind::Binary(Connective::Or, ..) if logic.is_classical() => {
                not(operand(0)).implies(operand(1))
            }
            Kind::Binary(Connective::Iff, ..) => {
                and(operand(0).implies(operand(1)), operand(1).implies(operand(0)))
            }
            Kind::Modal(Modality::Diamond, agent, _) => {
                not(not(operand(0)).modal(Modality::Box, agent.clone()))
            }
            _ => part.with_operands(operands),
        }
    })
}
