//! The questions about axioms that hold at every world.

use rustc_hash::FxHashSet;
use uniterp_checker::{Decision, Evidence, Finding, Model, Report, ViewClaim};
use uniterp_engine::{Changes, Forgetting, View};
use uniterp_syntax::{Formula, Name, Quantifier, Theory, nearest};

use crate::audit::Audit;
use crate::helpers::with_helpers_apart;
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Axioms, Error, ErrorKind, Input, Outcome, Property, Reply, Role, Selection, Warning};

/// How far helpers are unfolded to check a comparison.
const CHECKED_DEPTH: usize = 3;

/// The theory of some `axioms`, and the helpers that their text marks as such.
fn read(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    role: Role,
) -> Result<(Theory, Vec<Name>), Error> {
    let (mut theory, helpers) = match axioms {
        Axioms::Theory(theory) => (theory.clone(), Vec::new()),
        Axioms::Input(input) => {
            let formula = session.read(tools, input, role, Purpose::Scope(Quantifier::Exists))?;
            let (formula, helpers) = with_helpers_apart(input, formula, &tools.parser)?;
            let mut conjuncts = formula.conjuncts();
            conjuncts.retain(|axiom| *axiom != Formula::constant(true));
            (Theory::new(conjuncts), helpers)
        }
        #[cfg(feature = "ontology")]
        Axioms::Ontology(_) => {
            let cause =
                "an ontology is compared only with another, and Solver::forget forgets in one";
            return Err(Error::new(ErrorKind::Inapplicable, cause));
        }
    };
    for axiom in &mut theory.axioms {
        *axiom = session.quantifier_free(tools, axiom.clone())?;
    }
    Ok((theory, helpers))
}

/// A mistyped name would leave in the view what was to be hidden.
fn require_known(names: &[Name], known: &[Name]) -> Result<(), Error> {
    let present = FxHashSet::from_iter(known);
    let Some(name) = names.iter().find(|name| !present.contains(name)) else { return Ok(()) };
    let near = nearest(name.as_str(), known.iter().map(Name::as_str));
    let near =
        if near.is_empty() { String::new() } else { format!("; the nearest: {}", near.join(", ")) };
    Err(Error::new(
        ErrorKind::Inapplicable,
        format_args!("no variable or agent is called '{}'{near}", name.as_str()),
    ))
}

fn others(all: &[Name], names: &[Name]) -> Vec<Name> {
    let names = FxHashSet::from_iter(names);
    all.iter().filter(|name| !names.contains(name)).cloned().collect()
}

pub fn forget(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    names: &Selection,
    approximate: Option<usize>,
) -> Result<Reply, Error> {
    let settings = session.settings;
    let (theory, helpers) = read(session, tools, axioms, Role::Formula)?;
    let (all, Selection::Remove(named) | Selection::Keep(named)) = (theory.names(), names);
    require_known(named, &all)?;
    let going = &match names {
        Selection::Keep(_) => others(&all, named),
        _ if named.is_empty() && approximate.is_none() => Vec::new(),
        // What an old helper stands for is worked out anew.
        _ => [named.clone(), others(&helpers, named)].concat(),
    };
    if matches!(names, Selection::Keep(_)) {
        let classes = Vec::from_iter(theory.axioms.iter().flat_map(Formula::variables));
        let agents = others(&all, &classes);
        if !agents.is_empty() && others(&agents, named).len() == agents.len() {
            session.warn(Warning::UnlistedAgents { count: agents.len() })?;
        }
    }
    let progress = |progress| settings.progress.iter().for_each(|watcher| (watcher.0)(progress));
    let mut task = Forgetting::of(going);
    (task.approximate, task.progress) = (approximate, &progress);
    let view = tools.engine.clone().certify(settings.check).forget(&theory, task)?;
    let mut shown = view.clone();
    shown.trace = None;
    // An old helper that stays is still one.
    let has_stayed = |name: &Name| !going.contains(name) || view.remaining.contains(name);
    shown.helpers.extend(helpers.iter().filter(|name| has_stayed(name)).cloned());
    let removed = FxHashSet::from_iter(others(&others(going, &view.remaining), &helpers)).len();
    let outcome = Outcome::View {
        size: view.theory.size(tools.logic),
        view: shown,
        axioms: theory.axioms.len(),
        removed,
    };
    session.conclude(tools, outcome, |audit| {
        audit.checks.add_report(examine(tools, &theory, going, &view)?);
        Ok(())
    })
}

fn examine(tools: &Tools, theory: &Theory, going: &[Name], view: &View) -> Result<Report, Error> {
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

pub fn compare(
    session: &mut Session,
    tools: &Tools,
    [old, new]: [&Axioms; 2],
    kept: Option<&[Name]>,
) -> Result<Reply, Error> {
    let ((old, old_helpers), (new, new_helpers)) =
        (read(session, tools, old, Role::Formula)?, read(session, tools, new, Role::New)?);
    let (in_old, in_new) = (old.names(), new.names());
    require_known(kept.unwrap_or_default(), &[in_old.clone(), others(&in_new, &in_old)].concat())?;
    let shared = || others(&in_old, &[others(&in_old, &in_new), old_helpers, new_helpers].concat());
    let names = kept.map_or_else(shared, <[Name]>::to_vec);
    let lost = tools.sparing(2).engine.beyond(&old, &new, &names)?;
    let gained = tools.engine.beyond(&new, &old, &names)?;
    let outcome = Outcome::Changed {
        names: names.clone(),
        lost: lost.clone(),
        gained: gained.clone(),
        lost_outside: Box::default(),
        gained_outside: Box::default(),
    };
    session.conclude(tools, outcome, |audit| {
        examine_changes(audit, [&old, &new], &names, &lost)?;
        examine_changes(audit, [&new, &old], &names, &gained)
    })
}

/// Checks the `changes` from `theory` to `other`, or that there are none.
pub fn examine_changes(
    audit: &mut Audit,
    [theory, other]: [&Theory; 2],
    kept: &[Name],
    changes: &Changes,
) -> Result<(), Error> {
    let tools = audit.tools;
    if !changes.is_empty() {
        audit.checks.add(
            Property::Separation,
            tools.checker.check_changes(theory, other, kept, &changes.theory)?,
        );
        return Ok(());
    }
    if tools.checker.first_lacking(other, theory)?.is_none() {
        audit.checks.add(Property::Entailment, Finding::Proved);
        return Ok(());
    }
    // Nothing is lost exactly if the other theory implies this one's view.
    let going = others(&theory.names(), kept);
    let mut task = Forgetting::of(&going);
    task.approximate = Some(CHECKED_DEPTH);
    let view = tools.engine.clone().certify(true).forget(theory, task)?;
    if !view.remaining.is_empty() || !changes.complete {
        return Err(Error::timeout());
    }
    audit.checks.add_report(examine(tools, theory, &going, &view)?);
    let missed: Option<Evidence> = tools.checker.first_lacking(other, &view.theory)?;
    audit.checks.add(Property::Entailment, missed.map_or(Finding::Proved, Finding::Wrong));
    Ok(())
}

/// Whether a formula follows from `axioms`, or for [`Purpose::Satisfy`] can be true with them.
pub fn decide(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    formula: &Input,
    purpose: Purpose,
) -> Result<Reply, Error> {
    admit_decision(session)?;
    let (theory, _) = read(session, tools, axioms, Role::Axioms)?;
    let formula = session.read(tools, formula, Role::Formula, purpose)?;
    let formula = session.quantifier_free(tools, formula)?;
    let found = example(tools, &theory, &formula, purpose)?;
    session.conclude_decision(tools, decided(session, purpose, found.map(Some)))
}

pub fn admit_decision(session: &Session) -> Result<(), Error> {
    if session.settings.proof || session.settings.certificate {
        return Err(Error::new(
            ErrorKind::Inapplicable,
            "derivations and certificates are for formulas without global axioms",
        ));
    }
    Ok(())
}

/// A model of `theory` that refutes `formula`, or for [`Purpose::Satisfy`] satisfies it.
pub fn example(
    tools: &Tools,
    theory: &Theory,
    formula: &Formula,
    purpose: Purpose,
) -> Result<Option<Model>, Error> {
    if purpose == Purpose::Satisfy {
        return Ok(tools.checker.satisfy_with(theory, formula)?);
    }
    Ok(match tools.checker.prove_from(theory, formula)? {
        Decision::Invalid(model) => Some(model),
        Decision::Valid => None,
    })
}

/// The verdict if there is such an `example`, which may or may not be at hand, or if there is none.
pub fn decided(session: &Session, purpose: Purpose, example: Option<Option<Model>>) -> Outcome {
    match (example.map(|model| model.filter(|_| session.settings.models)), purpose) {
        (Some(model), Purpose::Satisfy) => Outcome::Satisfiable { model },
        (None, Purpose::Satisfy) => Outcome::Unsatisfiable { derivation: None },
        (Some(countermodel), _) => Outcome::Invalid { countermodel },
        (None, _) => Outcome::Valid { derivation: None },
    }
}
