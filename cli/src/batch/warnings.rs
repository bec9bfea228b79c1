//! Which of the records' warnings are also shown on standard error.

use std::collections::HashSet;
use std::sync::Mutex;

use uniterp_front::input::Caveat;
use uniterp_front::lock::lock;
use uniterp_front::record::Record;

use super::encode::Encoding;

/// How many warnings are shown, if the records hold them all. A table has no place for them.
const SHOWN_WARNINGS: usize = 20;

pub struct Warnings(Mutex<Shown>);

struct Shown {
    room: usize,
    /// The topics of the caveats that have been shown. Every row of a file may have the same
    /// caveat, and once is enough.
    topics: HashSet<Caveat>,
}

impl Warnings {
    pub fn new(encoding: Encoding) -> Self {
        let room = if encoding == Encoding::Jsonl { SHOWN_WARNINGS } else { usize::MAX };
        Self(Mutex::new(Shown { room, topics: HashSet::new() }))
    }

    /// The lines for a `record` whose warnings start with these `caveats`.
    pub fn lines(&self, record: &Record, caveats: &[Caveat]) -> Vec<String> {
        if record.warnings.is_empty() {
            return Vec::new();
        }
        let Shown { room, topics } = &mut *lock(&self.0);
        let is_new = |(index, _): &(usize, _)| {
            caveats.get(*index).is_none_or(|it| topics.insert(it.topic()))
        };
        let new = record.warnings.iter().enumerate().filter(is_new).take(*room);
        let line = |(_, warning)| format!("warning: row {}: {warning}", record.id.escape_debug());
        let lines: Vec<String> = new.map(line).collect();
        *room -= lines.len();
        lines
    }
}
