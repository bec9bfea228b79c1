//! What each JSON route computes.

use serde::Deserialize;
use serde_json::{Value, json};
use uniterp_checker::{Decision, Derivation};
use uniterp_engine::{Answer, Construction, Error, Explanation, Strength};
use uniterp_syntax::{Formula, Logic, Name, Notation, ParseError, Quantifier};

use super::jobs::Refusal;
use crate::fault::Fault;
use crate::goal::{Goal, Selection};
use crate::options::{Tools, Variables};
use crate::verify::Checks;

const EXPLAINED_ENTRIES: usize = 300;
/// Larger derivations and countermodels are for the command line.
const MOST_INFERENCES: usize = 2000;
const MOST_WORLDS: usize = 200;

/// The fields of all routes; each route reads those it needs.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub logic: String,
    formula: String,
    quantifier: String,
    variables: String,
    answer: String,
    conclusion: String,
    construction: Option<String>,
    explain: bool,
    proof: bool,
}

type Reply = Result<Value, Refusal>;

fn read(
    field: &str,
    text: &str,
    parse: impl FnOnce(&str) -> Result<Formula, ParseError>,
) -> Result<Formula, Refusal> {
    parse(text).map_err(|error| {
        let span = [error.span.start, error.span.end]
            .map(|byte| text.get(..byte).map_or(0, |before| before.chars().count()));
        Refusal::from(Fault::syntax(text, error)).at(field, Some(span))
    })
}

fn word<T: std::str::FromStr<Err: std::fmt::Display>>(
    field: &str,
    text: &str,
) -> Result<T, Refusal> {
    text.parse().map_err(|error| Refusal::from(Fault::input(error)).at(field, None))
}

impl Request {
    fn variables(&self) -> Result<Vec<Name>, Refusal> {
        Ok(word::<Variables>("variables", &self.variables)?.0)
    }

    fn goal(&self) -> Result<Goal, Refusal> {
        if self.quantifier.is_empty() {
            return Ok(Goal::Eval);
        }
        Ok(Goal::Interpolate(
            word::<Quantifier>("quantifier", &self.quantifier)?,
            Selection::Remove(self.variables()?),
        ))
    }

    fn formula(&self, goal: &Goal, tools: &Tools) -> Result<Formula, Refusal> {
        read("formula", &self.formula, |text| goal.parse(&tools.parser, text))
    }
}

fn notations(formula: &Formula) -> Value {
    let [ascii, unicode, latex] = [Notation::Ascii, Notation::Unicode, Notation::Latex]
        .map(|n| formula.display(n).to_string());
    json!({ "ascii": ascii, "unicode": unicode, "latex": latex })
}

fn described(answer: &Answer, logic: Logic) -> Value {
    json!({ "result": notations(&answer.formula), "size": answer.formula.size(logic), "cut_short": answer.cut_short })
}

pub fn parse(request: &Request, tools: &Tools) -> Reply {
    // The page shows ∃ and ∀ together, so it accepts both a sequent and a context.
    let either = |text: &str| {
        Goal::Eval
            .parse(&tools.parser, text)
            .or_else(|error| tools.parser.scope(Quantifier::Exists, text).or(Err(error)))
    };
    let formula = read("formula", &request.formula, either)?;
    let logics: Vec<&Logic> =
        Logic::ALL.iter().filter(|logic| logic.admits(&formula).is_ok()).collect();
    Ok(
        json!({ "result": notations(&formula), "size": formula.size(tools.logic), "variables": formula.variables(), "logics": logics }),
    )
}

pub fn interpolate(request: &Request, tools: &Tools) -> Reply {
    let goal = request.goal()?;
    let construction: Construction =
        word("construction", request.construction.as_deref().unwrap_or("fast"))?;
    let mut engine = tools.engine.clone().construction(construction);
    if request.explain {
        engine = engine.explain(EXPLAINED_ENTRIES);
    }
    let answer = engine.eval(&goal.bind(request.formula(&goal, tools)?))?;
    let mut reply = described(&answer, tools.logic);
    if let Some(explanation) = &answer.explanation {
        reply["explanation"] = explained(explanation);
    }
    Ok(reply)
}

fn explained(explanation: &Explanation) -> Value {
    let steps = explanation.steps.iter().map(|step| {
        json!({ "equation": step.equation(Notation::Unicode), "rules": step.rules, "branches": step.branches })
    });
    json!({ "steps": steps.collect::<Value>(), "roots": explanation.roots, "omitted": explanation.omitted })
}

pub fn check(request: &Request, tools: &Tools) -> Reply {
    let goal = request.goal()?;
    let question = goal.bind(request.formula(&goal, tools)?);
    let answer = read("answer", &request.answer, |text| tools.parser.formula(text))?;
    let mut checks = Checks::default();
    checks.add_answer(tools, &question, &answer)?;
    Ok(json!({ "check": checks.verdict(), "findings": checks.findings }))
}

pub fn prove(request: &Request, tools: &Tools) -> Reply {
    let formula = request.formula(&Goal::Prove, tools)?;
    let mut reply = decided(&formula, tools)?;
    if request.proof && reply["result"] == "valid" {
        match tools.checker.derive(&formula) {
            Ok(Some(derivation)) if derivation.inferences().len() <= MOST_INFERENCES => {
                reply["derivation"] = derived(&derivation)
            }
            Ok(_) => {
                reply["note"] =
                    json!("The derivation is too large to show; 'uniterp prove --proof' prints it.")
            }
            Err(error) => reply["note"] = json!(format!("No derivation was found: {error}.")),
        }
    }
    Ok(reply)
}

fn decided(formula: &Formula, tools: &Tools) -> Reply {
    Ok(match tools.checker.prove(formula)? {
        Decision::Valid => json!({ "result": "valid" }),
        Decision::Invalid(model) if model.worlds().len() <= MOST_WORLDS => {
            json!({ "result": "invalid", "countermodel": model })
        }
        Decision::Invalid(_) => {
            json!({ "result": "invalid", "note": "The countermodel is too large to show; 'uniterp prove' prints it." })
        }
    })
}

fn derived(derivation: &Derivation) -> Value {
    let inferences = derivation.inferences().iter().map(|inference| {
        let (sequent, rule) =
            (inference.sequent.to_text(Notation::Unicode), inference.rule.label(Notation::Unicode));
        json!({ "sequent": sequent, "rule": rule, "premises": inference.premises })
    });
    json!({ "inferences": inferences.collect::<Value>(), "latex": derivation.to_latex() })
}

pub fn craig(request: &Request, tools: &Tools) -> Reply {
    let premise = read("formula", &request.formula, |text| tools.parser.formula(text))?;
    let conclusion = read("conclusion", &request.conclusion, |text| tools.parser.formula(text))?;
    let mut reply = json!({ "result": "valid" });
    for (name, strength) in [("strongest", Strength::Strongest), ("weakest", Strength::Weakest)] {
        let answer = match tools.engine.craig(&premise, &conclusion, strength) {
            Err(Error::NotImplied) => return decided(&premise.implies(conclusion), tools),
            other => other?,
        };
        reply[name] = described(&answer, tools.logic);
        reply[name]["finding"] =
            json!(tools.checker.check_craig(&premise, &conclusion, &answer.formula)?);
    }
    Ok(reply)
}

pub fn fixpoint(request: &Request, tools: &Tools) -> Reply {
    let formula = read("formula", &request.formula, |text| tools.parser.formula(text))?;
    let variable: Name = word("variables", &request.variables)?;
    let answer = tools.engine.fixpoint(&variable, &formula)?;
    let mut reply = described(&answer, tools.logic);
    reply["finding"] = json!(tools.checker.check_fixpoint(&variable, &formula, &answer.formula)?);
    Ok(reply)
}
