//! Forgetting in an ontology: the view of its part in ALCH, put back among its other axioms.

use rustc_hash::FxHashSet;
use uniterp_checker::Evidence;
use uniterp_engine::View;
use uniterp_ontology::{Excerpt, Names, Ontology, Rebuilding, Rebuilt, Syntax};
use uniterp_syntax::{Name, Theory};
use web_time::Instant;

use super::exactness::{Losses, losses};
use super::names::{going, require_k};
use super::proofread::Proofreader;
use super::view::{Document, OntologyView};
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::forget::{examine, untraced, view_of};
use crate::{Error, Outcome, Property, Reply, Selection, Warning};

/// Writing an ontology takes at most about this many times as long as translating it into a theory.
const WRITING_TIME: u32 = 4;

pub fn forget_in_ontology(
    session: &mut Session,
    tools: &Tools,
    ontology: &Ontology,
    selection: &Selection,
    approximate: Option<usize>,
    syntax: Option<Syntax>,
) -> Result<Reply, Error> {
    require_k(tools)?;
    syntax.map(Syntax::writable).transpose()?;
    let (start, finishing) = (Instant::now(), tools.finishing());
    let (names, limits) = (ontology.names(), finishing.file_limits());
    let are_kept = matches!(selection, Selection::Keep(_));
    let asked =
        FxHashSet::from_iter(going(&names, selection.names().iter().map(Name::as_str), are_kept)?);
    if are_kept {
        warn_of_unlisted_roles(session, &names, &asked)?;
    }
    // What the helpers of an earlier view stand for is worked out anew.
    let helpers_go = !are_kept && (!asked.is_empty() || approximate.is_some());
    let goes = |name: &&Name| asked.contains(name) || helpers_go && names.is_helper(name);
    let going = Vec::from_iter(names.all().filter(goes).cloned());
    let excerpt = Excerpt::within(ontology, &names, &going, &tools.file_limits())?;

    // The engine need not see the names that are only declared, or occur only outside ALCH.
    let used = FxHashSet::from_iter(excerpt.theory().names());
    let in_theory = Vec::from_iter(going.iter().filter(|name| used.contains(*name)).cloned());
    let thinking = tools.leaving(WRITING_TIME * start.elapsed());
    let view =
        view_of(session.settings, &thinking.engine, excerpt.theory(), &in_theory, approximate)?;

    let remaining = FxHashSet::from_iter(&view.remaining);
    let has_gone =
        |name: &Name| (asked.contains(name) || used.contains(name)) && !remaining.contains(name);
    let removed = Vec::from_iter(going.into_iter().filter(has_gone));
    let rebuilding = Rebuilding {
        removed: &removed,
        view: &view.theory,
        untouched: &view.untouched,
        helpers: &view.helpers,
        names_the_kept: are_kept,
        will_restate: session.settings.check,
        limits: &limits,
    };
    let rebuilt = excerpt.rebuild_from(rebuilding)?;
    let write = |syntax| {
        rebuilt.ontology.write_within(syntax, &limits).map(|text| Document::new(syntax, text))
    };
    let document = syntax.map(write).transpose()?;

    let gone = FxHashSet::from_iter(&removed);
    let losses =
        match losses(&finishing, &excerpt, &names, &|name| !gone.contains(name), &view.reshaping) {
            Err(error) if error.is_limit() => None,
            losses => Some(losses?),
        };
    let shortfalls = shortfalls(&rebuilt, document.as_ref(), &view, losses);
    let has_gaps = !ontology.unread().is_empty()
        || !removed.is_empty() && ontology.missing_imports().next().is_some();
    let exact = shortfalls.is_empty() && !has_gaps && view.is_exact();
    remarks(&rebuilt, syntax).chain(shortfalls).try_for_each(|warning| session.warn(warning))?;

    let result = OntologyView {
        ontology: rebuilt.ontology.clone(),
        removed: removed.iter().filter(|name| !names.is_helper(name)).cloned().collect(),
        outside: rebuilt.outside.clone(),
    };
    let outcome = Outcome::View {
        view: untraced(&view),
        size: view.theory.size(tools.logic),
        axioms: ontology.logical_axioms(),
        removed: result.removed.len(),
        exact,
        ontology: Some(result.into()),
        document: document.clone(),
    };
    session.conclude(tools, outcome, |audit| {
        // The cheap check comes first, since the other may take all the time that is left.
        Proofreader { tools: &finishing, checks: &mut audit.checks }.within_limits(|reader| {
            let back = document.map(|it| reader.ontology(&rebuilt.ontology, it.text(), it.syntax));
            let back = back.transpose()?.flatten();
            let leak = excerpt.leak(back.as_ref().unwrap_or(&rebuilt.ontology), rebuilding);
            reader.note(Property::Freeness, leak.map(|variable| Evidence::Variable { variable }));
            let [said, owed] = excerpt.restated(&rebuilt, rebuilding)?;
            reader.theories(&view.theory, &said, &owed)
        })?;
        examine(tools, excerpt.theory(), &in_theory, &view)
            .map(|report| audit.checks.add_report(report))
    })
}

/// Warns if all object properties are `going`. A list to keep that has only classes is more often
/// an oversight than a wish to lose every property.
fn warn_of_unlisted_roles(
    session: &Session,
    names: &Names,
    going: &FxHashSet<Name>,
) -> Result<(), Error> {
    let roles = Vec::from_iter(names.all().filter(|name| names.is_role(name)));
    if roles.is_empty() || !roles.iter().all(|role| going.contains(role)) {
        return Ok(());
    }
    session.warn(Warning::UnlistedProperties { count: roles.len() })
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
    let Losses { mut weakened, involved } = losses.unwrap_or_default();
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
