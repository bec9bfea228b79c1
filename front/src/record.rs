//! The record that is written for each question.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};
use uniterp_solver::ontology::{Syntax, Term};
use uniterp_solver::{
    Change, Checks, Consequence, Derivation, Formula, Logic, Outcome, Property, Reply, Report,
    Stats, Verdict, Version, Warning,
};

use crate::fault::{Fault, Status};
use crate::text::Writing;
use crate::view::ViewSummary;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Record {
    pub id: String,
    pub status: Status,
    /// The logic of a result that is a formula. It is not written.
    #[serde(skip)]
    pub logic: Option<Logic>,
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
    /// In a batch, the name of the row's file in the folder of certificates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// In a batch, the name of the row's file in the folder of views. The record then has no result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    /// The syntax of a result that is a view. It is not written.
    #[serde(skip)]
    pub syntax: Option<Syntax>,
    #[serde(flatten)]
    pub stats: Option<Counts>,
    #[serde(flatten)]
    pub evidence: Option<Box<Evidence>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// In a shard, the record's position in the whole input, from 1. `merge` needs it to come last.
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

/// The fields that only some questions have.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Evidence {
    Fields(Value),
    Derivation { derivation: Derivation },
    Findings(#[serde(serialize_with = "by_property")] Checks),
}

fn by_property<S: Serializer>(checks: &Checks, serializer: S) -> Result<S::Ok, S::Error> {
    let key = |property| match property {
        Property::Freeness => "freeness".to_owned(),
        other => other.to_string().replace(' ', "_"),
    };
    serializer.collect_map(checks.findings.iter().map(|c| (key(c.property), &c.finding)))
}

/// The word for an outcome that is no formula.
pub fn verdict(reply: &Reply) -> String {
    match &reply.outcome {
        Outcome::Valid { .. } => "valid".into(),
        Outcome::Invalid { .. } => "invalid".into(),
        Outcome::Satisfiable { .. } => "satisfiable".into(),
        Outcome::Unsatisfiable { .. } => "unsatisfiable".into(),
        Outcome::Compared { difference, .. } if difference.is_empty() => "same".into(),
        Outcome::Compared { .. } => "different".into(),
        Outcome::Changed { .. } if reply.outcome.is_negative() => "different".into(),
        changed @ Outcome::Changed { .. } if !is_partial(changed) => "same".into(),
        Outcome::Changed { .. } | Outcome::Unknown { .. } => Verdict::Unknown.to_string(),
        Outcome::Accepted { .. } => Verdict::Proved.to_string(),
        Outcome::Rejected { .. } => Verdict::Wrong.to_string(),
        _ => reply.verdict().unwrap_or(Verdict::Unknown).to_string(),
    }
}

/// What a reply's outcome says beside its result, with each formula as `show` writes it.
pub fn further_fields(reply: &Reply, show: impl Fn(&Formula) -> Value) -> Option<Value> {
    let outcome = &reply.outcome;
    Some(match outcome {
        _ if reply.justification.is_some() => json!({ "justification": reply.justification }),
        Outcome::Invalid { countermodel: Some(model), .. } => json!({ "countermodel": model }),
        Outcome::Satisfiable { model: Some(model), .. } => json!({ "model": model }),
        Outcome::Compared { difference, .. } => {
            let [lost, gained] =
                [&difference.lost, &difference.gained].map(|f| f.as_ref().map(&show));
            json!({ "variables": difference.variables, "lost": lost, "gained": gained })
        }
        Outcome::Changed { names, report, .. } => {
            let listed = |version, certain| {
                let own = report
                    .changes
                    .iter()
                    .filter(|it| it.version == version && it.certain == certain);
                Vec::from_iter(own.map(|it| shown(&it.consequence, &show)))
            };
            let (lost, gained) = (listed(Version::Old, true), listed(Version::New, true));
            let mut fields = json!({
                "variables": names, "lost": lost.first(), "gained": gained.first(),
                "all_lost": lost, "all_gained": gained, "complete": !is_partial(outcome),
            });
            let terms = |terms: &[Term]| terms.iter().map(|term| json!(term)).collect();
            let open = open_axioms(outcome).into_iter().map(Value::from).collect();
            for (key, list) in [
                ("uncertain_lost", listed(Version::Old, false)),
                ("uncertain_gained", listed(Version::New, false)),
                ("open", open),
                ("changes", detailed_changes(report, &show)),
                ("added_terms", terms(&report.added)),
                ("removed_terms", terms(&report.removed)),
                ("obsoleted_terms", terms(&report.obsoleted)),
            ] {
                if !list.is_empty() {
                    fields[key] = list.into();
                }
            }
            fields
        }
        Outcome::View { .. } => ViewSummary::of(outcome)?.fields(),
        Outcome::Unknown { axioms, .. } => json!({ "open": axioms }),
        Outcome::Accepted { logic, formula, answer: Some(answer), .. } => {
            json!({ "logic": logic, "formula": show(formula), "answer": show(answer) })
        }
        Outcome::Accepted { logic, formula, .. } => {
            json!({ "logic": logic, "formula": show(formula) })
        }
        Outcome::Rejected { reason, .. } => json!({ "reason": reason }),
        Outcome::Parsed { variables, logics, .. } => {
            json!({ "variables": variables, "logics": logics })
        }
        _ => return None,
    })
}

/// The findings of `report`, if any has more to it than its consequence.
fn detailed_changes(report: &Report, show: impl Fn(&Formula) -> Value) -> Vec<Value> {
    let has_details =
        report.changes.iter().any(|it| it.reading.is_some() || it.justification.is_some());
    let detailed = |change: &Change| {
        let mut fields = json!(change);
        fields["consequence"] = shown(&change.consequence, &show);
        fields
    };
    report.changes.iter().filter(|_| has_details).map(detailed).collect()
}

/// `consequence`, as `show` writes it if it is a formula.
pub fn shown<T: From<String>>(consequence: &Consequence, show: impl Fn(&Formula) -> T) -> T {
    match consequence {
        Consequence::Formula(formula) => show(formula),
        other => other.to_string().into(),
    }
}

/// Whether a comparison may have missed a difference.
pub fn is_partial(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Changed { lost, gained, .. } if !lost.complete || !gained.complete)
}

/// The axioms and imports that leave a verdict, or a list of differences, open.
pub fn open_axioms(outcome: &Outcome) -> Vec<&str> {
    let lists = match outcome {
        Outcome::Unknown { axioms, .. } => vec![axioms],
        Outcome::Changed { lost_outside, gained_outside, .. } => {
            vec![&lost_outside.open, &gained_outside.open]
        }
        _ => Vec::new(),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    lists.into_iter().flatten().map(String::as_str).filter(|&axiom| seen.insert(axiom)).collect()
}

pub fn missing_certificate(why: impl std::fmt::Display) -> String {
    format!("no certificate is written: {why}")
}

pub fn sentences(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

impl Record {
    /// The record of a `reply`, with the id of a lone question. A derivation that was asked for and
    /// not found is a fault.
    pub fn of_reply(reply: &Reply, writing: Writing, with_stats: bool) -> Result<Self, Fault> {
        let mut evidence = further_fields(reply, |f| writing.show(f).into()).map(Evidence::Fields);
        let (check, warnings) = (reply.verdict(), sentences(&reply.warnings));
        let mut record = Self { id: "1".into(), check, warnings, ..Self::default() };
        match &reply.outcome {
            Outcome::Formula { answer, size, .. } => {
                (record.result, record.size) = (Some(writing.show(&answer.formula)), Some(*size));
                (record.cut_short, record.minimal) =
                    (answer.cut_short.then_some(true), answer.minimal);
                record.stats = with_stats.then(|| Counts::from(&answer.stats));
            }
            Outcome::Parsed { formula, size, .. } => {
                (record.result, record.size) = (Some(writing.show(formula)), Some(*size));
            }
            Outcome::Valid { derivation: Some(search), .. }
            | Outcome::Unsatisfiable { derivation: Some(search), .. } => {
                evidence = Some(Evidence::Derivation { derivation: search.clone()? });
            }
            Outcome::Checked => evidence = reply.check.clone().map(Evidence::Findings),
            _ => {}
        }
        if let Some(summary) = ViewSummary::of(&reply.outcome) {
            (record.result, record.size) =
                (Some(summary.document.text().to_owned()), Some(summary.size));
            (record.error, record.cut_short) =
                (summary.limit(), summary.view.cut_short.then_some(true));
            record.syntax = Some(summary.document.syntax);
            record.status = if record.error.is_some() { Status::Limit } else { Status::Ok };
        }
        record.result.get_or_insert_with(|| verdict(reply));
        Ok(Self { evidence: evidence.map(Box::new), ..record })
    }

    pub fn of_fault(fault: &Fault) -> Self {
        Self {
            id: "1".into(),
            status: fault.status(),
            error: Some(fault.to_string()),
            warnings: sentences(fault.warnings()),
            ..Self::default()
        }
    }

    /// This record with the `earlier` warnings before its own.
    pub fn after_warnings(mut self, earlier: &[String]) -> Self {
        self.warnings.splice(..0, earlier.iter().cloned());
        self
    }

    /// One line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("records have string keys only")
    }
}
