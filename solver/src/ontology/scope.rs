//! Which names go from an ontology, given a list of names, subsets and branches.

use rustc_hash::FxHashSet;
use uniterp_ontology::{Describer, Names, Ontology};
use uniterp_syntax::description::Concept;
use uniterp_syntax::{Formula, Name};

use super::names::listed;
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Error, ErrorKind, Selection, Warning};

/// Whether the `task` says which names stay, rather than only which go.
pub fn names_the_kept(task: ViewTask) -> bool {
    matches!(task.names, Selection::Keep(_)) || has_groups(task)
}

fn has_groups(task: ViewTask) -> bool {
    !task.scope.subsets.is_empty() || !task.scope.branches.is_empty()
}

/// The classes and object properties that the `task` removes from `ontology`, which has these `names`.
pub fn going(
    session: &Session,
    tools: &Tools,
    ontology: &Ontology,
    names: &Names,
    task: ViewTask,
) -> Result<FxHashSet<Name>, Error> {
    let are_kept = matches!(task.names, Selection::Keep(_));
    let listed = listed(session, names, task.names.names(), are_kept)?;
    let mut grouped = branches(tools, ontology, names, &task.scope.branches)?;
    for subset in &task.scope.subsets {
        grouped.extend(names.subset(subset)?);
    }
    let is_grouped =
        |name: &Name| has_groups(task) && (grouped.contains(name) || names.is_role(name));
    let stays = |name: &Name| match are_kept {
        _ if names.is_former_individual(name) => false,
        true => listed.contains(name) || is_grouped(name),
        false => !listed.contains(name) && (!has_groups(task) || is_grouped(name)),
    };
    let going = FxHashSet::from_iter(names.all().filter(|name| !stays(name)).cloned());
    // A list to keep that has only classes is more often an oversight than a wish to lose every property.
    let roles = Vec::from_iter(names.all().filter(|name| are_kept && names.is_role(name)));
    if !roles.is_empty() && roles.iter().all(|role| going.contains(role)) {
        session.warn(Warning::UnlistedProperties { count: roles.len() })?;
    }
    Ok(going)
}

/// The classes that the `roots` name, and those that reasoning in EL finds below them.
fn branches(
    tools: &Tools,
    ontology: &Ontology,
    names: &Names,
    roots: &[String],
) -> Result<FxHashSet<Name>, Error> {
    let class = |text: &String| match names.find(text)? {
        root if names.is_class(&root) => Ok(Formula::var(root)),
        _ => Err(Error::new(
            ErrorKind::Inapplicable,
            format_args!("'{text}' is no class, and so has no branch"),
        )),
    };
    let roots = roots.iter().map(class).collect::<Result<Vec<_>, _>>()?;
    if roots.is_empty() {
        return Ok(FxHashSet::default());
    }
    let outside = Formula::all(roots.into_iter().map(|root| !root));
    let mut describer = Describer::new(names, &tools.file_limits());
    let statements = describer.whole(ontology)?;
    let classes = Vec::from_iter(names.all().filter(|name| names.is_class(name)));
    let stray =
        |&class: &&Name| describer.question(&Formula::var(class.clone()).and(outside.clone()));
    let strays = Vec::from_iter(classes.iter().map(stray).map(|it| it.unwrap_or(Concept::TOP)));
    let axioms = Vec::from_iter(statements.iter().flat_map(|it| &it.axioms));
    let are_below = tools.checker.are_empty_in_el(&describer.finish()?, &axioms, &strays)?;
    Ok(classes
        .into_iter()
        .zip(are_below)
        .filter(|it| it.1)
        .map(|(class, _)| class.clone())
        .collect())
}
