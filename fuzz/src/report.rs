//! What a campaign counted.

use std::collections::BTreeMap;

use serde::Serialize;
use uniterp_checker::Verdict;
use uniterp_syntax::Logic;

use crate::{Failure, Property};

/// The outcome of a campaign.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The seed, from which every case follows.
    pub seed: u64,
    /// How long the campaign ran.
    pub seconds: f64,
    /// The counts for each logic.
    pub logics: BTreeMap<Logic, Tally>,
    /// The first failures, shrunk.
    pub failures: Vec<Failure>,
}

/// The counts for one logic.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// How many cases were run.
    pub cases: u64,
    /// Cases in which a removed variable has both polarities and the answer is not a constant.
    pub non_trivial: u64,
    /// The checker's verdicts on the answers.
    pub verdicts: BTreeMap<Verdict, u64>,
    /// How often each property held.
    pub passed: BTreeMap<Property, u64>,
    /// How often a limit kept each property from being decided.
    pub undecided: BTreeMap<Property, u64>,
    /// How often each rule of the engine fired.
    pub rules: BTreeMap<&'static str, u64>,
    /// What became of the damaged certificates, if there were any.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub forgeries: BTreeMap<&'static str, u64>,
}

impl Report {
    /// The number of cases in all logics.
    pub fn cases(&self) -> u64 {
        self.logics.values().map(|tally| tally.cases).sum()
    }

    /// Whether some property held on some case. A campaign in which limits ended every trial shows nothing.
    pub fn has_pass(&self) -> bool {
        self.logics.values().any(|tally| !tally.passed.is_empty())
    }
}
