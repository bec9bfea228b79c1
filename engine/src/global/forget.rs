//! Forgetting in K: from a theory to rules, and from what is left of them to a view.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{self as syntax, Change, Logic, Name, Theory, Trace};

use super::present;
use super::remove::translation::Meaning;
use super::schedule::forgetter::Forgetter;
use super::schedule::orders;
use super::store::load::{Loaded, symbols_of};
use super::store::rules::Symbol;
use super::view::{Forgetting, Progress, View};
use crate::Error;
use crate::arena::{Agent, Id, Vocabulary};
use crate::workspace::Workspace;

pub fn forget(
    space: &Workspace,
    theory: &Theory,
    task: Forgetting,
    traced: bool,
) -> Result<View, Error> {
    let mut vocabulary = Vocabulary::default();
    let loaded = Loaded::new(space, &mut vocabulary, theory)?;
    let mut symbols =
        Vec::from_iter(task.names.iter().flat_map(|name| symbols_of(&vocabulary, name)));
    symbols.sort_unstable();
    symbols.dedup();
    let roles = loaded.roles(space, &vocabulary)?;
    let fresh = || Forgetter::new(space, loaded.rules(space, &roles), vocabulary.next_var());
    let total = symbols.len();
    let report = |left| (task.progress)(Progress { removed: total - left, total });
    let mut forgetter = match task.best_effort {
        true => fresh().remove_all(&symbols, theory.size(Logic::K), &report),
        false => orders::remove(space, &fresh, &symbols, &report),
    };

    let is_pending = |name: &&Name| {
        symbols_of(&vocabulary, name).any(|symbol| forgetter.agenda.is_pending(symbol))
    };
    let remaining = Vec::from_iter(task.names.iter().filter(is_pending).cloned());
    let is_weakened = |name: &&Name| {
        symbols_of(&vocabulary, name).any(|symbol| match symbol {
            Symbol::Role(role) if task.best_effort && forgetter.weakened.contains(&role) => true,
            _ => forgetter.given_up.contains(&symbol),
        })
    };
    let weakened_names = Vec::from_iter(task.names.iter().filter(is_weakened).cloned());
    let gone = FxHashSet::from_iter(
        symbols.iter().copied().filter(|&symbol| !forgetter.agenda.is_pending(symbol)),
    );
    let has_gone = |name: &Name| symbols_of(&vocabulary, name).any(|symbol| gone.contains(&symbol));
    let mut untouched = Vec::from_iter(0..theory.axioms.len());
    untouched.retain(|&index| !theory.axioms[index].names().iter().any(has_gone));
    let old = Vec::from_iter(untouched.iter().flat_map(|&index| &loaded.axioms[index]).copied());
    old.iter().for_each(|&rule| forgetter.rules.insert(rule));
    let old = FxHashSet::from_iter(old);
    forgetter.tidy(&old);
    let depth = task.approximate.filter(|_| !forgetter.helpers.is_empty());
    if let Some(depth) = depth {
        forgetter.approximate(depth)?;
        forgetter.tidy(&old);
    }
    let new = Vec::from_iter(forgetter.rules.all().into_iter().filter(|rule| !old.contains(rule)));
    let role_has_gone = |name: &Name| {
        vocabulary.find(name).1.is_some_and(|role| gone.contains(&Symbol::Role(role)))
    };
    let inclusions = inclusions(theory, role_has_gone);

    name_new_variables(&mut vocabulary, &forgetter, theory);
    let mut axioms = Vec::from_iter(untouched.iter().map(|&index| theory.axioms[index].clone()));
    axioms.extend(present::axioms(&space.arena, &new, &vocabulary));
    let mut result = Theory::new(axioms);
    result.inclusions = inclusions;
    Ok(View {
        theory: result,
        untouched,
        helpers: forgetter.helpers.iter().map(|&helper| vocabulary.name(helper)).collect(),
        remaining,
        weakened: forgetter
            .weakened
            .iter()
            .filter_map(|&role| vocabulary.agent_name(role))
            .collect(),
        best_effort: task.best_effort,
        weakened_names,
        slim: false,
        approximated: depth.is_some(),
        cut_short: space.limits.have_cut_short(),
        reshaping: forgetter.reshaped.named(&vocabulary),
        trace: traced.then(|| trace(theory, &loaded, &forgetter, &vocabulary).into()),
    })
}

/// The inclusions between the roles that stay: those of `theory`, and those that follow by way of
/// removed roles.
fn inclusions(theory: &Theory, has_gone: impl Fn(&Name) -> bool) -> Vec<(Name, Name)> {
    let mut above: FxHashMap<&Name, Vec<&Name>> = FxHashMap::default();
    theory.inclusions.iter().for_each(|(sub, sup)| above.entry(sub).or_default().push(sup));
    let mut kept = theory.inclusions.clone();
    kept.retain(|(sub, sup)| !has_gone(sub) && !has_gone(sup));
    let mut seen = FxHashSet::from_iter(kept.clone());
    for (sub, sup) in theory.inclusions.iter().filter(|(sub, sup)| !has_gone(sub) && has_gone(sup))
    {
        let mut pending = vec![sup];
        while let Some(sup) = pending.pop() {
            if sup == sub || !seen.insert((sub.clone(), sup.clone())) {
            } else if has_gone(sup) {
                pending.extend(above.get(sup).into_iter().flatten());
            } else {
                kept.push((sub.clone(), sup.clone()));
            }
        }
    }
    kept
}

/// Names the new variables. The helpers are `Helper_1` and so on, without the numbers that the
/// theory has taken.
fn name_new_variables(vocabulary: &mut Vocabulary, forgetter: &Forgetter, theory: &Theory) {
    let taken = FxHashSet::from_iter(if forgetter.meanings.is_empty() {
        Vec::new()
    } else {
        theory.names()
    });
    let names = |stem: &'static str| {
        let all = (1..).filter_map(move |number| Name::new(&format!("{stem}_{number}")).ok());
        all.filter(|name| !taken.contains(name))
    };
    let (mut helpers, mut others) = (names("Helper"), names("Step"));
    for _ in &forgetter.meanings {
        let is_helper = forgetter.helpers.contains(&vocabulary.next_var());
        vocabulary.var(
            &if is_helper { helpers.next() } else { others.next() }.expect("numbers do not end"),
        );
    }
}

fn trace(
    theory: &Theory,
    loaded: &Loaded,
    forgetter: &Forgetter,
    vocabulary: &Vocabulary,
) -> Trace {
    let mut export = vocabulary.exporter(forgetter.rules.arena);
    let role_name =
        |role: Agent| vocabulary.agent_name(role).expect("only a named role is removed");
    let name = |&symbol: &Symbol| match symbol {
        Symbol::Class(class) => vocabulary.name(class),
        Symbol::Role(role) => role_name(role),
    };
    let mut each = |rules: &[Id]| Vec::from_iter(rules.iter().map(|&rule| export(rule)));
    // The axioms that a step will touch are first split into their rules.
    let going =
        FxHashSet::from_iter(forgetter.steps.iter().flat_map(|step| &step.symbols).map(name));
    let mut changes = Vec::new();
    for (axiom, rules) in theory.axioms.iter().zip(&loaded.axioms) {
        let added = axiom.names().iter().any(|name| going.contains(name)).then(|| each(rules));
        if let Some(added) = added.filter(|added| added[..] != [axiom.clone()]) {
            changes.push(Change { removed: vec![axiom.clone()], added, ..Change::default() });
        }
    }
    changes.extend(forgetter.steps.iter().map(|step| Change {
        variables: step.symbols.iter().filter(|it| it.as_class().is_some()).map(name).collect(),
        agents: step.symbols.iter().filter(|it| it.as_class().is_none()).map(name).collect(),
        certificate: None,
        removed: each(&step.removed),
        added: each(&step.added),
        witness: each(step.witness.as_slice()).pop(),
    }));
    let first = vocabulary.next_var().0 - forgetter.meanings.len() as u32;
    let meanings = forgetter.meanings.iter().zip(first..).map(|(&meaning, number)| {
        let meaning = match meaning {
            Meaning::Formula(formula) => syntax::Meaning::Formula(export(formula)),
            Meaning::ReachedBy(role) => syntax::Meaning::ReachedBy(role_name(role)),
        };
        (vocabulary.name(crate::arena::Var(number)), meaning)
    });
    Trace { changes, meanings: meanings.collect() }
}
