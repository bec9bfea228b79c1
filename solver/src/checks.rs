//! What the checker found out about a reply.

use std::fmt;

use serde::{Deserialize, Serialize};
use uniterp_checker::{Finding, Report, Verdict};

/// The checks made on one answer: for each property, the finding that came out worst.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checks {
    /// The findings, in the order in which their properties were first examined.
    pub findings: Vec<Checked>,
}

/// One property, with the checker's finding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checked {
    /// The property that was examined.
    pub property: Property,
    /// What the checker found.
    #[serde(flatten)]
    pub finding: Finding,
}

macro_rules! properties {
    ($($(#[$doc:meta])* $variant:ident $name:literal)*) => {
        /// Something that must hold of an answer.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Property { $($(#[$doc])* #[serde(rename = $name)] $variant,)* }

        impl fmt::Display for Property {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Property::$variant => $name,)* })
            }
        }
    };
}

properties! {
    /// An interpolant has only variables that were to stay.
    Freeness "p-freeness"
    /// For ∃ the formula implies the interpolant; for ∀ the converse.
    Implication "implication"
    /// No formula without the removed variables does better.
    Uniformity "uniformity"
    /// A simplified formula means what the original does.
    Equivalence "equivalence"
    /// The quantifiers inside the formula were removed rightly. Listed only if a limit was reached.
    InnerQuantifiers "inner quantifiers"
    /// A Craig interpolant lies between premise and conclusion.
    Interpolation "interpolation"
    /// A fixed point solves its equation.
    FixedPoint "fixed point"
    /// A consequence of one theory does not follow from the other.
    Separation "separation"
    /// One theory has all the consequences of the other.
    Entailment "entailment"
    /// An EL reasoner finds in a view each edge between kept names that it finds in the input. For an
    /// exact view it is listed only if it is not proved.
    Edges "edges"
    /// No edge of a slim follows from the rest of it.
    Minimality "minimality"
    /// The answer as a whole. It is listed only if a limit ended the check.
    Answer "answer"
    /// The clauses that are written have the models of the answer, each with one extension to any
    /// auxiliary variables.
    Clauses "clauses"
}

impl Checks {
    /// The worst verdict.
    pub fn verdict(&self) -> Verdict {
        let verdicts = self.findings.iter().map(|checked| checked.finding.verdict());
        verdicts.max().unwrap_or(Verdict::Unknown)
    }

    /// The finding for `property`, if that was examined.
    pub fn finding(&self, property: Property) -> Option<&Finding> {
        self.findings.iter().find(|checked| checked.property == property).map(|c| &c.finding)
    }

    pub(crate) fn add(&mut self, property: Property, finding: Finding) {
        match self.findings.iter_mut().find(|checked| checked.property == property) {
            Some(known) if known.finding.verdict() > finding.verdict() => {}
            Some(known) => known.finding = finding,
            None => self.findings.push(Checked { property, finding }),
        }
    }

    pub(crate) fn add_report(&mut self, report: Report) {
        self.add(Property::Freeness, report.freeness);
        self.add(Property::Implication, report.implication);
        self.add(Property::Uniformity, report.uniformity);
    }

    pub(crate) fn add_unknown(&mut self, property: Property, reason: impl ToString) {
        self.add(property, Finding::Unknown { reason: reason.to_string() });
    }
}
