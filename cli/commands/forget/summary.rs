//! What is said of a view beside the view itself: notes on standard error, or one record.

use serde_json::json;
use uniterp::ontology::Outside;
use uniterp::{Checks, Name, Verdict, View};

use crate::commands::show::check_lines;
use crate::fault::{Exit, Status};
use crate::record::{Evidence, Record};

pub struct Summary {
    /// The logical axioms that were read.
    pub axioms: usize,
    pub view: View,
    pub size: u64,
    /// How many names have gone.
    pub removed: usize,
    pub outside: Outside,
    pub check: Option<Checks>,
    pub warnings: Vec<String>,
}

fn listed(names: &[Name]) -> String {
    Vec::from_iter(names.iter().map(Name::as_str)).join(", ")
}

pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

/// How many axioms of each kind are `outside`, and if they went through forgetting, their fate.
pub fn kinds(outside: &Outside, with_fate: bool) -> Vec<String> {
    let line = |(kind, fate): (&String, &uniterp::ontology::Fate)| {
        let counts =
            [(fate.kept, " kept"), (fate.weakened, " weakened"), (fate.dropped, " dropped")];
        let counts = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, word)| format!("{count}{}", if with_fate { word } else { "" }));
        format!("{kind} {}", Vec::from_iter(counts).join(", "))
    };
    outside.iter().map(line).collect()
}

impl Summary {
    /// The ways in which the view says less than was asked for.
    pub fn losses(&self) -> Vec<String> {
        let changed: usize = self.outside.values().map(|fate| fate.weakened + fate.dropped).sum();
        let outside = (changed > 0).then(|| {
            let axioms = counted(
                changed,
                "axiom outside the supported logic has",
                "axioms outside the supported logic have",
            );
            format!("{axioms} a removed name, and had to be weakened or dropped")
        });
        let roles = (!self.view.weakened.is_empty()).then(|| {
            format!(
                "that one link belongs to several properties cannot be said without {}, so consequences of that may be lost",
                listed(&self.view.weakened)
            )
        });
        outside.into_iter().chain(roles).collect()
    }

    fn limit(&self) -> Option<String> {
        let View { remaining, .. } = &self.view;
        let left = counted(remaining.len(), "name is", "names are");
        (!remaining.is_empty()).then(|| {
            format!(
                "a limit was reached; the result is right, but {left} still in it: {}",
                listed(remaining)
            )
        })
    }

    pub fn exit(&self) -> Exit {
        match self.check.as_ref().map(Checks::verdict) {
            Some(Verdict::Wrong) => Exit::Negative,
            _ if !self.view.remaining.is_empty() => Exit::Undecided,
            _ => Exit::Positive,
        }
    }

    /// With a record, only what went wrong is said again.
    pub fn notes(&self, has_record: bool) -> Vec<String> {
        let (view, mut notes) = (&self.view, Vec::new());
        if !has_record {
            if !view.helpers.is_empty() {
                notes.push(format!(
                    "helpers, for cycles that no finite formula can replace: {}",
                    listed(&view.helpers)
                ));
            }
            notes.extend(
                view.approximated.then(|| {
                    "cycles were cut off, so consequences beyond that depth are lost".into()
                }),
            );
            if !self.outside.is_empty() && self.removed > 0 {
                notes.push("the result is complete for the axioms in ALC with role hierarchies. Outside that logic:".into());
                notes
                    .extend(kinds(&self.outside, true).into_iter().map(|line| format!("  {line}")));
            }
            let could_be_smaller = view.cut_short && view.remaining.is_empty();
            notes.extend(could_be_smaller.then(|| "warning: a limit was reached while shrinking; the result is right, but could be smaller".into()));
        }
        notes.extend(
            self.check
                .iter()
                .filter(|checks| !has_record || checks.verdict() == Verdict::Wrong)
                .flat_map(check_lines),
        );
        notes.extend(self.limit());
        notes
    }

    /// The `result` is the view's text, where that goes to no file.
    pub fn record(&self, result: Option<String>) -> Record {
        let view = &self.view;
        let mut fields = json!({
            "axioms": self.axioms,
            "removed": self.removed,
            "new_axioms": view.new_axioms().len(),
            "helpers": view.helpers.len(),
            "outside": self.outside,
        });
        for (key, names) in [("helper_names", &view.helpers), ("remaining", &view.remaining)] {
            if !names.is_empty() {
                fields[key] = names.iter().map(Name::as_str).collect();
            }
        }
        if view.approximated {
            fields["approximated"] = true.into();
        }
        Record {
            id: "1".into(),
            status: if view.remaining.is_empty() { Status::Ok } else { Status::Limit },
            result,
            size: Some(self.size),
            error: self.limit(),
            cut_short: view.cut_short.then_some(true),
            check: self.check.as_ref().map(Checks::verdict),
            evidence: Some(Evidence::Fields(fields).into()),
            warnings: self.warnings.clone(),
            ..Record::default()
        }
    }
}
