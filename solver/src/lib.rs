//! A [`Question`] in, a [`Reply`] out: the one place that joins uniterp's engine and its checker.
//!
//! Programs should depend on the crate `uniterp`, which re-exports all of this one.

mod aliases;
mod answer;
mod audit;
mod axioms;
mod checks;
mod clauses;
mod error;
mod input;
mod justification;
#[cfg(feature = "ontology")]
pub mod ontology;
mod place;
mod question;
mod read;
mod reply;
mod report;
mod session;
mod settings;
mod solver;
mod supervise;
mod theories;
mod verify;
mod warning;

pub use axioms::Axioms;
pub use checks::{Checked, Checks, Property};
pub use error::{Error, ErrorKind};
pub use input::{Dialect, Input};
pub use justification::Justification;
pub use place::{Place, Role};
pub use question::{Question, Removal, Scope, Selection, ViewKind};
pub use reply::{Outcome, OutsideChanges, Proof, Reply};
pub use report::{Change, Consequence, Report, Version};
pub use solver::Solver;
pub use uniterp_checker::{Derivation, Evidence, Finding, Model, Verdict};
pub use uniterp_engine::{
    Answer, Changes, Construction, Difference, Explanation, Form, Progress, Stats, Strength, View,
};
pub use uniterp_syntax::certificate::{Certificate, RocqError};
pub use uniterp_syntax::problems::Cnf;
pub use uniterp_syntax::{
    self as syntax, Deadline, Formula, Logic, Name, Notation, Quantifier, Theory,
};
pub use warning::Warning;
