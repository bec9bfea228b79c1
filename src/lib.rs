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

#[cfg(all(doctest, feature = "ontology"))]
#[doc = include_str!("../docs/library.md")]
struct ManualExamples;

#[doc(inline)]
pub use uniterp_solver::*;
