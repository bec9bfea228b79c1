//! The routes about a theory or an ontology: which names it has, its view without some, and questions about it.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use uniterp_solver::ontology::Ontology;
use uniterp_solver::{Axioms, Input, Logic, Notation, Outcome, Question, Reply, Solver};

use super::refusal::{Refusal, add_warnings};
use super::reply::{Extras, describe};
use super::request::Request;
use crate::fault::Fault;
use crate::form::{Defaults, Field, Kind};
use crate::global::{Forget, GlobalQuestion, view_kind};
use crate::input::Sources;
use crate::record::{Record, sentences};
use crate::text::Writing;
use crate::view::ViewSummary;

/// How many new axioms are listed.
const SHOWN_AXIOMS: usize = 300;
const SHOWN_SYMBOLS: u64 = 1000;

pub struct TheoryCall {
    text: String,
    logic: Option<Logic>,
    strict: bool,
    /// What is asked about the theory; `None` if only its names are wanted.
    question: Option<GlobalQuestion>,
    extras: Extras,
}

impl TheoryCall {
    pub fn names(request: &mut Request, strict: bool) -> Result<Self, Refusal> {
        let text = request
            .setting("theory")?
            .ok_or_else(|| Refusal::at("theory", "'theory' is missing"))?;
        Ok(Self { text, logic: None, strict, question: None, extras: Extras::default() })
    }

    pub fn question(
        kind: Kind,
        extras: Extras,
        request: &mut Request,
        strict: bool,
    ) -> Result<Self, Refusal> {
        let call = Self::names(request, strict)?;
        let question =
            Some(GlobalQuestion::of_form(kind, &mut request.form, &Defaults::default())?);
        Ok(Self { logic: request.form.word(Field::Logic)?, question, extras, ..call })
    }

    pub fn forget(request: &mut Request, strict: bool) -> Result<Self, Refusal> {
        let call = Self::names(request, strict)?;
        let syntax = request.setting::<String>("to")?.filter(|word| !word.is_empty());
        let (removed, kept) =
            (request.setting::<Vec<String>>("remove")?, request.list(Field::Keep)?);
        if kept.is_some() && removed.as_ref().is_some_and(|names| !names.is_empty()) {
            return Err(Refusal::at("keep", "there are both 'remove' and 'keep'"));
        }
        let forget = Forget {
            are_kept: kept.is_some(),
            names: kept.or(removed).unwrap_or_default(),
            approximate: request.setting("approximate")?,
            view: view_kind(request.flag("slim")?, request.flag("best_effort")?)
                .map_err(|cause| Refusal::at("slim", cause))?,
            syntax: syntax
                .map(|word| word.parse())
                .transpose()
                .map_err(|error| Refusal::at("to", error))?,
        };
        Ok(Self {
            logic: request.form.word(Field::Logic)?,
            question: Some(GlobalQuestion::Forget(forget)),
            ..call
        })
    }

    pub fn answer(self, solver: &Solver) -> Result<Value, Refusal> {
        let has_formula =
            matches!(self.question, Some(GlobalQuestion::Prove(_) | GlobalQuestion::Sat(_)));
        let mut sources = Sources::new(self.logic).within(solver.clone());
        let axioms = sources.axioms_in("the theory", &self.text);
        let is_read = axioms.is_ok();
        let reply = axioms.and_then(|axioms| {
            Fault::if_strict(self.strict, &sources.warnings)?;
            match (self.question, axioms) {
                (Some(asked), axioms) => {
                    let question = asked.about(axioms, &mut sources, "the field 'logic'")?;
                    Fault::if_strict(self.strict, &sources.warnings)?;
                    let (notes, extras) = (std::mem::take(&mut sources.notes), self.extras);
                    let present = move |reply: &Reply| match ViewSummary::of(&reply.outcome) {
                        Some(summary) => view(reply, summary, &notes),
                        None => Ok(describe(reply, extras)),
                    };
                    sources.timed(solver.clone()).ask_with(question, present)?
                }
                (None, Axioms::Ontology(ontology)) => Ok(entities(&ontology)),
                (None, Axioms::Input(input)) => variables_and_agents(solver, input, &mut sources),
                (None, _) => unreachable!("a text is an ontology or an input"),
            }
        });
        let mut reply = reply.map_err(|fault| {
            let mut refusal = Refusal::from(fault).with_warnings(&sources.warnings);
            // A span would count from a cell's start if the theory is a table.
            match refusal.body["field"].as_str() {
                Some("new") => refusal.body["span"] = Value::Null,
                Some("formula") if is_read && has_formula => {}
                Some(_) => {
                    (refusal.body["field"], refusal.body["span"]) = (json!("theory"), Value::Null)
                }
                None => {}
            }
            refusal
        })?;
        add_warnings(&mut reply, &sources.warnings);
        Ok(reply)
    }
}

fn entities(ontology: &Ontology) -> Value {
    let names = ontology.names();
    let entity = |name| {
        let sort = if names.is_class(name) { "class" } else { "property" };
        json!({ "id": names.iri(name), "name": name.as_str(), "label": names.label(name), "sort": sort })
    };
    json!({
        "syntax": ontology.syntax().to_string(),
        "axioms": ontology.logical_axioms(),
        "names": names.all().map(entity).collect::<Value>(),
        "logics": [Logic::K],
    })
}

fn variables_and_agents(
    solver: &Solver,
    input: Input,
    sources: &mut Sources,
) -> Result<Value, Fault> {
    let reply = solver.ask(Question::parse(Logic::K, input))?;
    sources.warnings.extend(sentences(&reply.warnings));
    let Outcome::Parsed { formula, variables, logics, .. } = reply.outcome else {
        unreachable!("parsing gives a formula")
    };
    let (variables, free) =
        (FxHashSet::from_iter(variables), FxHashSet::from_iter(formula.free_variables()));
    let mut names = formula.names();
    names.retain(|name| free.contains(name) || !variables.contains(name));
    names.sort();
    names.dedup();
    let listed = names.iter().map(|name| {
        let sort = if free.contains(name) { "variable" } else { "agent" };
        json!({ "id": name, "name": name.as_str(), "sort": sort })
    });
    Ok(json!({ "names": listed.collect::<Value>(), "logics": logics }))
}

/// The view's record, and what the page shows beside it.
fn view(reply: &Reply, summary: ViewSummary, notes: &[String]) -> Result<Value, Fault> {
    let mut fields = json!(Record::of_reply(reply, Writing::default(), false)?);
    fields.as_object_mut().map(|fields| fields.remove("id"));
    let short = summary.view.new_axioms().iter().filter(|axiom| axiom.places() <= SHOWN_SYMBOLS);
    let shown = short.take(SHOWN_AXIOMS).map(|axiom| axiom.display(Notation::Unicode).to_string());
    fields["added"] = shown.collect();
    fields["extension"] = json!(summary.document.syntax.extension());
    fields["notes"] = json!([notes, &summary.remarks()].concat());
    reply.check.iter().for_each(|checks| fields["findings"] = json!(checks.findings));
    Ok(fields)
}
