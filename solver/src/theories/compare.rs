//! What each of two theories says, in some names, that the other does not.

use uniterp_checker::{Evidence, Finding};
use uniterp_engine::{Changes, Forgetting};
use uniterp_syntax::{Name, Theory};

use super::forget::examine;
use super::justify::justify;
use super::read::{known, others, read};
use crate::audit::Audit;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Axioms, Change, Consequence, Error, Outcome, Property, Reply, Report, Role, Version};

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
    let all = [in_old.clone(), others(&in_new, &in_old)].concat();
    let kept = kept.map(|kept| known(session, kept, &all)).transpose()?;
    let shared = || others(&in_old, &[others(&in_old, &in_new), old_helpers, new_helpers].concat());
    let names = kept.unwrap_or_else(shared);
    let lost = tools.sparing(2).engine.beyond(&old, &new, &names)?;
    let gained = tools.engine.beyond(&new, &old, &names)?;
    let mut report = Box::<Report>::default();
    for (version, theory, changes) in [(Version::Old, &old, &lost), (Version::New, &new, &gained)] {
        for axiom in &changes.theory.axioms {
            let mut change = Change::new(version, true, Consequence::Formula(axiom.clone()));
            if session.settings.justify {
                change.justification =
                    session.justified(justify(&tools.sparing(8), theory, axiom))?;
            }
            report.changes.push(change);
        }
        let inclusions = changes.theory.inclusions.iter().map(Consequence::inclusion);
        report.changes.extend(inclusions.map(|inclusion| Change::new(version, true, inclusion)));
    }
    let outcome = Outcome::Changed {
        names: names.clone(),
        lost: lost.clone(),
        gained: gained.clone(),
        lost_outside: Box::default(),
        gained_outside: Box::default(),
        report,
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
