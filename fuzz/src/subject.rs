//! What a campaign tests: anything that answers problems.

use std::collections::BTreeMap;
use std::time::Duration;

use uniterp_engine::{Answer, Engine, Error};
use uniterp_syntax::Formula;

use crate::Problem;

/// A source of uniform interpolants.
pub trait Subject: Sync {
    /// The interpolant, computed within `timeout`.
    fn interpolate(&self, problem: &Problem, timeout: Duration) -> Result<Reply, NoAnswer>;

    /// Whether this is the engine, whose other features can then be tested too.
    fn is_built_in(&self) -> bool {
        false
    }
}

/// A subject's answer.
#[derive(Clone, Debug)]
pub struct Reply {
    pub(crate) formula: Formula,
    pub(crate) rules: BTreeMap<&'static str, u64>,
}

/// Why a subject gave no answer, or a property no pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoAnswer {
    /// A limit was reached. The case is counted as undecided: neither a pass nor a failure.
    Limit,
    /// Something went wrong, as described.
    Fault(String),
}

/// The engine of this project, with the fast construction.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn;

impl Subject for BuiltIn {
    fn interpolate(&self, problem: &Problem, timeout: Duration) -> Result<Reply, NoAnswer> {
        let answer = solve(&Engine::new(problem.logic).jobs(1).timeout(timeout), problem)?;
        Ok(Reply { formula: answer.formula, rules: answer.stats.rules })
    }

    fn is_built_in(&self) -> bool {
        true
    }
}

pub(crate) fn solve(engine: &Engine, problem: &Problem) -> Result<Answer, Error> {
    engine.eval(&problem.question())
}

impl From<Formula> for Reply {
    fn from(formula: Formula) -> Self {
        Self { formula, rules: BTreeMap::new() }
    }
}

impl From<Error> for NoAnswer {
    fn from(error: Error) -> Self {
        match error {
            Error::Timeout | Error::MemoryLimit { .. } | Error::UnfoldingTooLarge { .. } => {
                NoAnswer::Limit
            }
            _ => NoAnswer::Fault(error.to_string()),
        }
    }
}

impl From<uniterp_checker::Error> for NoAnswer {
    fn from(error: uniterp_checker::Error) -> Self {
        if error.is_limit() { NoAnswer::Limit } else { NoAnswer::Fault(error.to_string()) }
    }
}
