//! The view of a theory without some of its names.

use rustc_hash::FxHashSet;
use uniterp_checker::{Report, ViewClaim};
use uniterp_engine::{Engine, Forgetting, View};
use uniterp_syntax::{Formula, Name, Theory};

use super::read::{others, read, require_known};
use crate::session::Session;
use crate::settings::{Settings, Tools};
use crate::{Axioms, Error, Outcome, Reply, Role, Selection, Warning};

/// A theory, and the engine's view of it.
pub struct TheoryView {
    theory: Theory,
    /// The names that were to go.
    going: Vec<Name>,
    /// The view as the engine gave it, with the trace for the checker.
    traced: View,
    /// The view for the reply. It also lists those of the input's helpers that stay.
    pub shown: View,
    /// How many of the input's names have gone, apart from helpers.
    removed: usize,
}

pub fn forget(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    names: &Selection,
    approximate: Option<usize>,
) -> Result<Reply, Error> {
    let view = TheoryView::new(session, tools, axioms, names, approximate)?;
    session.conclude(tools, view.outcome(tools), |audit| {
        view.examine(tools).map(|report| audit.checks.add_report(report))
    })
}

impl TheoryView {
    pub fn new(
        session: &mut Session,
        tools: &Tools,
        axioms: &Axioms,
        names: &Selection,
        approximate: Option<usize>,
    ) -> Result<Self, Error> {
        let (theory, helpers) = read(session, tools, axioms, Role::Formula)?;
        let (all, named) = (theory.names(), names.names());
        require_known(named, &all)?;
        let going = match names {
            Selection::Keep(_) => others(&all, named),
            _ if named.is_empty() && approximate.is_none() => Vec::new(),
            // What an old helper stands for is worked out anew.
            _ => [named.to_vec(), others(&helpers, named)].concat(),
        };
        if matches!(names, Selection::Keep(_)) {
            let classes = Vec::from_iter(theory.axioms.iter().flat_map(Formula::variables));
            let agents = others(&all, &classes);
            if !agents.is_empty() && others(&agents, named).len() == agents.len() {
                session.warn(Warning::UnlistedAgents { count: agents.len() })?;
            }
        }

        let traced = view_of(session.settings, &tools.engine, &theory, &going, approximate)?;
        let mut shown = untraced(&traced);
        // An old helper that stays is still one.
        let has_stayed = |name: &Name| !going.contains(name) || traced.remaining.contains(name);
        shown.helpers.extend(helpers.iter().filter(|name| has_stayed(name)).cloned());
        let removed =
            FxHashSet::from_iter(others(&others(&going, &traced.remaining), &helpers)).len();
        Ok(Self { theory, going, traced, shown, removed })
    }

    pub fn outcome(&self, tools: &Tools) -> Outcome {
        Outcome::View {
            size: self.shown.theory.size(tools.logic),
            view: self.shown.clone(),
            axioms: self.theory.axioms.len(),
            removed: self.removed,
            exact: self.shown.is_exact(),
            #[cfg(feature = "ontology")]
            ontology: None,
            #[cfg(feature = "ontology")]
            document: None,
        }
    }

    pub fn examine(&self, tools: &Tools) -> Result<Report, Error> {
        examine(tools, &self.theory, &self.going, &self.traced)
    }
}

/// The `engine`'s view of `theory` without the names that are `going`. It has a trace if it is to be checked.
pub fn view_of(
    settings: &Settings,
    engine: &Engine,
    theory: &Theory,
    going: &[Name],
    approximate: Option<usize>,
) -> Result<View, Error> {
    let progress = |progress| settings.progress.iter().for_each(|watcher| (watcher.0)(progress));
    let mut task = Forgetting::of(going);
    (task.approximate, task.progress) = (approximate, &progress);
    Ok(engine.clone().certify(settings.check).forget(theory, task)?)
}

/// A copy of `view` without its trace, which is only for the checker.
pub fn untraced(view: &View) -> View {
    let mut copy = view.clone();
    copy.trace = None;
    copy
}

/// The checker's findings on whether `view` is the view of `theory` without the names that were `going`.
pub fn examine(
    tools: &Tools,
    theory: &Theory,
    going: &[Name],
    view: &View,
) -> Result<Report, Error> {
    let incomplete = match view {
        View { approximated: true, .. } => Some("not claimed, as cycles were cut off"),
        _ if !view.weakened.is_empty() => {
            Some("not claimed, as a removed role lay within several unrelated ones")
        }
        _ => None,
    };
    Ok(tools.checker.check_view(ViewClaim {
        theory,
        removed: &others(going, &view.remaining),
        view: &view.theory,
        helpers: &view.helpers,
        trace: view.trace.as_ref().ok_or_else(|| Error::internal("a view has no trace"))?,
        incomplete,
    })?)
}
