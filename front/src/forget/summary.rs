//! What is said of a view beside the view itself: sentences, or one record.

use serde_json::json;
use uniterp_solver::ontology::{Losses, Outside, Syntax};
use uniterp_solver::{Checks, Name, View};

use crate::fault::Status;
use crate::record::{Evidence, Record};
use crate::text::{CUT_SHORT, counted, kinds, sample};

pub struct Summary {
    /// The logical axioms that were read.
    pub axioms: usize,
    pub view: View,
    pub size: u64,
    /// How many names have gone.
    pub removed: usize,
    pub outside: Outside,
    /// Whether the view is sure to have all the consequences of the whole input.
    pub exact: bool,
    pub losses: Losses,
    pub check: Option<Checks>,
    pub warnings: Vec<String>,
    /// The syntax that the view is written in.
    pub syntax: Syntax,
}

fn listed(names: &[Name]) -> String {
    Vec::from_iter(names.iter().map(Name::as_str)).join(", ")
}

impl Summary {
    /// The ways in which the view says less than was asked for.
    pub fn losses(&self) -> Vec<String> {
        let weakened = (!self.losses.weakened.is_empty()).then(|| {
            let axioms = counted(
                self.losses.weakened.len(),
                "axiom outside the supported logic has",
                "axioms outside the supported logic have",
            );
            format!(
                "{axioms} a removed name, and had to be weakened or dropped: {}",
                sample(&self.losses.weakened)
            )
        });
        let involved = (!self.losses.involved.is_empty()).then(|| {
            let axioms = counted(self.losses.involved.len(), "axiom", "axioms");
            format!("what follows only with the help of {axioms} outside the supported logic may be lost: {}", sample(&self.losses.involved))
        });
        let unknown = self.losses.are_unknown.then(|| "a limit was reached before it was known whether something is lost through the axioms outside the supported logic".into());
        let roles = (!self.view.weakened.is_empty()).then(|| {
            format!(
                "that one link belongs to several properties cannot be said without {}, so consequences of that may be lost",
                listed(&self.view.weakened)
            )
        });
        weakened.into_iter().chain(involved).chain(unknown).chain(roles).collect()
    }

    pub fn limit(&self) -> Option<String> {
        let View { remaining, .. } = &self.view;
        let left = counted(remaining.len(), "name is", "names are");
        (!remaining.is_empty()).then(|| {
            format!(
                "a limit was reached; the result is right, but {left} still in it: {}",
                listed(remaining)
            )
        })
    }

    /// What a reader of the view should know, beside the warnings.
    pub fn remarks(&self) -> Vec<String> {
        let (view, mut remarks) = (&self.view, Vec::new());
        if !view.helpers.is_empty() {
            remarks.push(format!(
                "helpers, for cycles that no finite formula can replace: {}",
                listed(&view.helpers)
            ));
        }
        if view.approximated {
            remarks.push("cycles were cut off, so consequences beyond that depth are lost".into());
        }
        if !self.outside.is_empty() && self.removed > 0 {
            remarks.push(match self.exact {
                true => "the result is exact, also with the axioms outside ALC with role hierarchies:".into(),
                false => "the result is complete for the axioms in ALC with role hierarchies. Outside that logic:".into(),
            });
            remarks.extend(kinds(&self.outside).into_iter().map(|line| format!("  {line}")));
        }
        if view.cut_short && view.remaining.is_empty() {
            remarks.push(format!("warning: {CUT_SHORT}"));
        }
        remarks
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
        "exact": self.exact,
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
