//! A reply as JSON, with its formulas beside it. `uniterp._replies` makes the typed result of that.

use std::cell::RefCell;

use serde_json::{Value, json};
use uniterp::{Checks, Evidence, Finding, Notation, Outcome, Reply, Warning};
use uniterp_front::comparison;
use uniterp_front::record::{Counts, further_fields, missing_certificate, verdict};
use uniterp_front::text::CUT_SHORT;
use uniterp_front::view::ViewSummary;

use crate::formula::Formula;

/// A reply as Python reads it. In the `json` a formula is `{"$": INDEX}`, with its index among the
/// `formulas`.
#[derive(Default)]
pub struct Described {
    pub json: String,
    pub formulas: Vec<Formula>,
    pub warnings: Vec<Warning>,
    /// What a limit has kept from the reply.
    pub shortfalls: Vec<String>,
}

#[derive(Default)]
struct Table(RefCell<Vec<Formula>>);

impl Table {
    fn add(&self, formula: &uniterp::Formula) -> Value {
        let mut formulas = self.0.borrow_mut();
        formulas.push(Formula(formula.clone()));
        json!({ "$": formulas.len() - 1 })
    }

    fn findings(&self, checks: &Checks) -> Value {
        let findings = checks.findings.iter().map(|checked| {
            let mut fields = json!({
                "property": checked.property,
                "verdict": checked.finding.verdict(),
                "text": checked.finding.to_string(),
            });
            match &checked.finding {
                Finding::Wrong(Evidence::Separator { separator, .. }) => {
                    fields["separator"] = self.add(separator)
                }
                Finding::Wrong(Evidence::Countermodel { countermodel }) => {
                    fields["countermodel"] = json!(countermodel)
                }
                _ => {}
            }
            fields
        });
        findings.collect()
    }

    fn finish(self, mut fields: Value, checks: Option<&Checks>) -> Described {
        if let Some(checks) = checks {
            (fields["check"], fields["findings"]) =
                (json!(checks.verdict()), self.findings(checks));
        }
        Described { json: fields.to_string(), formulas: self.0.take(), ..Described::default() }
    }
}

pub fn describe(reply: &Reply) -> Described {
    let (table, mut shortfalls) = (Table::default(), Vec::new());
    let mut fields = further_fields(reply, |formula| table.add(formula)).unwrap_or(json!({}));
    fields["result"] = json!(verdict(reply));
    match &reply.outcome {
        Outcome::Formula { answer, size, .. } => {
            fields = json!({
                "formula": table.add(&answer.formula),
                "size": size,
                "cut_short": answer.cut_short,
                "minimal": answer.minimal,
                "stats": Counts::from(&answer.stats),
                "explanation": answer.explanation.as_ref().map(|steps| steps.to_text(Notation::Ascii)),
                "dimacs": reply.cnf.as_ref().map(|cnf| format!("{cnf}\n")),
            });
            shortfalls.extend(answer.cut_short.then(|| CUT_SHORT.to_owned()));
        }
        Outcome::Changed { .. } => {
            fields["markdown"] = json!(comparison::markdown(reply, &ToString::to_string))
        }
        Outcome::Parsed { formula, .. } => fields["formula"] = table.add(formula),
        Outcome::Valid { derivation: Some(search), .. }
        | Outcome::Unsatisfiable { derivation: Some(search), .. } => match search {
            Ok(derivation) => fields["derivation"] = json!(derivation.to_json()),
            Err(limit) => shortfalls.push(format!("no derivation was found: {limit}")),
        },
        _ => {}
    }
    if let Some(summary) = ViewSummary::of(&reply.outcome) {
        let ViewSummary { view, document, size, .. } = summary;
        (fields["result"], fields["size"]) = (json!(document.text()), json!(size));
        (fields["error"], fields["cut_short"]) = (json!(summary.limit()), json!(view.cut_short));
        fields["theory"] = view.theory.axioms.iter().map(|axiom| table.add(axiom)).collect();
        fields["extension"] = json!(document.syntax.extension());
        shortfalls.extend(summary.could_be_smaller().then(|| CUT_SHORT.to_owned()));
    }
    match &reply.certificate {
        Some(Ok(certificate)) => {
            fields["certificate"] = json!(serde_json::to_string(certificate).ok())
        }
        Some(Err(limit)) => shortfalls.push(missing_certificate(limit)),
        None => {}
    }
    Described {
        warnings: reply.warnings.clone(),
        shortfalls,
        ..table.finish(fields, reply.check.as_ref())
    }
}
