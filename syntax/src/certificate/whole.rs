//! A whole certificate: its statement, its argument, and its stored form.

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use super::{Proofs, Step, StepId, Term, TermId};
use crate::{Formula, Kind, Logic, Parser};

/// A proof that in `logic`, `formula` with its quantifiers removed is equivalent to `answer`. It is
/// only data until the checker's kernel has accepted it.
///
/// With serde it is an object that starts with [`FORMAT`](Self::FORMAT) and
/// [`VERSION`](Self::VERSION), as `format` and `version`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Stored")]
#[non_exhaustive]
pub struct Certificate {
    /// The logic.
    pub logic: Logic,
    /// The question, with its quantifiers.
    pub formula: Formula,
    /// The answer, which has no quantifiers.
    pub answer: Formula,
    /// The formulas that the steps speak of, each after its own parts.
    pub terms: Vec<Term>,
    /// The claims, each with its reason.
    pub steps: Vec<Step>,
    /// What becomes of each run of quantifiers in `formula`, innermost first.
    pub blocks: Vec<Block>,
    /// The proofs of the steps' side conditions, if the certificate carries them. Otherwise a
    /// prover decides those conditions.
    pub proofs: Option<Proofs>,
}

/// The removal of a run of like quantifiers, such as `∃p ∃q`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// The position of the quantified formula in [`Certificate::quantified_parts`].
    pub part: usize,
    /// How many quantifiers the run has.
    pub quantifiers: usize,
    /// The uniform interpolant that is put in place of the quantified formula.
    pub answer: TermId,
    /// The step that shows that interpolant to be uniform.
    pub step: StepId,
}

impl Certificate {
    /// The value of `format` in a stored certificate.
    pub const FORMAT: &str = "uniterp-certificate";
    /// The `version` that is written.
    pub const VERSION: u32 = 1;

    /// A certificate with a statement and no steps. A `formula` without quantifiers needs no more.
    pub fn new(logic: Logic, formula: Formula, answer: Formula) -> Self {
        let (terms, steps, blocks, proofs) = Default::default();
        Self { logic, formula, answer, terms, steps, blocks, proofs }
    }

    /// Says why this release cannot read a file with this `format` and `version`, if it cannot.
    pub fn admits_header(format: &str, version: u32) -> Result<(), String> {
        if (format, version) == (Self::FORMAT, Self::VERSION) {
            return Ok(());
        }
        let (ours, format) = (Self::FORMAT, format.escape_debug());
        Err(format!(
            "this release reads {ours} version {}, not {format} version {version}",
            Self::VERSION
        ))
    }

    /// The distinct subformulas of the question that start with a quantifier, left to right and
    /// each after its own parts.
    pub fn quantified_parts(&self) -> Vec<Formula> {
        let mut parts = self.formula.subformulas();
        parts.retain(|part| matches!(part.kind(), Kind::Quantified(..)));
        parts
    }
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let length = 8 + usize::from(self.proofs.is_some());
        let mut fields = serializer.serialize_struct("Certificate", length)?;
        fields.serialize_field("format", Self::FORMAT)?;
        fields.serialize_field("version", &Self::VERSION)?;
        fields.serialize_field("logic", &self.logic)?;
        fields.serialize_field("formula", &self.formula)?;
        fields.serialize_field("answer", &self.answer)?;
        fields.serialize_field("terms", &self.terms)?;
        fields.serialize_field("steps", &self.steps)?;
        fields.serialize_field("blocks", &self.blocks)?;
        if let Some(proofs) = &self.proofs {
            fields.serialize_field("proofs", proofs)?;
        }
        fields.end()
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format: String,
    version: u32,
    logic: Logic,
    formula: String,
    answer: String,
    terms: Vec<Term>,
    steps: Vec<Step>,
    blocks: Vec<Block>,
    proofs: Option<Proofs>,
}

impl TryFrom<Stored> for Certificate {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        let Stored { format, version, logic, formula, answer, terms, steps, blocks, proofs } =
            stored;
        Self::admits_header(&format, version)?;
        // A theory of many lines, or an answer, may be longer than any one formula that is read.
        let parser = Parser::new().any_length();
        let parse =
            |field, text| parser.formula(text).map_err(|error| format!("in '{field}', {error}"));
        let (formula, answer) = (parse("formula", &formula)?, parse("answer", &answer)?);
        Ok(Self { logic, formula, answer, terms, steps, blocks, proofs })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MAX_LENGTH, Name};

    #[test]
    fn a_statement_reads_back_however_long_it_is() {
        let long = Formula::var(Name::new(&"a".repeat(MAX_LENGTH + 1)).unwrap());
        let written = Certificate::new(Logic::K, long.clone(), long);
        let read = serde_json::from_str::<Certificate>(&serde_json::to_string(&written).unwrap());
        assert!(read.is_ok_and(|read| read == written));
    }
}
