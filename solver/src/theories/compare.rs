//! What each of two theories says, in some names, that the other does not.

use uniterp_checker::{Evidence, Finding};
use uniterp_engine::{Changes, Forgetting};
use uniterp_syntax::{Name, Theory};

use super::forget::examine;
use super::read::{others, read, require_known};
use crate::audit::Audit;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Axioms, Error, Outcome, Property, Reply, Role};

/// How deep helpers are unfolded to check a comparison.
const CHECKED_DEPTH: usize = 3;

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
    examine(tools, theory, &going, &view, &mut audit.checks)?;
    let missed: Option<Evidence> = tools.checker.first_lacking(other, &view.theory)?;
    audit.checks.add(Property::Entailment, missed.map_or(Finding::Proved, Finding::Wrong));
    Ok(())
}
