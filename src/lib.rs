//! Uniform interpolants in modal and intuitionistic logics, and the questions that are built on them.
//!
//! A [`Solver`] takes a [`Question`] and gives a [`Reply`]. It reads the text, keeps to the limits,
//! has the independent checker examine the answer, and collects warnings. The `uniterp` command,
//! its batches and its server only translate to and from these types.
//!
//! ```
//! use uniterp::{Logic, Question, Solver, Verdict};
//!
//! let question = Question::exists(Logic::IL, &["p".parse()?], "(a -> p) & (p -> b)");
//! let reply = Solver::new().check(true).ask(question)?;
//! assert_eq!(reply.formula(), Some(&"a -> b".parse()?));
//! assert_eq!(reply.verdict(), Some(Verdict::Proved));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Questions, settings, replies and errors all work with serde, in both directions:
//!
//! ```
//! use uniterp::{Outcome, Question, Solver};
//!
//! let question: Question = serde_json::from_str(r#"{"kind": "sat", "logic": "gl", "formula": "<>p"}"#)?;
//! let reply = Solver::new().ask(question)?;
//! let Outcome::Satisfiable { model: Some(model), .. } = &reply.outcome else { unreachable!() };
//! assert_eq!(model.to_string(), "w0: {}  sees w1\nw1: {p}");
//! assert!(serde_json::to_string(&reply)?.starts_with(r#"{"outcome":{"kind":"satisfiable""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With `default-features = false` the command, the ontology files and their dependencies are left out.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

mod answer;
mod audit;
mod axioms;
mod checks;
mod error;
mod global;
mod helpers;
mod input;
#[cfg(feature = "ontology")]
pub mod ontology;
#[cfg(feature = "ontology")]
mod outside;
mod place;
mod question;
mod read;
mod reply;
mod session;
mod settings;
mod solver;
mod supervise;
mod verify;
mod warning;
#[cfg(feature = "ontology")]
mod written;

// The front ends are modules, as the binary belongs to this package and cannot depend on a crate
// that depends on it. They name the library as its other users do.
#[cfg(feature = "front")]
extern crate self as uniterp;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[path = "../cli/mod.rs"]
pub mod cli;
#[cfg(feature = "front")]
#[doc(hidden)]
#[path = "../front/mod.rs"]
pub mod front;

pub use axioms::Axioms;
pub use checks::{Checked, Checks, Property};
pub use error::{Error, ErrorKind};
pub use input::{Dialect, Input};
pub use place::{Place, Role};
pub use question::{Question, Removal, Selection};
pub use reply::{Consequence, Outcome, OutsideChanges, Proof, Reply};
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
