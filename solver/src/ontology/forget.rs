//! Forgetting in an ontology: the view of its part in ALCH, put back among its other axioms.

use rustc_hash::FxHashSet;
use uniterp_checker::Evidence;
use uniterp_engine::View;
use uniterp_ontology::{Excerpt, Ontology, Rebuilding, Rebuilt, Syntax};
use uniterp_syntax::{Name, Theory};
use web_time::Instant;

use super::description::Description;
use super::exactness::{Losses, losses};
use super::names::require_k;
use super::preparation::Preparation;
use super::proofread::Proofreader;
use super::view::{Document, OntologyView};
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::edges::Edges;
use crate::theories::forget::{examine, untraced, view_of};
use crate::{Checks, Error, Outcome, Property, Reply, Selection, ViewKind, Warning};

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
    syntax.map(Syntax::writable).transpose()?;
    let (start, finishing) = (Instant::now(), tools.finishing());
    let (names, limits) = (ontology.names(), finishing.file_limits());
    let prepared = Preparation::new(session, tools, ontology, &names, task)?;
    let Preparation { going, inverses, revision, .. } = &prepared;
    let is_inverted = |name: &Name| inverses.has(&names, name);
    let forgotten = Vec::from_iter(going.iter().filter(|name| !is_inverted(name)).cloned());
    let excerpt =
        Excerpt::revised(ontology, Some(revision), &names, &forgotten, &tools.file_limits())?;

    // The engine need not see the names that are only declared, or occur only outside ALCH.
    let used = FxHashSet::from_iter(excerpt.theory().names());
    let in_theory = Vec::from_iter(forgotten.into_iter().filter(|name| used.contains(name)));
    let preparing = start.elapsed();
    let thinking = tools.leaving((EDGES_TIME + WRITING_TIME) * preparing);
    let mut view = view_of(session.settings, &thinking.engine, excerpt.theory(), &in_theory, task)?;
    view.slim = task.kind == ViewKind::Slim && !going.is_empty();

    let remaining = FxHashSet::from_iter(&view.remaining);
    let removed = Vec::from_iter(going.iter().filter(|name| !remaining.contains(name)).cloned());
    let rebuilding = Rebuilding {
        removed: &removed,
        inverses,
        view: &view.theory,
        untouched: &view.untouched,
        helpers: &view.helpers,
        names_the_kept: matches!(task.names, Selection::Keep(_)),
        will_restate: session.settings.check,
        limits: &limits,
    };
    let mut rebuilt = excerpt.rebuild_from(rebuilding)?;

    let going = FxHashSet::from_iter(going);
    let edges = Edges { kind: task.kind, is_kept: &|name| !going.contains(name) };
    let missing = |input| {
        // An exact view in EL has all its edges for any reasoner.
        if view.is_exact() && excerpt.is_whole() && rebuilt.ontology.is_in_el() {
            return Ok(Theory::default());
        }
        let tools = finishing.leaving(WRITING_TIME * preparing);
        edges.missing(&tools, &input, &Description::new(&tools, &rebuilt.ontology, &names)?.whole())
    };
    let added = match prepared.module().map(missing).transpose() {
        Err(error) if error.is_limit() && !view.slim => {
            session.warn(Warning::EdgesUnknown).map(|()| None)?
        }
        found => found?,
    };
    added.iter().try_for_each(|added| excerpt.extend(&mut rebuilt, added, &limits))?;
    let write = |syntax| {
        rebuilt.ontology.write_within(syntax, &limits).map(|text| Document::new(syntax, text))
    };
    let document = syntax.map(write).transpose()?;

    let stays =
        |name: &Name| !going.contains(name) || remaining.contains(name) || is_inverted(name);
    let losses = match losses(&finishing, &excerpt, &names, &stays, &view.reshaping) {
        Err(error) if error.is_limit() => None,
        losses => Some(losses?),
    };
    let mut shown = untraced(&view);
    if !inverses.is_empty() {
        shown.leave_out(&is_inverted);
    }
    shown.theory.axioms.extend(added.iter().flat_map(|it| it.axioms.iter().cloned()));
    shown.theory.inclusions.extend(added.iter().flat_map(|it| it.inclusions.iter().cloned()));
    if let (ViewKind::BestEffort, Some(losses)) = (task.kind, &losses) {
        let all = &losses.names | &FxHashSet::from_iter(view.weakened_names.iter().cloned());
        shown.weakened_names = removed.iter().filter(|name| all.contains(name)).cloned().collect();
    }
    let shortfalls = shortfalls(&rebuilt, document.as_ref(), &view, losses);
    let has_gaps = !ontology.unread().is_empty()
        || !removed.is_empty() && ontology.missing_imports().next().is_some();
    let is_whole = if view.slim { !prepared.changes_module() } else { view.is_exact() };
    let exact = shortfalls.is_empty() && !has_gaps && is_whole;
    remarks(&rebuilt, syntax).chain(shortfalls).try_for_each(|warning| session.warn(warning))?;

    let result = OntologyView {
        ontology: rebuilt.ontology.clone(),
        removed: removed.iter().filter(|name| !names.is_helper(name)).cloned().collect(),
        outside: rebuilt.outside.clone(),
    };
    let outcome = Outcome::View {
        size: shown.theory.size(tools.logic),
        view: shown,
        axioms: ontology.logical_axioms(),
        removed: result.removed.len(),
        exact,
        ontology: Some(result.into()),
        document: document.clone(),
    };
    session.conclude(tools, outcome, |audit| {
        // The cheap checks come first, since the last may take all the time that is left.
        Proofreader { tools: &finishing, checks: &mut audit.checks }.within_limits(|reader| {
            let back = document.map(|it| reader.ontology(&rebuilt.ontology, it.text(), it.syntax));
            let back = back.transpose()?.flatten();
            let leak = excerpt.leak(back.as_ref().unwrap_or(&rebuilt.ontology), rebuilding);
            reader.note(Property::Freeness, leak.map(|variable| Evidence::Variable { variable }));
            let [said, owed] = excerpt.restated(&rebuilt, rebuilding)?;
            reader.theories(&view.theory, &said, &owed)
        })?;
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

/// The warnings that have no bearing on whether the view is exact.
fn remarks(rebuilt: &Rebuilt, syntax: Option<Syntax>) -> impl Iterator<Item = Warning> {
    let (count, texts) = (rebuilt.dangling, rebuilt.naming_texts.clone());
    let misread = syntax.filter(|&syntax| rebuilt.ontology.may_be_misread(syntax));
    let all = [
        (count > 0).then_some(Warning::DanglingAnnotations { count }),
        (!texts.is_empty()).then_some(Warning::NamesInTexts { texts }),
        misread.map(|syntax| Warning::MayBeMisread { syntax }),
    ];
    all.into_iter().flatten()
}

/// The ways in which the result may say less than the input does about the kept names. The `losses`
/// are `None` if a limit kept them from being found.
fn shortfalls(
    rebuilt: &Rebuilt,
    document: Option<&Document>,
    view: &View,
    losses: Option<Losses>,
) -> Vec<Warning> {
    let in_text = document.filter(|it| it.syntax == Syntax::Text).map_or("", Document::text);
    let is_axiom = |line: &&str| line.starts_with('%') && Theory::marked_helper(line).is_none();
    let count = in_text.lines().filter(is_axiom).count();
    let are_unknown = losses.is_none();
    let Losses { mut weakened, involved, .. } = losses.unwrap_or_default();
    weakened.extend(
        rebuilt.unsayable.iter().map(|_| "an assertion about an anonymous individual".into()),
    );
    let properties = view.weakened.clone();
    let all = [
        (count > 0).then_some(Warning::AxiomsAsComments { count }),
        (!weakened.is_empty()).then_some(Warning::OutsideWeakened { axioms: weakened }),
        (!involved.is_empty()).then_some(Warning::OutsideInvolved { axioms: involved }),
        are_unknown.then_some(Warning::LossesUnknown),
        (!properties.is_empty()).then_some(Warning::SharedEdges { properties }),
    ];
    all.into_iter().flatten().collect()
}
