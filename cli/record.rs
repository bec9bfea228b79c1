//! The record that is written for each formula.

use serde::{Deserialize, Serialize};
use uniterp_checker::Verdict;
use uniterp_engine::{Answer, Stats};
use uniterp_syntax::Logic;

use crate::fault::Fault;
use crate::options::Style;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Ok,
    Error,
    Timeout,
    Limit,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Record {
    pub id: String,
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// Present, and true, if a limit ended the shrinking.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_short: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimal: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub check: Option<Verdict>,
    #[serde(flatten)]
    pub stats: Option<Counts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// In a shard, the record's position in the whole input, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<u64>,
    /// On a shard's last record, the number of rows in the whole input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<u64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Counts {
    pub nodes: u64,
    pub memo_entries: u64,
    pub memo_hits: u64,
}

impl From<&Stats> for Counts {
    fn from(stats: &Stats) -> Self {
        Self { nodes: stats.nodes, memo_entries: stats.memo_entries, memo_hits: stats.memo_hits }
    }
}

impl Record {
    /// A successful record. Its id is that of a lone formula.
    pub fn of_result(result: impl Into<String>) -> Self {
        Self { id: "1".into(), result: Some(result.into()), ..Self::default() }
    }

    pub fn of_validity(valid: bool) -> Self {
        Self::of_result(if valid { "valid" } else { "invalid" })
    }

    pub fn of_answer(answer: &Answer, logic: Logic, style: &Style, with_stats: bool) -> Self {
        Self {
            size: Some(answer.formula.size(logic)),
            cut_short: answer.cut_short.then_some(true),
            minimal: answer.minimal,
            stats: with_stats.then(|| Counts::from(&answer.stats)),
            ..Self::of_result(style.show(&answer.formula))
        }
    }

    pub fn of_fault(fault: &Fault) -> Self {
        Self {
            id: "1".into(),
            status: fault.status(),
            error: Some(fault.to_string()),
            ..Self::default()
        }
    }

    /// One line of JSON, with the fields of `details` added.
    pub fn to_json(&self, details: impl Serialize) -> String {
        #[derive(Serialize)]
        struct Detailed<'a, T> {
            #[serde(flatten)]
            record: &'a Record,
            #[serde(flatten)]
            details: T,
        }
        serde_json::to_string(&Detailed { record: self, details })
            .expect("records have string keys only")
    }
}
