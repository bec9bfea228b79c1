//! Which edges a view needs: enough for all the candidates to follow, and none that follows from the
//! view and the others.

use rustc_hash::FxHashSet;

use super::program::{Effect, Program};
use super::saturation::{ContextId, Saturation, conjunctions};
use super::signature::{Atom, BOTTOM, Edge, RoleId, TOP};
use crate::Error;
use crate::workspace::Workspace;

/// A search for one edge looks whether it has been found after this many facts.
const FACTS_PER_LOOK: usize = 64;
/// A thread takes this many edges at a time.
const EDGES_PER_TASK: usize = 256;

/// The `candidates` that the view with this `program` and `saturation` needs.
pub fn needed(
    space: &Workspace,
    mut program: Program,
    mut saturation: Saturation,
    candidates: Vec<Edge>,
) -> Result<Vec<Edge>, Error> {
    add_lacking(space, &mut program, &mut saturation, candidates)?;
    // An edge may follow from others that were added after it.
    let positions = Vec::from_iter(0..program.edges.len());
    let tasks = Vec::from_iter(positions.chunks(EDGES_PER_TASK));
    let suspects = space.threads.branches(u64::MAX, &tasks, |task| {
        space.check_limits()?;
        Ok(Vec::from_iter(task.iter().copied().filter(|&it| may_follow(&program, &saturation, it))))
    })?;
    drop(saturation);
    let mut edges = Vec::from_iter(program.edges.iter().copied().map(Some));
    for position in suspects.concat() {
        if follows(space, &program, position)? {
            program.withdraw_edge(position);
            edges[position] = None;
        }
    }
    Ok(edges.into_iter().flatten().collect())
}

/// Adds to the `program` each of the `candidates` that does not follow by the time of its turn.
fn add_lacking(
    space: &Workspace,
    program: &mut Program,
    saturation: &mut Saturation,
    candidates: Vec<Edge>,
) -> Result<(), Error> {
    for (count, edge) in candidates.into_iter().enumerate() {
        if count % 4096 == 0 {
            space.check_limits()?;
        }
        if !saturation.has(program, edge) {
            program.add_edge(edge);
            saturation.apply_below(program, edge.sub, edge.into());
            saturation.run(program, usize::MAX)?;
        }
    }
    Ok(())
}

/// Whether the added edge at this `position` follows without itself.
fn follows(space: &Workspace, program: &Program, position: usize) -> Result<bool, Error> {
    let (edge, mut saturation) = (program.edges[position], Saturation::new(space, 0));
    space.check_limits()?;
    saturation.skipped = Some(position);
    saturation.open([edge.sub, TOP]);
    loop {
        let is_done = saturation.run(program, FACTS_PER_LOOK)?;
        let is_found = saturation.has(program, edge);
        if is_found || is_done {
            return Ok(is_found);
        }
    }
}

/// A quick test that is true if [`follows`] is. It works out the edge's class anew, but takes its
/// successors from the `saturation`, where they may owe something to the edge.
fn may_follow(program: &Program, saturation: &Saturation, position: usize) -> bool {
    let Edge { sub, role: sought, sup } = program.edges[position];
    let (mut atoms, mut links) = (FxHashSet::<Atom>::default(), FxHashSet::default());
    let (mut new_atoms, mut new_links) = (vec![TOP, sub], Vec::<(RoleId, ContextId, bool)>::new());
    loop {
        if let Some(atom) = new_atoms.pop() {
            if atom == BOTTOM || atom == sup && sought.is_none() {
                return true;
            }
            if !atoms.insert(atom) {
                continue;
            }
            conjunctions(program, atom, &atoms, &mut new_atoms);
            for effect in program.effects(atom, Some(position)) {
                match effect {
                    Effect::Holds(atom) => new_atoms.push(atom),
                    Effect::Excludes(mark) => {
                        new_atoms.extend((!atoms.insert(mark)).then_some(BOTTOM))
                    }
                    Effect::Link(role, filler) => match saturation.end(program, role, filler) {
                        Some(end) => new_links.push((role, end, false)),
                        // The saturation stopped at a contradiction before it came to this link.
                        None => return true,
                    },
                    Effect::Loop(role) => {
                        new_atoms.push(program.ranges[role as usize]);
                        new_links.push((role, saturation.id_of_class(sub), false));
                    }
                }
            }
        } else if let Some((role, end, by_transitivity)) = new_links.pop() {
            if !links.insert((role, end)) {
                continue;
            }
            let end = &saturation.contexts[end as usize];
            let is_sought = sought.is_some_and(|sought| program.roles.includes(sought, role));
            if is_sought && end.atoms.contains(&sup) {
                return true;
            }
            new_atoms.extend(end.gives(program, role).iter().filter(|it| !atoms.contains(it)));
            for (second, ends) in
                end.outgoing.iter().filter(|_| program.roles.can_begin_chain(role))
            {
                let chains = program.roles.compositions(role, *second).iter();
                for chain in chains.filter(|chain| !(by_transitivity && chain.is_absorbing)) {
                    let ends = ends.iter().filter(|&&last| !links.contains(&(chain.whole, last)));
                    new_links.extend(ends.map(|&last| (chain.whole, last, chain.is_transitive)));
                }
            }
        } else {
            return false;
        }
    }
}
