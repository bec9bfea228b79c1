//! The library's reply as the JSON that the page shows.

use serde_json::{Value, json};
use uniterp_solver::{Derivation, Explanation, Formula, Model, Notation, Outcome, Property, Reply};

use super::refusal::add_warnings;
use crate::record::{Counts, further_fields, missing_certificate, sentences, verdict};

/// A derivation with more inferences than this is not shown; the command line prints it.
const MOST_INFERENCES: usize = 2000;
const MOST_WORLDS: usize = 200;

/// What a reply has only on request.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub stats: bool,
    pub picture: bool,
}

pub fn describe(reply: &Reply, extras: Extras) -> Value {
    let mut described = match &reply.outcome {
        Outcome::Invalid { countermodel: Some(model), .. } => {
            drawn(model, "countermodel", "prove", extras)
        }
        Outcome::Satisfiable { model: Some(model), .. } => drawn(model, "model", "sat", extras),
        Outcome::Valid { derivation: Some(search), .. }
        | Outcome::Unsatisfiable { derivation: Some(search), .. } => match search {
            Ok(found) if found.inferences().len() <= MOST_INFERENCES => {
                json!({ "derivation": derived(found) })
            }
            Ok(_) => {
                json!({ "note": "The derivation is too large to show; on the command line, --proof prints it." })
            }
            Err(limit) => json!({ "note": format!("No derivation was found: {limit}.") }),
        },
        Outcome::Formula { answer, .. } if extras.stats => json!(Counts::from(&answer.stats)),
        _ => further_fields(reply, notations).unwrap_or(json!({})),
    };
    match &reply.outcome {
        Outcome::Formula { answer, size, .. } => {
            (described["result"], described["size"]) = (notations(&answer.formula), json!(size));
            described["cut_short"] = json!(answer.cut_short);
            answer.minimal.iter().for_each(|minimal| described["minimal"] = json!(minimal));
            answer.explanation.iter().for_each(|steps| described["explanation"] = explained(steps));
        }
        Outcome::Parsed { formula, size, .. } => {
            (described["result"], described["size"]) = (notations(formula), json!(size));
        }
        _ => described["result"] = json!(verdict(reply)),
    }
    if let Some(checks) = &reply.check {
        (described["check"], described["findings"]) =
            (json!(checks.verdict()), json!(checks.findings));
        // If a limit ended the check, there is a finding for the answer as a whole.
        let defining = [Property::Interpolation, Property::FixedPoint, Property::Answer];
        let finding = defining.into_iter().find_map(|property| checks.finding(property));
        finding.into_iter().for_each(|finding| described["finding"] = json!(finding));
    }
    let mut warnings = sentences(&reply.warnings);
    match &reply.certificate {
        // As text it is the very file that the command writes, with its statement first.
        Some(Ok(certificate)) => {
            described["certificate"] = json!(serde_json::to_string(certificate).ok())
        }
        Some(Err(limit)) => warnings.push(missing_certificate(limit)),
        None => {}
    }
    add_warnings(&mut described, &warnings);
    described
}

fn drawn(model: &Model, field: &str, command: &str, extras: Extras) -> Value {
    if model.worlds().len() > MOST_WORLDS {
        return json!({ "note": format!("The {field} is too large to show; 'uniterp {command}' prints it.") });
    }
    let mut fields = json!({ field: model });
    if extras.picture {
        fields["picture"] = json!(model.to_svg());
    }
    fields
}

fn notations(formula: &Formula) -> Value {
    let [ascii, unicode, latex] = [Notation::Ascii, Notation::Unicode, Notation::Latex]
        .map(|n| formula.display(n).to_string());
    json!({ "ascii": ascii, "unicode": unicode, "latex": latex })
}

fn explained(explanation: &Explanation) -> Value {
    let steps = explanation.steps.iter().map(|step| {
        json!({ "equation": step.equation(Notation::Unicode), "rules": step.rules, "branches": step.branches })
    });
    json!({ "steps": steps.collect::<Value>(), "roots": explanation.roots, "omitted": explanation.omitted })
}

fn derived(derivation: &Derivation) -> Value {
    let inferences = derivation.inferences().iter().map(|inference| {
        let (sequent, rule) =
            (inference.sequent.to_text(Notation::Unicode), inference.rule.label(Notation::Unicode));
        json!({ "sequent": sequent, "rule": rule, "premises": inference.premises })
    });
    json!({ "inferences": inferences.collect::<Value>(), "latex": derivation.to_latex() })
}
