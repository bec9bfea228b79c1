//! The routes about a theory or an ontology: which names it has, its view without some, and questions about it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use uniterp_solver::ontology::{Ontology, OntologyError};
use uniterp_solver::{
    Axioms, Input, Logic, Name, Notation, Outcome, Question, Reply, Scope, Solver,
};

use super::graph::graph;
use super::refusal::{Refusal, add_warnings};
use super::reply::{Extras, describe};
use super::request::Request;
use crate::entries::in_lines;
use crate::fault::Fault;
use crate::form::{Defaults, Field, Kind};
use crate::global::{Forget, GlobalQuestion, view_kind};
use crate::input::Sources;
use crate::name_list::entries;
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
    /// A list of terms, which are to be found among the names.
    terms: Option<String>,
    extras: Extras,
}

impl TheoryCall {
    pub fn names(request: &mut Request, strict: bool) -> Result<Self, Refusal> {
        let call = Self::new(request, strict)?;
        Ok(Self { terms: request.setting("terms")?, ..call })
    }

    fn new(request: &mut Request, strict: bool) -> Result<Self, Refusal> {
        let text = request
            .setting("theory")?
            .ok_or_else(|| Refusal::at("theory", "'theory' is missing"))?;
        Ok(Self {
            text,
            logic: None,
            strict,
            question: None,
            terms: None,
            extras: Extras::default(),
        })
    }

    pub fn question(
        kind: Kind,
        extras: Extras,
        request: &mut Request,
        strict: bool,
    ) -> Result<Self, Refusal> {
        let call = Self::new(request, strict)?;
        let question =
            Some(GlobalQuestion::of_form(kind, &mut request.form, &Defaults::default())?);
        Ok(Self { logic: request.form.word(Field::Logic)?, question, extras, ..call })
    }

    pub fn forget(request: &mut Request, strict: bool) -> Result<Self, Refusal> {
        let call = Self::new(request, strict)?;
        let syntax = request.setting::<String>("to")?.filter(|word| !word.is_empty());
        let (removed, kept) =
            (request.setting::<Vec<String>>("remove")?, request.list(Field::Keep)?);
        if kept.is_some() && removed.as_ref().is_some_and(|names| !names.is_empty()) {
            return Err(Refusal::at("keep", "there are both 'remove' and 'keep'"));
        }
        let mut scope = Scope::default();
        scope.subsets = request.setting("keep_subset")?.unwrap_or_default();
        scope.branches = request.setting("keep_branch")?.unwrap_or_default();
        scope.no_individuals = request.flag("no_individuals")?;
        let forget = Forget {
            are_kept: kept.is_some(),
            names: entries(kept.or(removed).unwrap_or_default()),
            scope,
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
                (None, Axioms::Ontology(ontology)) => {
                    Ok(entities(&ontology, self.terms.as_deref()))
                }
                (None, Axioms::Input(input)) => {
                    variables_and_agents(solver, input, self.terms.as_deref(), &mut sources)
                }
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

fn entities(ontology: &Ontology, terms: Option<&str>) -> Value {
    let names = ontology.names();
    let entity = |name| {
        let sort = if names.is_class(name) { "class" } else { "property" };
        json!({ "id": names.iri(name), "name": name.as_str(), "label": names.label(name), "sort": sort })
    };
    let iris = |members: BTreeSet<&Name>| {
        members.into_iter().map(|name| json!(names.iri(name))).collect::<Value>()
    };
    let subsets = names
        .subsets()
        .into_iter()
        .map(|(name, members)| json!({ "name": name, "ids": iris(members) }));
    let mut fields = json!({
        "subsets": subsets.collect::<Value>(),
        "extension": ontology.syntax().extension(),
        "syntax": ontology.syntax().to_string(),
        "axioms": ontology.logical_axioms(),
        "names": names.all().map(entity).collect::<Value>(),
        "logics": [Logic::K],
    });
    if let Some(terms) = terms {
        let found = |term| match names.knows(term).then(|| names.find(term)) {
            Some(Ok(name)) => Ok(names.iri(&name).map(String::from)),
            Some(Err(OntologyError::NotRemovable(_))) => Ok(None),
            _ => Err(String::from(term)),
        };
        add_listed(&mut fields, names.terms_in(terms).iter().map(|it| found(it.term)));
    }
    fields
}

/// Adds to `fields` what the `terms` of a list were found to be: each an id, nothing that can be removed,
/// or unknown.
fn add_listed(fields: &mut Value, terms: impl Iterator<Item = Result<Option<String>, String>>) {
    let (mut listed, mut unknown) = (Vec::new(), Vec::new());
    for term in terms {
        match term {
            Ok(id) => listed.extend(id),
            Err(term) => unknown.push(term),
        }
    }
    (fields["listed"], fields["unknown"]) = (listed.into(), unknown.into());
}

fn variables_and_agents(
    solver: &Solver,
    input: Input,
    terms: Option<&str>,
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
    let mut fields = json!({ "names": listed.collect::<Value>(), "logics": logics });
    if let Some(terms) = terms {
        let found = |term: String| match names.iter().find(|name| name.as_str() == term) {
            Some(name) => Ok(json!(name).as_str().map(String::from)),
            None => Err(term),
        };
        add_listed(&mut fields, in_lines(terms).into_iter().map(found));
    }
    Ok(fields)
}

/// The view's record, and what the page shows beside it.
fn view(reply: &Reply, summary: ViewSummary, notes: &[String]) -> Result<Value, Fault> {
    let mut fields = json!(Record::of_reply(reply, Writing::default(), false)?);
    fields.as_object_mut().map(|fields| fields.remove("id"));
    let short = summary.view.new_axioms().iter().filter(|axiom| axiom.places() <= SHOWN_SYMBOLS);
    let shown = short.take(SHOWN_AXIOMS).map(|axiom| axiom.display(Notation::Unicode).to_string());
    fields["added"] = shown.collect();
    graph(reply, summary.view).into_iter().for_each(|graph| fields["graph"] = graph);
    fields["extension"] = json!(summary.document.syntax.extension());
    fields["notes"] = json!([notes, &summary.remarks()].concat());
    reply.check.iter().for_each(|checks| fields["findings"] = json!(checks.findings));
    Ok(fields)
}
