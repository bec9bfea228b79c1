//! Uniform interpolants in each [`Logic`]: classical, modal and intuitionistic.
//!
//! `∃p φ` is the strongest consequence of φ without p, and `∀p φ` the weakest formula without p
//! that implies φ. An [`Engine`] computes both:
//!
//! ```
//! use uniterp_engine::{Engine, Logic};
//!
//! let formula = "r <-> ((p -> q) | ((p -> q) -> q))".parse()?;
//! let answer = Engine::new(Logic::IL).exists(&["p".parse()?], &formula)?;
//! assert_eq!(answer.formula.to_string(), "(r -> q) -> r");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arena;
mod clausal;
mod cnf;
mod construction;
mod edges;
mod engine;
mod entry;
mod error;
mod explain;
mod fast;
#[cfg(test)]
mod fault;
mod form;
mod frames;
mod global;
mod job;
mod limits;
mod logics;
#[cfg(test)]
mod planted;
mod proof;
mod prover;
mod questions;
mod recorder;
mod shrink;
mod stats;
mod textbook;
mod threads;
mod workspace;

pub use construction::Construction;
pub use engine::{Answer, DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT, Engine};
pub use error::Error;
pub use explain::{Branch, Explanation, Step};
pub use form::Form;
pub use global::{Changes, Forgetting, Progress, Reshaping, View};
pub use questions::{Difference, Strength};
pub use stats::Stats;
pub use uniterp_syntax::{self as syntax, Formula, Logic, Name, Quantifier, Theory};
