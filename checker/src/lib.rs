//! Decides modal and intuitionistic logics, and checks anyone's uniform interpolants.
//!
//! This crate shares no reasoning with the engine: no arena, no normal form, no prover.
//!
//! ```
//! use uniterp_checker::{Checker, Verdict};
//! use uniterp_syntax::{Logic, Quantifier};
//!
//! let (checker, p) = (Checker::new(Logic::IL), ["p".parse()?]);
//! let formula = "(~p -> q) & (~~p -> q)".parse()?;
//! let verdict = |answer| checker.check(Quantifier::Exists, &p, &formula, &answer).map(|r| r.verdict());
//! assert_ne!(verdict("~~q".parse()?)?, Verdict::Wrong);
//! assert_eq!(verdict("q".parse()?)?, Verdict::Wrong);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod checker;
mod clauses;
mod derivation;
mod description;
mod draw;
mod entailment;
mod error;
mod frames;
mod global;
mod ledger;
mod limits;
mod logics;
mod model;
mod neighbours;
mod propagation;
mod questions;
mod report;
mod sat;
mod terms;
mod uniformity;

pub use certificate::{Certified, Rejection, Requirement, Site};
pub use checker::{Checker, Decision};
pub use derivation::{Derivation, Inference, KernelError, Rule};
pub use description::{Doubt, Instance, Reasoner};
pub use error::Error;
pub use global::ViewClaim;
pub use model::{Edge, FrameError, Model, World};
pub use report::{Evidence, Finding, Report, Verdict};
