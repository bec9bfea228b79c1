//! What comes of a question.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use uniterp_checker::{Derivation, Model, Verdict};
use uniterp_engine::{Answer, Changes, Difference, View};
#[cfg(feature = "ontology")]
use uniterp_ontology::Ontology;
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::problems::Cnf;
use uniterp_syntax::{Formula, Logic, Name, Notation};

#[cfg(feature = "ontology")]
use crate::ontology::{Document, OntologyView};
use crate::{Checks, Consequence, Error, Justification, Report, Warning};

/// The answer to a question, with what the checker says of it and any warnings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reply {
    /// The answer.
    pub outcome: Outcome,
    /// The checker's findings, if a check was asked for and the engine had a part in the answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<Checks>,
    /// With [`Solver::certificate`](crate::Solver::certificate), the certificate of an answer that
    /// has one, or the limit that kept it from being written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Result<Arc<Certificate>, Error>>,
    /// With [`Solver::cnf`](crate::Solver::cnf), the answer as clauses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cnf: Option<Arc<Cnf>>,
    /// With [`Solver::justify`](crate::Solver::justify), the axioms that a `valid` or an `unsatisfiable`
    /// follows from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub justification: Option<Justification>,
    /// Signs that the question may not be the one that was meant.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
}

/// The answer itself. With serde, the variant's name in lower case is its `kind`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// An interpolant of either sort, a simplified formula or a fixed point.
    #[non_exhaustive]
    Formula {
        /// The formula, with what the engine knows about it.
        answer: Answer,
        /// The formula's size in its logic.
        size: u64,
    },
    /// The formula is a theorem.
    #[non_exhaustive]
    Valid {
        /// With [`Solver::proof`](crate::Solver::proof), the formula's derivation, or the limit
        /// that ended the search for one.
        derivation: Option<Result<Derivation, Error>>,
    },
    /// The formula is no theorem, or a Craig premise does not imply its conclusion.
    #[non_exhaustive]
    Invalid {
        /// A model whose first world refutes the formula, unless
        /// [`Solver::models`](crate::Solver::models) is off.
        countermodel: Option<Model>,
    },
    /// The formula holds at some world.
    #[non_exhaustive]
    Satisfiable {
        /// A model whose first world satisfies the formula, unless
        /// [`Solver::models`](crate::Solver::models) is off.
        model: Option<Model>,
    },
    /// The formula holds at no world.
    #[non_exhaustive]
    Unsatisfiable {
        /// With [`Solver::proof`](crate::Solver::proof), the derivation of the formula's negation,
        /// or the limit that ended the search for one.
        derivation: Option<Result<Derivation, Error>>,
    },
    /// Two theories were compared.
    #[non_exhaustive]
    Compared {
        /// What tells the two theories apart, if anything does.
        difference: Difference,
    },
    /// Names were forgotten in axioms that hold at every world.
    #[non_exhaustive]
    View {
        /// The resulting theory. For an ontology, it is the view of the part in ALCH, in short names.
        view: View,
        /// The size of the conjunction of the view's axioms.
        size: u64,
        /// How many logical axioms the input had.
        axioms: usize,
        /// How many of the input's names have gone.
        removed: usize,
        /// Whether the view is sure to have every consequence of the whole input in the kept names. For
        /// an ontology that means every consequence in ALCH, even one that needs axioms outside ALCH.
        #[serde(default)]
        exact: bool,
        /// The view as an ontology, if the input was one.
        #[cfg(feature = "ontology")]
        #[serde(default, skip_serializing_if = "Option::is_none")]
        ontology: Option<Box<OntologyView>>,
        /// The view as a file, if it was asked for by [`Question::forget_into`](crate::Question::forget_into).
        #[cfg(feature = "ontology")]
        #[serde(default, skip_serializing_if = "Option::is_none")]
        document: Option<Document>,
    },
    /// Two theories whose axioms hold at every world, or two ontologies, were compared.
    #[non_exhaustive]
    Changed {
        /// The variables and agents over which the theories were compared.
        names: Vec<Name>,
        /// What only the old theory says.
        lost: Changes,
        /// What only the new theory says.
        gained: Changes,
        /// For ontologies, what else only the old one says, or may say, because of axioms outside
        /// ALCH.
        #[serde(default, skip_serializing_if = "OutsideChanges::is_default")]
        lost_outside: Box<OutsideChanges>,
        /// For ontologies, what else only the new one says, or may say, because of axioms outside
        /// ALCH.
        #[serde(default, skip_serializing_if = "OutsideChanges::is_default")]
        gained_outside: Box<OutsideChanges>,
        /// All those findings one by one, with labels, and the terms that came and went.
        #[serde(default, skip_serializing_if = "Report::is_empty")]
        report: Box<Report>,
    },
    /// Whether the formula is valid, or satisfiable, depends on parts of an ontology that were not
    /// understood well enough.
    #[non_exhaustive]
    Unknown {
        /// The axioms that leave the verdict open, in OWL's functional syntax, and any imports that
        /// are missing.
        axioms: Vec<String>,
    },
    /// An answer was checked. The findings are in [`Reply::check`].
    Checked,
    /// The kernel accepts the derivation or certificate.
    #[non_exhaustive]
    Accepted {
        /// The logic of the derivation or certificate.
        logic: Logic,
        /// What a derivation derives, or a certificate's question.
        formula: Formula,
        /// What a certificate shows that question to be equivalent to.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        answer: Option<Formula>,
        /// With [`Solver::proof`](crate::Solver::proof), the derivation or certificate that was
        /// read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        proof: Option<Proof>,
    },
    /// The kernel rejects the derivation or certificate.
    #[non_exhaustive]
    Rejected {
        /// The inference or step at fault, and why.
        reason: String,
    },
    /// A text was read.
    #[non_exhaustive]
    Parsed {
        /// The formula that the text stands for.
        formula: Formula,
        /// The formula's size.
        size: u64,
        /// The formula's variables, in order of first occurrence.
        variables: Vec<Name>,
        /// The logics whose language the formula is in.
        logics: Vec<Logic>,
    },
}

/// The part that axioms outside ALCH have in what a first ontology says and a second does not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OutsideChanges {
    /// Axioms outside ALCH that follow from the first ontology and certainly not from the second,
    /// in OWL's functional syntax.
    pub certain: Vec<String>,
    /// What follows from the first ontology, and may or may not follow from the second.
    pub uncertain: Vec<Consequence>,
    /// The axioms and missing imports, of either ontology, through which more or less may differ
    /// than is listed.
    pub open: Vec<String>,
    /// How many axioms outside ALCH the first ontology has.
    pub total: usize,
    /// How many of the first ontology's axioms outside ALCH the second does not state.
    pub unshared: usize,
}

impl OutsideChanges {
    /// Whether no difference and no open axiom is listed.
    pub fn is_empty(&self) -> bool {
        self.certain.is_empty() && self.uncertain.is_empty() && self.open.is_empty()
    }

    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// Something that a kernel checks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// The derivation of a theorem, in a sequent calculus.
    Derivation(Box<Derivation>),
    /// The certificate for the removal of quantifiers.
    Certificate(Box<Certificate>),
}

impl Proof {
    /// The proof for a person to read.
    pub fn to_text(&self, notation: Notation) -> String {
        match self {
            Proof::Derivation(derivation) => derivation.to_text(notation),
            Proof::Certificate(certificate) => certificate.to_text(notation),
        }
    }
}

impl Reply {
    /// The formula that was computed, if the answer is one.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.outcome {
            Outcome::Formula { answer, .. } => Some(&answer.formula),
            _ => None,
        }
    }

    /// The ontology that is left, if names were forgotten in one.
    #[cfg(feature = "ontology")]
    pub fn ontology(&self) -> Option<&Ontology> {
        match &self.outcome {
            Outcome::View { ontology: Some(view), .. } => Some(&view.ontology),
            _ => None,
        }
    }

    /// The text of the view's file, for [`Question::forget_into`](crate::Question::forget_into).
    #[cfg(feature = "ontology")]
    pub fn text(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::View { document: Some(document), .. } => Some(document.text()),
            _ => None,
        }
    }

    /// The checker's verdict, if there was a check.
    pub fn verdict(&self) -> Option<Verdict> {
        self.check.as_ref().map(Checks::verdict)
    }

    /// Whether the answer is a "no": invalid, unsatisfiable, different, rejected or wrong.
    pub fn is_negative(&self) -> bool {
        self.verdict() == Some(Verdict::Wrong) || self.outcome.is_negative()
    }
}

impl Outcome {
    /// Whether this outcome is a "no", whatever a check says.
    #[doc(hidden)]
    pub fn is_negative(&self) -> bool {
        match self {
            Outcome::Invalid { .. } | Outcome::Unsatisfiable { .. } | Outcome::Rejected { .. } => {
                true
            }
            Outcome::Compared { difference } => !difference.is_empty(),
            Outcome::Changed { lost, gained, lost_outside, gained_outside, .. } => {
                !lost.is_empty()
                    || !gained.is_empty()
                    || !lost_outside.certain.is_empty()
                    || !gained_outside.certain.is_empty()
            }
            _ => false,
        }
    }
}
