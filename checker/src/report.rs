//! What the checker found out about an answer.

use std::fmt;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Name, Quantifier};

use crate::Model;

/// How far an answer, or one of its properties, is established. Worse verdicts are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The property holds.
    Proved,
    /// The property holds at every world that was tried, which is no proof.
    Tested,
    /// A limit was reached first.
    Unknown,
    /// The property fails.
    Wrong,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Proved => "proved",
            Verdict::Tested => "tested",
            Verdict::Unknown => "unknown",
            Verdict::Wrong => "wrong",
        })
    }
}

/// The outcome for one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub enum Finding {
    /// The property holds.
    Proved,
    /// The property was decided exactly at some worlds, and holds there.
    Tested {
        /// How many distinct worlds were put to the prover.
        worlds: usize,
    },
    /// The property was not decided.
    Unknown {
        /// Why it was not decided, in words.
        reason: String,
    },
    /// The property fails.
    Wrong(Evidence),
}

/// Why a property fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "evidence", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Evidence {
    /// The answer has a variable that was to be removed, or that the formula lacks.
    Variable {
        /// The variable that the answer should not have.
        variable: Name,
    },
    /// An implication that should hold does not.
    Countermodel {
        /// A model whose first world refutes the implication.
        countermodel: Model,
    },
    /// A formula ψ shows that the answer is not uniform. For ∃, the question's formula implies ψ
    /// and the answer does not. For ∀, ψ implies the question's formula and not the answer.
    Separator {
        /// The formula ψ, which has none of the removed variables.
        separator: Formula,
        /// Whether the answer was to be that of ∃ or of ∀.
        quantifier: Quantifier,
    },
    /// A formula that was to separate two theories follows from both.
    Entailed,
    /// An axiom was lost on the way to a view.
    Lost {
        /// The lost axiom, which does not follow from the view.
        axiom: Formula,
    },
    /// A step on the way to a view lost a consequence.
    Counterpart {
        /// The names that the step removed.
        names: Vec<Name>,
        /// A model of the step's result that is bisimilar, in the other names, to no model of the
        /// axioms before the step.
        model: Model,
    },
    /// Two theories disagree on whether each edge of one agent is also an edge of another.
    Inclusion {
        /// The agent whose edges may be included.
        sub: Name,
        /// The agent that may include them.
        sup: Name,
    },
    /// An axiom of a view does not follow from the ontology.
    Unfounded {
        /// The axiom, as a formula or in OWL's functional syntax.
        axiom: String,
    },
    /// An edge of a slim follows from the slim's other axioms.
    Needless {
        /// The edge that could be left out.
        axiom: Formula,
    },
    /// An ontology's file does not say what was to be written.
    Misstated {
        /// An axiom or annotation that the file has and should not have, or that it lacks.
        axiom: String,
    },
}

/// The three properties that make an answer the uniform interpolant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer uses only variables of the formula that were not to be removed.
    pub freeness: Finding,
    /// For ∃ the formula implies the answer; for ∀ the answer implies the formula.
    pub implication: Finding,
    /// No formula without the removed variables does better.
    pub uniformity: Finding,
}

impl Finding {
    /// The verdict without its details.
    pub fn verdict(&self) -> Verdict {
        match self {
            Finding::Proved => Verdict::Proved,
            Finding::Tested { .. } => Verdict::Tested,
            Finding::Unknown { .. } => Verdict::Unknown,
            Finding::Wrong(_) => Verdict::Wrong,
        }
    }
}

impl Report {
    /// The worst verdict of the three.
    pub fn verdict(&self) -> Verdict {
        self.freeness.verdict().max(self.implication.verdict()).max(self.uniformity.verdict())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.verdict())?;
        match self {
            Finding::Proved => Ok(()),
            Finding::Tested { worlds } => write!(f, " at {worlds} worlds"),
            Finding::Unknown { reason } => write!(f, ": {reason}"),
            Finding::Wrong(Evidence::Variable { variable }) => {
                write!(f, ": the answer may not contain {variable}")
            }
            Finding::Wrong(Evidence::Countermodel { countermodel }) => {
                write!(f, ": it fails at w0 of this model")?;
                countermodel.to_string().lines().try_for_each(|line| write!(f, "\n  {line}"))
            }
            Finding::Wrong(Evidence::Separator { separator, quantifier: Quantifier::Exists }) => {
                write!(f, ": {separator} follows from the formula, but not from the answer")
            }
            Finding::Wrong(Evidence::Separator { separator, quantifier: Quantifier::Forall }) => {
                write!(f, ": {separator} implies the formula, but not the answer")
            }
            Finding::Wrong(Evidence::Entailed) => write!(f, ": both theories entail it"),
            Finding::Wrong(Evidence::Lost { axiom }) => write!(f, ": {axiom} has been lost"),
            Finding::Wrong(Evidence::Counterpart { names, model }) => {
                let names = Vec::from_iter(names.iter().map(Name::to_string)).join(", ");
                write!(f, ": without {names} this is a model, though it looks like none with it")?;
                model.to_string().lines().try_for_each(|line| write!(f, "\n  {line}"))
            }
            Finding::Wrong(Evidence::Unfounded { axiom }) => {
                write!(f, ": {axiom} does not follow")
            }
            Finding::Wrong(Evidence::Needless { axiom }) => {
                write!(f, ": {axiom} follows from the other axioms")
            }
            Finding::Wrong(Evidence::Misstated { axiom }) => {
                write!(f, ": the view and its file differ in {axiom}")
            }
            Finding::Wrong(Evidence::Inclusion { sub, sup }) => {
                write!(f, ": only one of the two theories has {sub} within {sup}")
            }
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "p-freeness:  {}", self.freeness)?;
        writeln!(f, "implication: {}", self.implication)?;
        write!(f, "uniformity:  {}", self.uniformity)
    }
}
