//! Forgetting in an ontology: the view of its part in ALCH, put back among its other axioms.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;
use uniterp_checker::Evidence;
use uniterp_engine::View;
use uniterp_ontology::{Excerpt, Inverses, Names, Ontology, Rebuilding, Rebuilt, Syntax};
use uniterp_syntax::{Name, Theory};
use web_time::Instant;

use super::description::Description;
use super::exactness::losses;
use super::names::require_k;
use super::preparation::Preparation;
use super::proofread::Proofreader;
use super::scope::names_the_kept;
use super::view::{Document, OntologyView};
use super::warnings::{remarks, shortfalls};
use super::write::document;
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::edges::Edges;
use crate::theories::forget::{examine, unchanged, untraced, view_of};
use crate::{Checks, Error, Outcome, Property, Reply, ViewKind, Warning};

/// Writing an ontology takes at most about this many times as long as preparing it for the engine.
const WRITING_TIME: u32 = 2;
/// Finding its edges takes at most about this many times as long.
const EDGES_TIME: u32 = 4;

pub fn forget_in_ontology(
    session: &mut Session,
    tools: &Tools,
    ontology: &Ontology,
    task: ViewTask,
    syntax: Option<Syntax>,
) -> Result<Reply, Error> {
    require_k(tools)?;
    let (start, finishing) = (Instant::now(), tools.finishing());
    let (axioms, stripped) = (
        ontology.logical_axioms(),
        task.scope.no_individuals.then(|| ontology.without_individuals()),
    );
    let ontology = stripped.as_ref().map_or(ontology, |it| &it.ontology);
    let (names, limits) = (ontology.names(), finishing.file_limits());
    let prepared = Preparation::new(session, tools, ontology, &names, task)?;
    let Preparation { going, inverses, revision, .. } = &prepared;
    let is_inverted = |name: &Name| inverses.has(&names, name);
    let forgotten = Vec::from_iter(going.iter().filter(|name| !is_inverted(name)).cloned());
    let excerpt =
        Excerpt::revised(ontology, Some(revision), &names, &forgotten, &tools.file_limits())?;

    // The engine need not see the names that are only declared, or occur only outside ALCH.
    let used = LazyCell::new(|| FxHashSet::from_iter(excerpt.theory().names()));
    let in_theory = Vec::from_iter(forgotten.into_iter().filter(|name| used.contains(name)));
    let preparing = start.elapsed();
    let thinking = tools.leaving((EDGES_TIME + WRITING_TIME) * preparing);
    let view = match going.is_empty() {
        true => unchanged(excerpt.theory(), task.kind),
        false => view_of(session.settings, &thinking.engine, excerpt.theory(), &in_theory, task)?,
    };

    let remaining = FxHashSet::from_iter(&view.remaining);
    let removed = Vec::from_iter(going.iter().filter(|name| !remaining.contains(name)).cloned());
    let rebuilding = Rebuilding {
        removed: &removed,
        inverses,
        view: &view.theory,
        untouched: &view.untouched,
        helpers: &view.helpers,
        names_the_kept: names_the_kept(task),
        will_restate: session.settings.check,
        limits: &limits,
    };
    let mut rebuilt = excerpt.rebuild_from(rebuilding)?;

    let going = FxHashSet::from_iter(going);
    let edges = Edges { kind: task.kind, is_kept: &|name| !going.contains(name) };
    // Programs for OBO pass over a nested axiom, so its edges are stated too. A slim has no new one.
    let is_graph = matches!(syntax, Some(Syntax::Obo | Syntax::OboGraphs)) && !view.slim;
    let missing = |input| {
        // An exact view in EL has all its edges for any reasoner.
        if !is_graph && view.is_exact() && excerpt.is_whole() && rebuilt.ontology.is_in_el() {
            return Ok(Theory::default());
        }
        let tools = finishing.leaving(WRITING_TIME * preparing);
        let seen = if is_graph {
            &rebuilt.ontology.without_new_nesting(ontology)
        } else {
            &rebuilt.ontology
        };
        edges.missing(&tools, &input, &Description::new(&tools, seen, &names)?.whole())
    };
    let added = match prepared.module().map(missing).transpose() {
        Err(error) if error.is_limit() && !view.slim => {
            session.warn(Warning::EdgesUnknown).map(|()| None)?
        }
        found => found?,
    };
    added.iter().try_for_each(|added| excerpt.extend(&mut rebuilt, added, &limits))?;
    let write = |syntax| document(session, &rebuilt.ontology, syntax, &limits);
    let document = syntax.map(write).transpose()?;

    let stays =
        |name: &Name| !going.contains(name) || remaining.contains(name) || is_inverted(name);
    let losses = match losses(&finishing, &excerpt, &names, &stays, &view.reshaping) {
        Err(error) if error.is_limit() => None,
        losses => Some(losses?),
    };
    let mut shown = as_shown(&view, added.as_ref(), inverses, &names);
    if let (ViewKind::BestEffort, Some(losses)) = (task.kind, &losses) {
        let all = &losses.names | &FxHashSet::from_iter(view.weakened_names.iter().cloned());
        shown.weakened_names = removed.iter().filter(|name| all.contains(name)).cloned().collect();
    }
    shown.weakened_names.retain(|name| !names.is_former_individual(name));
    let losses = losses.map(|mut losses| {
        losses.weakened.splice(..0, stripped.iter().flat_map(|it| it.weakened.clone()));
        losses
    });
    let shortfalls = shortfalls(&rebuilt, document.as_ref(), &view, losses);
    // Assertions that have been dropped might contradict each other, and then all would follow.
    let has_gaps = !ontology.unread().is_empty()
        || stripped.as_ref().is_some_and(|it| !it.outside.is_empty())
        || !removed.is_empty() && ontology.missing_imports().next().is_some();
    let is_whole = if view.slim { !prepared.changes_module() } else { view.is_exact() };
    let exact = shortfalls.is_empty() && !has_gaps && is_whole;
    remarks(&rebuilt, syntax).chain(shortfalls).try_for_each(|warning| session.warn(warning))?;

    let mut outside = rebuilt.outside.clone();
    for (kind, fate) in stripped.iter().flat_map(|it| &it.outside) {
        let own = outside.entry(kind.clone()).or_default();
        (own.weakened, own.dropped) = (own.weakened + fate.weakened, own.dropped + fate.dropped);
    }
    let is_own = |name: &&Name| !names.is_helper(name) && !names.is_former_individual(name);
    let result = OntologyView {
        ontology: rebuilt.ontology.clone(),
        removed: removed.iter().filter(is_own).cloned().collect(),
        outside,
    };
    let outcome = Outcome::View {
        size: shown.theory.size(tools.logic),
        view: shown,
        axioms,
        removed: result.removed.len(),
        exact,
        ontology: Some(result.into()),
        document: document.clone(),
    };
    session.conclude(tools, outcome, |audit| {
        // The cheap checks come first, since the last may take all the time that is left.
        Proofreader { tools: &finishing, checks: &mut audit.checks }
            .within_limits(|reader| proofread(reader, &excerpt, rebuilding, &rebuilt, document))?;
        let mut further = Checks::default();
        if let Some((input, added)) = prepared.input.as_ref().zip(added) {
            let view = Description::new(tools, &rebuilt.ontology, &names)?;
            edges.examine(tools, [&input.whole(), &view.whole()], &added, &mut further)?;
            further.add(Property::Implication, prepared.examine(tools, ontology, &names)?);
        }
        let ended = examine(tools, excerpt.theory(), &in_theory, &view, &mut audit.checks);
        further.findings.into_iter().for_each(|it| audit.checks.add(it.property, it.finding));
        ended
    })
}

/// The engine's `view` as the reply has it: with the `added` edges, and without the properties that have
/// become inverses.
fn as_shown(view: &View, added: Option<&Theory>, inverses: &Inverses, names: &Names) -> View {
    let mut shown = untraced(view);
    if !inverses.is_empty() {
        shown.leave_out(&|name| inverses.has(names, name));
    }
    if let Some(added) = added {
        shown.theory.axioms.extend(added.axioms.iter().cloned());
        shown.theory.inclusions.extend(added.inclusions.iter().cloned());
    }
    shown
}

/// Checks that the `rebuilt` ontology, and its `document` if there is one, say what the view does and have
/// no removed name.
fn proofread(
    reader: &mut Proofreader,
    excerpt: &Excerpt,
    rebuilding: Rebuilding,
    rebuilt: &Rebuilt,
    document: Option<Document>,
) -> Result<(), Error> {
    let back = document.map(|it| reader.ontology(&rebuilt.ontology, it.text(), it.syntax));
    let back = back.transpose()?.flatten();
    let leak = excerpt.leak(back.as_ref().unwrap_or(&rebuilt.ontology), rebuilding);
    reader.note(Property::Freeness, leak.map(|variable| Evidence::Variable { variable }));
    let [said, owed] = excerpt.restated(rebuilt, rebuilding)?;
    reader.theories(rebuilding.view, &said, &owed)
}
