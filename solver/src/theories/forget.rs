//! The view of a theory without some of its names.

use rustc_hash::FxHashSet;
use uniterp_checker::ViewClaim;
use uniterp_engine::{Engine, Forgetting, View};
use uniterp_syntax::description::DescribedTheory;
use uniterp_syntax::{Formula, Logic, Name, Theory};

use super::edges::Edges;
use super::read::{known, others, read};
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::{Settings, Tools};
use crate::{
    Axioms, Checks, Error, ErrorKind, Outcome, Property, Reply, Role, Selection, ViewKind, Warning,
};

/// A theory, and the engine's view of it.
pub struct TheoryView {
    theory: Theory,
    /// The names that were to go.
    going: Vec<Name>,
    kind: ViewKind,
    /// The view as the engine gave it, with the trace for the checker.
    traced: View,
    /// The view for the reply. It also lists those of the input's helpers that stay.
    pub shown: View,
    /// The edges that the view for the reply has got, if it needed any.
    edges: Option<Theory>,
    /// How many of the input's names have gone, apart from helpers.
    removed: usize,
}

pub fn forget(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    task: ViewTask,
) -> Result<Reply, Error> {
    let view = TheoryView::new(session, tools, axioms, task)?;
    session.conclude(tools, view.outcome(tools), |audit| view.examine(tools, &mut audit.checks))
}

impl TheoryView {
    pub fn new(
        session: &mut Session,
        tools: &Tools,
        axioms: &Axioms,
        task @ ViewTask { names, approximate, kind, scope }: ViewTask,
    ) -> Result<Self, Error> {
        if !scope.is_whole() {
            let cause = "subsets, branches and individuals are an ontology's, and this is a theory";
            return Err(Error::new(ErrorKind::Inapplicable, cause));
        }
        if kind == ViewKind::Slim && tools.logic != Logic::K {
            let cause =
                format_args!("a slim is made in K or of an ontology, not in {}", tools.logic);
            return Err(Error::new(ErrorKind::Inapplicable, cause));
        }
        let (theory, helpers) = read(session, tools, axioms, Role::Formula)?;
        let all = theory.names();
        let named = &known(session, names.names(), &all)?[..];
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

        let traced = view_of(session.settings, &tools.engine, &theory, &going, task)?;
        let mut shown = untraced(&traced);
        // An old helper that stays is still one.
        let has_stayed = |name: &Name| !going.contains(name) || traced.remaining.contains(name);
        shown.helpers.extend(helpers.iter().filter(|name| has_stayed(name)).cloned());
        let removed =
            FxHashSet::from_iter(others(&others(&going, &traced.remaining), &helpers)).len();
        let mut view = Self { theory, going, kind, traced, shown, edges: None, removed };
        if tools.logic == Logic::K && (view.shown.slim || !view.shown.weakened_names.is_empty()) {
            match view.add_edges(tools) {
                Err(error) if error.is_limit() && !view.shown.slim => {
                    session.warn(Warning::EdgesUnknown)?
                }
                ended => ended?,
            }
        }
        Ok(view)
    }

    /// Does some `work` on the edges, given the theory and the view as it stands.
    fn with_edges<T>(&self, work: impl FnOnce(Edges, [&DescribedTheory; 2]) -> T) -> T {
        let going = FxHashSet::from_iter(&self.going);
        let both = [&self.theory, &self.shown.theory].map(|it| DescribedTheory::new(it, &[]));
        work(Edges { kind: self.kind, is_kept: &|name| !going.contains(name) }, both.each_ref())
    }

    fn add_edges(&mut self, tools: &Tools) -> Result<(), Error> {
        let (edges, axioms) = self.with_edges(|edges, [input, view]| {
            let found = edges.missing(tools, &input.described(), &view.described())?;
            let axioms = Vec::from_iter(found.axioms.iter().map(|edge| input.restored(edge)));
            Ok::<_, Error>((found, axioms))
        })?;
        self.shown.theory.axioms.extend(axioms);
        self.shown.theory.inclusions.extend(edges.inclusions.iter().cloned());
        self.edges = Some(edges);
        Ok(())
    }

    pub fn outcome(&self, tools: &Tools) -> Outcome {
        Outcome::View {
            size: self.shown.theory.size(tools.logic),
            view: self.shown.clone(),
            axioms: self.theory.axioms.len(),
            removed: self.removed,
            exact: self.shown.is_exact() || self.shown.slim && self.traced.theory == self.theory,
            #[cfg(feature = "ontology")]
            ontology: None,
            #[cfg(feature = "ontology")]
            document: None,
        }
    }

    pub fn examine(&self, tools: &Tools, checks: &mut Checks) -> Result<(), Error> {
        examine(tools, &self.theory, &self.going, &self.traced, checks)?;
        self.edges.as_ref().map_or(Ok(()), |added| {
            self.with_edges(|edges, both| {
                edges.examine(tools, both.map(DescribedTheory::described).each_ref(), added, checks)
            })
        })
    }
}

/// The `engine`'s view of `theory` without the names that are `going`. It has a trace if it is to be checked.
pub fn view_of(
    settings: &Settings,
    engine: &Engine,
    theory: &Theory,
    going: &[Name],
    ViewTask { approximate, kind, .. }: ViewTask,
) -> Result<View, Error> {
    if kind == ViewKind::Slim {
        let (mut view, going) = (unchanged(theory, kind), FxHashSet::from_iter(going));
        view.leave_out(&|name| going.contains(name));
        return Ok(view);
    }
    let progress = |progress| settings.progress.iter().for_each(|watcher| (watcher.0)(progress));
    let mut task = Forgetting::of(going);
    (task.approximate, task.progress) = (approximate, &progress);
    task.best_effort = kind == ViewKind::BestEffort;
    Ok(engine.clone().certify(settings.check).forget(theory, task)?)
}

/// The view of `theory` from which no name has gone.
pub fn unchanged(theory: &Theory, kind: ViewKind) -> View {
    let mut view = View::default();
    (view.theory, view.untouched) = (theory.clone(), (0..theory.axioms.len()).collect());
    (view.slim, view.best_effort) = (kind == ViewKind::Slim, kind == ViewKind::BestEffort);
    view.trace = Some(Default::default());
    view
}

/// A copy of `view` without its trace, which is only for the checker.
pub fn untraced(view: &View) -> View {
    let mut copy = view.clone();
    copy.trace = None;
    copy
}

/// Checks that `view` is the view of `theory` without the names that were `going`.
pub fn examine(
    tools: &Tools,
    theory: &Theory,
    going: &[Name],
    view: &View,
    checks: &mut Checks,
) -> Result<(), Error> {
    let incomplete = match view {
        View { approximated: true, .. } => Some("not claimed, as cycles were cut off"),
        View { slim: true, .. } => Some("not claimed of a slim"),
        _ if !view.weakened_names.is_empty() => Some("not claimed, as names went by weakening"),
        _ if !view.weakened.is_empty() => {
            Some("not claimed, as a removed role lay within several unrelated ones")
        }
        _ => None,
    };
    let report = tools.checker.check_view(ViewClaim {
        theory,
        removed: &others(going, &view.remaining),
        view: &view.theory,
        helpers: &view.helpers,
        trace: view.trace.as_ref().ok_or_else(|| Error::internal("a view has no trace"))?,
        incomplete,
    })?;
    checks.add(Property::Freeness, report.freeness);
    checks.add(Property::Implication, report.implication);
    // A slim promises its edges instead.
    if !view.slim {
        checks.add(Property::Uniformity, report.uniformity);
    }
    Ok(())
}
