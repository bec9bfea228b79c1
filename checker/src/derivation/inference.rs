//! The steps of a derivation, and the language in which they are written.

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Connective, Formula, Kind, Logic, Modality, Sequent};

use crate::frames::Frames;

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

/// `formula` with the paper's abbreviations spelt out. KS and GLS know only `⊥`, `→` and `□`.
pub fn unabbreviated(logic: Logic, formula: &Formula) -> Formula {
    let classical = !Frames::of(logic).ordered;
    let not = |a: Formula| a.implies(Formula::constant(false));
    let and = |a: Formula, b: Formula| {
        if classical { not(a.implies(not(b))) } else { a.and(b) }
    };
    formula.fold(|part, operands: &[Formula]| {
        let operand = |index: usize| operands[index].clone();
        match part.kind() {
            Kind::True => not(Formula::constant(false)),
            Kind::Not(_) => not(operand(0)),
            Kind::Binary(Connective::And, ..) => and(operand(0), operand(1)),
            Kind::Binary(Connective::Or, ..) if classical => not(operand(0)).implies(operand(1)),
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
