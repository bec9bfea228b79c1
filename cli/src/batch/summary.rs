//! Counting records by status.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uniterp_front::fault::Status;
use uniterp_front::record::Record;
use uniterp_solver::Verdict;

/// What the summary needs to know of a record.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Mark {
    status: Status,
    wrong: bool,
    cut_short: bool,
    warned: bool,
    /// The check or the search for a minimal formula gave up.
    undecided: bool,
}

impl Mark {
    pub fn of(record: &Record) -> Self {
        let rejected = record.size.is_none() && record.result.as_deref() == Some("wrong");
        Self {
            status: record.status,
            wrong: rejected || record.check == Some(Verdict::Wrong),
            warned: !record.warnings.is_empty(),
            cut_short: record.cut_short.is_some(),
            undecided: matches!(record.check, Some(Verdict::Unknown | Verdict::Tested))
                || record.minimal == Some(false),
        }
    }

    /// The mark of a stored record, if `fields` are those of one.
    pub fn of_stored(fields: &Map<String, Value>) -> Option<Self> {
        let status = Status::deserialize(fields.get("status")?).ok()?;
        let field = |key| fields.get(key).unwrap_or(&Value::Null);
        // A row that asks for a check has the verdict as its result, and no size.
        let verdict = fields.get("result").filter(|_| !fields.contains_key("size"));
        let (check, minimal) =
            (fields.get("check").or(verdict).unwrap_or(&Value::Null), field("minimal"));
        Some(Self {
            status,
            wrong: check == "wrong",
            warned: fields.contains_key("warnings"),
            cut_short: fields.contains_key("cut_short"),
            // In a table every value is a string.
            undecided: check == "unknown"
                || check == "tested"
                || minimal == false
                || minimal == "false",
        })
    }

    pub fn is_error(self) -> bool {
        self.status == Status::Error
    }

    /// Whether the record could have come out otherwise on a faster or slower machine.
    pub fn depends_on_time(self) -> bool {
        self.cut_short || self.undecided || self.status == Status::Timeout
    }
}

#[derive(Default)]
pub struct Summary {
    by_status: BTreeMap<Status, u64>,
    wrong: u64,
    cut_short: u64,
    warned: u64,
}

impl Summary {
    pub fn add(&mut self, mark: Mark) {
        *self.by_status.entry(mark.status).or_default() += 1;
        self.wrong += u64::from(mark.wrong);
        self.cut_short += u64::from(mark.cut_short);
        self.warned += u64::from(mark.warned);
    }

    pub fn rows(&self) -> u64 {
        self.by_status.values().sum()
    }

    pub fn is_clean(&self) -> bool {
        self.wrong == 0 && self.by_status.keys().all(|status| *status == Status::Ok)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |status| self.by_status.get(&status).copied().unwrap_or(0);
        let [ok, error, timeout, limit] =
            [Status::Ok, Status::Error, Status::Timeout, Status::Limit].map(count);
        let rows = if self.rows() == 1 { "row" } else { "rows" };
        write!(
            f,
            "{} {rows}: {ok} ok, {error} error, {timeout} timeout, {limit} limit",
            self.rows()
        )?;
        for (count, what) in [
            (self.warned, "with warnings"),
            (self.cut_short, "cut short while shrinking"),
            (self.wrong, "found wrong"),
        ] {
            if count > 0 {
                write!(f, "; {count} {what}")?;
            }
        }
        Ok(())
    }
}
